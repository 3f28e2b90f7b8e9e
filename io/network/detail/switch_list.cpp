#include <fmt/format.h>

#include <map>

#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>

namespace semigrid::detail {
namespace {

/// For each vertex, the vertices that its entry names.
using Listed = std::vector<std::vector<int>>;

/// Sets mark[v] to `top` for all that is below the switches that `top` lists.
void mark_below_children(const Listed& listed, int nodes, int top, std::vector<int>& mark) {
    std::vector<int> open;
    std::ranges::copy_if(listed[top], std::back_inserter(open), [&](int vertex) { return vertex >= nodes; });
    while (!open.empty()) {
        const int vertex = open.back();
        open.pop_back();
        if (vertex == top || std::exchange(mark[vertex], top) == top) continue;
        open.insert(open.end(), listed[vertex].begin(), listed[vertex].end());
    }
}

/// scontrol lists under a switch all the nodes below it too. Only the others hang on it.
std::vector<std::pair<int, int>> cables_of(const Listed& listed, int nodes) {
    std::vector<std::pair<int, int>> cables;
    std::vector<int> is_below(listed.size(), -1);
    for (int top = nodes; top < std::ssize(listed); ++top) {
        const auto is_node = [&](int vertex) { return vertex < nodes; };
        if (std::ranges::any_of(listed[top], is_node)) mark_below_children(listed, nodes, top, is_below);
        for (const int vertex : listed[top]) {
            if (!is_node(vertex) || is_below[vertex] != top) cables.emplace_back(top, vertex);
        }
    }
    return cables;
}

}  // namespace

void SwitchList::add(Switch entry) {
    if (!switches_.empty() && entry.is_block != switches_.front().is_block)
        throw BadLine("a topology has either switches or blocks, and this one has both");
    names_ += 1 + entry.nodes.size() + entry.children.size();
    require_few_names(names_);
    switches_.push_back(std::move(entry));
}

Topology SwitchList::topology() const {
    Topology topology;
    const auto number = [&](std::map<std::string, int>& known, const std::string& name) {
        const bool fresh = known.emplace(name, static_cast<int>(topology.labels.size())).second;
        if (fresh) topology.labels.push_back(name);
        return fresh;
    };
    std::map<std::string, int> node_of;
    std::map<std::string, int> switch_of;
    for (const Switch& entry : switches_) {
        for (const std::string& node : entry.nodes) number(node_of, node);
    }
    topology.nodes = static_cast<int>(node_of.size());
    for (const Switch& entry : switches_) {
        if (number(switch_of, entry.name)) continue;
        throw LocalError(fmt::format("{}: the {} {} is defined twice", entry.where, entry.is_block ? "block" : "switch",
                                     in_quotes(entry.name)));
    }
    Listed listed(topology.labels.size());
    for (const Switch& entry : switches_) {
        std::vector<int>& below = listed[switch_of[entry.name]];
        for (const std::string& node : entry.nodes) below.push_back(node_of[node]);
        for (const std::string& child : entry.children) {
            if (!switch_of.contains(child))
                throw LocalError(fmt::format("{}: the switch {} is not defined", entry.where, in_quotes(child)));
            below.push_back(switch_of[child]);
        }
    }
    if (!switches_.empty() && switches_.front().is_block) {
        topology.labels.emplace_back("(top)");
        listed.emplace_back();
        for (const auto& entry : switch_of) listed.back().push_back(entry.second);
    }
    topology.connect(static_cast<int>(listed.size()), cables_of(listed, topology.nodes));
    return topology;
}

}  // namespace semigrid::detail
