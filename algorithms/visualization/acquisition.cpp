#include <semigrid/algorithms/visualization/acquisition.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/visualization/detail/finite.hpp>
#include <semigrid/primitives/repeated_entries.hpp>

namespace semigrid {
namespace {

Resolution checked(Resolution b) {
    constexpr Index most_elements = Index{1} << 40;
    if (b.rows > 0 && b.columns > most_elements / b.rows) {
        throw Error(fmt::format("a B of {} x {} is beyond the limit of 2^40 elements", b.rows, b.columns));
    }
    return b;
}

const Entry& as_entry(const Entry& entry) { return entry; }
Entry as_entry(const Triple<double>& triple) { return {triple.row, triple.column, triple.value}; }

/// One comparison serves both ends, since a negative index is huge without its sign.
bool is_outside(Index index, Index size) {
    return static_cast<std::uint64_t>(index) >= static_cast<std::uint64_t>(size);
}

/// A mean too small for float32 stays above zero, so that its block does not look empty.
float as_float32(double sum, double size, Index k, Index l) {
    const double mean = sum / size;
    if (!(std::abs(mean) <= std::numeric_limits<float>::max())) {
        throw LocalError(fmt::format(
            "the mean of block ({}, {}) is {}, which float32 cannot hold; scale the matrix, or take its density", k + 1,
            l + 1, mean));
    }
    return static_cast<float>(
        std::copysign(std::max<double>(std::abs(mean), std::numeric_limits<float>::denorm_min()), sum));
}

}  // namespace

Acquisition::Acquisition(const Communicator& comm, Index rows, Index columns, Resolution resolution,
                         VisualFunction function)
    : header_{{rows, checked(resolution).rows}, {columns, resolution.columns}, function.name()},
      function_(std::move(function)),
      tiling_(resolution.rows, resolution.columns),
      sums_(comm, tiling_.keys()) {}

/// Each entry is a term of its block.
template <class Item>
void Acquisition::map_and_reduce(std::span<const Item> entries) {
    function_.with([&, rows = header_.rows, columns = header_.columns, tiling = tiling_](auto function) {
        sums_.add(entries, [&](const Item& item) -> std::optional<Indexed<double>> {
            const Entry& a = as_entry(item);
            const double term = function(a);
            if (is_outside(a.row, rows.size()) || is_outside(a.column, columns.size())) {
                note({{a.row, a.column}, Fault::outside});
            } else if (!detail::all_finite(a.real, a.imag, term)) {
                note({{a.row, a.column}, Fault::not_finite});
            } else if (term != 0) {
                return Indexed<double>{term, tiling.key(rows.block_of(a.row), columns.block_of(a.column))};
            }
            return std::nullopt;
        });
    });
}

void Acquisition::add(std::span<const Entry> entries) { map_and_reduce(entries); }

void Acquisition::add(std::span<const Triple<double>> entries) { map_and_reduce(entries); }

[[gnu::cold]] void Acquisition::note(const Fault& fault) { faults_.mine() = Fault::add(faults_.mine(), fault); }

void Acquisition::throw_if(const Fault& fault) const {
    if (fault.kind == Fault::none) return;
    throw Error(fmt::format(
        "the entry in row {}, column {} (counting from 1) {}", fault.position.value + 1, fault.position.index + 1,
        fault.kind == Fault::outside
            ? fmt::format("lies outside the {} x {} matrix", header_.rows.size(), header_.columns.size())
            : "is NaN or infinite, so its block has no mean"));
}

/// Each block's sum is divided by its size.
VisualizationMatrix Acquisition::finish() {
    const Communicator& comm = sums_.communicator();
    VisualizationMatrix b{comm, header_};
    Fault fault;
    faults_.for_each([&](const Fault& found) { fault = Fault::add(fault, found); });
    throw_if(comm.all_reduce<Fault>(fault));
    b.header.entries = comm.all_reduce<Plus>(sums_.local_items());

    const auto owner_of = [&](Index key) { return static_cast<int>(tiling_.strip(key) % comm.size()); };
    const auto sums = tiling_.strips() < comm.size() ? sums_.finish_on_few(owner_of) : sums_.finish(owner_of);
    agree(comm, [&] {
        b.nonzeros.reserve(sums.size());
        for (const auto& [sum, key] : sums) {
            const Index k = tiling_.row(key);
            const Index l = tiling_.column(key);
            const double size =
                static_cast<double>(header_.rows.length(k)) * static_cast<double>(header_.columns.length(l));
            if (sum != 0) b.nonzeros.push_back({as_float32(sum, size, k, l), key});
        }
    });
    return b;
}

VisualizationMatrix acquire(EntrySource& source, Resolution resolution, const VisualFunction& function) {
    std::unique_ptr<Acquisition> acquisition;
    with_repeats_summed(source, [&](EntrySource& summed) {
        const Shape shape = summed.shape();
        acquisition =
            std::make_unique<Acquisition>(summed.communicator(), shape.rows, shape.columns, resolution, function);
        stream_mirrored(summed, {[&](std::span<const Entry> entries, int) { acquisition->add(entries); }});
    });
    try {
        return acquisition->finish();
    } catch (const Error& error) {
        throw Error(source.name() + ": " + error.what());
    }
}

}  // namespace semigrid
