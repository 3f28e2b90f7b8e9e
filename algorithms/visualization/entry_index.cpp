#include <semigrid/algorithms/visualization/entry_index.hpp>

#include <cmath>

#include <semigrid/algorithms/visualization/detail/index_order.hpp>
#include <semigrid/primitives/sorted_entries.hpp>
#include <semigrid/primitives/streams/transposed_source.hpp>

namespace semigrid {
namespace {

using Local = EntryIndex::Local;
using Piece = EntryIndex::Piece;

template <class T>
void number_columns(Piece& piece, const Buffer<Triple<T>>& transposed, Index columns) {
    // Listing them all spares a sort, and a search for each entry.
    const bool all = columns <= std::ssize(transposed);
    if (all) {
        piece.columns.resize(static_cast<std::size_t>(columns));
        std::iota(piece.columns.begin(), piece.columns.end(), 0);
    } else {
        for (const Triple<T>& entry : transposed) piece.columns.push_back(entry.row);
        sort_by_lead(
            piece.columns, [](Index column) { return static_cast<std::uint64_t>(column); }, std::less{});
        piece.columns.resize(std::unique(piece.columns.begin(), piece.columns.end()) - piece.columns.begin());
    }
    piece.column_of.resize(transposed.size());
    parallel_for(transposed.size(), [&](std::size_t k) {
        const Index column = transposed[k].row;
        piece.column_of[k] = all ? static_cast<Local>(column) : detail::position_in(piece.columns, column);
    });
}

template <class T>
void number_rows(Piece& piece, const Buffer<Triple<T>>& transposed) {
    for (std::size_t k = 0; k < transposed.size(); ++k) {
        const Index row = transposed[k].column;
        if (k > 0 && row == transposed[k - 1].column) continue;
        piece.rows.push_back(row);
        piece.starts.push_back(k);
    }
    piece.starts.push_back(transposed.size());
}

template <class T>
Piece piece_of(const Buffer<Triple<T>>& transposed, const Shape& shape) {
    if (transposed.size() >= std::numeric_limits<Local>::max())
        throw LocalError("a rank can index fewer than 2^32 entries; use more ranks");
    Piece piece;
    number_columns(piece, transposed, shape.columns);
    number_rows(piece, transposed);
    if (shape.field == Field::pattern) return piece;
    const bool complex = shape.field == Field::complex;
    piece.values.resize(transposed.size());
    piece.complex_values.resize(complex ? transposed.size() : 0);
    parallel_for(transposed.size(), [&](std::size_t k) {
        const auto value = static_cast<std::complex<double>>(transposed[k].value);
        piece.values[k] = complex ? std::abs(value) : value.real();
        if (complex) piece.complex_values[k] = value;
    });
    return piece;
}

}  // namespace

EntryIndex::EntryIndex(EntrySource& source) : comm_(source.communicator()), name_(source.name()) {
    TransposedSource transposed(source);
    const SortedEntries sorted = sorted_entries(transposed);
    shape_ = source.shape();
    agree(comm_, [&] { std::visit([&](const auto& entries) { piece_ = piece_of(entries, shape_); }, sorted); });
    shape_.symmetry = Symmetry::general;
    shape_.stored = comm_.all_reduce<Plus>(static_cast<Index>(piece_.column_of.size()));
}

void EntryIndex::stream(const EntrySink& sink) {
    constexpr std::size_t batch = 4096;
    constexpr std::size_t round = 64 * batch;
    const std::size_t count = piece_.column_of.size();
    const auto add_batch = [&](std::size_t begin, int thread) {
        Buffer<Entry> entries(std::min(batch, count - begin));
        auto row = std::upper_bound(piece_.starts.begin(), piece_.starts.end(), begin) - piece_.starts.begin() - 1;
        for (std::size_t k = begin; k < begin + entries.size(); ++k) {
            if (k == piece_.starts[row + 1]) ++row;
            const std::complex<double> value = sink.needs_values ? piece_.value(k) : 1.0;
            const bool whole = shape_.field == Field::integer && std::abs(value.real()) < 0x1p63;
            entries[k - begin] = {piece_.rows[row], piece_.columns[piece_.column_of[k]], value.real(), value.imag(),
                                  whole ? static_cast<std::int64_t>(value.real()) : 1};
        }
        sink.add(entries, thread);
    };
    const std::size_t most = comm_.all_reduce<Max>(count);
    for (std::size_t first = 0; first == 0 || first < most; first += round) {
        const std::size_t batches = first < count ? (std::min(round, count - first) + batch - 1) / batch : 0;
        agree(comm_, [&] {
            parallel_tasks(batches, threads_for(batches, 4),
                           [&](std::size_t k, int thread) { add_batch(first + k * batch, thread); });
        });
        sink.flush();
    }
}

ValueSpan value_span(const EntryIndex& index) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    ValueSpan span{infinity, -infinity, infinity};
    for (const double value : index.piece().values) {
        if (!std::isfinite(value)) {
            ++span.not_finite;
            continue;
        }
        span.lowest = std::min(span.lowest, value);
        span.highest = std::max(span.highest, value);
        if (value != 0) span.least_magnitude = std::min(span.least_magnitude, std::abs(value));
    }
    const Communicator& comm = index.communicator();
    const auto or_zero = [](double value) { return std::isfinite(value) ? value + 0.0 : 0.0; };  // -0 becomes +0
    return {or_zero(comm.all_reduce<Min>(span.lowest)), or_zero(comm.all_reduce<Max>(span.highest)),
            or_zero(comm.all_reduce<Min>(span.least_magnitude)), comm.all_reduce<Plus>(span.not_finite)};
}

}  // namespace semigrid
