#include <semigrid/algorithms/ordering/detail/by_component.hpp>

#include <optional>

#include <semigrid/algorithms/ordering/components.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/least_unset.hpp>
#include <semigrid/primitives/shipment.hpp>

namespace semigrid::detail {
namespace {

class ComponentOrder {
public:
    ComponentOrder(const Graph& graph, const ComponentMethod& method) : t_(graph), method_(method) {}

    Index components() const { return components_; }

    /// Every vertex's label. On a grid, small and thin components are shipped as soon as they prove to be so.
    SparseVector<Index> labels(const Shipping& shipping) {
        label_isolated();
        const int ranks = t_.graph.grid().size();
        for (int attempt = 0;; ++attempt) {
            t_.patience =
                ranks > 1 && shipping.limit > 0 && attempt < 2 ? Patience(shipping.patience, ranks) : Patience();
            const std::optional<Index> depth_given_up_at = label_components();
            if (!depth_given_up_at) break;
            // A component above a rank's share of the graph goes only when it may be the thin one.
            const bool thin = attempt > 0 || *depth_given_up_at >= shipping.patience / 2;
            const Index share = std::max(t_.graph.entries() / ranks, shipping.limit / 64);
            ship_components(thin ? shipping.limit : std::min(shipping.limit, share));
        }
        return root_ ? sorted_by_component() : t_.label.since();
    }

private:
    void label_isolated() {
        const auto isolated = sortperm(select_if(t_.degree, [](auto degree) { return degree == 0; }));
        set(t_.label, isolated);
        components_ = t_.first_free = isolated.size();
    }

    /// Goes on until all is labelled, or gives the depth of the survey in which patience ran out.
    std::optional<Index> label_components() {
        LeastUnset seeds(t_.degree, t_.label);
        for (; t_.first_free < t_.graph.vertices().size(); ++components_) {
            Levels levels = survey(t_, seeds.next().value());
            if (!levels.finished) return levels.depth;
            const Index size = levels.size;
            label_component_(std::move(levels));
            t_.first_free += size;
        }
        return std::nullopt;
    }

    /// Has single ranks label the components of at most `most_entries` entries.
    void ship_components(Index most_entries) {
        const auto entries = view([](auto degree) { return Index{degree}; }, t_.degree);
        const auto rest = select_if(
            entries, [](Index, bool unlabelled) { return unlabelled; }, unset(t_.label));
        if (reduce<Plus>(rest) <= most_entries) return label_elsewhere(transform(rest, [](Index) { return 0; }));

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

    void label_elsewhere(const SparseVector<int>& destination) {  // NOLINT(misc-no-recursion): a lone rank never ships
        const Shipment shipment = ship(t_.graph, destination);
        ComponentOrder alone(shipment.graph, method_);
        DenseVector<Index> local_label(shipment.graph.vertices());
        set(local_label, alone.labels({}));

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

}  // namespace

Ordering order_by_component(const Graph& graph, const ComponentMethod& method, const Shipping& shipping) {
    const Index n = graph.vertices().size();
    Ordering ordering{DenseVector<Index>(Layout(graph.grid(), n))};
    ordering.components = graph.grid().run([&] {
        ComponentOrder order(graph, method);
        const auto places = transform(order.labels(shipping), [n](Index label) { return n - 1 - label; });
        scatter(ordering.permutation, places, Indices(graph.vertices()));
        return order.components();
    });
    return ordering;
}

}  // namespace semigrid::detail
