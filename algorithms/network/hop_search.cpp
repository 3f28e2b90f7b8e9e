#include <semigrid/algorithms/network/hop_search.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

/// The switches, or all nodes where there are none.
Graph graph_from(const Topology& topology, int first) {
    const Grid grid = Grid::of_this_thread();
    const int count = topology.vertices() - first;
    if (first == 0)
        return graph_from_csr(grid, CsrRows<int>{count, count, topology.link_begin.data(), topology.link_end.data()});
    std::vector<Edge> cables;
    for (int from = first; from < topology.vertices(); ++from) {
        for (const int to : topology.neighbours(from)) {
            if (to > from) cables.push_back({from - first, to - first});
        }
    }
    return {grid, count, cables};
}

}  // namespace

HopSearch::HopSearch(const Topology& topology)
    : topology_(topology),
      first_(topology.forwards(0) ? 0 : topology.nodes),
      graph_(graph_from(topology, first_)),
      reached_(graph_.vertices()),
      hops_(graph_.vertices()),
      level_(graph_.vertices()) {}

void HopSearch::start_at(int root) {
    if (!topology_.has_vertex(root)) throw Error(fmt::format("{} is no vertex of {}", root, topology_.name));
    reached_.rollback();
    root_ = root;
    depth_ = root >= first_ ? 0 : 1;
    level_ = SparseVector<bool>(graph_.vertices());
    for (const int vertex : root >= first_ ? std::span<const int>(&root, 1) : topology_.neighbours(root)) {
        if (vertex >= first_) set(level_, SparseVector<bool>(graph_.vertices(), vertex - first_, true));
    }
    set(reached_, level_);
    set(hops_, level_, depth_);
}

void HopSearch::grow() {
    level_ = spmspv<Select2ndMin>(graph_, level_, unset(reached_));
    set(reached_, level_);
    set(hops_, level_, ++depth_);
}

void HopSearch::reach(int hops) {
    while (depth_ < hops && !level_.empty()) grow();
}

int HopSearch::hops_to(int vertex) {
    if (vertex >= first_ || vertex == root_) {
        while (known_hops(vertex) == unknown && !level_.empty()) grow();
        return known_hops(vertex);
    }
    for (;; grow()) {
        int least = Min::identity<int>();
        for (const int next : topology_.neighbours(vertex)) {
            if (known_hops(next) != unknown) least = std::min(least, known_hops(next));
        }
        if (least != Min::identity<int>()) return least + 1;
        if (level_.empty()) return unknown;
    }
}

}  // namespace semigrid
