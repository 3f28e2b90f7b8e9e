#include <semigrid/algorithms/network/remap/detail/annealing/annealing.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::detail {
namespace {

Index weighted_degree(const CommunicationGraph& graph, int item) {
    Index sum = 0;
    for (const auto& edge : graph.edges(item)) sum += edge.weight;
    return sum;
}

enum class Verdict : std::uint8_t { refused, no_worse, uphill };

Verdict verdict_on(Index change, Index allowed) {
    if (change > allowed) return Verdict::refused;
    return change > 0 ? Verdict::uphill : Verdict::no_worse;
}

/// Walks both items' edges for each proposal.
class DirectCosts {
public:
    DirectCosts(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& /*site*/)
        : graph_(graph), distance_(distance) {}
    Verdict judge(const std::vector<int>& site, int u, int v, double allowed) const {
        return verdict_on(graph_.change_of_swap(distance_, site, u, v), static_cast<Index>(allowed));
    }
    void move(int /*item*/, int /*from*/, int /*to*/) {}

private:
    const CommunicationGraph& graph_;
    const Distances& distance_;
};

/// On a lattice an item's cost is a sum over the dimensions. A table holds each term for each coordinate, so a proposal
/// costs a few look-ups whatever the items' degrees, and only an accepted one walks the edges.
class TabulatedCosts {
public:
    static bool suit(const Distances& distance) { return distance.apart() == 0 && distance.width() <= widest; }

    TabulatedCosts(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& site)
        : graph_(graph),
          distance_(distance),
          factors_(distance.factors().size()),
          width_((distance.width() + lanes - 1) / lanes * lanes),
          table_(site.size() * width_, 0),
          hops_from_(distance.sites() * width_, 0) {
        Index heaviest = 1;
        for (int item = 0; item < graph.items(); ++item) heaviest = std::max(heaviest, weighted_degree(graph, item));
        const auto sum_bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(heaviest)) +
                                               std::bit_width(static_cast<unsigned>(distance.bound())));
        shift_ = std::max(0, sum_bits - 29);
        for (int at = 0; at < distance.sites(); ++at) {
            const int* coordinate = distance.coordinates(at);
            for (const Distances::Factor& factor : distance.factors()) {
                std::copy_n(&factor.hops[*coordinate * factor.size], factor.size,
                            &hops_from_[at * width_ + factor.offset]);
                columns_.push_back(static_cast<std::uint8_t>(factor.offset + *coordinate));
                ++coordinate;
            }
        }
        for (int item = 0; item < graph.items(); ++item) spread(item, &hops_from_[site[item] * width_]);
    }

    Verdict judge(const std::vector<int>& site, int u, int v, double allowed) const {
        const int* const of_u = &table_[u * width_];
        const int* const of_v = &table_[v * width_];
        const std::uint8_t* const here = &columns_[site[u] * factors_];
        const std::uint8_t* const there = &columns_[site[v] * factors_];
        Index change = 0;
        for (std::size_t f = 0; f < factors_; ++f)
            change += of_u[there[f]] - of_u[here[f]] + of_v[here[f]] - of_v[there[f]];
        const auto limit = static_cast<Index>(allowed) >> shift_;
        if (change > limit) return Verdict::refused;
        // The table has each of the two land on the other, where in truth they stay as far apart.
        const auto edges = graph_.edges(u);
        const auto edge = std::partition_point(edges.begin(), edges.end(), [&](const auto& e) { return e.item < v; });
        if (edge != edges.end() && edge->item == v)
            change += 2 * (edge->weight >> shift_) * distance_(site[u], site[v]);
        return verdict_on(change, limit);
    }

    void move(int item, int from, int to) {
        std::array<int, widest> difference;
        for (std::size_t k = 0; k < width_; ++k)
            difference[k] = hops_from_[to * width_ + k] - hops_from_[from * width_ + k];
        spread(item, difference.data());
    }

private:
    static constexpr int widest = 192;
    static constexpr std::size_t lanes = 16;

    void spread(int item, const int* hops) {
        const std::size_t width = width_;
        for (const auto& edge : graph_.edges(item)) {
            int* const row = &table_[edge.item * width];
            const auto weight = static_cast<int>(edge.weight >> shift_);
            for (std::size_t begin = 0; begin < width; begin += lanes) {
#pragma omp simd
                for (std::size_t k = 0; k < lanes; ++k) row[begin + k] += weight * hops[begin + k];
            }
        }
    }

    const CommunicationGraph& graph_;
    const Distances& distance_;
    std::size_t factors_;
    std::size_t width_;
    int shift_ = 0;  // weights lose this many bits, so that sums fit 32
    Buffer<int> table_;
    Buffer<int> hops_from_;
    std::vector<std::uint8_t> columns_;
};

/// Tables from which one random number picks a swap: a neighbour of the item, then a site at or near that neighbour's,
/// then an item on that site.
class Proposals {
public:
    static constexpr std::size_t choices = 32;

    Proposals(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& site)
        : first_slot_(static_cast<std::size_t>(distance.sites()) + 1), item_in_slot_(site.size()) {
        for (const int at : site) ++first_slot_[at];
        std::partial_sum(first_slot_.begin(), first_slot_.end(), first_slot_.begin());
        for (int item = 0; item < graph.items(); ++item) {
            const int slot = --first_slot_[site[item]];
            slot_of_item_.push_back(slot);
            item_in_slot_[slot] = item;
            add_neighbours(graph, item);
        }
        const bool sites_are_shared = graph.items() > distance.sites();
        const std::size_t choices_of_same_site = sites_are_shared ? choices / 3 : 1;
        for (int at = 0; at < distance.sites(); ++at) {
            const std::vector<int>& near = distance.near(at);
            for (std::size_t k = 0; k < choices; ++k) {
                const bool same_site = near.empty() || k < choices_of_same_site;
                targets_.push_back(same_site ? at : near[(k + at) % near.size()]);
            }
        }
    }

    /// Each of the three choices takes its own bits of `random`, all from the lower half.
    int other_for(int item, const std::vector<int>& site, std::uint64_t random) const {
        const int neighbour = neighbours_[item * choices + random % choices];
        const int target = targets_[site[neighbour] * choices + random / choices % choices];
        const auto slots = static_cast<std::uint64_t>(first_slot_[target + 1] - first_slot_[target]);
        const std::uint64_t fraction = random >> 16 & 0xffff;  // of 2^16; scaling it spares a division
        return item_in_slot_[first_slot_[target] + (fraction * slots >> 16)];
    }

    void swap(int u, int v) {
        std::swap(item_in_slot_[slot_of_item_[u]], item_in_slot_[slot_of_item_[v]]);
        std::swap(slot_of_item_[u], slot_of_item_[v]);
    }

private:
    /// In proportion to the edges' weights.
    void add_neighbours(const CommunicationGraph& graph, int item) {
        const auto weight_a_choice = static_cast<double>(weighted_degree(graph, item)) / choices;
        const std::size_t end = neighbours_.size() + choices;
        double unspent = weight_a_choice / 2;
        for (const auto& edge : graph.edges(item)) {
            unspent += static_cast<double>(edge.weight);
            while (unspent >= weight_a_choice && neighbours_.size() < end) {
                neighbours_.push_back(edge.item);
                unspent -= weight_a_choice;
            }
        }
        neighbours_.resize(end, item);
    }

    std::vector<int> first_slot_;  // by site; a site has a slot for each of its items
    std::vector<int> item_in_slot_;
    std::vector<int> slot_of_item_;
    std::vector<int> neighbours_;  // `choices` for each item
    std::vector<int> targets_;     // `choices` for each site
};

/// The Metropolis rule accepts a rise in cost of up to the temperature times an exponential variate. A table of
/// quantiles spares each step a logarithm.
class ExponentialVariates {
public:
    ExponentialVariates() {
        for (std::size_t k = 0; k < quantiles_.size(); ++k)
            quantiles_[k] = -std::log((static_cast<float>(k) + 0.5F) / quantiles_.size());
    }

    /// Takes the top bits of `random`.
    float operator()(std::uint64_t random) const { return quantiles_[random >> (64 - bits)]; }

private:
    static constexpr int bits = 10;
    std::array<float, 1 << bits> quantiles_{};
};

/// Steers the temperature so that as many uphill steps are taken as the cooling asks for.
class Thermostat {
public:
    static constexpr int steps_at_one_temperature = 4096;

    /// It starts too cold rather than too hot, which would melt a good start.
    Thermostat(const CommunicationGraph& graph, Cooling cooling)
        : cooling_(cooling), gain_(0.05 * std::min(1.0, 8.0 * steps_at_one_temperature / graph.items())) {
        for (int item = 0; item < graph.items(); ++item)
            mean_degree_ += static_cast<double>(weighted_degree(graph, item)) / graph.items();
        temperature_ = 0.4 * mean_degree_ * std::sqrt(cooling.hot);
        highest_ = std::min(16 * mean_degree_, 0x1p59);
    }

    double temperature(double spent) const {
        if (cooling_.measure == Cooling::Measure::temperature)
            return spent > frozen_at ? 0 : mean_degree_ * cooling_.hot * std::pow(cooling_.cold / cooling_.hot, spent);
        return std::min(temperature_, highest_) * std::clamp((frozen_at - spent) / (frozen_at - quenched_at), 0.0, 1.0);
    }

    void observe(int uphill_steps, double spent) {
        if (spent > quenched_at) return;
        const double share = cooling_.hot * std::pow(cooling_.cold / cooling_.hot, spent / quenched_at);
        const double shortfall = 1 - uphill_steps / (share * steps_at_one_temperature);
        temperature_ = std::min(highest_, temperature_ * std::exp(gain_ * std::max(shortfall, -3.0)));
    }

private:
    static constexpr double quenched_at = 0.88;
    static constexpr double frozen_at = 0.99;

    Cooling cooling_;
    double gain_;
    double mean_degree_ = 0;
    double temperature_;
    double highest_;  // where few steps go uphill at all, no temperature is enough
};

template <class Costs>
void anneal_with(const CommunicationGraph& graph, const Distances& distance, std::vector<int>& site, Cooling cooling,
                 Search& search) {
    constexpr int steps = Thermostat::steps_at_one_temperature;
    if (search.spend(0) >= 1) return;
    const ExponentialVariates exponential;
    Thermostat thermostat(graph, cooling);
    Costs costs(graph, distance, site);
    Proposals proposals(graph, distance, site);
    const int items = graph.items();
    int u = 0;
    for (double spent = search.spend(0); spent < 1; spent = search.spend(steps)) {
        const double temperature = thermostat.temperature(spent);
        int uphill_steps = 0;
        for (int step = 0; step < steps; ++step, u = u + 1 < items ? u + 1 : 0) {
            const std::uint64_t random = search.random();
            const int v = proposals.other_for(u, site, random);
            if (site[u] == site[v]) continue;
            const Verdict verdict = costs.judge(site, u, v, temperature * exponential(random));
            if (verdict == Verdict::refused) continue;
            uphill_steps += verdict == Verdict::uphill ? 1 : 0;
            costs.move(u, site[u], site[v]);
            costs.move(v, site[v], site[u]);
            proposals.swap(u, v);
            std::swap(site[u], site[v]);
        }
        thermostat.observe(uphill_steps, spent);
    }
}

}  // namespace

Solution anneal(const CommunicationGraph& graph, const Distances& distance, std::vector<int> site, Cooling cooling,
                Search& search) {
    if (TabulatedCosts::suit(distance)) {
        anneal_with<TabulatedCosts>(graph, distance, site, cooling, search);
    } else {
        anneal_with<DirectCosts>(graph, distance, site, cooling, search);
    }
    return {static_cast<double>(graph.cost(distance, site)), std::move(site)};
}

double annealing_bytes(int items, const Distances& distance) {
    const std::size_t columns = Proposals::choices + (TabulatedCosts::suit(distance) ? distance.width() : 0);
    return (1.0 * items + distance.sites()) * static_cast<double>(columns * sizeof(int));
}

}  // namespace semigrid::detail
