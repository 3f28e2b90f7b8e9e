#include <semigrid/algorithms/network/remap/detail/annealing.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include <semigrid/primitives/containers/buffer.hpp>

namespace semigrid::detail {
namespace {

Index strength_of(const Affinity& affinity, int item) {
    Index sum = 0;
    for (const auto& tie : affinity.ties(item)) sum += tie.weight;
    return sum;
}

/// Walks both items' ties for each proposal.
class DirectCosts {
public:
    DirectCosts(const Affinity& affinity, const Distances& distance, const std::vector<int>& /*site*/)
        : affinity_(affinity), distance_(distance) {}
    bool costs_at_most(const std::vector<int>& site, int u, int v, double allowed) const {
        return static_cast<double>(affinity_.change_of_swap(distance_, site, u, v)) <= allowed;
    }
    void move(int /*item*/, int /*from*/, int /*to*/) {}

private:
    const Affinity& affinity_;
    const Distances& distance_;
};

/// On a lattice an item's cost is a sum over the dimensions. A table holds each term for each coordinate, so a proposal
/// costs a few look-ups whatever the items' degrees, and only an accepted one walks the ties.
class TabulatedCosts {
public:
    static constexpr int widest = 192;

    TabulatedCosts(const Affinity& affinity, const Distances& distance, const std::vector<int>& site)
        : affinity_(affinity),
          distance_(distance),
          factors_(distance.factors().size()),
          width_((distance.width() + lanes - 1) / lanes * lanes),
          table_(site.size() * width_, 0),
          hops_from_(distance.sites() * width_, 0) {
        Index strongest = 1;
        for (int item = 0; item < affinity.items(); ++item)
            strongest = std::max(strongest, strength_of(affinity, item));
        shift_ = std::max(0, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(strongest)) +
                                              std::bit_width(static_cast<unsigned>(distance.bound()))) -
                                 29);
        for (int at = 0; at < distance.sites(); ++at) {
            const int* coordinate = distance.coordinates(at);
            for (const Distances::Factor& factor : distance.factors()) {
                std::copy_n(&factor.hops[*coordinate * factor.size], factor.size,
                            &hops_from_[at * width_ + factor.offset]);
                columns_.push_back(static_cast<std::uint8_t>(factor.offset + *coordinate++));
            }
        }
        for (int item = 0; item < affinity.items(); ++item) spread(item, &hops_from_[site[item] * width_]);
    }

    bool costs_at_most(const std::vector<int>& site, int u, int v, double allowed) const {
        const int* const of_u = &table_[u * width_];
        const int* const of_v = &table_[v * width_];
        const std::uint8_t* const here = &columns_[site[u] * factors_];
        const std::uint8_t* const there = &columns_[site[v] * factors_];
        Index change = 0;
        for (std::size_t f = 0; f < factors_; ++f)
            change += of_u[there[f]] - of_u[here[f]] + of_v[here[f]] - of_v[there[f]];
        const auto limit = static_cast<Index>(allowed) >> shift_;
        if (change > limit) return false;
        // The table has each of the two land on the other, where in truth they stay as far apart.
        const auto ties = affinity_.ties(u);
        const auto tie = std::partition_point(ties.begin(), ties.end(), [&](const auto& t) { return t.item < v; });
        return tie == ties.end() || tie->item != v ||
               change + 2 * (tie->weight >> shift_) * distance_(site[u], site[v]) <= limit;
    }

    void move(int item, int from, int to) {
        std::array<int, widest> difference;
        for (std::size_t k = 0; k < width_; ++k)
            difference[k] = hops_from_[to * width_ + k] - hops_from_[from * width_ + k];
        spread(item, difference.data());
    }

private:
    static constexpr std::size_t lanes = 16;

    void spread(int item, const int* hops) {
        const std::size_t width = width_;
        for (const auto& tie : affinity_.ties(item)) {
            int* const row = &table_[tie.item * width];
            const auto weight = static_cast<int>(tie.weight >> shift_);
            for (std::size_t begin = 0; begin < width; begin += lanes) {
#pragma omp simd
                for (std::size_t k = 0; k < lanes; ++k) row[begin + k] += weight * hops[begin + k];
            }
        }
    }

    const Affinity& affinity_;
    const Distances& distance_;
    std::size_t factors_;
    std::size_t width_;
    int shift_ = 0;  // weights lose this many bits, so that sums fit 32
    Buffer<int> table_;
    Buffer<int> hops_from_;
    std::vector<std::uint8_t> columns_;
};

/// Tables from which one random number picks a swap.
class Proposals {
public:
    Proposals(const Affinity& affinity, const Distances& distance, const std::vector<int>& site)
        : first_seat_(static_cast<std::size_t>(distance.sites()) + 1) {
        for (const int at : site) ++first_seat_[at];
        std::partial_sum(first_seat_.begin(), first_seat_.end(), first_seat_.begin());
        seated_.resize(site.size());
        for (int item = 0; item < affinity.items(); ++item) {
            seated_[seat_.emplace_back(--first_seat_[site[item]])] = item;
            add_partners(affinity, item);
        }
        const bool shared = affinity.items() > distance.sites();
        for (int at = 0; at < distance.sites(); ++at) {
            const std::vector<int>& near = distance.near(at);
            for (std::size_t k = 0; k < choices; ++k)
                targets_.push_back(near.empty() || k < (shared ? choices / 3 : 1) ? at : near[(k + at) % near.size()]);
        }
    }

    int other_for(int item, const std::vector<int>& site, std::uint64_t random) const {
        const int target =
            targets_[site[partners_[item * choices + random % choices]] * choices + random / choices % choices];
        const auto seats = static_cast<std::uint64_t>(first_seat_[target + 1] - first_seat_[target]);
        return seated_[first_seat_[target] + ((random >> 16 & 0xffff) * seats >> 16)];
    }

    void swap(int u, int v) {
        std::swap(seated_[seat_[u]], seated_[seat_[v]]);
        std::swap(seat_[u], seat_[v]);
    }

private:
    static constexpr std::size_t choices = 32;

    /// In proportion to the ties' weights.
    void add_partners(const Affinity& affinity, int item) {
        const auto step = static_cast<double>(strength_of(affinity, item)) / choices;
        const std::size_t end = partners_.size() + choices;
        double passed = step / 2;
        for (const auto& tie : affinity.ties(item)) {
            for (passed += static_cast<double>(tie.weight); passed >= step && partners_.size() < end; passed -= step)
                partners_.push_back(tie.item);
        }
        partners_.resize(end, item);
    }

    std::vector<int> first_seat_;
    std::vector<int> seated_;
    std::vector<int> seat_;
    std::vector<int> partners_;
    std::vector<int> targets_;
};

template <class Costs>
void anneal_with(const Affinity& affinity, const Distances& distance, std::vector<int>& site, Cooling cooling,
                 Search& search) {
    constexpr int steps_at_one_temperature = 4096;
    std::array<float, 1024> luck{};  // quantiles of the exponential distribution
    for (std::size_t k = 0; k < luck.size(); ++k) luck[k] = -std::log((static_cast<float>(k) + 0.5F) / luck.size());
    double mean_strength = 0;
    for (int item = 0; item < affinity.items(); ++item)
        mean_strength += static_cast<double>(strength_of(affinity, item)) / affinity.items();
    Costs costs(affinity, distance, site);
    Proposals proposals(affinity, distance, site);
    const int items = affinity.items();
    int u = 0;
    for (double spent = search.spend(0); spent < 1; spent = search.spend(steps_at_one_temperature)) {
        const double temperature =
            spent > 0.99 ? 0 : mean_strength * cooling.hot * std::pow(cooling.cold / cooling.hot, spent);
        for (int step = 0; step < steps_at_one_temperature; ++step, u = u + 1 < items ? u + 1 : 0) {
            const std::uint64_t random = search.random();
            const int v = proposals.other_for(u, site, random);
            if (site[u] == site[v] || !costs.costs_at_most(site, u, v, temperature * luck[random >> 54])) continue;
            costs.move(u, site[u], site[v]);
            costs.move(v, site[v], site[u]);
            proposals.swap(u, v);
            std::swap(site[u], site[v]);
        }
    }
}

}  // namespace

Solution anneal(const Affinity& affinity, const Distances& distance, std::vector<int> site, Cooling cooling,
                Search& search) {
    if (distance.apart() == 0 && distance.width() <= TabulatedCosts::widest) {
        anneal_with<TabulatedCosts>(affinity, distance, site, cooling, search);
    } else {
        anneal_with<DirectCosts>(affinity, distance, site, cooling, search);
    }
    return {static_cast<double>(affinity.cost(distance, site)), std::move(site)};
}

}  // namespace semigrid::detail
