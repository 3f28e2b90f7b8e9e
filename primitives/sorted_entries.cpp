#include <semigrid/primitives/sorted_entries.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/detail/construct/fixed_order_sum.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/parallel/splitters.hpp>

namespace semigrid {
namespace {

struct CheckedPlus {
    template <class T>
    static T add(T a, T b) {
        if constexpr (std::is_integral_v<T>) {
            if (__builtin_add_overflow(a, b, &a)) throw std::overflow_error("overflow");
            return a;
        } else {
            return a + b;
        }
    }
};

template <class T>
T value_of(const Entry& entry) {
    if constexpr (std::is_integral_v<T>) {
        return entry.integer;
    } else if constexpr (std::is_floating_point_v<T>) {
        return entry.real;
    } else {
        return {entry.real, entry.imag};
    }
}

template <class T>
Buffer<Triple<T>> collect(EntrySource& source) {
    const Shape shape = source.shape();
    const Communicator& comm = source.communicator();
    require_memory(comm, 2.0 * sizeof(Triple<T>) * static_cast<double>(shape.stored) / comm.size(),
                   fmt::format("{}: sorting {} entries", source.name(), shape.stored));
    struct alignas(64) Lane {
        Buffer<Triple<T>> entries;
    };
    std::vector<Lane> lanes(static_cast<std::size_t>(max_threads()));
    agree(comm, [&] { lanes.front().entries.reserve(static_cast<std::size_t>(shape.stored / comm.size())); });
    source.stream({[&](std::span<const Entry> entries, int thread) {
        for (const Entry& given : entries) {
            const Entry entry =
                shape.symmetry != Symmetry::general && given.row < given.column ? mirror(given, shape.symmetry) : given;
            lanes[thread].entries.push_back({entry.row, entry.column, value_of<T>(entry)});
        }
    }});
    agree(comm, [&] {
        for (Lane& lane : std::span(lanes).subspan(1)) lanes.front().entries.append(std::exchange(lane.entries, {}));
    });
    return std::move(lanes.front().entries);
}

template <class T>
void sum_duplicates(Buffer<Triple<T>>& entries, const std::string& name) {
    std::size_t kept = 0;
    Buffer<T> values;
    for (std::size_t k = 0; k < entries.size(); ++kept) {
        Triple<T> entry = entries[k];
        values.clear();
        for (; k < entries.size() && entries[k].row == entry.row && entries[k].column == entry.column; ++k)
            values.push_back(entries[k].value);
        try {
            entry.value = detail::sum_in_fixed_order<CheckedPlus, T>(values);
        } catch (const std::overflow_error&) {
            throw LocalError(
                fmt::format("{}: the duplicates at row {}, column {} add up to more than a 64-bit integer holds", name,
                            entry.row + 1, entry.column + 1));
        }
        entries[kept] = entry;
    }
    entries.resize(kept);
}

template <class T>
Buffer<Triple<T>> sorted(EntrySource& source) {
    const Communicator& comm = source.communicator();
    Buffer<Triple<T>> entries = collect<T>(source);
    const auto before = [](const Triple<T>& a, const Triple<T>& b) {
        return std::pair(a.column, a.row) < std::pair(b.column, b.row);
    };
    if (comm.size() > 1) {
        const auto rank_of = splitters_among<Triple<T>>(comm, entries, before);
        entries = deliver(comm, std::move(entries), rank_of);
    }
    agree(comm, [&] {
        sort_by_lead(
            entries, [](const Triple<T>& entry) { return static_cast<std::uint64_t>(entry.column); }, before);
        sum_duplicates(entries, source.name());
    });
    return entries;
}

}  // namespace

SortedEntries sorted_entries(EntrySource& source) {
    if (source.shape().field == Field::complex) return sorted<std::complex<double>>(source);
    if (source.shape().field != Field::real) {
        auto entries = sorted<std::int64_t>(source);
        if (source.shape().field != Field::real) return entries;
    }
    return sorted<double>(source);
}

}  // namespace semigrid
