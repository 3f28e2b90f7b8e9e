#include <semigrid/algorithms/ordering/best.hpp>

#include <memory>
#include <optional>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/refinement.hpp>
#include <semigrid/algorithms/ordering/detail/sloan.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>

namespace semigrid {
namespace {

using detail::Candidate;
using detail::Levels;

class Search {
public:
    Search(detail::Traversal& t, Objective objective)
        : t_(t),
          objective_(objective),
          refiner_(t.graph),
          sloan_(t),
          nearest_start_(t.graph.vertices()),
          falling_degree_(t.graph.vertices()) {}

    void label_component(Levels survey) {
        const auto before = t_.label.checkpoint();
        const Levels levels = george_liu(t_, std::move(survey));
        const SparseVector<Index> component = t_.take_labels_since(before);
        best_ = refiner_.measure(component);
        if (!cannot_improve(component)) {
            consider(sortperm(transform(
                                  component, [](Index, Index index) { return -index; }, Indices(t_.graph.vertices())),
                              t_.first_free));
            const auto [from_end, from_start] = try_both_ends(component, levels);
            objective_ == Objective::bandwidth ? narrow_band(from_end, from_start)
                                               : lower_profile(from_end, from_start);
        }
        set(t_.label, best_->order());
    }

private:
    std::pair<Index, Index> score(const Envelope& found) const {
        return objective_ == Objective::bandwidth ? std::pair(found.bandwidth, found.profile)
                                                  : std::pair(found.profile, found.bandwidth);
    }

    /// The profile counts at least each edge, and no bandwidth is below 1: so paths are done at once.
    bool cannot_improve(const SparseVector<Index>& component) const {
        if (objective_ == Objective::bandwidth) return best_->envelope.bandwidth == 1;
        return best_->envelope.profile ==
               reduce<Plus>(component, view([](Index degree) { return degree; }, t_.degree)) / 2;
    }

    Candidate consider(const SparseVector<Index>& order) {
        Candidate candidate = refiner_.measure(order);
        if (score(candidate.envelope) < score(best_->envelope)) best_ = candidate;
        return candidate;
    }

    template <Dense Key>
    Levels try_start(SparseVector<Index> first_level, const Key& key) {
        const auto before = t_.label.checkpoint();
        Levels levels = cuthill_mckee(t_, std::move(first_level), key);
        consider(t_.take_labels_since(before));
        return levels;
    }

    /// Starts from RCM's far end, with low and with high degrees first, and from each end's whole last level, which
    /// suits a box better than its corner does. Gives the distances from both ends.
    std::pair<SparseVector<Index>, SparseVector<Index>> try_both_ends(const SparseVector<Index>& component,
                                                                      const Levels& there) {
        const Index end = farthest_vertex(t_, there);
        const Levels back = try_start(t_.first_level(end), t_.degree);
        for (const Levels* levels : {&there, &back}) {
            try_start(sortperm(transform(levels->last, std::negate{}), t_.first_free), t_.degree);
        }
        const std::uint32_t highest = reduce<Max>(component, t_.degree);
        set(falling_degree_, transform(
                                 component, [&](Index, std::uint32_t degree) { return highest - degree; }, t_.degree));
        try_start(t_.first_level(end), falling_degree_);
        return {distances_from(t_, end), distances_from(t_, farthest_vertex(t_, back))};
    }

    void narrow_band(const SparseVector<Index>& from_end, const SparseVector<Index>& from_start) {
        constexpr int other_starts = 3;
        constexpr int moves = 10;
        set(nearest_start_, from_end);
        set<Min>(nearest_start_, from_start);
        for (int k = 1; k <= other_starts; ++k) {
            const Index start = farthest_vertex(t_, sample(from_end, nearest_start_));
            try_start(t_.first_level(start), t_.degree);
            if (k < other_starts) set<Min>(nearest_start_, distances_from(t_, start));
        }
        Candidate current = *best_;
        for (int k = 0; k < moves; ++k) current = consider(refiner_.shorten_long_edges(current, t_.first_free));
    }

    void lower_profile(const SparseVector<Index>& from_end, const SparseVector<Index>& from_start) {
        // Sloan's own weights suit meshes; a heavier growth term suits graphs with no clear direction.
        consider(sloan_.order(from_end, {.distance = 1, .growth = 2}));
        consider(sloan_.order(from_start, {.distance = 1, .growth = 16}));
        consider(refiner_.tighten_front(*best_, t_.first_free));
    }

    detail::Traversal& t_;
    Objective objective_;
    detail::Refiner refiner_;
    detail::Sloan sloan_;
    DenseVector<Index> nearest_start_;
    DenseVector<std::uint32_t> falling_degree_;  // a key that puts high degrees first
    std::optional<Candidate> best_;
};

}  // namespace

Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping) {
    const detail::ComponentMethod method = [objective](detail::Traversal& t) {
        return [search = std::make_shared<Search>(t, objective)](Levels survey) {
            search->label_component(std::move(survey));
        };
    };
    return detail::order_by_component(graph, method, shipping);
}

}  // namespace semigrid
