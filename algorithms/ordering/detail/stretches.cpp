#include <semigrid/algorithms/ordering/detail/stretches.hpp>

#include <map>
#include <numeric>
#include <unordered_map>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {
namespace {

/// A rank's part of one vertex's rows travels as its position, when its own row enters, a count, and the positions.
struct Record {
    static constexpr std::size_t header = 3;
    const Slot* data;

    Slot position() const { return data[0]; }
    Slot entering() const { return data[1]; }
    std::span<const Slot> rows() const { return {data + header, static_cast<std::size_t>(data[2])}; }
};

/// The new order of the positions [begin, end), from all their records.
Order reorder_stretch(std::vector<Record>& records, Slot begin, Slot end, const Stretches::Reorder& reorder) {
    std::size_t entries = 0;
    for (const Record& record : records) entries += record.rows().size();
    if (entries > std::numeric_limits<Slot>::max() / 2) {
        Order unchanged(end - begin);
        std::iota(unchanged.begin(), unchanged.end(), 0);
        return unchanged;
    }
    std::ranges::sort(records, {}, &Record::position);
    std::unordered_map<Slot, Slot> number_of_later_row;
    const auto number_of = [&](Slot row) {
        if (row < end) return row - begin;
        return number_of_later_row.try_emplace(row, end - begin + static_cast<Slot>(number_of_later_row.size()))
            .first->second;
    };
    Lists rows_of;
    rows_of.items.reserve(entries + (end - begin));
    for (auto record = records.begin(); record != records.end(); rows_of.close()) {
        const Slot position = record->position();
        if (record->entering() >= begin) rows_of.items.push_back(position - begin);
        for (; record != records.end() && record->position() == position; ++record)
            std::ranges::transform(record->rows(), std::back_inserter(rows_of.items), number_of);
    }
    return reorder(std::move(rows_of), end - begin + static_cast<Slot>(number_of_later_row.size()));
}

}  // namespace

SparseVector<Index> Stretches::reordered(const Candidate& candidate, Index first, Slot length, Slot shift,
                                         const Reorder& reorder) {
    const Grid& grid = graph_.grid();
    const Index size = candidate.reach.size();
    const Index last_label = first + size - 1;
    const auto stretch_of = [&](Slot position) { return (Index{position} + shift) / length; };
    const auto begin_of = [&](Index stretch) {
        return static_cast<Slot>(std::clamp<Index>(stretch * length - shift, 0, size));
    };

    const auto places = transform(candidate.reach, [&](const Reach& r) {
        return Place{static_cast<Slot>(last_label - r.label), static_cast<Slot>(last_label - r.label - r.ahead)};
    });
    std::vector<Buffer<Slot>> outboxes(static_cast<std::size_t>(grid.team().size()));
    neighbours_.for_each(places, [&](Place own, std::span<const Place> neighbours) {
        const Index stretch = stretch_of(own.position);
        Buffer<Slot>& outbox = outboxes[stretch % grid.size()];
        outbox.reserve(outbox.size() + Record::header + neighbours.size());
        Slot* const record = outbox.end();
        Slot count = 0;
        for (const Slot begin = begin_of(stretch); const Place neighbour : neighbours) {
            record[Record::header + count] = neighbour.position;
            count += static_cast<Slot>(neighbour.entering >= begin);
        }
        std::ranges::copy(std::array{own.position, own.entering, count}, record);
        outbox.resize(outbox.size() + Record::header + count);
    });
    Parcels<Slot> parcels{std::move(outboxes.front()), {0}};
    for (Buffer<Slot>& outbox : outboxes) {
        parcels.items.append(std::exchange(outbox, {}));
        parcels.offsets.push_back(parcels.items.size());
    }
    const Buffer<Slot> arrived = exchange(grid.team(), std::move(parcels)).items;

    std::vector<Index> positions;
    std::vector<Index> labels;
    agree(grid.team(), [&] {
        std::map<Index, std::vector<Record>> by_stretch;
        for (Record record{arrived.data()}; record.data != arrived.end();
             record.data += Record::header + record.rows().size())
            by_stretch[stretch_of(record.position())].push_back(record);
        std::vector<std::pair<Index, Order>> orders;
        orders.reserve(by_stretch.size());
        for (const auto& entry : by_stretch) orders.emplace_back(entry.first, Order{});
        parallel_tasks(orders.size(), threads_for(orders.size(), 1), [&](std::size_t k, int) {
            auto& [stretch, order] = orders[k];
            order = reorder_stretch(by_stretch.at(stretch), begin_of(stretch), begin_of(stretch + 1), reorder);
        });
        for (const auto& [stretch, order] : orders) {
            for (Index k = 0; k < std::ssize(order); ++k) {
                positions.push_back(begin_of(stretch) + order[k]);
                labels.push_back(last_label - begin_of(stretch) - k);
            }
        }
    });
    scatter(new_label_, positions, labels);
    return gather(new_label_, transform(places, [](Place place) { return Index{place.position}; }));
}

}  // namespace semigrid::detail
