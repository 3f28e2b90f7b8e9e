#include <semigrid/io/network/detail/host_files.hpp>

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <map>

#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/detail/integer_list.hpp>

namespace semigrid::detail {
namespace {

int count_of_ranks(std::string_view text) { return parse_below(text, "the count", most_ranks + 1, "the limit"); }

/// A list's names. A spreadsheet may have put it in quotes.
std::vector<std::string> checked_names(std::string list) {
    std::erase(list, '"');
    std::vector<std::string> names = expand_hostlist(list);
    for (const std::string& name : names) {
        if (!is_host_name(name)) throw BadLine(in_quotes(name) + " is no host name");
    }
    return names;
}

/// A host may be called so, and nothing tells which is meant.
void refuse_heading(const std::string& first_name) {
    for (const char* const word :
         {"host", "hosts", "hostname", "hostnames", "node", "nodes", "nodename", "nodelist", "name", "machine"}) {
        if (lower_case(first_name) == word)
            throw BadLine(in_quotes(first_name) + " may be a heading, or a host; put a # before a heading");
    }
}

class HostCounter {
public:
    explicit HostCounter(std::string origin) : list_{std::move(origin)} {}

    void add_line(std::string_view line) {
        std::optional<int> count;
        std::vector<std::string> lists;
        for (const std::string& word : words_of(line)) {
            const std::size_t sign = word.find_first_of("=:*");
            if (sign != std::string::npos && word[sign] == '=') {
                if (word.starts_with("slots=")) count = count_of_ranks(word.substr(sign + 1));
            } else if (!lists.empty() && try_number(word)) {
                count = count_of_ranks(word);
            } else {
                lists.push_back(word.substr(0, sign));
                if (sign != std::string::npos) count = count_of_ranks(word.substr(sign + 1));
            }
        }
        if (list_.names.empty() && !count && !lists.empty()) refuse_heading(lists[0].substr(0, lists[0].find(',')));
        if (count && lists.size() != 1) throw BadLine("a count of ranks needs a line of its own, after its host");
        for (const std::string& list : lists) {
            for (const std::string& name : checked_names(list)) add(name, count);
        }
    }

    HostList finish() {
        if (list_.names.empty()) throw LocalError(list_.origin + ": there is no host name");
        if (!has_counts_) list_.ranks.clear();
        return std::move(list_);
    }

private:
    void add(const std::string& name, std::optional<int> count) {
        const auto [found, fresh] = position_of_.emplace(name, list_.names.size());
        if (fresh) {
            list_.names.push_back(name);
            list_.ranks.push_back(0);
            require_few_names(list_.names.size());
        }
        int& ranks = list_.ranks[found->second];
        ranks = static_cast<int>(std::min(most_ranks, Index{ranks} + count.value_or(1)));
        has_counts_ = has_counts_ || count || !fresh;
        list_.is_interleaved = list_.is_interleaved || name != list_.names.back();
    }

    HostList list_;
    std::map<std::string, std::size_t> position_of_;
    bool has_counts_ = false;
};

/// For text that every rank has, and that is in no file.
template <class Parse>
auto parse_argument(const std::string& origin, Parse parse) {
    try {
        return parse();
    } catch (const BadLine& bad) {
        throw Error(origin + ": " + bad.what());
    } catch (const LocalError& error) {
        throw Error(error.what());
    }
}

HostList hosts_in_argument(const std::string& origin, std::string list) {
    std::replace(list.begin(), list.end(), '\n', ' ');
    return parse_argument(origin, [&] {
        HostCounter counter(origin);
        // "a:4,b:2", as for mpirun's --host, is a line for each count.
        const bool has_several_counts = list.find(':') != list.rfind(':');
        for (std::size_t begin = 0, end = 0; begin < list.size(); begin = end + 1) {
            end = std::min(list.size(),
                           has_several_counts ? list.find_first_of(", ", list.find(':', begin)) : list.size());
            const std::string line = list.substr(begin, end - begin);
            if (has_several_counts && (line.find(':') == std::string::npos || line.find(',') < line.find('[')))
                throw BadLine("some hosts have a count and some have none; give each one, as in a:4,b:2");
            counter.add_line(line);
        }
        return counter.finish();
    });
}

/// "2(x3),1" is 2, 2, 2, 1.
std::vector<int> tasks_of_each_node(const std::string& text) {
    std::vector<int> tasks;
    for (const std::string& run : split(text, ',')) {
        const std::size_t open = run.ends_with(')') ? run.find("(x") : std::string::npos;
        const int nodes = open == std::string::npos ? 1 : count_of_ranks(run.substr(open + 2, run.size() - open - 3));
        require_few_names(tasks.size() + nodes);
        tasks.insert(tasks.end(), nodes, count_of_ranks(run.substr(0, open)));
    }
    return tasks;
}

/// Numbers may stand below a title of up to two lines.
bool names_hosts(const TextFile& file) {
    int lines = 0;
    bool has_number = false;
    FieldSplitter fields;
    read_lines(file, [&](std::string_view line) {
        if (fields.split(line).empty()) return true;
        has_number = try_number(fields.last()[0]).has_value();
        return !has_number && ++lines < 3;
    });
    return lines > 0 && !has_number;
}

/// "rank 3=n01 slot=0", in any order of the ranks.
void read_rankfile_line(std::string_view line, std::vector<std::string>& hosts) {
    const std::size_t number = line.find_first_of(" \t", line.find("rank"));
    const std::size_t equals = line.find('=');
    const std::vector<std::string> after = words_of(line.substr(equals + 1));
    if (equals == std::string_view::npos || equals < number || after.empty() || !has_only(after[0], "._-+"))
        throw BadLine("the line is not 'rank N=HOST slot=...'");
    const int rank = parse_below(trimmed(line.substr(number, equals - number)), "the rank", most_ranks, "the limit");
    if (rank >= std::ssize(hosts)) hosts.resize(static_cast<std::size_t>(rank) + 1);
    if (!std::exchange(hosts[rank], after[0]).empty()) throw BadLine(fmt::format("rank {} comes twice", rank));
}

std::vector<std::string> host_of_each_rank(const TextFile& file) {
    std::vector<std::string> hosts;
    std::optional<bool> is_rankfile;
    for_each_line(file, [&](std::string_view line, Index) {
        const std::vector<std::string> words = words_of(line);
        if (words.empty()) return;
        if (!is_rankfile) is_rankfile = words[0] == "rank" && words.size() > 1;
        if (*is_rankfile) return read_rankfile_line(line, hosts);
        if (hosts.empty()) refuse_heading(words[0]);
        if (words.size() > 1) throw BadLine("a mapping has one node number or host name a line");
        const std::size_t star = words[0].find('*');
        const std::vector<std::string> names = checked_names(words[0].substr(0, star));
        for (const std::string& name : names) {
            const bool repeats = star != std::string::npos && &name == &names.back();
            const int times = repeats ? count_of_ranks(words[0].substr(star + 1)) : 1;
            if (std::ssize(hosts) + times > most_ranks) throw BadLine("there are more than the limit of 2^24 ranks");
            hosts.insert(hosts.end(), times, name);
        }
    });
    if (hosts.empty()) throw LocalError(file.name() + ": the mapping has no host name");
    if (const auto gap = std::ranges::find(hosts, ""); gap != hosts.end())
        throw LocalError(fmt::format("{}: rank {} is missing", file.name(), gap - hosts.begin()));
    return hosts;
}

Mapping node_of_each_rank(const TextFile& file, const Topology& topology) {
    const IntegerList list = read_integer_list(file, "the node");
    if (list.total == 0) throw LocalError(file.name() + ": the mapping has no node number");
    Index line = 0;
    read_lines(file, [&](std::string_view title) {
        if (std::ranges::count(topology.labels, trimmed(title)) > 0)
            throw BadLine("a mapping has either host names or node numbers, and this one has both");
        return ++line < list.lines[0];
    });
    for (std::size_t k = 0; k < list.values.size(); ++k) {
        if (k > 0 && list.lines[k] == list.lines[k - 1])
            throw LocalError(at_line(file, list.lines[k], "a plain mapping has one node number a line"));
        if (list.values[k] < 0 || list.values[k] >= topology.nodes) {
            throw LocalError(at_line(
                file, list.lines[k],
                fmt::format("the node {} is beyond the machine's 0 to {}", list.values[k], topology.nodes - 1)));
        }
    }
    return {list.values.begin(), list.values.end()};
}

}  // namespace

HostList read_host_file(const Communicator& comm, const std::string& path) {
    HostList list = on_rank_0(comm, [&] {
        HostCounter counter(path);
        for_each_line(TextFile(MPI_COMM_SELF, path), [&](std::string_view line, Index) { counter.add_line(line); });
        return counter.finish();
    });
    list.origin = path;
    list.names = comm.broadcast(std::move(list.names));
    list.ranks = comm.broadcast(std::move(list.ranks));
    list.is_interleaved = comm.broadcast(list.is_interleaved);
    return list;
}

HostList read_hosts(const Communicator& comm, const std::string& argument) {
    std::error_code no_such_path;
    const bool is_path = argument == "-" || argument.find('/') != std::string::npos;
    if (is_path || comm.broadcast(std::filesystem::exists(argument, no_such_path)))
        return read_host_file(comm, argument);
    HostList list = hosts_in_argument("--hosts", argument);
    list.may_be_missing_file = list.names == std::vector{argument} && argument != "localhost";
    return list;
}

std::optional<HostList> slurm_allocation(const Communicator& comm) {
    const auto variable = [&](const char* name) {
        const char* const value = std::getenv(name);
        return comm.broadcast(std::string(value != nullptr ? value : ""));
    };
    std::string nodes = variable("SLURM_JOB_NODELIST");
    if (nodes.empty()) nodes = variable("SLURM_NODELIST");
    if (nodes.empty()) return std::nullopt;
    HostList list = hosts_in_argument("SLURM_JOB_NODELIST", nodes);
    // Within a step, such as `srun -n 1 semigrid`, the step's own figures stand in for most of the job's.
    const bool is_in_step = !variable("SLURM_STEP_TASKS_PER_NODE").empty() && variable("SLURM_STEP_ID").size() < 10;
    for (const char* const name : {"SLURM_TASKS_PER_NODE", "SLURM_NTASKS_PER_NODE"}) {
        if (is_in_step && name == std::string_view("SLURM_TASKS_PER_NODE")) continue;
        const std::string text = variable(name);
        if (text.empty() || !list.ranks.empty()) continue;
        std::vector<int> tasks = parse_argument(name, [&] { return tasks_of_each_node(text); });
        if (name == std::string_view("SLURM_NTASKS_PER_NODE"))
            tasks.resize(list.names.size(), tasks.empty() ? 0 : tasks.front());
        if (tasks.size() == list.names.size()) list.ranks = std::move(tasks);
    }
    list.has_only_room = variable("SLURM_NTASKS").empty() && variable("SLURM_NTASKS_PER_NODE").empty();
    const std::string distribution = variable("SLURM_DISTRIBUTION");
    const std::string over_nodes = distribution.substr(0, distribution.find_first_of(":,"));
    if (over_nodes.empty() || over_nodes == "block" || over_nodes == "*") return list;
    const std::string size = over_nodes == "cyclic"             ? "1"
                             : over_nodes.starts_with("plane=") ? over_nodes.substr(6)
                             : over_nodes == "plane"            ? variable("SLURM_DIST_PLANESIZE")
                                                                : "";
    list.plane = is_in_step || size.empty()
                     ? -1
                     : std::max(1, parse_argument("SLURM_DISTRIBUTION", [&] { return count_of_ranks(size); }));
    return list;
}

std::optional<bool> slurm_follows_topology(const Communicator& comm) {
    std::optional<bool> follows;
    if (std::FILE* const answer = comm.rank() == 0 ? popen("srun --version 2>/dev/null", "r") : nullptr) {
        int year = 0;
        int month = 0;
        if (std::fscanf(answer, "%*s %4d.%2d", &year, &month) == 2)
            follows = std::pair(year, month) >= std::pair(26, 5);
        pclose(answer);
    }
    return comm.broadcast(follows);
}

MappingFile read_mapping_file(const Communicator& comm, const std::string& path, const Topology& topology) {
    MappingFile mapping = on_rank_0(comm, [&] {
        const TextFile file(MPI_COMM_SELF, path);
        if (names_hosts(file)) return MappingFile{.hosts = host_of_each_rank(file)};
        return MappingFile{.nodes = node_of_each_rank(file, topology)};
    });
    mapping.nodes = comm.broadcast(std::move(mapping.nodes));
    mapping.hosts = comm.broadcast(std::move(mapping.hosts));
    return mapping;
}

}  // namespace semigrid::detail
