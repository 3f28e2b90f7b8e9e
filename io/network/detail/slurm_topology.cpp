#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>

#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>

namespace semigrid::detail {
namespace {

/// Takes a value off the front. It ends at a blank, unless that stands in quotes, in brackets or beside a comma.
std::string take_value(std::string_view& rest) {
    std::string value;
    char quote = 0;
    bool in_brackets = false;
    while (!rest.empty()) {
        const char c = rest.front();
        if (c == ' ' || c == '\t') {
            rest = trimmed(rest);
            const bool key_follows = rest.substr(0, rest.find_first_of(" \t")).find('=') != std::string_view::npos;
            const bool beside_comma = value.ends_with(',') || rest.starts_with(',');
            if (quote == 0 && !in_brackets && (key_follows || !beside_comma)) break;
            if (!in_brackets && !beside_comma && !value.empty()) value += ' ';
            continue;
        }
        rest.remove_prefix(1);
        if (c == '[' || c == ']') in_brackets = c == '[';
        if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
            quote = quote == 0 ? c : '\0';
        } else {
            value += c;
        }
    }
    if (quote != 0) throw BadLine("a quote is not closed");
    if (value.find('=') != std::string::npos)
        throw BadLine(fmt::format("the value {} runs into the next key", in_quotes(value)));
    return value;
}

/// A line's values, by their keys in lower case.
std::map<std::string, std::string> settings_in(std::string_view line) {
    static const std::set<std::string> keys{"switchname", "nodes",      "switches",  "linkspeed",  "level",
                                            "blockname",  "blockindex", "blocksize", "blocksizes", "aggregatedblock"};
    std::map<std::string, std::string> settings;
    while (!line.empty()) {
        const std::string_view word = line.substr(0, line.find_first_of("= \t"));
        const std::string key = lower_case(word);
        if (key == "ringname") throw BadLine("Slurm's ring topologies are not read; for one ring, give torus:N");
        if (!keys.contains(key))
            throw BadLine(in_quotes(word) + " is not SwitchName, BlockName, Nodes, Switches, LinkSpeed or BlockSizes");
        line = trimmed(line.substr(word.size()));
        if (!line.starts_with('=')) throw BadLine(in_quotes(word) + " has no = and value");
        line.remove_prefix(1);
        const std::vector<std::string> next = words_of(line.substr(0, 64));
        const bool is_empty = !next.empty() && next[0].find('=') != std::string::npos && !line.starts_with(next[0]);
        line = trimmed(line);
        if (!settings.emplace(key, is_empty ? "" : take_value(line)).second)
            throw BadLine(in_quotes(word) + " comes twice");
    }
    return settings;
}

std::vector<std::string> names_in_setting(std::string list) {
    std::replace(list.begin(), list.end(), ' ', ',');
    return list == "(null)" ? std::vector<std::string>{} : expand_hostlist(list);
}

/// A line that was copied from a web page has no-break spaces.
std::string with_plain_spaces(std::string line) {
    constexpr std::string_view no_break = "\xc2\xa0";
    for (auto at = line.find(no_break); at != std::string::npos; at = line.find(no_break, at))
        std::fill_n(&line[at], no_break.size(), ' ');
    return line;
}

class ConfReader {
public:
    void read(const TextFile& file, int depth = 0) {
        std::string text;
        Index last = 0;
        for_each_line(file, [&](std::string_view line, Index number) {
            last = number;
            if (!text.empty() && line.find_first_of(" \t") == 0) text += ' ';
            text += trimmed(with_plain_spaces(std::string(line.substr(0, line.find('#')))));
            if (text.ends_with('\\')) return text.pop_back();
            if (!text.empty()) read_entry(file, std::exchange(text, {}), number, depth);
        });
        if (!text.empty()) throw LocalError(at_line(file, last, "the file ends after a \\"));
    }

    Topology topology() const { return switches_.topology(); }

private:
    void read_entry(const TextFile& file, const std::string& text, Index line, int depth) {
        constexpr std::string_view include = "include";
        if (lower_case(text.substr(0, text.find_first_of(" \t"))) == include)
            return read_included(file, trimmed(std::string_view(text).substr(include.size())), depth + 1);
        auto settings = settings_in(trimmed(text));
        const bool is_block = settings.contains("blockname");
        // These say which blocks Slurm allocates together, and add no cable.
        if (settings.contains("aggregatedblock") || (settings.contains("blocksizes") && settings.size() == 1)) return;
        const std::string name = settings[is_block ? "blockname" : "switchname"];
        if (name.empty()) throw BadLine("the line has no SwitchName or BlockName");
        switches_.add({name, names_in_setting(settings["nodes"]), names_in_setting(settings["switches"]),
                       fmt::format("{}, line {}", file.name(), line), is_block});
    }

    /// Slurm's files lie in one folder, from which a relative name starts.
    void read_included(const TextFile& including, std::string_view name, int depth) {
        constexpr int deepest = 16;
        constexpr int most_files = 10000;
        if (depth > deepest || ++files_ > most_files) throw BadLine("the files include each other without end");
        if (name.size() >= 2 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
        if (name.find("%c") != std::string_view::npos) throw BadLine("write the cluster's name in place of %c");
        const std::filesystem::path folder = std::filesystem::path(including.name()).parent_path();
        std::filesystem::path path = folder / name;
        std::error_code unreadable;
        // Files that were copied from a cluster keep the paths that they had there.
        if (!std::filesystem::exists(path, unreadable)) path = folder / path.filename();
        if (!std::filesystem::is_regular_file(path, unreadable))
            throw BadLine(fmt::format("the included file {} is missing", in_quotes(name)));
        if (std::filesystem::file_size(path, unreadable) > 0) read(TextFile(MPI_COMM_SELF, path), depth);
    }

    SwitchList switches_;
    int files_ = 0;
};

}  // namespace

Topology read_slurm_topology(const TextFile& file) {
    ConfReader reader;
    reader.read(file);
    return reader.topology();
}

}  // namespace semigrid::detail
