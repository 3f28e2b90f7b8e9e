#pragma once

#include <vector>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::detail {

/// The hops between a job's nodes, which are called sites here, without a table of all pairs where there is structure.
/// A distance is a sum over factors: a lattice's dimensions, or else the distance between the nodes' switches.
class Distances {
public:
    struct Factor {
        int size;
        int offset;             // the sum of the earlier factors' sizes
        std::vector<int> hops;  // size x size
    };

    /// Throws if a factor would have more than 16,384 values.
    Distances(const Topology& topology, const std::vector<int>& nodes);

    /// What the tables of those would take, before they are made. Throws as the constructor does.
    static double table_bytes(const Topology& topology, const std::vector<int>& nodes);

    int sites() const { return static_cast<int>(near_.size()); }
    bool is_lattice() const { return is_lattice_; }
    const std::vector<Factor>& factors() const { return factors_; }
    int width() const { return factors_.back().offset + factors_.back().size; }

    /// What any two different sites add to the factors: the hops to and from their switches.
    int apart() const { return apart_; }

    /// A site's value of each factor.
    const int* coordinates(int site) const { return &coordinates_[static_cast<std::size_t>(site) * factors_.size()]; }

    int operator()(int a, int b) const {
        int hops = a != b ? apart_ : 0;
        const int* from = coordinates(a);
        const int* to = coordinates(b);
        for (const Factor& factor : factors_) hops += factor.hops[*from++ * factor.size + *to++];
        return hops;
    }

    /// No distance is greater.
    int bound() const;

    /// Some of the closest other sites.
    const std::vector<int>& near(int site) const { return near_[site]; }

private:
    void factor_lattice(const Topology& topology, const std::vector<int>& nodes);
    void factor_graph(const Topology& topology, const std::vector<int>& nodes);
    Factor& add_factor(std::size_t size);
    void find_near_sites(const Topology& topology, const std::vector<int>& nodes);

    bool is_lattice_;
    std::vector<Factor> factors_;
    std::vector<int> coordinates_;
    int apart_ = 0;
    std::vector<std::vector<int>> near_;
};

}  // namespace semigrid::detail
