#include <semigrid/algorithms/ordering/detail/sloan.hpp>

#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {

SparseVector<Index> Sloan::order(const SparseVector<Index>& to_end, Weights weights) {
    constexpr Index steps_through_the_candidates = 12;
    const auto first_cost = [&](Index distance, Index degree) {
        return weights.growth * (degree + 1) - weights.distance * distance;
    };
    set(cost_, transform(to_end, first_cost, t_.degree));
    const auto before = t_.label.checkpoint();
    Labels<Index>& seen = t_.label;
    auto candidates = t_.first_level(farthest_vertex(t_, to_end));
    set(seen, candidates);
    Index numbered = 0;
    for (auto ranked = sortperm(candidates); !ranked.empty(); ranked = sortperm(sample(candidates, cost_), numbered)) {
        numbered += (ranked.size() + steps_through_the_candidates - 1) / steps_through_the_candidates;
        const auto chosen = select_if(ranked, [&](Index place) { return place < numbered; });
        set(place_, chosen);

        // The chosen and their neighbours enter the front, and so cost no one anything any more.
        auto entering = select(chosen, unset(entered_));
        set(entered_, entering);
        entering = join(spmspv<Select2ndMin>(t_.graph, chosen, unset(entered_)), entering);
        set(entered_, entering);
        const auto saving = transform(entering, [&](Index) { return -weights.growth; });
        const auto neighbours_saving = spmspv<PlusTimes>(t_.graph, saving);
        set<Plus>(cost_, saving);
        set<Plus>(cost_, neighbours_saving);

        candidates = join(select_if(ranked, [&](Index place) { return place >= numbered; }),
                          select(neighbours_saving, unset(seen)));
        set(seen, neighbours_saving);
    }
    seen.rollback(before);
    entered_.rollback();
    return transform(
        to_end, [&](Index, Index place) { return t_.first_free + numbered - 1 - place; }, place_);
}

}  // namespace semigrid::detail
