// The blocks of one step on their way to a renderer.
#pragma once

#include <cstring>

#include <semigrid/algorithms/insitu/detail/gaps.hpp>
#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/algorithms/insitu/redistribution.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::insitu::detail {

/// All that is needed to lay a block out, and so all that travels beside its values.
struct BlockHeader {
    std::int32_t id;
    bool has_gaps;  ///< set when the block is sent
    std::bitset<27> reduced_around;
};

/// The blocks that this rank is to draw. Those from its own subdomain are read from the field when they are needed, and
/// never stored. One that is sent travels as its values, those of the second field, and its gaps' values and bits.
template <class T>
class LocalBlocks {
public:
    LocalBlocks(const BlockGrid& grid, const FieldView<T>& field, const std::optional<FieldView<T>>& second,
                std::vector<BlockHeader> headers)
        : grid_(grid),
          field_(field),
          second_(second),
          headers_(std::move(headers)),
          starts_(headers_.size(), nullptr) {}

    /// Calls visit(block, its number here) for each of this rank's own blocks, on several threads.
    void for_each_own(const std::function<void(const Block&, std::size_t)>& visit) const {
        for_each_number([&](std::size_t k, Workspace& space, int) {
            read(field_, headers_[k], space.block);
            visit(space.block, k);
        });
    }

    /// On several threads.
    void draw(Renderer& renderer) const {
        for_each_number([&](std::size_t k, Workspace& space, int thread) {
            const bool has_gaps = starts_[k] == nullptr ? load(headers_[k], space) : unpack(k, space);
            renderer.draw_with(space.block, {has_gaps ? &space.gaps : nullptr, second_ ? &space.second : nullptr},
                               thread);
        });
    }

    /// Sends block k to owner[k], and gives the bytes that left this rank. Call it once. Collective.
    Index redistribute(const Communicator& comm, std::span<const int> owner) {
        std::vector<BlockHeader> kept;
        std::vector<std::size_t> leaving;
        for (std::size_t k = 0; k < owner.size(); ++k) {
            if (owner[k] == comm.rank()) {
                kept.push_back(headers_[k]);
            } else {
                leaving.push_back(k);
            }
        }
        auto headers = pack(
            leaving.size(), comm.size(), [&](std::size_t k) { return owner[leaving[k]]; },
            [&](std::size_t k) { return headers_[leaving[k]]; });
        Parcels<T> values{{}, {0}};
        Workspace space;
        agree(comm, [&] {
            for (std::size_t rank = 0; rank < headers.count(); ++rank) {
                for (auto k = headers.offsets[rank]; k < headers.offsets[rank + 1]; ++k)
                    append_block(headers.items[k], space, values.items);
                values.offsets.push_back(values.items.size());
            }
        });
        const auto bytes = static_cast<Index>(values.items.size() * sizeof(T) + leaving.size() * sizeof(BlockHeader));
        arrived_ = exchange(comm, std::move(values)).items;
        headers_ = std::move(kept);
        starts_.resize(headers_.size());
        const T* start = arrived_.data();
        for (const BlockHeader& header : exchange(comm, std::move(headers)).items) {
            headers_.push_back(header);
            starts_.push_back(start);
            const std::size_t count = lay_out(header, space.block);
            start += count * (second_ ? 2 : 1) + (header.has_gaps ? count + gap_words(space.block) * values_a_word : 0);
        }
        return bytes;
    }

private:
    static constexpr std::size_t values_a_word = sizeof(std::uint64_t) / sizeof(T);

    struct Workspace {
        Block block;
        Block second;
        BlockGaps gaps;
    };

    void for_each_number(const std::function<void(std::size_t, Workspace&, int)>& visit) const {
        std::vector<Workspace> workspace(max_threads());
        parallel_tasks(headers_.size(), threads_for(headers_.size(), 2),
                       [&](std::size_t k, int thread) { visit(k, workspace[thread], thread); });
    }

    std::size_t lay_out(const BlockHeader& header, Block& block) const {
        return detail::lay_out(grid_, header.id, header.reduced_around, block);
    }

    std::size_t gap_words(const Block& block) const {
        return (with_next_layer(block.box, grid_.domain()).points() + 63) / 64;
    }

    void read(const FieldView<T>& field, const BlockHeader& header, Block& block) const {
        block.values.resize(lay_out(header, block));
        read_lattice(field, block, block.values.data());
    }

    /// These two say whether the block has gaps.
    bool load(const BlockHeader& header, Workspace& space) const {
        read(field_, header, space.block);
        if (second_) read(*second_, header, space.second);
        if (!space.block.is_reduced()) return false;
        if (second_) fill_corners(*second_, grid_.domain(), space.second);
        return find_gaps(field_, grid_.domain(), space.block, space.gaps);
    }

    bool unpack(std::size_t k, Workspace& space) const {
        const BlockHeader& header = headers_[k];
        const T* next = starts_[k];
        const auto take = [&](Block& block) {
            const std::size_t count = lay_out(header, block);
            block.values.assign(next, next + count);
            next += count;
        };
        take(space.block);
        if (second_) take(space.second);
        if (!header.has_gaps) return false;
        take(space.gaps.filled);
        space.gaps.points = with_next_layer(space.block.box, grid_.domain());
        space.gaps.bits.resize(gap_words(space.block));
        std::memcpy(space.gaps.bits.data(), next, space.gaps.bits.size() * sizeof(std::uint64_t));
        return true;
    }

    void append_block(BlockHeader& header, Workspace& space, Buffer<T>& out) const {
        const auto room_for = [&](std::size_t count) {
            out.resize(out.size() + count);
            return out.end() - count;
        };
        const auto put = [&](const Block& block) { std::ranges::copy(block.values, room_for(block.values.size())); };
        header.has_gaps = load(header, space);
        put(space.block);
        if (second_) put(space.second);
        if (!header.has_gaps) return;
        put(space.gaps.filled);
        const std::vector<std::uint64_t>& bits = space.gaps.bits;
        std::memcpy(room_for(bits.size() * values_a_word), bits.data(), bits.size() * sizeof(std::uint64_t));
    }

    const BlockGrid& grid_;
    FieldView<T> field_;
    std::optional<FieldView<T>> second_;
    std::vector<BlockHeader> headers_;
    std::vector<const T*> starts_;  // in arrived_, or null for a block of the field
    Buffer<T> arrived_;
};

}  // namespace semigrid::insitu::detail
