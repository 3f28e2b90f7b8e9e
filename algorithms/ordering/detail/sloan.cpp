#include <semigrid/algorithms/ordering/detail/sloan.hpp>

#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/shipment.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {

/// Gives each vertex its place, or false if the shipping rule ends it.
bool Sloan::take_steps(const SparseVector<Index>& to_end, Weights weights) {
    constexpr Index steps_through_the_candidates = 12;
    const auto first_cost = [&](Index distance, Index degree) {
        return weights.growth * (degree + 1) - weights.distance * distance;
    };
    set(cost_, transform(to_end, first_cost, t_.degree));
    const auto before = t_.label.checkpoint();
    Labels<Index>& seen = t_.label;
    auto candidates = t_.first_level(farthest_vertex(t_, to_end));
    set(seen, candidates);
    const GraphSize size{to_end.size(), reduce<Plus>(to_end, t_.degree)};
    ShippingRule rule = rule_for_whole(t_.graph.grid(), size, 1, shipping_);
    Index numbered = 0;
    for (auto ranked = sortperm(candidates); !ranked.empty(); ranked = sortperm(sample(candidates, cost_), numbered)) {
        const Index step = (ranked.size() + steps_through_the_candidates - 1) / steps_through_the_candidates;
        if (!rule.stays_after(step)) break;
        numbered += step;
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
    return numbered == size.vertices;
}

SparseVector<Index> Sloan::order(const SparseVector<Index>& to_end, Weights weights) {
    if (!take_steps(to_end, weights)) return order_on_rank_0(to_end, weights);
    return transform(
        to_end, [last = t_.first_free + to_end.size() - 1](Index, Index place) { return last - place; }, place_);
}

SparseVector<Index> Sloan::order_on_rank_0(const SparseVector<Index>& to_end, Weights weights) {
    const Shipment shipment = ship(t_.graph, transform(to_end, [](Index) { return 0; }));
    set(place_, to_end);
    const Buffer<Index> distances = gather(place_, shipment.originals);
    DenseVector<Index> label(shipment.graph.vertices());
    agree(t_.graph.grid().team(), [&] {
        if (distances.empty()) return;
        Traversal alone(shipment.graph);
        alone.first_free = t_.first_free;
        const SparseVector all(View(label.layout(), [&](Slot slot) { return distances[slot]; }));
        set(label, Sloan(alone, {}).order(all, weights));
    });
    scatter(place_, shipment.originals, label.local());
    return sample(to_end, place_);
}

}  // namespace semigrid::detail
