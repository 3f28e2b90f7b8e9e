// Sweeps from several starts, Sloan's algorithm in bulk steps and centroid moves, all on the primitives. Then a small
// component is searched on one rank. A large one gets a spectral order, and stretches of its order are improved apart.
#include <semigrid/algorithms/ordering/best.hpp>

#include <cmath>
#include <memory>
#include <optional>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/refinement.hpp>
#include <semigrid/algorithms/ordering/detail/search_effort.hpp>
#include <semigrid/algorithms/ordering/detail/serial/searches.hpp>
#include <semigrid/algorithms/ordering/detail/sloan.hpp>
#include <semigrid/algorithms/ordering/detail/spectral.hpp>
#include <semigrid/algorithms/ordering/detail/stretches.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/threads.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid {
namespace {

using detail::Candidate;

class Search {
public:
    Search(detail::Traversal& t, Objective objective, detail::SearchEffort effort, const Shipping& shipping,
           const SearchObserver& observe)
        : t_(t),
          objective_(objective),
          effort_(effort),
          observe_(observe),
          refiner_(t.graph),
          sloan_(t, shipping),
          spectral_(t),
          stretches_(t.graph),
          nearest_start_(t.graph.vertices()),
          falling_degree_(t.graph.vertices()) {}

    void label_component(Levels survey) {
        const auto before = t_.label.checkpoint();
        const Levels levels = george_liu(t_, std::move(survey));
        const SparseVector<Index> component = t_.take_labels_since(before);
        best_ = refiner_.measure(component);
        size_ = {levels.size, reduce<Plus>(component, view([](Index degree) { return degree; }, t_.degree))};
        tried_ = 0;
        if (!cannot_improve()) {
            consider(sortperm(transform(
                                  component, [](Index, Index index) { return -index; }, Indices(t_.graph.vertices())),
                              t_.first_free));
            const auto [from_end, from_start] = try_both_ends(component, levels);
            if (objective_ == Objective::bandwidth) {
                narrow_band(from_end, from_start);
            } else {
                lower_profile(from_end);
            }
            search_further(component);
        }
        set(t_.label, best_->order());
    }

private:
    static constexpr int other_starts = 3;
    static constexpr int first_moves = 10;

    std::pair<Index, Index> score(const Envelope& found) const {
        return objective_ == Objective::bandwidth ? std::pair(found.bandwidth, found.profile)
                                                  : std::pair(found.profile, found.bandwidth);
    }

    /// The profile counts at least each edge, and no bandwidth is below 1: so paths are done at once.
    bool cannot_improve() const {
        if (objective_ == Objective::bandwidth) return best_->envelope.bandwidth == 1;
        return best_->envelope.profile == size_.entries / 2;
    }

    Candidate consider(const SparseVector<Index>& order) {
        Candidate candidate = refiner_.measure(order);
        if (score(candidate.envelope) < score(best_->envelope)) best_ = candidate;
        constexpr Index worth_telling = 1000;
        if (observe_ && size_.vertices >= worth_telling && omp_get_thread_num() == 0)
            observe_({size_.vertices, score(best_->envelope).first, ++tried_ / orders_to_try()});
        return candidate;
    }

    bool is_small() const { return detail::SearchEffort::size_of(size_) <= tuning().largest_serial_component; }
    int spectral_rounds() const { return static_cast<int>(std::ceil(std::sqrt(effort_.effort))); }
    int last_moves() const { return static_cast<int>(std::ceil(12 * effort_.effort)); }

    double orders_to_try() const {
        constexpr int for_both = 5;  // the input's, and those of try_both_ends
        if (objective_ == Objective::profile) return for_both + 2 + (is_small() ? 1 : 3 * spectral_rounds());
        return for_both + other_starts + first_moves + (is_small() ? 1 : 2 * spectral_rounds() + last_moves());
    }

    template <Dense Key>
    Levels try_start(SparseVector<Index> first_level, const Key& key) {
        const auto before = t_.label.checkpoint();
        Levels levels = cuthill_mckee(t_, std::move(first_level), key);
        settle(t_.label, levels);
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
        set(nearest_start_, from_end);
        set<Min>(nearest_start_, from_start);
        for (int k = 1; k <= other_starts; ++k) {
            const Index start = farthest_vertex(t_, sample(from_end, nearest_start_));
            try_start(t_.first_level(start), t_.degree);
            if (k < other_starts) set<Min>(nearest_start_, distances_from(t_, start));
        }
        move_to_centroids(first_moves);
    }

    void move_to_centroids(int moves) {
        Candidate current = *best_;
        for (int k = 0; k < moves; ++k) current = consider(refiner_.shorten_long_edges(current, t_.first_free));
    }

    void lower_profile(const SparseVector<Index>& from_end) {
        consider(sloan_.order(from_end, {.distance = 1, .growth = 2}));
        consider(refiner_.tighten_front(*best_, t_.first_free));
    }

    void search_further(const SparseVector<Index>& component) {
        if (is_small()) return search_on_one_rank();
        if (size_.vertices >= std::numeric_limits<Slot>::max()) return;
        const int rounds = spectral_rounds();
        for (int round = 0; round < rounds; ++round) {
            const Candidate spectral = consider(spectral_.labels(component, size_.entries, round));
            if (objective_ == Objective::bandwidth) {
                sweep_from_end_of(spectral);
            } else {
                follow_with_sloan(spectral);
            }
        }
        if (objective_ == Objective::bandwidth) return move_to_centroids(last_moves());
        // The steps so far have had the other half.
        for (int round = 0; round < rounds; ++round) improve_stretches(round, effort_.work_for(size_) / 2 / rounds);
    }

    /// A spectral order has a few long edges, but its first vertices are a good start: a whole face, not a corner.
    void sweep_from_end_of(const Candidate& guide) {
        const Index end = t_.first_free + mean_front();
        try_start(sortperm(select_if(guide.order(), [&](Index label) { return label < end; }), t_.first_free),
                  t_.degree);
    }

    void search_on_one_rank() {
        const auto search = [&](const detail::Lists& graph, Slot vertices) {
            const detail::Lists sorted = transposed(graph, vertices);  // it is symmetric
            const Index work = effort_.work_for(size_, objective_ == Objective::bandwidth);
            return objective_ == Objective::bandwidth ? search_for_bandwidth(sorted, work)
                                                      : search_for_profile(sorted, work);
        };
        consider(stretches_.reordered(*best_, t_.first_free, static_cast<Slot>(size_.vertices), 0, search));
    }

    Index mean_front() const { return best_->envelope.profile / size_.vertices + 1; }

    /// A label is a distance from the end, in which a level counts about as much as the front is wide.
    void follow_with_sloan(const Candidate& guide) {
        const auto to_end = transform(guide.reach, [&](const detail::Reach& r) { return r.label - t_.first_free; });
        consider(sloan_.order(to_end, {.distance = 1, .growth = 2 * mean_front()}));
    }

    /// Every other round, the stretches' ends lie in the middle of the last round's.
    void improve_stretches(int round, Index work) {
        const Index longest = std::min(Index{1} << 18, (Index{1} << 24) / (size_.entries / size_.vertices) + 2);
        const Index length = std::min(std::max(tuning().largest_serial_component / 64, 8 * mean_front()), longest);
        const auto improve = [&, front = static_cast<double>(mean_front())](const detail::Lists& rows_of, Slot rows) {
            return improve_stretch(rows_of, rows, front, work / size_.vertices * rows_of.count());
        };
        const auto shift = static_cast<Slot>(round % 2 * length / 2);
        consider(stretches_.reordered(*best_, t_.first_free, static_cast<Slot>(length), shift, improve));
    }

    detail::Traversal& t_;
    Objective objective_;
    detail::SearchEffort effort_;
    const SearchObserver& observe_;
    detail::Refiner refiner_;
    detail::Sloan sloan_;
    detail::SpectralOrder spectral_;
    detail::Stretches stretches_;
    DenseVector<Index> nearest_start_;
    DenseVector<std::uint32_t> falling_degree_;  // a key that puts high degrees first
    // Of the component at hand:
    GraphSize size_{};
    int tried_ = 0;
    std::optional<Candidate> best_;
};

}  // namespace

Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping) {
    return best_ordering(graph, objective, shipping, 1);
}

Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping, double effort,
                       const SearchObserver& observe) {
    if (!(effort > 0 && effort <= greatest_effort)) throw Error("the effort must be above 0, and at most 10000");
    const detail::SearchEffort search_effort{effort, {graph.vertices().size(), graph.entries()}};
    const detail::ComponentMethod method = [&](detail::Traversal& t) {
        return [search = std::make_shared<Search>(t, objective, search_effort, shipping, observe)](Levels survey) {
            search->label_component(std::move(survey));
        };
    };
    return detail::order_by_component(graph, method, shipping);
}

}  // namespace semigrid
