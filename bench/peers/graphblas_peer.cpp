#include <semigrid/bench/peers/graphblas_peer.hpp>

#include <complex>  // which the header below includes, and which must not be extern "C"
#include <numeric>

extern "C" {
#include <GraphBLAS.h>
}

namespace bench {
namespace {

void check(GrB_Info info) {
    if (info != GrB_SUCCESS) throw std::runtime_error("GraphBLAS failed with status " + std::to_string(info));
}

Vector new_vector(GrB_Type type, GrB_Index size) {
    GrB_Vector vector = nullptr;
    check(GrB_Vector_new(&vector, type, size));
    return {vector, [](GrB_Vector owned) { GrB_Vector_free(&owned); }};
}

Vector full_vector(GrB_Type type, GrB_Index size, double value) {
    Vector vector = new_vector(type, size);
    check(GrB_Vector_assign_FP64(vector.get(), nullptr, nullptr, value, GrB_ALL, size, nullptr));
    return vector;
}

Vector finished(Vector vector) {
    check(GrB_Vector_wait(vector.get(), GrB_MATERIALIZE));
    return vector;
}

GrB_Index size_of(const Matrix& matrix) {
    GrB_Index size = 0;
    check(GrB_Matrix_nrows(&size, matrix.get()));
    return size;
}

GrB_Index entries_of(const Vector& vector) {
    GrB_Index entries = 0;
    check(GrB_Vector_nvals(&entries, vector.get()));
    return entries;
}

template <class T>
Matrix built(const semigrid::Matrix<T>& matrix, GrB_Type type, Holds holds) {
    std::vector<GrB_Index> rows;
    std::vector<GrB_Index> columns;
    std::vector<double> values;
    matrix.for_each_local_entry([&](Index row, Index column, T value) {
        rows.push_back(holds == Holds::matrix ? row : column);
        columns.push_back(holds == Holds::matrix ? column : row);
        values.push_back(value);
    });
    GrB_Matrix peer = nullptr;
    check(GrB_Matrix_new(&peer, type, matrix.rows().size(), matrix.columns().size()));
    // It sees by itself if all the values are the same.
    if (!rows.empty())
        check(GrB_Matrix_build_FP64(peer, rows.data(), columns.data(), values.data(), rows.size(), GrB_FIRST_FP64));
    check(GrB_Matrix_wait(peer, GrB_MATERIALIZE));
    return {peer, [](GrB_Matrix owned) { GrB_Matrix_free(&owned); }};
}

/// Lends a full vector's values to work(values) without a copy.
template <class Work>
void with_values(const Vector& vector, Work work) {
    void* values = nullptr;
    GrB_Index bytes = 0;
    check(GxB_Vector_unpack_Full(vector.get(), &values, &bytes, nullptr, nullptr));
    work(static_cast<std::int32_t*>(values));
    check(GxB_Vector_pack_Full(vector.get(), &values, bytes, false, nullptr));
}

}  // namespace

Session::Session() { check(GrB_init(GrB_NONBLOCKING)); }
Session::~Session() { GrB_finalize(); }

Matrix peer_matrix(const semigrid::Matrix<double>& matrix, Holds holds) { return built(matrix, GrB_FP64, holds); }

Matrix peer_pattern(const semigrid::Graph& graph) { return built(graph, GrB_BOOL, Holds::transpose); }

Vector row_counts(const Matrix& matrix) {
    const Vector counts = new_vector(GrB_FP64, size_of(matrix));
    const Vector ones = full_vector(GrB_FP64, size_of(matrix), 1);
    check(GrB_mxv(counts.get(), nullptr, nullptr, GxB_PLUS_PAIR_FP64, matrix.get(), ones.get(), nullptr));
    return finished(counts);
}

std::vector<double> values_of(const Vector& vector, double where_absent) {
    GrB_Index size = 0;
    check(GrB_Vector_size(&size, vector.get()));
    GrB_Index entries = entries_of(vector);
    std::vector<GrB_Index> indices(entries + 1);
    std::vector<double> present(entries + 1);
    check(GrB_Vector_extractTuples_FP64(indices.data(), present.data(), &entries, vector.get()));
    std::vector<double> values(size, where_absent);
    for (GrB_Index k = 0; k < entries; ++k) values[indices[k]] = present[k];
    return values;
}

Vector products(const Matrix& matrix, int iterations) {
    const GrB_Index size = size_of(matrix);
    Vector x = full_vector(GrB_FP64, size, 1);
    Vector y = new_vector(GrB_FP64, size);
    for (int k = 0; k < iterations; ++k) {
        // Adding into a full vector is its quickest product.
        check(GrB_Vector_assign_FP64(y.get(), nullptr, nullptr, 0, GrB_ALL, size, nullptr));
        check(GrB_mxv(y.get(), nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, matrix.get(), x.get(), nullptr));
        std::swap(x, y);
    }
    return finished(x);
}

Vector row_sums_of_square(const Matrix& matrix) {
    const GrB_Index size = size_of(matrix);
    GrB_Matrix square = nullptr;
    check(GrB_Matrix_new(&square, GrB_FP64, size, size));
    const Matrix owner(square, [](GrB_Matrix owned) { GrB_Matrix_free(&owned); });
    check(GrB_mxm(square, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, matrix.get(), matrix.get(), nullptr));
    check(GrB_Matrix_wait(square, GrB_MATERIALIZE));
    const Vector sums = new_vector(GrB_FP64, size);
    check(GrB_Matrix_reduce_Monoid(sums.get(), nullptr, nullptr, GrB_PLUS_MONOID_FP64, square, nullptr));
    return finished(sums);
}

Vector pagerank(const Matrix& links, const Vector& out, double damping, int iterations) {
    const GrB_Index size = size_of(links);
    const auto pages = static_cast<double>(size);
    const Vector divisor = full_vector(GrB_FP64, size, 1 / damping);
    check(GrB_Vector_apply_BinaryOp2nd_FP64(divisor.get(), nullptr, GrB_MAX_FP64, GrB_DIV_FP64, out.get(), damping,
                                            nullptr));
    const Vector sinks = new_vector(GrB_BOOL, size);
    check(GrB_Vector_assign_BOOL(sinks.get(), out.get(), nullptr, true, GrB_ALL, size, GrB_DESC_SC));

    Vector rank = full_vector(GrB_FP64, size, 1 / pages);
    Vector next = new_vector(GrB_FP64, size);
    const Vector shares = new_vector(GrB_FP64, size);
    const Vector of_sinks = new_vector(GrB_FP64, size);
    for (int k = 0; k < iterations; ++k) {
        double in_sinks = 0;
        check(GrB_Vector_eWiseMult_BinaryOp(of_sinks.get(), nullptr, nullptr, GrB_FIRST_FP64, rank.get(), sinks.get(),
                                            nullptr));
        check(GrB_Vector_reduce_FP64(&in_sinks, nullptr, GrB_PLUS_MONOID_FP64, of_sinks.get(), nullptr));
        check(GrB_Vector_eWiseMult_BinaryOp(shares.get(), nullptr, nullptr, GrB_DIV_FP64, rank.get(), divisor.get(),
                                            nullptr));
        check(GrB_Vector_assign_FP64(next.get(), nullptr, nullptr, (1 - damping * (1 - in_sinks)) / pages, GrB_ALL,
                                     size, nullptr));
        check(GrB_mxv(next.get(), nullptr, GrB_PLUS_FP64, GxB_PLUS_SECOND_FP64, links.get(), shares.get(), nullptr));
        double change = 0;
        check(GrB_Vector_assign(rank.get(), nullptr, GrB_MINUS_FP64, next.get(), GrB_ALL, size, nullptr));
        check(GrB_Vector_apply(rank.get(), nullptr, nullptr, GrB_ABS_FP64, rank.get(), nullptr));
        check(GrB_Vector_reduce_FP64(&change, nullptr, GrB_PLUS_MONOID_FP64, rank.get(), nullptr));
        std::swap(rank, next);
    }
    return finished(rank);
}

Vector shortest_paths(const Matrix& leaving, Index root) {
    const GrB_Index size = size_of(leaving);
    const Vector distance = full_vector(GrB_FP64, size, std::numeric_limits<double>::infinity());
    const Vector improved = new_vector(GrB_FP64, size);
    const Vector offered = new_vector(GrB_FP64, size);
    const Vector is_less = new_vector(GrB_BOOL, size);
    check(GrB_Vector_setElement_FP64(improved.get(), 0, root));
    while (entries_of(improved) > 0) {
        check(GrB_Vector_assign(distance.get(), improved.get(), nullptr, improved.get(), GrB_ALL, size, GrB_DESC_S));
        check(GrB_vxm(offered.get(), nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_FP64, improved.get(), leaving.get(),
                      nullptr));
        check(GrB_Vector_eWiseMult_BinaryOp(is_less.get(), nullptr, nullptr, GrB_LT_FP64, offered.get(), distance.get(),
                                            nullptr));
        check(GrB_Vector_apply(improved.get(), is_less.get(), nullptr, GrB_IDENTITY_FP64, offered.get(), GrB_DESC_R));
    }
    return finished(distance);
}

Vector distances(const Matrix& graph, Index root) {
    const GrB_Index size = size_of(graph);
    const Vector distance = new_vector(GrB_INT32, size);
    const Vector frontier = new_vector(GrB_BOOL, size);
    check(GxB_Vector_Option_set(distance.get(), GxB_SPARSITY_CONTROL, GxB_BITMAP + GxB_FULL));
    check(GrB_Vector_setElement_BOOL(frontier.get(), true, root));
    for (int depth = 0; entries_of(frontier) > 0; ++depth) {
        check(GrB_Vector_assign_INT32(distance.get(), frontier.get(), nullptr, depth, GrB_ALL, size, GrB_DESC_S));
        constexpr GrB_Index widest_push = 32;  // as a fraction of the vertices
        const bool pulls = entries_of(frontier) > size / widest_push;
        check(GxB_Vector_Option_set(frontier.get(), GxB_SPARSITY_CONTROL, pulls ? GxB_BITMAP : GxB_SPARSE));
        check(pulls ? GrB_mxv(frontier.get(), distance.get(), nullptr, GxB_ANY_PAIR_BOOL, graph.get(), frontier.get(),
                              GrB_DESC_RSC)
                    : GrB_vxm(frontier.get(), distance.get(), nullptr, GxB_ANY_PAIR_BOOL, frontier.get(), graph.get(),
                              GrB_DESC_RSC));
    }
    return finished(distance);
}

Vector components(const Matrix& graph) {
    const GrB_Index size = size_of(graph);
    const Vector grandparent = full_vector(GrB_INT32, size, 0);
    const Vector least = full_vector(GrB_INT32, size, static_cast<double>(size));
    std::vector<std::int32_t> parent(size);
    std::iota(parent.begin(), parent.end(), 0);
    with_values(grandparent, [&](std::int32_t* grand) { std::copy(parent.begin(), parent.end(), grand); });
    for (bool changed = true; changed;) {
        check(GrB_mxv(least.get(), nullptr, GrB_MIN_INT32, GrB_MIN_SECOND_SEMIRING_INT32, graph.get(),
                      grandparent.get(), nullptr));
        // GraphBLAS has no scatter with repeated indices, so hooking and shortcutting are plain loops on its arrays.
        with_values(least, [&](const std::int32_t* low) {
            with_values(grandparent, [&](std::int32_t* grand) {
                for (GrB_Index v = 0; v < size; ++v) parent[parent[v]] = std::min(parent[parent[v]], low[v]);
                for (GrB_Index v = 0; v < size; ++v) parent[v] = std::min({parent[v], low[v], grand[v]});
                changed = false;
                for (GrB_Index v = 0; v < size; ++v)
                    changed |= std::exchange(grand[v], parent[parent[v]]) != parent[parent[v]];
            });
        });
    }
    return finished(grandparent);
}

}  // namespace bench
