#include <fmt/format.h>

#include <numeric>

#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr Index most_bytes = Index{1} << 56;
constexpr const char* too_many_bytes = "the sizes add up to more than the limit of 2^56 bytes";

/// Empties the lists as it goes, and keeps the order of their flows.
template <class ParcelOf>
std::vector<std::size_t> move_into_parcels(FlowLists& lists, std::size_t parcels, ParcelOf parcel_of, Flow* out) {
    std::vector<std::size_t> offsets(parcels + 2);
    for (const FlowList& list : lists) {
        for (const Flow& flow : list.flows) ++offsets[parcel_of(flow) + 2];
    }
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
    for (FlowList& list : lists) {
        for (const Flow& flow : std::exchange(list.flows, {})) out[offsets[parcel_of(flow) + 1]++] = flow;
    }
    offsets.pop_back();
    return offsets;
}

std::size_t count_flows(const FlowLists& lists) {
    std::size_t count = 0;
    for (const FlowList& list : lists) count += list.flows.size();
    return count;
}

/// Of a repeated pair, the first line's hops count.
std::vector<Flow> sorted_and_merged(FlowLists lists, int first_source, int sources) {
    std::vector<Flow> flows(count_flows(lists));
    const std::vector<std::size_t> begin = move_into_parcels(
        lists, sources, [&](const Flow& flow) { return flow.source - first_source; }, flows.data());
    const auto by_destination = [](const Flow& a, const Flow& b) { return a.destination < b.destination; };
    parallel_parts(sources, threads_for(flows.size(), elementwise_grain), [&](int, std::size_t first, std::size_t end) {
        for (std::size_t source = first; source < end; ++source) {
            const std::span row(flows.data() + begin[source], flows.data() + begin[source + 1]);
            if (!std::ranges::is_sorted(row, by_destination)) std::stable_sort(row.begin(), row.end(), by_destination);
        }
    });
    std::size_t kept = 0;
    for (const Flow& flow : flows) {
        if (kept > 0 && flows[kept - 1].source == flow.source && flows[kept - 1].destination == flow.destination) {
            flows[kept - 1].bytes += flow.bytes;
        } else {
            flows[kept++] = flow;
        }
    }
    flows.resize(kept);
    if (kept < flows.capacity() / 2) flows.shrink_to_fit();
    return flows;
}

}  // namespace

RankLimit::RankLimit(std::optional<Index> machine_ranks)
    : ranks_(std::min(machine_ranks.value_or(most_ranks), most_ranks)),
      whose_(machine_ranks ? "the machine" : "the limit") {}

int RankLimit::parse(std::string_view field) const { return parse_below(field, "the rank", ranks_, whose_); }

void RankLimit::require(Index ranks, const std::string& file) const {
    if (ranks > ranks_)
        throw Error(fmt::format("{}: its {} ranks are beyond {}, which has {}", file, ranks, whose_, ranks_));
}

void FlowList::add(const Flow& flow) {
    if (flow.bytes < 0) throw BadLine(fmt::format("the size {} is negative", flow.bytes));
    if (flow.bytes > most_bytes - bytes) throw BadLine(too_many_bytes);
    bytes += flow.bytes;
    ranks = std::max({ranks, flow.source + 1, flow.destination + 1});
    flows.push_back(flow);
}

Traffic share_out(const Communicator& comm, FlowLists lists, const std::string& file) {
    int ranks = 0;
    double bytes = 0;
    for (const FlowList& list : lists) {
        ranks = std::max(ranks, list.ranks);
        bytes += static_cast<double>(list.bytes);
    }
    ranks = comm.all_reduce<Max>(ranks);
    if (comm.all_reduce<Plus>(bytes) > static_cast<double>(most_bytes)) throw Error(file + ": " + too_many_bytes);
    if (comm.all_reduce<Plus>(count_flows(lists)) == 0)
        throw Error(file + ": the profile has no line of 'source destination bytes', nor any other traffic");

    const int sources = (ranks + comm.size() - 1) / comm.size();
    if (comm.size() > 1) {
        Parcels<Flow> parcels;
        agree(comm, [&] {
            parcels.items.resize(count_flows(lists));
            parcels.offsets = move_into_parcels(
                lists, comm.size(), [&](const Flow& flow) { return flow.source / sources; }, parcels.items.data());
        });
        lists.assign(1, {});
        lists[0].flows = exchange(comm, std::move(parcels)).items;
    }
    Traffic share{{}, ranks};
    agree(comm, [&] { share.flows = sorted_and_merged(std::move(lists), comm.rank() * sources, sources); });
    return share;
}

Traffic mirrored(const Communicator& comm, const Traffic& share, const std::string& file) {
    FlowLists lists(2);  // those that are listed, and the images that are not
    lists[0].ranks = share.ranks;
    FlowLists images = lists;
    for (const Flow& flow : share.flows) {
        lists[0].add(flow);
        images[0].add({flow.destination, flow.source, flow.bytes, flow.recorded_hops});
    }
    const Traffic reversed = share_out(comm, std::move(images), file);
    agree(comm, [&] {
        for (const Flow& image : reversed.flows) {
            const Index listed = share.find(image.source, image.destination);
            if (listed < 0) lists[1].add(image);
            if (listed < 0 || share.flows[listed].bytes == image.bytes) continue;
            throw LocalError(
                fmt::format("{}: it says that it is undirected, but the ranks {} and {} send each other "
                            "different bytes; remove that remark",
                            file, image.source, image.destination));
        }
    });
    return share_out(comm, std::move(lists), file);
}

}  // namespace semigrid::detail
