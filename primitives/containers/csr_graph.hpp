#pragma once

#include <cstdint>

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>

namespace semigrid {

enum class CsrPromise : std::uint8_t {
    none,
    /// Where (i, j) is stored, so is (j, i). If that is false, products and orderings of the graph mean nothing.
    symmetric_pattern,
};

/// The graph of a square matrix that is distributed by rows, at close to the speed of reading it. The rows may have
/// their diagonal, and unsorted or repeated entries; the pattern need not be symmetric. Values are not read.
///
/// The graph may refer to the arrays, which must then outlive it and stay unchanged. A search or an ordering runs on
/// them as they are. Any other use makes a copy first, once.
///
/// If few entries leave their ranks, the rows stay where they are. Otherwise they are dealt over Grid::rectangular.
/// Throws as CsrSource and Graph do. Collective.
Graph graph_from_csr(const Communicator& comm, const CsrRows<std::int32_t>& rows,
                     CsrPromise promise = CsrPromise::none);
Graph graph_from_csr(const Communicator& comm, const CsrRows<std::int64_t>& rows,
                     CsrPromise promise = CsrPromise::none);

/// The same on a grid of your choice, under Distribution::by_grid. The rows lie on the grid's team. It refers to the
/// arrays only if that is one rank.
Graph graph_from_csr(const Grid& grid, const CsrRows<std::int32_t>& rows, CsrPromise promise = CsrPromise::none);
Graph graph_from_csr(const Grid& grid, const CsrRows<std::int64_t>& rows, CsrPromise promise = CsrPromise::none);

namespace detail {

/// `arrays` keeps the rows alive, and lives as long as the graph needs them. `grid` may be null.
Graph graph_from_own_csr(const Communicator& comm, const Grid* grid, const CsrRows<Slot>& rows,
                         std::shared_ptr<const void> arrays);

}  // namespace detail
}  // namespace semigrid
