#include <semigrid/io/network/detail/slurm_topology.hpp>

#include <fmt/core.h>

#include <map>
#include <sstream>

#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

void require_few(std::size_t names) {
    if (static_cast<Index>(names) > most_vertices) throw BadLine("the list has more than the limit of 2^22 names");
}

std::vector<std::string> expand_brackets(std::string_view ranges) {
    std::vector<std::string> numbers;
    for (const std::string& range : split(ranges, ',')) {
        const auto ends = split(range, '-');
        const Index first = parse_integer(ends.front(), "the range's start");
        const Index last = parse_integer(ends.back(), "the range's end");
        if (ends.size() > 2 || last < first || ends.front().size() > 18)
            throw BadLine(fmt::format("{} is no range", in_quotes(range)));
        require_few(numbers.size() + static_cast<std::size_t>(last - first));
        for (Index k = 0; k <= last - first; ++k)
            numbers.push_back(fmt::format("{:0{}}", first + k, ends.front().size()));
    }
    return numbers;
}

struct Switch {
    std::string name{};
    std::vector<std::string> nodes{};
    std::vector<std::string> switches{};
    Index line = 0;
};

Switch parse_switch(const std::string& text, Index line) {
    Switch parsed{.line = line};
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        const std::string key = lower_case(word.substr(0, word.find('=')));
        std::string value = word.substr(std::min(word.size(), key.size() + 1));
        std::erase(value, '"');
        if (key == "switchname") {
            parsed.name = value;
        } else if (key == "nodes") {
            parsed.nodes = expand_hostlist(value);
        } else if (key == "switches") {
            parsed.switches = expand_hostlist(value);
        } else if (key != "linkspeed") {
            throw BadLine(fmt::format("{} is not SwitchName, Nodes, Switches or LinkSpeed", in_quotes(key)));
        }
    }
    if (parsed.name.empty()) throw BadLine("the line has no SwitchName");
    return parsed;
}

}  // namespace

std::vector<std::string> expand_hostlist(std::string_view list) {
    std::vector<std::string> names;
    while (!list.empty()) {
        std::vector<std::string> stems{""};
        while (!list.empty() && list.front() != ',') {
            const bool bracket = list.front() == '[';
            const std::size_t end = bracket ? list.find(']') : std::min(list.find_first_of("[,"), list.size());
            if (end == std::string_view::npos) throw BadLine("a [ is not closed");
            const auto parts =
                bracket ? expand_brackets(list.substr(1, end - 1)) : std::vector{std::string(list.substr(0, end))};
            require_few(names.size() + stems.size() * parts.size());
            for (const std::string& stem : std::exchange(stems, {})) {
                if (stem.size() + parts.back().size() > 255) throw BadLine("a name is longer than 255 characters");
                for (const std::string& part : parts) stems.push_back(stem + part);
            }
            list.remove_prefix(end + (bracket ? 1 : 0));
        }
        if (!stems.front().empty()) names.insert(names.end(), stems.begin(), stems.end());
        list.remove_prefix(std::min<std::size_t>(list.size(), 1));
    }
    return names;
}

Topology read_slurm_topology(const TextFile& file) {
    std::vector<Switch> switches;
    std::string text;
    std::size_t listed = 0;
    for_each_line(file, [&](std::string_view line, Index number) {
        text += line.substr(0, line.find('#'));
        text.erase(text.find_last_not_of(" \t\r") + 1);
        if (text.ends_with('\\')) return text.pop_back();
        if (text.empty()) return;
        switches.push_back(parse_switch(std::exchange(text, {}), number));
        listed += 1 + switches.back().nodes.size() + switches.back().switches.size();
        require_few(listed);
    });

    Topology topology{file.name()};
    const auto number = [&](std::map<std::string, int>& known, const std::string& name) {
        const bool fresh = known.emplace(name, static_cast<int>(topology.labels.size())).second;
        if (fresh) topology.labels.push_back(name);
        return fresh;
    };
    std::map<std::string, int> node_of;
    std::map<std::string, int> switch_of;
    for (const Switch& entry : switches) {
        for (const std::string& node : entry.nodes) number(node_of, node);
    }
    topology.nodes = static_cast<int>(node_of.size());
    for (const Switch& entry : switches) {
        if (!number(switch_of, entry.name))
            throw LocalError(
                at_line(file, entry.line, fmt::format("the switch {} is defined twice", in_quotes(entry.name))));
    }
    std::vector<std::pair<int, int>> cables;
    for (const Switch& entry : switches) {
        for (const std::string& node : entry.nodes) cables.emplace_back(switch_of[entry.name], node_of[node]);
        for (const std::string& child : entry.switches) {
            if (!switch_of.contains(child))
                throw LocalError(
                    at_line(file, entry.line, fmt::format("the switch {} is not defined", in_quotes(child))));
            cables.emplace_back(switch_of[entry.name], switch_of[child]);
        }
    }
    topology.connect(static_cast<int>(topology.labels.size()), std::move(cables));
    return topology;
}

}  // namespace semigrid::detail
