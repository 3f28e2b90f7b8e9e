#include <semigrid/io/network/topology.hpp>

#include <fmt/format.h>

#include <filesystem>
#include <mutex>

#include <semigrid/io/matrices/generators.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/network/detail/file_kind.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>
#include <semigrid/io/text/spec.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/containers/csr_graph.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {
namespace {

using Cables = std::vector<std::pair<int, int>>;

int within_limit(Index count, Index limit = detail::most_vertices) {
    if (count > limit) throw LocalError("the machine is beyond the limit of 2^22 nodes and switches, or 2^25 cables");
    return static_cast<int>(count);
}

int product_within_limit(Index a, Index b, Index limit = detail::most_vertices) {
    const bool too_large = b > 0 && a > limit / b;
    return within_limit(too_large ? limit + 1 : a * b, limit);
}

void require_few_cables(Index vertices, Index cables_each, Index already = 0) {
    within_limit(already + product_within_limit(vertices, cables_each, detail::most_cables), detail::most_cables);
}

Topology lattice(const Spec& spec) {
    std::vector<Topology::Dimension> dimensions;
    for (std::string word : spec.size_words()) {
        const bool open = word.ends_with('m');
        if (open) word.pop_back();
        dimensions.push_back({within_limit(Spec::number(word, "the size")), !open && spec.kind() == "torus"});
    }
    return lattice_topology(dimensions);
}

/// A group's routers are joined along each row and each column. Each pair of groups has one cable, and the routers take
/// these in turn.
Topology dragonfly(const Spec& spec) {
    const std::size_t count = spec.size_words().size();
    if (count != 3 && count != 4)
        throw LocalError("the form is dragonfly:GROUPSxROUTERSxNODES or GROUPSxROWSxCOLUMNSxNODES");
    const auto sizes = spec.sizes(count);
    const int groups = within_limit(sizes[0]);
    const int columns = within_limit(sizes[count - 2]);
    const int in_group = product_within_limit(count == 4 ? sizes[1] : 1, columns);
    const int routers = product_within_limit(groups, in_group);
    Topology topology{"", product_within_limit(routers, sizes.back())};
    const int cables_a_router = (columns + in_group / columns + groups / in_group) / 2 + 1;
    require_few_cables(routers, cables_a_router);
    const auto router = [&](int group, int k) { return topology.nodes + group * in_group + k % in_group; };
    Cables cables;
    for (int node = 0; node < topology.nodes; ++node) cables.emplace_back(node, topology.nodes + node / sizes.back());
    for (int group = 0; group < groups; ++group) {
        for (int k = 0; k < in_group; ++k) {
            for (int other = k + 1; other % columns != 0; ++other)
                cables.emplace_back(router(group, k), router(group, other));
            for (int other = k + columns; other < in_group; other += columns)
                cables.emplace_back(router(group, k), router(group, other));
        }
        for (int other = group + 1; other < groups; ++other)
            cables.emplace_back(router(group, other - 1), router(other, group));
    }
    topology.connect(topology.nodes + routers, std::move(cables));
    return topology;
}

/// A generalized fat tree. The sizes count children from the top down; every switch below the top has `up` parents.
Topology fat_tree(Spec& spec) {
    const auto sizes = spec.sizes(spec.size_words().size());
    const int up = within_limit(spec.option("up", std::max<Index>(1, sizes.back())));
    Topology topology{"", 1};
    for (const Index size : sizes) topology.nodes = product_within_limit(topology.nodes, size);
    Cables cables;
    int first = 0;                  // of the level below
    int subtrees = topology.nodes;  // in that level
    int copies = 1;                 // of each subtree's root
    for (auto size = sizes.rbegin(); size != sizes.rend(); ++size) {
        const int parents = size == sizes.rbegin() ? 1 : up;
        const int children = product_within_limit(subtrees, copies);
        const int above = within_limit(Index{first} + children);
        require_few_cables(children, parents, std::ssize(cables));
        for (int child = 0; child < children; ++child) {
            const auto parent_subtree = static_cast<int>(child / copies / *size);
            const int first_parent = above + (parent_subtree * copies + child % copies) * parents;
            for (int k = 0; k < parents; ++k) cables.emplace_back(first + child, first_parent + k);
        }
        first = above;
        subtrees /= static_cast<int>(*size);
        copies = product_within_limit(copies, parents);
    }
    topology.connect(first + copies, std::move(cables));
    return topology;
}

Topology from_spec(const std::string& text) {
    Topology topology;
    const auto failure = failure_of([&] {
        Spec spec(text);
        topology = spec.kind() == "dragonfly" ? dragonfly(spec)
                   : spec.kind() == "fattree" ? fat_tree(spec)
                                              : lattice(spec);
        spec.finish();
    });
    if (failure) throw LocalError(text + ": " + *failure);
    return topology;
}

void require_connected(const Topology& topology, const std::string& name) {
    const CsrRows<int> links{topology.nodes, topology.nodes, topology.link_begin.data(), topology.link_end.data()};
    const Graph graph = graph_from_csr(Grid::of_this_thread(), links);
    Labels<bool> reached(graph.vertices());
    SparseVector<bool> level(graph.vertices(), 0, true);
    for (; !level.empty(); level = spmspv<Select2ndMin>(graph, level, unset(reached))) set(reached, level);
    for (int node = 0; node < topology.nodes; ++node) {
        if (reached.contains(node)) continue;
        throw LocalError(fmt::format("{}: the topology is disconnected: no path joins node 0 to node {}", name, node));
    }
}

Topology from_matrix(EntrySource& source) {
    require_square(source);
    if (source.shape().rows > detail::most_vertices || source.shape().stored > 2 * detail::most_cables) {
        throw LocalError(source.name() + ": the machine is beyond the limit of 2^22 nodes, or 2^25 cables");
    }
    Topology topology{"", static_cast<int>(source.shape().rows)};
    Cables cables;
    std::mutex mutex;
    const auto add = [&](std::span<const Entry> entries, int) {
        const std::lock_guard lock(mutex);
        for (const Entry& a : entries) cables.emplace_back(a.row, a.column);
    };
    source.stream({.add = add, .needs_values = false});
    topology.connect(topology.nodes, std::move(cables));
    if (topology.nodes > 0) require_connected(topology, source.name());
    return topology;
}

/// Many formats of matrices have no mark of their own, so whatever is left is tried as one.
Topology from_other_file(const std::string& path, const detail::Recognition& seen) {
    using detail::FileKind;
    if (seen.kind == FileKind::matrix_market) return from_matrix(*open_matrix(MPI_COMM_SELF, path));
    std::string why = "it seems to be " + seen.description;
    if (seen.kind == FileKind::unknown || seen.kind == FileKind::binary) {
        std::unique_ptr<EntrySource> source;
        const std::string failure = failure_of([&] { source = open_matrix(MPI_COMM_SELF, path); }).value_or("");
        if (source) return from_matrix(*source);
        if (seen.kind == FileKind::unknown) why = "it is not Slurm's or ibnetdiscover's, nor a graph";
        // A guess at Matrix Market would only mislead here.
        if (failure.find("Market") == std::string::npos) why += " (" + failure + ")";
    }
    throw LocalError(fmt::format("{}: this is no topology that can be read; {}", path, why));
}

Topology from_file(const std::string& argument, std::string& warning) {
    using detail::FileKind;
    std::error_code no_such_path;
    const bool exists = std::filesystem::exists(argument, no_such_path);
    if (!exists && is_generator_spec(argument)) return from_matrix(*open_matrix(MPI_COMM_SELF, argument));
    if (const std::size_t colon = argument.rfind(':'); !exists && colon != std::string::npos) {
        if (const std::string path = argument.substr(0, colon); path.ends_with(".yaml") || path.ends_with(".yml"))
            return read_yaml_topology(detail::TextFile(MPI_COMM_SELF, path), argument.substr(colon + 1));
        if (!failure_of([&] { Spec(argument).sizes(Spec(argument).size_words().size()); }))
            throw LocalError(argument + ": this is no file, and no torus:, mesh:, dragonfly: or fattree:");
    }
    const detail::TextFile file(MPI_COMM_SELF, argument);
    const detail::Recognition seen = detail::recognize(file);
    if (seen.kind == FileKind::slurm_topology) return read_slurm_topology(file);
    if (seen.kind == FileKind::yaml_topology) return read_yaml_topology(file, std::nullopt);
    if (seen.kind == FileKind::infiniband_topology) return read_infiniband_topology(file, warning);
    return from_other_file(argument, seen);
}

}  // namespace

bool is_topology_spec(const std::string& text) {
    const std::string lower = lower_case(text);
    return lower.starts_with("torus:") || lower.starts_with("mesh:") || lower.starts_with("dragonfly:") ||
           lower.starts_with("fattree:");
}

Topology lattice_topology(const std::vector<Topology::Dimension>& dimensions) {
    if (dimensions.size() > 26) throw LocalError("a lattice has at most 26 dimensions, A to Z");
    Topology topology{.name = "torus:", .nodes = 1, .dimensions = dimensions};
    for (const auto& [size, wraps] : dimensions) {
        if (size < 1) throw LocalError("each dimension of a lattice needs a size of at least 1");
        topology.name += fmt::format("{}{}{}", topology.name.ends_with(':') ? "" : "x", size, wraps ? "" : "m");
        topology.nodes = product_within_limit(topology.nodes, size);
    }
    require_few_cables(topology.nodes, std::ssize(dimensions));
    Cables cables;
    int stride = topology.nodes;
    for (const auto& [size, wraps] : dimensions) {
        stride /= size;
        for (int node = 0; node < topology.nodes; ++node) {
            const bool last = node / stride % size == size - 1;
            if (!last || wraps) cables.emplace_back(node, last ? node - (size - 1) * stride : node + stride);
        }
    }
    topology.connect(topology.nodes, std::move(cables));
    return topology;
}

Topology open_topology(const Communicator& comm, const std::string& argument, const Feedback& feedback) {
    std::string warning;
    Topology topology;
    if (is_topology_spec(argument)) {
        agree(comm, [&] { topology = from_spec(argument); });
    } else {
        topology = on_rank_0(comm, [&] { return from_file(argument, warning); });
        topology.nodes = comm.broadcast(topology.nodes);
        topology.link_begin = comm.broadcast(std::move(topology.link_begin));
        topology.link_end = comm.broadcast(std::move(topology.link_end));
        topology.labels = comm.broadcast(std::move(topology.labels));
        warning = comm.broadcast(warning);
    }
    topology.name = argument;
    if (topology.nodes == 0) throw Error(argument + ": the topology has no node");
    if (!warning.empty()) feedback.warn(argument + ": " + warning);
    return topology;
}

}  // namespace semigrid
