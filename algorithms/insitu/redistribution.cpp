#include <semigrid/algorithms/insitu/redistribution.hpp>

#include <algorithm>
#include <numeric>

namespace semigrid::insitu {

std::vector<int> balance(const Communicator& comm, std::span<const Load> blocks) {
    std::vector<int> owner(blocks.size(), comm.rank());
    double mine = 0;
    for (const Load& block : blocks) mine += block.cost;
    const std::vector<double> loads = comm.all_gather(mine);
    const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / comm.size();
    if (!(std::ranges::max(loads) > 1.05 * mean)) return owner;

    std::vector<std::size_t> order(blocks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t k) { return blocks[k].cost / blocks[k].bytes; });
    double given = 0;
    std::erase_if(order, [&](std::size_t k) {
        const bool gives = blocks[k].cost > 0 && given + blocks[k].cost / 2 < mine - mean;
        if (gives) given += blocks[k].cost;
        return !gives;
    });

    // Lay the given blocks end to end, and beside them the room that the ranks have. A block goes where its middle is.
    const std::vector<double> surpluses = comm.all_gather(given);
    std::vector<double> room_ends(loads.size());
    std::transform_inclusive_scan(loads.begin(), loads.end(), room_ends.begin(), std::plus{},
                                  [&](double load) { return std::max(mean - load, 0.0); });
    const double scale = room_ends.back() / std::accumulate(surpluses.begin(), surpluses.end(), 0.0);
    double before = std::accumulate(surpluses.begin(), surpluses.begin() + comm.rank(), 0.0);
    for (const std::size_t k : order) {
        const double middle = (before + blocks[k].cost / 2) * scale;
        owner[k] =
            static_cast<int>(std::lower_bound(room_ends.begin(), room_ends.end() - 1, middle) - room_ends.begin());
        before += blocks[k].cost;
    }
    return owner;
}

}  // namespace semigrid::insitu
