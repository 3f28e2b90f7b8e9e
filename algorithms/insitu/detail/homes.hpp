// A block's home is the rank that has its first point. Subdomains need not be whole blocks, and blocks need a margin,
// so each step starts by bringing every rank the rest of its blocks.
#pragma once

#include <semigrid/primitives/containers/buffer.hpp>
#include <semigrid/primitives/model/field.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu::detail {

class Homes {
public:
    /// Throws unless the ranks' subdomains tile the domain. Collective.
    Homes(const Communicator& comm, const BlockGrid& grid, const Box& subdomain);

    const Box& subdomain() const { return subdomain_; }

    /// This rank's blocks, as a box of blocks and by id.
    const Box& blocks() const { return blocks_; }
    const std::vector<Index>& ids() const { return ids_; }

    /// Their points and margins: in `field` itself if it has them all, or else in a copy that lasts until the next
    /// call. Collective.
    template <class T>
    FieldView<T> complete(const FieldView<T>& field);

private:
    struct Piece {
        int rank;
        Box points;
    };

    Communicator comm_;
    Box subdomain_;
    Box blocks_;
    Box region_;
    std::vector<Index> ids_;
    std::vector<Piece> sent_;
    std::vector<Piece> received_;
    Buffer<std::byte> copy_;
};

}  // namespace semigrid::insitu::detail
