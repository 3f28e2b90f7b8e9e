#include <semigrid/algorithms/ordering/rcm.hpp>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>

namespace semigrid {

Ordering rcm(const Graph& graph, const Shipping& shipping) {
    const auto method = [](detail::Traversal& t) {
        return [&t](detail::Levels survey) { george_liu(t, std::move(survey)); };
    };
    return detail::order_by_component(graph, method, shipping);
}

}  // namespace semigrid
