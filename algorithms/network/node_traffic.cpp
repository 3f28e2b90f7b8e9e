#include <semigrid/algorithms/network/node_traffic.hpp>

#include <tuple>

#include <semigrid/primitives/matrix_algebra.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

namespace semigrid {
namespace {

/// T, with a row for each source.
Matrix<Index> traffic_matrix(const Layout& ranks, const Traffic& share) {
    MatrixBuilder<Index> builder(ranks, ranks);
    double bytes = 0;
    for (const Flow& flow : share.flows) bytes += static_cast<double>(flow.bytes);
    if (ranks.grid().team().all_reduce<Plus>(bytes) > 0x1p62)
        throw Error("the sizes add up to more than the limit of 2^62 bytes");
    for (const Flow& flow : share.flows) builder.add(flow.source, flow.destination, flow.bytes);
    return builder.finish();
}

/// M, with a 1 for each rank that has a node.
Matrix<Index> placement_matrix(const Layout& ranks, const Layout& nodes, const Mapping& mapping) {
    MatrixBuilder<Index> builder(ranks, nodes);
    for (Slot slot = 0; slot < static_cast<Slot>(ranks.local_size()); ++slot) {
        const Index rank = ranks.index(slot);
        if (mapping[rank] >= 0 && mapping[rank] < nodes.size()) builder.add(rank, mapping[rank], 1);
    }
    return builder.finish();
}

}  // namespace

Traffic node_traffic(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& mapping) {
    agree(comm, [&] {
        require_placed(topology, share, mapping);
        require_sizes(share);
    });
    const Grid grid(comm);
    const Layout ranks(grid, std::ssize(mapping), Distribution::dealt);
    const Matrix<Index> t = traffic_matrix(ranks, share);
    const Matrix<Index> m = placement_matrix(ranks, Layout(grid, topology.nodes, Distribution::dealt), mapping);
    const Matrix<Index> between_nodes = multiply<PlusTimes>(transpose(m), multiply<PlusTimes>(t, m));

    std::vector<Flow> flows;
    between_nodes.for_each_local_entry([&](Index source, Index destination, Index bytes) {
        flows.push_back({static_cast<int>(source), static_cast<int>(destination), bytes});
    });
    flows = join_shares(comm, std::move(flows));
    std::ranges::sort(flows, {}, [](const Flow& flow) { return std::tuple(flow.source, flow.destination); });
    return {std::move(flows), topology.nodes};
}

}  // namespace semigrid
