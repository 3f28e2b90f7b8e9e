#include <semigrid/algorithms/insitu/detail/homes.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::insitu::detail {

Homes::Homes(const Communicator& comm, const BlockGrid& grid, const Box& subdomain)
    : comm_(comm), subdomain_(subdomain) {
    const auto region_of = [&](const Box& points) {
        return with_margin(grid.points_of(grid.blocks_starting_in(points)), grid.domain());
    };
    const std::vector<Box> all = comm.all_gather(subdomain);
    agree(comm, [&] {
        if (!subdomain.empty() && subdomain.overlap(grid.domain()) != subdomain) {
            throw LocalError(fmt::format("rank {}'s subdomain, from ({}) up to ({}), leaves the domain of {} points",
                                         comm.rank(), fmt::join(subdomain.begin, ", "), fmt::join(subdomain.end, ", "),
                                         fmt::join(grid.domain().end, "x")));
        }
        blocks_ = grid.blocks_starting_in(subdomain);
        region_ = region_of(subdomain);
        for (int rank = 0; rank < comm.size(); ++rank) {
            if (rank == comm.rank()) continue;
            if (!all[rank].overlap(subdomain).empty()) {
                throw LocalError(fmt::format("the subdomains of ranks {} and {} overlap: leave ghost cells out of them",
                                             comm.rank(), rank));
            }
            if (const Box piece = region_of(all[rank]).overlap(subdomain); !piece.empty())
                sent_.push_back({rank, piece});
            if (const Box piece = region_.overlap(all[rank]); !piece.empty()) received_.push_back({rank, piece});
        }
        for (Index k = 0; k < blocks_.points(); ++k) ids_.push_back(grid.blocks().number_of(blocks_.point(k)));
    });
    if (const Index points = comm.all_reduce<Plus>(subdomain.points()); points != grid.domain().points())
        throw Error(fmt::format("the subdomains hold {} of the domain's {} points", points, grid.domain().points()));
}

template <class T>
FieldView<T> Homes::complete(const FieldView<T>& field) {
    std::vector<Buffer<T>> parcels(sent_.size());
    std::vector<Outgoing> outgoing;
    agree(comm_, [&] {
        if (field.box != subdomain_)
            throw LocalError("the field's box is not the subdomain that the pipeline was given");
        for (std::size_t k = 0; k < sent_.size(); ++k) {
            const Box& piece = sent_[k].points;
            parcels[k].reserve(piece.points());
            field.part(piece).for_each_row([&](const T* row, const Point&) {
                parcels[k].append({row, static_cast<std::size_t>(piece.size(0))});
            });
            outgoing.push_back({sent_[k].rank, std::as_bytes(std::span<const T>(parcels[k]))});
        }
        if (!received_.empty()) copy_.resize(region_.points() * sizeof(T));
    });
    std::vector<int> sources;
    for (const Piece& piece : received_) sources.push_back(piece.rank);
    const Parcels<T> arrived = exchange_with<T>(comm_, outgoing, sources);
    if (received_.empty()) return field;

    T* const values = reinterpret_cast<T*>(copy_.data());
    const auto paste = [&](const FieldView<T>& piece) {
        piece.for_each_row([&](const T* row, const Point& at) {
            std::copy_n(row, piece.box.size(0), values + region_.number_of(at));
        });
    };
    paste(field.part(region_.overlap(subdomain_)));
    for (std::size_t k = 0; k < received_.size(); ++k) paste({arrived[k].data(), received_[k].points});
    return {.first = values, .box = region_, .fill = field.fill};
}

template FieldView<float> Homes::complete(const FieldView<float>&);
template FieldView<double> Homes::complete(const FieldView<double>&);

}  // namespace semigrid::insitu::detail
