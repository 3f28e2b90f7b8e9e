#include <semigrid/algorithms/network/remap/detail/bisection/site_hierarchy.hpp>

#include <cmath>
#include <map>
#include <numeric>

#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {
namespace {

bool is_ring(const Distances::Factor& factor) { return factor.size > 2 && factor.hops[factor.size - 1] == 1; }

/// Switches in an order that keeps close ones together: each is the nearest, on average, to those before it.
struct GrownOrder {
    std::vector<int> switches;
    std::vector<Index> hops_across;  // between the first k + 1 and the rest, over all pairs
    int diameter = 0;

    GrownOrder(const Distances::Factor& table, std::vector<int> rest) {
        const auto hops = [&](int a, int b) { return table.hops[static_cast<std::size_t>(a) * table.size + b]; };
        std::vector<Index> to_all;
        for (const int a : rest) {
            to_all.push_back(0);
            for (const int b : rest) {
                to_all.back() += hops(a, b);
                diameter = std::max(diameter, hops(a, b));
            }
        }
        std::vector<Index> to_taken(rest.size());
        Index across = 0;
        for (auto next = std::ranges::max_element(to_all) - to_all.begin(); !rest.empty();
             next = std::ranges::min_element(to_taken) - to_taken.begin()) {
            switches.push_back(rest[next]);
            hops_across.push_back(across += to_all[next] - 2 * to_taken[next]);
            rest.erase(rest.begin() + next);
            to_all.erase(to_all.begin() + next);
            to_taken.erase(to_taken.begin() + next);
            for (std::size_t k = 0; k < rest.size(); ++k) to_taken[k] += hops(switches.back(), rest[k]);
        }
    }
};

}  // namespace

SiteHierarchy::SiteHierarchy(const Distances& distance, Search& search)
    : distance_(distance), sites_(static_cast<std::size_t>(distance.sites())), domains_{{0, sites_.size()}} {
    std::iota(sites_.begin(), sites_.end(), 0);
    const std::vector<int> preference = search.permutation(static_cast<int>(distance.factors().size()));
    for (std::size_t k = 0; k < domains_.size(); ++k) {
        const Domain whole = domains_[k];
        const std::span sites = std::span(sites_).subspan(whole.begin, whole.count);
        for (std::size_t f = 0; distance.is_lattice() && f < preference.size(); ++f) {
            double sum = 0;
            for (const int site : sites) sum += distance.coordinates(site)[f];
            centres_.push_back(sum / static_cast<double>(sites.size()));
        }
        if (sites.size() == 1) continue;
        const std::size_t first = distance.is_lattice() ? split_lattice(sites, preference) : split_graph(sites);
        domains_[k].first_half = domains();
        domains_.push_back({whole.begin, first});
        domains_.push_back({whole.begin + first, whole.count - first});
    }
}

/// Across the longest dimension. A whole ring counts half, since it must be cut twice, and loses a tie: a ring is so
/// quartered before the next is begun, as `nested_pair_codes` quarters those of the traffic.
std::size_t SiteHierarchy::split_lattice(std::span<int> sites, const std::vector<int>& preference) const {
    int longest = 0;
    double greatest_length = 0;
    for (const int f : preference) {
        const auto coordinate = [&](int site) { return distance_.coordinates(site)[f]; };
        const auto [low, high] = std::ranges::minmax(sites, {}, coordinate);
        const int extent = coordinate(high) - coordinate(low) + 1;
        const Distances::Factor& factor = distance_.factors()[f];
        const double length = is_ring(factor) && extent == factor.size ? extent / 2.0 - 0.1 : extent;
        if (extent > 1 && length > greatest_length) std::tie(greatest_length, longest) = std::pair(length, f);
    }
    const auto coordinate = [&](int site) { return distance_.coordinates(site)[longest]; };
    std::ranges::stable_sort(sites, {}, coordinate);
    const int plane = coordinate(sites[sites.size() / 2]);
    const auto before =
        static_cast<std::size_t>(std::ranges::lower_bound(sites, plane, {}, coordinate) - sites.begin());
    const auto after = static_cast<std::size_t>(sites.end() - std::ranges::upper_bound(sites, plane, {}, coordinate));
    return before >= after ? before : sites.size() - after;
}

/// Between whole subtrees if there are any, as evenly as they allow. Otherwise near the middle, where the two sides
/// are farthest apart.
std::size_t SiteHierarchy::split_graph(std::span<int> sites) const {
    std::map<int, std::vector<int>> sites_at;
    for (const int site : sites) sites_at[*distance_.coordinates(site)].push_back(site);
    if (sites_at.size() == 1) return sites.size() / 2;
    std::vector<int> switches;
    switches.reserve(sites_at.size());
    for (const auto& entry : sites_at) switches.push_back(entry.first);
    const GrownOrder order(distance_.factors().front(), switches);

    std::tuple<bool, double, double> best{false, 0, 0};
    std::size_t best_count = 0;
    std::size_t count = 0;
    for (std::size_t k = 0; k < switches.size(); ++k) {
        for (const int site : sites_at[order.switches[k]]) sites[count++] = site;
        if (count == sites.size()) break;
        const auto pairs = static_cast<Index>((k + 1) * (switches.size() - k - 1));
        const double balance =
            static_cast<double>(std::min(count, sites.size() - count)) / static_cast<double>(sites.size());
        const bool parts_subtrees = order.hops_across[k] == pairs * order.diameter;
        const double mean_hops = static_cast<double>(order.hops_across[k]) / static_cast<double>(pairs);
        const std::tuple merit(parts_subtrees,
                               parts_subtrees || balance < 0.33 ? 0 : mean_hops * std::pow(balance, 0.1), balance);
        if (merit > best) std::tie(best, best_count) = std::pair(merit, count);
    }
    return best_count;
}

double SiteHierarchy::distance(int a, int b) const {
    double hops = 0;
    if (distance_.is_lattice()) {
        const std::size_t factors = distance_.factors().size();
        for (std::size_t f = 0; f < factors; ++f) {
            const double direct = std::abs(centres_[a * factors + f] - centres_[b * factors + f]);
            const Distances::Factor& factor = distance_.factors()[f];
            hops += is_ring(factor) ? std::min(direct, factor.size - direct) : direct;
        }
        return hops;
    }
    constexpr std::size_t samples = 4;
    const auto sample = [&](int domain, std::size_t k) {
        return sites(domain)[(2 * k + 1) * sites(domain).size() / (2 * samples)];
    };
    for (std::size_t i = 0; i < samples; ++i) {
        for (std::size_t j = 0; j < samples; ++j) hops += distance_(sample(a, i), sample(b, j));
    }
    return hops / (samples * samples);
}

}  // namespace semigrid::detail
