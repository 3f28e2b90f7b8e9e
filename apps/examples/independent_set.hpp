// A maximal independent set: Luby, "A Simple Parallel Algorithm for the Maximal Independent Set Problem" (1986). In
// each round the candidates draw lots. Each that beats all others near it joins the set, and those near it drop out.
#pragma once

#include <semigrid/primitives/primitives.hpp>

/// Members are more than `distance` edges apart, and every other vertex is within that of one.
inline semigrid::SparseVector<bool> independent_set(const semigrid::Graph& graph, int distance = 1) {
    using namespace semigrid;
    const auto greatest_near = [&](auto x) {
        for (int hop = 0; hop < distance; ++hop) set<Max>(x, spmspv<Select2ndMax>(graph, x));
        return x;
    };
    SparseVector<bool> members(graph.vertices());
    SparseVector<bool> candidates(DenseVector(graph.vertices(), true));
    for (std::uint64_t round = 0; !candidates.empty(); ++round) {
        const auto lot = random_values(graph.vertices(), round);
        const auto best = select(greatest_near(sample(candidates, lot)), candidates);
        const auto winners = select(candidates, select_if(best, std::equal_to{}, lot));
        set(members, winners);
        candidates = select(candidates, complement(greatest_near(winners)));
    }
    return members;
}
