#include <semigrid/algorithms/ordering/detail/by_component.hpp>

#include <optional>
#include <variant>

#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/least_unset.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/shipment.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {
namespace {

class ComponentOrder {
public:
    ComponentOrder(const Graph& graph, const ComponentMethod& method) : t_(graph), method_(method) {}

    Index components() const { return components_; }

    /// Every vertex's label, or the smaller grid to which the whole graph had better go. Call it once. On a grid, small
    /// and thin components are shipped as soon as they prove to be so.
    std::variant<SparseVector<Index>, GridShape> labels(const Shipping& shipping) {
        label_isolated();
        for (Shipped shipped = Shipped::nothing;; shipped = after_another(shipped)) {
            const std::optional<Index> depth = label_components(shipping, shipped != Shipped::all_that_fits);
            if (!depth) break;
            if (const auto smaller = t_.shipping_rule.smaller_grid()) return *smaller;

            // The survey that was ended is to blame if it had half of the levels. Otherwise many small components are.
            const bool is_one_survey = 2 * *depth >= t_.shipping_rule.levels();
            const Culprit culprit =
                shipped != Shipped::nothing || is_one_survey ? Culprit::thin_component : Culprit::small_components;
            if (!ship_rest(culprit, shipping)) return GridShape{1, 1};
        }
        return root_ ? sorted_by_component() : std::move(t_.label).release();
    }

private:
    static constexpr Index small_component = Index{1} << 18;

    enum class Shipped : std::uint8_t { nothing, small_components, all_that_fits };
    enum class Culprit : std::uint8_t { small_components, thin_component };

    static Shipped after_another(Shipped shipped) {
        return shipped == Shipped::nothing ? Shipped::small_components : Shipped::all_that_fits;
    }

    /// Has single ranks label what they can of the rest. Gives false if the whole graph had better go to one.
    bool ship_rest(Culprit culprit, const Shipping& shipping) {
        const Grid& grid = t_.graph.grid();
        const GraphSize rest = remainder();
        const GraphSize all = whole();
        const Index limit = most_entries_for_one_rank(grid, all, shipping);
        if (culprit == Culprit::small_components && (rest.entries > limit || spreading_pays(grid, rest))) {
            spread_components(std::min(limit, std::max(all.entries / grid.size(), small_component)));
        } else if (rest.entries > limit) {
            spread_components(limit);
        } else if (std::max(all.entries, all.vertices) > std::min(limit, 4 * rest.entries)) {
            label_elsewhere(transform(unlabelled_degrees(), [](Index) { return 0; }));
        } else {
            return false;
        }
        return true;
    }

    void label_isolated() {
        const auto isolated = sortperm(select_if(t_.degree, [](auto degree) { return degree == 0; }));
        set(t_.label, isolated);
        components_ = t_.first_free = isolated.size();
    }

    auto degrees() const {
        return view([](auto degree) { return Index{degree}; }, t_.degree);
    }

    SparseVector<Index> unlabelled_degrees() const {
        return select_if(
            degrees(), [](Index, bool unlabelled) { return unlabelled; }, unset(t_.label));
    }

    Index vertices_left() const { return t_.graph.vertices().size() - t_.first_free; }

    GraphSize whole() const { return {t_.graph.vertices().size(), t_.graph.entries()}; }

    GraphSize remainder() const {
        const bool only_isolated_labelled = t_.first_free == components_;
        return {vertices_left(), only_isolated_labelled ? t_.graph.entries() : reduce<Plus>(unlabelled_degrees())};
    }

    ShippingRule rule_for_rest(const Shipping& shipping, bool to_single_ranks) const {
        constexpr int sweeps = 3;  // the survey, and mostly two of George and Liu's
        const GraphSize rest = remainder();
        ShippingRule rule(t_.graph.grid(), rest, sweeps, shipping.patience);
        // A smaller grid starts again, which is cheap only while little is done.
        if (const GraphSize all = whole(); rest.entries >= all.entries - all.entries / 4)
            rule.allow_smaller_grids(all, shipping);
        if (!to_single_ranks) rule.forbid_single_ranks();
        return rule;
    }

    /// Goes on until all is labelled, or gives the depth of the survey that the shipping rule ended.
    std::optional<Index> label_components(const Shipping& shipping, bool to_single_ranks) {
        const bool may_ship = t_.graph.grid().size() > 1 && shipping.limit > 0;
        LeastUnset seeds(t_.degree, t_.label);
        t_.shipping_rule = {};
        for (Index left_at_last_count = 0; vertices_left() > 0; ++components_) {
            // After a large component, what is left may be of quite another kind.
            if (may_ship && (left_at_last_count == 0 || 2 * vertices_left() < left_at_last_count)) {
                t_.shipping_rule = rule_for_rest(shipping, to_single_ranks);
                left_at_last_count = vertices_left();
            }
            Levels levels = survey(t_, seeds.next().value());
            if (!levels.finished) return levels.depth;
            const Index size = levels.size;
            label_component_(std::move(levels));
            t_.first_free += size;
        }
        return std::nullopt;
    }

    /// Shares out the components of at most `most_entries` entries among the ranks, which label them side by side.
    void spread_components(Index most_entries) {
        const auto entries = degrees();
        const auto rest = unlabelled_degrees();
        if (!root_) root_ = connected_components(t_.graph);
        const auto roots = sample(rest, *root_);
        DenseVector<Index> weight(t_.graph.vertices(), 0);
        scatter<Plus>(weight, roots, entries);
        const auto shipped = select_if(weight, [&](Index sum) { return sum > 0 && sum <= most_entries; });
        const double ranks_per_entry = t_.graph.grid().size() / (static_cast<double>(reduce<Plus>(shipped)) + 1);
        DenseVector<int> rank(t_.graph.vertices(), -1);
        set(rank, transform(running_total(shipped), [&](Index before) {
                return static_cast<int>(static_cast<double>(before) * ranks_per_entry);
            }));
        label_elsewhere(select_if(gather(rank, roots), [](int destination) { return destination >= 0; }));
    }

    void label_elsewhere(const SparseVector<int>& destination) {
        const Shipment shipment = ship(t_.graph, destination);
        ComponentOrder alone(shipment.graph, method_);
        DenseVector<Index> local_label(shipment.graph.vertices());
        set(local_label, std::get<SparseVector<Index>>(alone.labels({})));

        DenseVector<Index> label(t_.graph.vertices());
        scatter(label, shipment.originals, local_label.local());
        set(t_.label, transform(
                          destination, [&](int, Index local) { return t_.first_free + local; }, label));
        t_.first_free += destination.size();
        components_ += t_.graph.grid().team().all_reduce<Plus>(alone.components());
    }

    /// Once ranks have labelled side by side, the labels are in order only within each component.
    SparseVector<Index> sorted_by_component() const {
        using Seed = Indexed<std::uint32_t>;
        const SparseVector<Index> roots(*root_);
        DenseVector<Seed> seed(t_.graph.vertices(), Min::identity<Seed>());
        scatter<Min>(seed, roots, with_index(t_.degree));
        DenseVector<Index> label(t_.graph.vertices());
        set(label, t_.label.since());
        return sortperm(gather(seed, roots), label);
    }

    Traversal t_;
    const ComponentMethod& method_;
    LabelComponent label_component_ = method_(t_);
    Index components_ = 0;
    std::optional<DenseVector<Index>> root_;
};

/// permutation[n - 1 - label] = the vertex that has that label.
void reverse_into(DenseVector<Index>& permutation, SparseVector<Index> labels) {
    const Index last = permutation.layout().size() - 1;
    const auto places = transform(std::move(labels), [last](Index label) { return last - label; });
    scatter(permutation, places, Indices(places.layout()));
}

Ordering order_on_rank_0(const Graph& graph, const ComponentMethod& method) {
    const Grid& grid = graph.grid();
    const Graph whole = ship_to_rank_0(graph);
    std::optional<Ordering> alone;
    const auto failure = failure_of([&] { alone = order_by_component(whole, method, {}); });
    grid.team().sleeping_barrier();
    if (const auto message = grid.team().first_message(failure)) throw Error(*message);
    return {distribute_from_rank_0<Index>(grid, graph.vertices().size(), alone->permutation.local()),
            grid.team().broadcast(alone->components)};
}

Ordering order_on_smaller_grid(const Graph& graph, GridShape shape, const ComponentMethod& method,
                               const Shipping& shipping) {
    if (shape == GridShape{1, 1}) return order_on_rank_0(graph, method);
    const Ordering there = order_by_component(ship_to_grid(graph, Grid(graph.grid().team(), shape)), method, shipping);
    return {redistribute(there.permutation, Layout(graph.grid(), graph.vertices().size())), there.components};
}

}  // namespace

Ordering order_by_component(const Graph& graph, const ComponentMethod& method, const Shipping& shipping) {
    Ordering ordering{DenseVector<Index>(Layout(graph.grid(), graph.vertices().size()))};
    ordering.components = graph.grid().run([&] {
        GridShape smaller{};
        {
            ComponentOrder order(graph, method);
            auto outcome = order.labels(shipping);
            if (auto* const labels = std::get_if<SparseVector<Index>>(&outcome)) {
                reverse_into(ordering.permutation, std::move(*labels));
                return order.components();
            }
            smaller = std::get<GridShape>(outcome);
        }  // frees the traversal's memory first
        ordering = order_on_smaller_grid(graph, smaller, method, shipping);
        return ordering.components;
    });
    return ordering;
}

Ordering order_by_component(const Graph& graph, Levels (&method)(Traversal&, Levels), const Shipping& shipping) {
    const ComponentMethod without_state = [&](Traversal& t) {
        return [&](Levels survey) { method(t, std::move(survey)); };
    };
    return order_by_component(graph, without_state, shipping);
}

}  // namespace semigrid::detail
