// The blocks of one step on their way to a renderer.
#pragma once

#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/algorithms/insitu/redistribution.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::insitu::detail {

struct Ticket {
    Index id;
    std::bitset<27> reduced_around;
};

/// Blocks that stay at home are read from the field when they are needed, and never stored.
template <class T>
class Cargo {
public:
    Cargo(const BlockGrid& grid, const FieldView<T>& field, std::vector<Ticket> tickets)
        : grid_(grid), field_(field), tickets_(std::move(tickets)), starts_(tickets_.size(), nullptr) {}

    /// Calls visit(block, its number here, thread) for each of this rank's blocks.
    void for_each(const std::function<void(const Block&, std::size_t, int)>& visit) const {
        std::vector<Block> workspace(max_threads());
        const int threads = threads_for(tickets_.size(), 2);
        parallel_tasks(tickets_.size(), threads, [&](std::size_t k, int thread) {
            Block& block = workspace[thread];
            block.values.resize(lay_out(tickets_[k], block));
            if (starts_[k] == nullptr) {
                read_lattice(field_, block, block.values.data());
            } else {
                std::copy_n(starts_[k], block.values.size(), block.values.data());
            }
            visit(block, k, thread);
        });
    }

    /// Sends block k to owner[k], and gives the bytes that left this rank. Call it once. Collective.
    Index send(const Communicator& comm, std::span<const int> owner) {
        std::vector<Ticket> kept;
        std::vector<std::size_t> leaving;
        for (std::size_t k = 0; k < owner.size(); ++k)
            owner[k] == comm.rank() ? kept.push_back(tickets_[k]) : leaving.push_back(k);
        auto tickets = pack(
            leaving.size(), comm.size(), [&](std::size_t k) { return owner[leaving[k]]; },
            [&](std::size_t k) { return tickets_[leaving[k]]; });
        Parcels<T> values{{}, {0}};
        Block block;
        agree(comm, [&] {
            for (std::size_t rank = 0; rank < tickets.count(); ++rank) {
                for (const Ticket& ticket : tickets[rank]) {
                    const std::size_t start = values.items.size();
                    values.items.resize(start + lay_out(ticket, block));
                    read_lattice(field_, block, values.items.data() + start);
                }
                values.offsets.push_back(values.items.size());
            }
        });
        const auto bytes = static_cast<Index>(values.items.size() * sizeof(T) + leaving.size() * sizeof(Ticket));
        arrived_ = exchange(comm, std::move(values)).items;
        tickets_ = std::move(kept);
        starts_.resize(tickets_.size());
        const T* start = arrived_.data();
        for (const Ticket& ticket : exchange(comm, std::move(tickets)).items) {
            tickets_.push_back(ticket);
            starts_.push_back(start);
            start += lay_out(ticket, block);
        }
        return bytes;
    }

private:
    std::size_t lay_out(const Ticket& ticket, Block& block) const {
        return detail::lay_out(grid_, ticket.id, ticket.reduced_around, block);
    }

    const BlockGrid& grid_;
    FieldView<T> field_;
    std::vector<Ticket> tickets_;
    std::vector<const T*> starts_;  // in arrived_, or null for a block of the field
    Buffer<T> arrived_;
};

}  // namespace semigrid::insitu::detail
