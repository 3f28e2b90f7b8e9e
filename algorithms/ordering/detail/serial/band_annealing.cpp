// Simulated annealing for the bandwidth, on a cost that counts the edges at each length and not only the longest, as in
// Rodriguez-Tello, Hao and Torres-Jimenez (2008). The target is one less than the narrowest band so far.
#include <semigrid/algorithms/ordering/detail/serial/band_annealing.hpp>

namespace semigrid::detail {
namespace {

constexpr double cost_unit = 64;  // costs are whole numbers

/// An edge beyond the target costs more than in proportion, or a few would grow very long for the sake of many. Just
/// within it, an edge costs a little, which leaves the others room.
int cost_of_length(Slot length, Slot target) {
    const double excess = length - target;
    const double share = std::min(1.0, static_cast<double>(length) / target);
    const double eighth_power = share * share * share * share * share * share * share * share;
    const double crowding = target / 80.0 * eighth_power * eighth_power * eighth_power;
    const double cost = crowding + (excess > 0 ? 0.5 + excess + 20 * excess * excess / target : 0);
    return static_cast<int>(std::min(cost_unit * cost, 0x1p30));
}

/// About -log2 of a fraction of 2^32, times 256. It is exact at the powers of two, and the same on every platform.
Index bits_of_surprise(std::uint32_t fraction) {
    const int zeros = std::countl_zero(fraction | 1U << 16);
    return (zeros + 1) * 256 - static_cast<int>(fraction << zeros >> 23 & 255);
}

class Annealer {
public:
    Annealer(const Lists& graph, Trial& trial)
        : graph_(graph),
          trial_(trial),
          order_(trial.order),
          position_(positions_in(order_)),
          costs_(2 * order_.size() + 1) {
        aim_lower();
    }

    Slot target() const { return target_; }

    /// Tries swaps of two vertices. Their distance is as likely to be of any order of magnitude, up to the target's.
    void run(double temperature, Index until) {
        constexpr double log_of_2 = 0.693;
        const auto heat = static_cast<Index>(cost_unit * log_of_2 * temperature * 256);
        const auto vertices = static_cast<std::uint64_t>(graph_.count());
        const auto magnitudes = static_cast<std::uint64_t>(std::bit_width(static_cast<unsigned>(target_)));
        while (trial_.has_work_until(until) && target_ > 0) {
            const std::uint64_t bits = trial_.random.next();
            const auto from = static_cast<Slot>((bits & 0xffffff) * vertices >> 24);
            const std::uint64_t farthest = std::uint64_t{2} << ((bits >> 24 & 63) * magnitudes >> 6);
            const auto distance = static_cast<Slot>(1 + (bits >> 30 & 0x3ffff & (farthest - 1)));
            const Slot to = (bits >> 48 & 1) != 0 ? from + distance : from - distance;
            trial_.work += 10;
            if (to >= 0 && to < graph_.count())
                try_swap(from, to, heat * bits_of_surprise(static_cast<std::uint32_t>(bits >> 49 << 17)) >> 16);
        }
    }

private:
    /// The sum of value_of(length) over the edges of a vertex that has moved, less that from before. An edge to the
    /// vertex with which it has swapped keeps its length.
    template <class ValueOf>
    Index change_at(Slot vertex, Slot from, Slot to, ValueOf value_of) const {
        Index change = 0;
        for (const Slot other : graph_[vertex]) {
            const Slot at = position_[other];
            change += at == from ? 0 : value_of(at - to) - value_of(at - from);
        }
        return change;
    }

    void try_swap(Slot from, Slot to, Index most_loss) {
        const Slot first = order_[from];
        const Slot second = order_[to];
        const auto change = [&](auto value_of) {
            return change_at(first, from, to, value_of) + change_at(second, to, from, value_of);
        };
        const Index edges = std::ssize(graph_[first]) + std::ssize(graph_[second]);
        trial_.work += 24 + 3 * edges / 2;
        std::swap(position_[first], position_[second]);
        if (change([cost = costs_.data() + graph_.count()](Slot length) { return cost[length]; }) > most_loss) {
            std::swap(position_[first], position_[second]);
            return;
        }
        std::swap(order_[from], order_[to]);
        too_long_ += change([target = target_](Slot length) { return std::abs(length) > target ? 1 : 0; });
        trial_.work += 16 + 3 * edges / 2;
        if (too_long_ == 0) aim_lower();
    }

    /// The order at hand is the narrowest so far.
    void aim_lower() {
        Slot bandwidth = 0;
        for (Slot vertex = 0; vertex < graph_.count(); ++vertex) {
            for (const Slot other : graph_[vertex]) {
                const Slot length = position_[other] - position_[vertex];
                if (length > bandwidth) too_long_ = 0;
                bandwidth = std::max(bandwidth, length);
                too_long_ += length == bandwidth ? 1 : 0;
            }
        }
        trial_.order = order_;
        trial_.cost = {bandwidth, too_long_};
        target_ = std::max(bandwidth - 1, 0);
        for (Slot length = 0; length <= graph_.count() && target_ > 0; ++length)
            costs_[graph_.count() + length] = costs_[graph_.count() - length] = cost_of_length(length, target_);
        trial_.work += 2 * pass_cost(graph_);
    }

    const Lists& graph_;
    Trial& trial_;
    Order order_;
    std::vector<Slot> position_;
    std::vector<int> costs_;  // by an edge's length, with either sign
    Slot target_ = 0;
    Index too_long_ = 0;  // edges
};

}  // namespace

void anneal_band(const Lists& graph, Trial& trial, Index until) {
    constexpr double coldest = 0.18;
    constexpr double cooling = 0.96;
    constexpr double passes_to_melt = 10000;  // with fewer, what has melted would not set again
    Annealer annealer(graph, trial);
    const double passes = static_cast<double>(until - trial.work) / static_cast<double>(pass_cost(graph));
    const double stiffness = std::max(1.0, static_cast<double>(graph.items.size()) / graph.count() / 16);
    const double hottest = (2 + 0.03 * annealer.target()) * stiffness * trial.random.magnitude(-1, 0) *
                           std::min(1.0, passes / passes_to_melt);
    std::vector<double> temperatures{std::max(hottest, coldest)};
    while (temperatures.back() > coldest) temperatures.push_back(temperatures.back() * cooling);
    for (Index left = std::ssize(temperatures); const double temperature : temperatures)
        annealer.run(temperature, trial.work + (until - trial.work) / left--);
}

}  // namespace semigrid::detail
