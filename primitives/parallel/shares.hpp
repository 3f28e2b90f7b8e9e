// Traffic that is divided among the ranks of a communicator. A rank's *share* is a Traffic with some of the flows, and
// with the whole job's number of ranks. The shares, end to end in rank order, are the whole. Routes follow their flows.
// Everything here is collective.
#pragma once

#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {

/// Every rank's items, end to end in rank order, on every rank.
template <Value T>
std::vector<T> join_shares(const Communicator& comm, std::vector<T> share) {
    if (comm.size() == 1) return share;
    std::vector<Outgoing> outgoing;
    std::vector<int> sources;
    for (int rank = 0; rank < comm.size(); ++rank) {
        outgoing.push_back({rank, std::as_bytes(std::span(share))});
        sources.push_back(rank);
    }
    const Buffer<T> all = exchange_with<T>(comm, outgoing, sources).items;
    share = {};
    return {all.begin(), all.end()};
}

inline Traffic join_shares(const Communicator& comm, Traffic share) {
    return {join_shares(comm, std::move(share.flows)), share.ranks};
}

inline Routes join_shares(const Communicator& comm, Routes share) {
    if (comm.size() == 1) return share;
    constexpr int end_of_route = -1;
    std::vector<int> vertices;
    for (const std::vector<int>& route : share) {
        vertices.insert(vertices.end(), route.begin(), route.end());
        vertices.push_back(end_of_route);
    }
    vertices = join_shares(comm, std::move(vertices));
    Routes all;
    for (auto begin = vertices.begin(); begin != vertices.end();) {
        const auto end = std::find(begin, vertices.end(), end_of_route);
        all.emplace_back(begin, end);
        begin = end + 1;
    }
    return all;
}

}  // namespace semigrid
