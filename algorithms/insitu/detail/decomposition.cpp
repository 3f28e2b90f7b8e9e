#include <semigrid/algorithms/insitu/detail/decomposition.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::insitu::detail {

Decomposition::Decomposition(const Communicator& comm, const BlockGrid& grid, const Box& subdomain)
    : comm_(comm), subdomain_(subdomain) {
    const auto own_points = [&](const Box& points) { return grid.points_of(grid.blocks_starting_in(points)); };
    const std::vector<Box> all = comm.all_gather(subdomain);
    agree(comm, [&] {
        if (!subdomain.empty() && subdomain.overlap(grid.domain()) != subdomain) {
            throw LocalError(fmt::format("rank {}'s subdomain, from ({}) up to ({}), leaves the domain of {} points",
                                         comm.rank(), fmt::join(subdomain.begin, ", "), fmt::join(subdomain.end, ", "),
                                         fmt::join(grid.domain().end, "x")));
        }
        for (int rank = 0; rank < comm.size(); ++rank) {
            if (rank == comm.rank() || all[rank].overlap(subdomain).empty()) continue;
            throw LocalError(fmt::format("the subdomains of ranks {} and {} overlap: leave ghost cells out of them",
                                         comm.rank(), rank));
        }
        trimmed_ = plan_halo(all, own_points);
        with_margins_ =
            plan_halo(all, [&](const Box& points) { return with_margin(own_points(points), grid.domain()); });
        blocks_ = grid.blocks_starting_in(subdomain);
        for (Index k = 0; k < blocks_.points(); ++k) ids_.push_back(grid.blocks().number_of(blocks_.point(k)));
    });
    if (const Index points = comm.all_reduce<Plus>(subdomain.points()); points != grid.domain().points())
        throw Error(fmt::format("the subdomains hold {} of the domain's {} points", points, grid.domain().points()));
}

Decomposition::Halo Decomposition::plan_halo(const std::vector<Box>& subdomains,
                                             const std::function<Box(const Box&)>& region_of) const {
    Halo halo{region_of(subdomain_), {}, {}};
    for (int rank = 0; rank < comm_.size(); ++rank) {
        if (rank == comm_.rank()) continue;
        const Box theirs_here = region_of(subdomains[rank]).overlap(subdomain_);
        const Box mine_there = halo.region.overlap(subdomains[rank]);
        if (!theirs_here.empty()) halo.sent.push_back({rank, theirs_here});
        if (!mine_there.empty()) halo.received.push_back({rank, mine_there});
    }
    return halo;
}

template <class T>
FieldView<T> Decomposition::exchange(const Halo& halo, const FieldView<T>& field, Buffer<std::byte>& copy) const {
    std::vector<Buffer<T>> parcels(halo.sent.size());
    std::vector<Outgoing> outgoing;
    agree(comm_, [&] {
        if (field.box != subdomain_)
            throw LocalError("the field's box is not the subdomain that the pipeline was given");
        for (std::size_t k = 0; k < halo.sent.size(); ++k) {
            const Box& piece = halo.sent[k].points;
            parcels[k].reserve(piece.points());
            field.part(piece).for_each_row([&](const T* row, const Point&) {
                parcels[k].append({row, static_cast<std::size_t>(piece.size(0))});
            });
            outgoing.push_back({halo.sent[k].rank, std::as_bytes(std::span<const T>(parcels[k]))});
        }
        if (!halo.received.empty()) copy.resize(halo.region.points() * sizeof(T));
    });
    std::vector<int> sources;
    for (const Piece& piece : halo.received) sources.push_back(piece.rank);
    const Parcels<T> arrived = exchange_with<T>(comm_, outgoing, sources);
    if (halo.received.empty()) return field;

    T* const values = reinterpret_cast<T*>(copy.data());
    const auto paste = [&](const FieldView<T>& piece) {
        piece.for_each_row([&](const T* row, const Point& at) {
            std::copy_n(row, piece.box.size(0), values + halo.region.number_of(at));
        });
    };
    paste(field.part(halo.region.overlap(subdomain_)));
    for (std::size_t k = 0; k < halo.received.size(); ++k) paste({arrived[k].data(), halo.received[k].points});
    return {.first = values, .box = halo.region, .fill = field.fill};
}

template FieldView<float> Decomposition::exchange(const Halo&, const FieldView<float>&, Buffer<std::byte>&) const;
template FieldView<double> Decomposition::exchange(const Halo&, const FieldView<double>&, Buffer<std::byte>&) const;

}  // namespace semigrid::insitu::detail
