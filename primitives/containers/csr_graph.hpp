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
/// On one rank the graph may refer to the arrays, which must then outlive it and stay unchanged. A search or an
/// ordering runs on them as they are. Any other use makes a copy first, once.
///
/// Its vertices are under Distribution::by_grid. The rows lie on the grid's
/// team. Throws as CsrSource and Graph do. Collective.
Graph graph_from_csr(const Grid& grid, const CsrRows<std::int32_t>& rows, CsrPromise promise = CsrPromise::none);
Graph graph_from_csr(const Grid& grid, const CsrRows<std::int64_t>& rows, CsrPromise promise = CsrPromise::none);

}  // namespace semigrid
