// The two rounds of SPMSPV on a grid (Buluç and Madduri, SC 2011). Expand takes the frontier to the blocks that it
// multiplies, and fold takes their partial results to the ranks that own them. Members of the grid only.
#pragma once

#include <array>
#include <cstring>

#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>

namespace semigrid::detail {

/// A slot and a value with no padding between them. An empty value takes no room.
template <class T>
class Packed {
public:
    Packed() = default;
    Packed(Slot slot, const T& value) {
        std::memcpy(bytes_.data(), &slot, sizeof(Slot));
        if constexpr (has_value) std::memcpy(bytes_.data() + sizeof(Slot), &value, sizeof(T));
    }
    Slot slot() const { return read<Slot>(0); }
    T value() const { return read<T>(sizeof(Slot)); }

private:
    static constexpr bool has_value = !std::is_empty_v<T>;

    template <class Part>
    Part read(std::size_t offset) const {
        Part part;
        if constexpr (!std::is_empty_v<Part>) std::memcpy(&part, bytes_.data() + offset, sizeof(Part));
        return part;
    }
    std::array<std::byte, sizeof(Slot) + (has_value ? sizeof(T) : 0)> bytes_;
};

/// The labels that mask a product: which slots have one, and the order in which they got it. `marks` may be null.
struct LabelMask {
    Marks* marks = nullptr;
    std::span<const Slot> labelled{};
};

/// A type of its own spares a product without a mask the compiling of the masked kernels.
struct NoMask : LabelMask {};

/// A frontier at one side of a block, with positions in the block for slots, and the other parcels of its round.
template <class V>
class Expanded {
public:
    Expanded(Parcels<std::byte> received, int pieces)
        : received_(std::move(received)), pieces_(static_cast<std::size_t>(pieces)) {}

    std::span<const Packed<V>> frontier() const {
        return {reinterpret_cast<const Packed<V>*>(received_.items.data()),
                received_.offsets[pieces_] / sizeof(Packed<V>)};
    }

    std::span<const std::byte> mask_from(int piece) const { return received_[pieces_ + piece]; }

private:
    Parcels<std::byte> received_;
    std::size_t pieces_;
};

/// Takes the entries (slots[k], value_of(k)) to `side`. With a `mask_side`, each rank's `mask` goes there too.
template <class V, class ValueOf>
Expanded<V> expand(const Grid& grid, const BlockSide& side, std::span<const Slot> slots, ValueOf value_of,
                   const BlockSide* mask_side = nullptr, std::span<const std::byte> mask = {}) {
    Buffer<Packed<V>> mine(slots.size());
    Packed<V>* const packed = mine.data();
    const Slot offset = side.own_offset;
    for (std::size_t k = 0; k < slots.size(); ++k) packed[k] = {offset + slots[k], value_of(k)};
    PeerRound round(grid.world());
    round.send_to_each<Packed<V>>(side.holders, mine);
    round.receive_from(side.owners);
    if (mask_side != nullptr) {
        round.send_to_each(mask_side->holders, mask);
        round.receive_from(mask_side->owners);
    }
    return {round.run<std::byte>(), side.owners.count};
}

/// Takes the frontier to the block's columns. Unless the blocks assume labels, the grid row learns in the same round
/// which rows have been labelled since it last heard, so that their products are neither made nor sent.
template <class V, class ValueOf>
Expanded<V> expand_to_columns(const Layout& rows, const Layout& columns, std::span<const Slot> slots, ValueOf value_of,
                              LabelMask mask) {
    if (mask.marks == nullptr || mask.marks->assumes_labels)
        return expand<V>(rows.grid(), column_side(columns), slots, value_of);
    Marks& marks = *mask.marks;
    const BlockSide side = row_side(rows);
    const std::span<const Slot> unshared = mask.labelled.subspan(std::exchange(marks.shared, mask.labelled.size()));
    Expanded<V> expanded =
        expand<V>(rows.grid(), column_side(columns), slots, value_of, &side, std::as_bytes(unshared));
    for (int piece = 0; piece < side.owners.count; ++piece)
        marks.block.add(side.size(), side.bounds()[piece], expanded.mask_from(piece));
    return expanded;
}

/// Whether a grid row must make its product again. One rank's need is passed to all in the fold's headers.
enum class Repeat : std::uint8_t { not_needed, needed };

template <class V>
struct Folded {
    Buffer<Packed<V>> entries;
    Index frontier_size;  // on all ranks
    Repeat repeat;
};

/// Takes the entries (positions[k], value_of(k)) of the block's rows to their owners. They keep their positions.
/// The blocks of a grid row have seen the whole frontier between them, so their headers add up to its size.
template <class V, class ValueOf>
Folded<V> fold_rows(const Layout& rows, std::span<const Slot> positions, ValueOf value_of,
                    std::size_t frontier_in_block, Repeat repeat = Repeat::not_needed) {
    const BlockSide side = row_side(rows);
    const Slot* const position = positions.data();
    const Parcels<Packed<V>> parcels = pack(
        positions.size(), side.owners.count,
        [position, piece_at = side.blocks.piece_finder(side.block)](std::size_t k) { return piece_at(position[k]); },
        [position, value_of](std::size_t k) { return Packed<V>(position[k], value_of(k)); });
    HeaderSums sums{static_cast<Index>(frontier_in_block), repeat == Repeat::needed ? 1 : 0};
    Buffer<Packed<V>> entries = to_owners(rows.grid(), side, parcels, &sums).items;
    return {std::move(entries), sums[0], sums[1] > 0 ? Repeat::needed : Repeat::not_needed};
}

}  // namespace semigrid::detail
