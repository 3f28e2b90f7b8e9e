// The blocks of one step on their way to a renderer.
#pragma once

#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/algorithms/insitu/redistribution.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::insitu::detail {

/// All that is needed to lay a block out, and so all that travels beside its values.
struct BlockHeader {
    Index id;
    std::bitset<27> reduced_around;
};

/// The blocks that this rank is to draw. Those from its own subdomain are read from the field when they are needed, and
/// never stored.
template <class T>
class LocalBlocks {
public:
    LocalBlocks(const BlockGrid& grid, const FieldView<T>& field, std::vector<BlockHeader> headers)
        : grid_(grid), field_(field), headers_(std::move(headers)), starts_(headers_.size(), nullptr) {}

    /// Calls visit(block, its number here, thread) for each of this rank's blocks, on several threads.
    void for_each(const std::function<void(const Block&, std::size_t, int)>& visit) const {
        std::vector<Block> workspace(max_threads());
        const int threads = threads_for(headers_.size(), 2);
        parallel_tasks(headers_.size(), threads, [&](std::size_t k, int thread) {
            Block& block = workspace[thread];
            block.values.resize(lay_out(headers_[k], block));
            if (starts_[k] == nullptr) {
                read_lattice(field_, block, block.values.data());
            } else {
                std::copy_n(starts_[k], block.values.size(), block.values.data());
            }
            visit(block, k, thread);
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
        Block block;
        agree(comm, [&] {
            for (std::size_t rank = 0; rank < headers.count(); ++rank) {
                for (const BlockHeader& header : headers[rank]) {
                    const std::size_t start = values.items.size();
                    values.items.resize(start + lay_out(header, block));
                    read_lattice(field_, block, values.items.data() + start);
                }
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
            start += lay_out(header, block);
        }
        return bytes;
    }

private:
    std::size_t lay_out(const BlockHeader& header, Block& block) const {
        return detail::lay_out(grid_, header.id, header.reduced_around, block);
    }

    const BlockGrid& grid_;
    FieldView<T> field_;
    std::vector<BlockHeader> headers_;
    std::vector<const T*> starts_;  // in arrived_, or null for a block of the field
    Buffer<T> arrived_;
};

}  // namespace semigrid::insitu::detail
