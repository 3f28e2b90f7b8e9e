#include <semigrid/algorithms/network/detail/link_sums.hpp>

#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>

namespace semigrid::detail {
namespace {

/// Unsigned, so that a sum past the limit wraps harmlessly until `finish` refuses it.
struct LinkTerm {
    std::uint64_t bytes;
    Index routes;

    static LinkTerm add(LinkTerm a, LinkTerm b) { return {a.bytes + b.bytes, a.routes + b.routes}; }
    static LinkTerm identity() { return {0, 0}; }
};

struct alignas(64) ThreadTerms {
    std::vector<Indexed<LinkTerm>> waiting;
    Wide bytes = 0;
    Wide hop_bytes = 0;
};

/// Of sums that each rank holds. It stops a little above the limit, and so cannot wrap.
struct SaturatingPlus {
    static constexpr Index limit = Index{1} << 62;
    static Index add(Index a, Index b) { return a > limit - b ? limit + 1 : a + b; }
    static Index identity() { return 0; }
};

/// Among a few neighbours, counting has no branch to mispredict, as `require_link`'s bisection has.
int link_of_hop(const Topology& topology, int from, int to) {
    constexpr std::size_t few = 16;
    if (topology.has_vertex(from) && topology.neighbours(from).size() <= few) {
        int link = topology.link_begin[from];
        for (const int end : topology.neighbours(from)) link += end < to ? 1 : 0;
        if (link < topology.link_begin[from + 1] && topology.link_end[link] == to) return link;
    }
    return require_link(topology, from, to);
}

Index total_within_limit(const Communicator& comm, Wide mine, const char* otherwise) {
    const Index total =
        comm.all_reduce<SaturatingPlus>(static_cast<Index>(std::min<Wide>(mine, SaturatingPlus::limit + 1)));
    if (total > SaturatingPlus::limit) throw Error(otherwise);
    return total;
}

}  // namespace

struct LinkSums::State {
    const Topology& topology;
    ReduceByKey<LinkTerm, LinkTerm> sums;
    std::vector<ThreadTerms> threads;
};

LinkSums::LinkSums(const Communicator& comm, const Topology& topology)
    : state_(new State{topology, {comm, std::max(topology.links(), 1)}, std::vector<ThreadTerms>(max_threads())}) {}

LinkSums::~LinkSums() = default;

void LinkSums::add(std::span<const int> route, Index bytes, int thread) {
    constexpr std::size_t batch = 512;
    ThreadTerms& mine = state_->threads[thread];
    mine.bytes += bytes;
    for (std::size_t k = 1; k < route.size(); ++k) {
        mine.waiting.push_back(
            {{static_cast<std::uint64_t>(bytes), 1}, link_of_hop(state_->topology, route[k - 1], route[k])});
        mine.hop_bytes += bytes;
    }
    if (mine.waiting.size() < batch) return;
    state_->sums.add(mine.waiting);
    mine.waiting.clear();
}

LinkUse LinkSums::finish() {
    const Communicator& comm = state_->sums.communicator();
    Wide bytes = 0;
    Wide hop_bytes = 0;
    for (const ThreadTerms& terms : state_->threads) {
        state_->sums.add(terms.waiting);
        bytes += terms.bytes;
        hop_bytes += terms.hop_bytes;
    }
    const int links = state_->topology.links();
    LinkUse use{{total_within_limit(comm, bytes, "the sizes add up to more than the limit of 2^62 bytes"),
                 total_within_limit(comm, hop_bytes, "the hop-bytes are beyond the limit of 2^62"), 0,
                 std::vector<Index>(links)},
                std::vector<Index>(links)};
    const Index links_a_rank = links / comm.size() + 1;
    const auto mine = state_->sums.finish([&](Index link) { return static_cast<int>(link / links_a_rank); });
    for (const auto& [sum, link] : join_shares(comm, std::vector(mine.begin(), mine.end()))) {
        use.congestion.link_load[link] = static_cast<Index>(sum.bytes);
        use.congestion.max_link_load = std::max(use.congestion.max_link_load, use.congestion.link_load[link]);
        use.routes[link] = sum.routes;
    }
    return use;
}

}  // namespace semigrid::detail
