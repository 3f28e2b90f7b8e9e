#include <semigrid/algorithms/ordering/rcm.hpp>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>

namespace semigrid {

Ordering rcm(const Graph& graph, const Shipping& shipping) {
    return detail::order_by_component(graph, detail::george_liu, shipping);
}

}  // namespace semigrid
