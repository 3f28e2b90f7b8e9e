#include <semigrid/algorithms/ordering/detail/by_component.hpp>

#include <numeric>
#include <optional>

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

    /// Every vertex's label, or nothing if the whole graph had better go to one rank. Call it once. On a grid, small
    /// and thin components are shipped as soon as they prove to be so.
    std::optional<SparseVector<Index>> labels(const Shipping& shipping, std::span<const Index> starts = {}) {
        if (!starts.empty() && !label_from(starts, shipping)) return std::nullopt;
        label_isolated();
        for (Shipped shipped = Shipped::nothing;; shipped = after_another(shipped)) {
            const std::optional<Index> depth =
                label_components(shipped == Shipped::all_that_fits ? Shipping{.limit = 0} : shipping);
            if (!depth) break;

            // The survey that was ended is to blame if it had half of the levels. Otherwise many small components are.
            const bool is_one_survey = 2 * *depth >= t_.shipping_rule.levels();
            const Culprit culprit =
                shipped != Shipped::nothing || is_one_survey ? Culprit::thin_component : Culprit::small_components;
            if (!ship_rest(culprit, shipping)) return std::nullopt;
        }
        return has_spread_ ? sorted_by_component() : std::move(t_.label).release();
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

    /// Gives false if the shipping rule ends it.
    bool label_from(std::span<const Index> starts, const Shipping& shipping) {
        const Layout& vertices = t_.graph.vertices();
        const auto given = starts.first(vertices.grid().rank() == 0 ? starts.size() : 0);
        std::vector<Index> turn(given.size());
        std::iota(turn.begin(), turn.end(), 0);
        ShippingRule rule = rule_for_whole(t_.graph.grid(), whole(), 1, shipping);
        const Levels levels =
            cuthill_mckee(t_, sortperm(sparse_vector<Index, Min>(vertices, given, turn)), t_.degree, &rule);
        if (!levels.finished) return false;
        settle(t_.label, levels);
        reached_from_starts_ = t_.first_free = levels.size;
        if (starts.size() > 1) root_ = connected_components(t_.graph);
        const auto is_root = [](Index, Index root, Index vertex) { return root == vertex; };
        components_ = root_ ? select_if(t_.label.since(), is_root, *root_, Indices(vertices)).size() : 1;
        return true;
    }

    void label_isolated() {
        const auto is_isolated = [](auto degree) { return degree == 0; };
        const auto isolated = sortperm(select(select_if(t_.degree, is_isolated), unset(t_.label)), t_.first_free);
        set(t_.label, isolated);
        components_ += isolated.size();
        t_.first_free += isolated.size();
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

    /// Goes on until all is labelled, or gives the depth of the survey that the shipping rule ended.
    std::optional<Index> label_components(const Shipping& shipping) {
        constexpr int sweeps = 3;  // the survey, and mostly two of George and Liu's
        const bool may_ship = t_.graph.grid().size() > 1 && shipping.limit > 0;
        LeastUnset seeds(t_.degree, t_.label);
        t_.shipping_rule = {};
        for (Index left_at_last_count = 0; vertices_left() > 0; ++components_) {
            // After a large component, what is left may be of quite another kind.
            if (may_ship && (left_at_last_count == 0 || 2 * vertices_left() < left_at_last_count)) {
                t_.shipping_rule = {t_.graph.grid(), remainder(), sweeps, shipping.patience};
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
        has_spread_ = true;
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
        set(local_label, alone.labels({}).value());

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
        const auto starts_first = [&](Seed of_component, Index own) {
            return own < reached_from_starts_ ? Seed{0, -1} : of_component;
        };
        return sortperm(transform(gather(seed, roots), starts_first, label), label);
    }

    Traversal t_;
    const ComponentMethod& method_;
    LabelComponent label_component_ = method_(t_);
    Index components_ = 0;
    Index reached_from_starts_ = 0;
    bool has_spread_ = false;
    std::optional<DenseVector<Index>> root_;
};

Ordering order_on_rank_0(const Graph& graph, const ComponentMethod& method, std::span<const Index> starts) {
    const Grid& grid = graph.grid();
    const Graph whole = ship_to_rank_0(graph);
    std::optional<Ordering> alone;
    const auto failure = failure_of(
        [&] { alone = order_by_component(whole, method, {}, starts.first(grid.rank() == 0 ? starts.size() : 0)); });
    grid.team().sleeping_barrier();
    if (const auto message = grid.team().first_message(failure)) throw Error(*message);
    return {distribute_from_rank_0<Index>(grid, graph.vertices().size(), alone->permutation.local()),
            grid.team().broadcast(alone->components)};
}

}  // namespace

Ordering order_by_component(const Graph& graph, const ComponentMethod& method, const Shipping& shipping,
                            std::span<const Index> starts) {
    Ordering ordering{DenseVector<Index>(Layout(graph.grid(), graph.vertices().size()))};
    ordering.components = graph.grid().run([&] {
        {
            ComponentOrder order(graph, method);
            if (const auto labels = order.labels(shipping, starts)) {
                set_indices_at(ordering.permutation, *labels, /*reversed=*/true);
                return order.components();
            }
        }  // frees the traversal's memory first
        ordering = order_on_rank_0(graph, method, starts);
        return ordering.components;
    });
    ordering.kept_rows = graph.keeps_rows();
    return ordering;
}

}  // namespace semigrid::detail
