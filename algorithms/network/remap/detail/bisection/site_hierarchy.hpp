#pragma once

#include <span>

#include <semigrid/algorithms/network/remap/detail/model/distances.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// The job's sites, halved again and again where the network is thinnest: a lattice across a dimension, and a tree
/// between its subtrees. Domain 0 is the whole. It refers to the distances.
class SiteHierarchy {
public:
    /// `search` chooses among a lattice's equally good dimensions.
    SiteHierarchy(const Distances& distance, Search& search);

    int domains() const { return static_cast<int>(domains_.size()); }
    std::span<const int> sites(int domain) const {
        return std::span(sites_).subspan(domains_[domain].begin, domains_[domain].count);
    }

    /// The first of its two halves, which are numbered in turn. -1 for a single site.
    int first_half(int domain) const { return domains_[domain].first_half; }

    /// About the hops from one to the other.
    double distance(int a, int b) const;

private:
    struct Domain {
        std::size_t begin;
        std::size_t count;
        int first_half = -1;
    };

    std::size_t split_lattice(std::span<int> sites, const std::vector<int>& preference) const;
    std::size_t split_graph(std::span<int> sites) const;

    const Distances& distance_;
    std::vector<int> sites_;
    std::vector<Domain> domains_;
    std::vector<double> centres_;  // on a lattice: each domain's mean coordinates
};

}  // namespace semigrid::detail
