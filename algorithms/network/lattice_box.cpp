#include <semigrid/algorithms/network/lattice_box.hpp>

#include <array>
#include <utility>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid {
namespace {

constexpr std::array up_and_down{1, -1};

int turned(int coordinate, int steps, int size) { return (coordinate + steps + size) % size; }

}  // namespace

LatticeBox::LatticeBox(const Topology& topology)
    : topology_(topology), directions_(2 * topology.dimensions.size()), axes_(topology.dimensions.size()) {
    for (int node = 0; node < topology.nodes; ++node) {
        int stride = topology.nodes;
        for (const Topology::Dimension& dimension : topology.dimensions) {
            stride /= dimension.size;
            const int at = node / stride % dimension.size;
            for (const int step : up_and_down) {
                const int link = topology.link(node, node + (turned(at, step, dimension.size) - at) * stride);
                link_in_direction_.push_back(static_cast<std::uint8_t>(link - topology.link_begin[node]));
            }
        }
    }
}

void LatticeBox::span_box(int source, int goal) {
    int stride = topology_.nodes;
    for (std::size_t d = 0; d < axes_.size(); ++d) {
        const Topology::Dimension& dimension = topology_.dimensions[d];
        stride /= dimension.size;
        const int from = source / stride % dimension.size;
        const int to = goal / stride % dimension.size;
        const int hops = hops_along(dimension, from, to);
        std::vector<int>& offsets = axes_[d].offsets;
        std::vector<Step>& steps = axes_[d].steps;
        offsets.assign(1, from * stride);
        steps.clear();
        std::vector<Step> arrivals;
        for (int way = 0; way < 2 && hops > 0; ++way) {
            const int end = from + up_and_down[way] * hops;
            if ((dimension.wraps ? turned(end, 0, dimension.size) : end) != to) continue;
            const int direction = 2 * static_cast<int>(d) + way;
            std::size_t position = 0;
            for (int hop = 1; hop < hops; ++hop) {
                steps.push_back({std::exchange(position, offsets.size()), offsets.size(), direction});
                offsets.push_back(turned(from, up_and_down[way] * hop, dimension.size) * stride);
            }
            arrivals.push_back({position, 0, direction});
        }
        for (const Step& arrival : arrivals) steps.push_back({arrival.from, offsets.size(), arrival.direction});
        if (hops > 0) offsets.push_back(to * stride);
    }
    std::swap(axes_.front(),
              *std::ranges::max_element(axes_, {}, [](const Axis& axis) { return axis.offsets.size(); }));
    axes_.front().stride = 1;
    for (std::size_t d = 1; d < axes_.size(); ++d) axes_[d].stride = axes_[d - 1].stride * axes_[d - 1].offsets.size();
}

/// Each row along the first axis is finished, and then offered to the rows that are one step further.
void LatticeBox::lighten_rows(std::span<const Index> link_load) {
    const Axis& row = axes_.front();
    const std::span<const Axis> others = std::span(axes_).subspan(1);
    lightest_.assign(axes_.back().stride * axes_.back().offsets.size(), Min::identity<Index>());
    lightest_.front() = 0;
    const auto offer = [&](Index& to, Index from, int node, int direction) {
        to = std::min(to, std::max(from, link_load[link_from(node, direction)]));
    };
    std::vector<std::size_t> position(others.size());
    for (std::size_t first = 0; first < lightest_.size(); first += row.offsets.size()) {
        Index* const here = &lightest_[first];
        int base = 0;
        for (std::size_t d = 0; d < others.size(); ++d) base += others[d].offsets[position[d]];
        for (const Step& step : row.steps)
            offer(here[step.to], here[step.from], base + row.offsets[step.from], step.direction);
        for (std::size_t d = 0; d < others.size(); ++d) {
            for (const Step& step : others[d].steps) {
                if (step.from != position[d]) continue;
                Index* const next = here + (step.to - step.from) * others[d].stride;
                for (std::size_t k = 0; k < row.offsets.size(); ++k)
                    offer(next[k], here[k], base + row.offsets[k], step.direction);
            }
        }
        for (std::size_t d = 0; d < others.size() && ++position[d] == others[d].offsets.size(); ++d) position[d] = 0;
    }
}

std::vector<int> LatticeBox::lightest_route(int source, int goal, std::span<const Index> link_load) {
    span_box(source, goal);
    lighten_rows(link_load);
    std::vector<int> route{goal};
    for (std::size_t cell = lightest_.size() - 1; cell > 0;) {
        Indexed<Index> best = Min::identity<Indexed<Index>>();
        std::size_t best_cell = 0;
        for (const Axis& axis : axes_) {
            const std::size_t position = cell / axis.stride % axis.offsets.size();
            for (const Step& step : axis.steps) {
                if (step.to != position) continue;
                const std::size_t before = cell - (step.to - step.from) * axis.stride;
                const int node = route.back() - axis.offsets[step.to] + axis.offsets[step.from];
                const Indexed<Index> link{link_load[link_from(node, step.direction)], node};
                if (lightest_[before] > lightest_.back() || !(link < best)) continue;
                best = link;
                best_cell = before;
            }
        }
        route.push_back(static_cast<int>(best.index));
        cell = best_cell;
    }
    return {route.rbegin(), route.rend()};
}

}  // namespace semigrid
