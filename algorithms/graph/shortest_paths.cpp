// Shortest paths by buckets of distances: Meyer and Sanders, "Δ-stepping: a parallelizable shortest path algorithm"
// (J. Algorithms 2003). The nearest bucket's vertices relax their edges together, and the others wait.
#include <semigrid/algorithms/graph/shortest_paths.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

template <Value T>
DenseVector<T> shortest_paths(const Matrix<T>& lengths, Index root) {
    const T longest = std::max(reduce<Max>(lengths), T{0});
    const auto sum = static_cast<double>(reduce<Plus>(lengths));
    if (reduce<Min>(lengths) < 0 || std::isnan(sum)) throw Error("shortest paths need lengths that are 0 or more");
    // A vertex then has about one edge that stays within a bucket, so few are relaxed twice.
    const auto edges = static_cast<double>(std::max<Index>(lengths.entries(), 1));
    const double mean_length = sum / edges;
    const auto delta =
        static_cast<T>(std::min(2 * mean_length * static_cast<double>(lengths.rows().size()) / edges, 1.0 * longest));

    DenseVector<T> distance(lengths.rows(), Min::identity<T>());
    SparseVector<T> waiting(lengths.columns(), root, 0);
    for (set(distance, waiting); !waiting.empty();) {
        const T nearest = reduce<Min>(waiting);
        if (!(nearest < Min::identity<T>() - longest - delta))
            throw Error("a path is too long for the type of the lengths");
        const auto is_near = [limit = nearest + delta](T far) { return far <= limit; };
        const auto improved = spmspv<MinPlus>(lengths, select_if(waiting, is_near), into(distance));
        waiting = join(select_if(waiting, std::not_fn(is_near)), improved);
    }
    return distance;
}

template DenseVector<int> shortest_paths(const Matrix<int>&, Index);
template DenseVector<Index> shortest_paths(const Matrix<Index>&, Index);
template DenseVector<float> shortest_paths(const Matrix<float>&, Index);
template DenseVector<double> shortest_paths(const Matrix<double>&, Index);

Matrix<double> edge_lengths(const Grid& grid, EntrySource& source, Lengths lengths) {
    const auto edge_of = [&](const Entry& entry) -> std::optional<Triple<double>> {
        if (entry.row == entry.column) return std::nullopt;
        const double length = std::hypot(entry.real, entry.imag);
        if (!std::isfinite(length) || (lengths == Lengths::values && length != entry.real)) {
            throw LocalError(
                fmt::format("{}: the entry in row {}, column {} is no length: it is {}", source.name(), entry.row + 1,
                            entry.column + 1,
                            std::isfinite(length) ? "negative or complex; give --lengths magnitudes" : "not finite"));
        }
        return Triple<double>{entry.row, entry.column, length};
    };
    require_square(source);
    const Matrix<double> given = build_matrix<double, Min>(grid, source, edge_of);
    return source.shape().symmetry != Symmetry::general ? given : elementwise_sum<Min>(given, transpose(given));
}

}  // namespace semigrid
