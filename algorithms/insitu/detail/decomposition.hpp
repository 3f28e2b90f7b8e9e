// A block is owned by the rank that has its first point. Subdomains need not be whole blocks, and drawing needs a
// margin, so work on a field starts with a halo exchange that brings every rank the rest of its blocks.
#pragma once

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/field/field.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu::detail {

class Decomposition {
public:
    /// Throws unless the ranks' subdomains tile the domain. Collective.
    Decomposition(const Communicator& comm, const BlockGrid& grid, const Box& subdomain);

    const Box& subdomain() const { return subdomain_; }

    /// This rank's blocks, as a box of blocks and by id.
    const Box& blocks() const { return blocks_; }
    const std::vector<Index>& ids() const { return ids_; }

    /// Their points: in `field` itself if it has them all, or else in `copy`. Collective.
    template <class T>
    FieldView<T> whole_blocks(const FieldView<T>& field, Buffer<std::byte>& copy) const {
        return exchange(trimmed_, field, copy);
    }

    /// The same with their margins. Collective.
    template <class T>
    FieldView<T> blocks_with_margins(const FieldView<T>& field, Buffer<std::byte>& copy) const {
        return exchange(with_margins_, field, copy);
    }

private:
    struct Piece {
        int rank;
        Box points;
    };

    /// What this rank sends and receives, so that it has the points of `region` and the others have theirs.
    struct Halo {
        Box region;
        std::vector<Piece> sent;
        std::vector<Piece> received;
    };

    Halo plan_halo(const std::vector<Box>& subdomains, const std::function<Box(const Box&)>& region_of) const;

    template <class T>
    FieldView<T> exchange(const Halo& halo, const FieldView<T>& field, Buffer<std::byte>& copy) const;

    Communicator comm_;
    Box subdomain_;
    Box blocks_;
    std::vector<Index> ids_;
    Halo trimmed_;
    Halo with_margins_;
};

}  // namespace semigrid::insitu::detail
