#include <semigrid/algorithms/ordering/peripheral.hpp>

#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/shipment.hpp>

namespace semigrid {
namespace {

/// Nothing if the shipping rule ends it.
std::optional<Peripheral> search(detail::Traversal& t, Index start) {
    Levels levels = survey(t, start);
    if (!levels.finished) return std::nullopt;
    t.shipping_rule = {};
    while (true) {
        const Index root = farthest_vertex(t, levels);
        Levels next = survey(t, root);
        if (next.depth <= levels.depth) return Peripheral{root, next.depth, next.size};
        levels = std::move(next);
    }
}

Peripheral search_on_one_rank(const Graph& graph, Index start) {
    const Graph whole = ship_to_rank_0(graph);
    Peripheral found{};
    if (graph.grid().rank() == 0) {
        detail::Traversal t(whole);
        found = search(t, start).value();
    }
    return graph.grid().team().broadcast(found);
}

Index default_start(const Degrees& degree) {
    const auto connected = select_if(degree, [](auto count) { return count > 0; });
    return connected.empty() ? 0 : reduce<Min>(connected, with_index(degree)).index;
}

}  // namespace

Peripheral pseudo_peripheral(const Graph& graph, std::optional<Index> start, const Shipping& shipping) {
    return graph.grid().run([&] {
        detail::Traversal t(graph);
        t.shipping_rule = rule_for_whole(graph.grid(), {graph.vertices().size(), graph.entries()}, 2, shipping);
        const Index first = start ? *start : default_start(t.degree);
        const auto found = search(t, first);
        return found ? *found : search_on_one_rank(graph, first);
    });
}

}  // namespace semigrid
