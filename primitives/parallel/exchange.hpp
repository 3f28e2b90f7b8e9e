// The one routine that moves arrays between ranks. Counts have 64 bits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// Items grouped by the rank they go to or came from.
template <class T>
struct Parcels {
    Buffer<T> items;
    std::vector<std::size_t> offsets;  ///< parcel k is items[offsets[k], offsets[k + 1])

    std::size_t count() const { return offsets.size() - 1; }
    std::span<const T> operator[](std::size_t k) const {
        return {items.data() + offsets[k], offsets[k + 1] - offsets[k]};
    }
};

/// Groups item_of(k), for k below `count`, by parcel_of(k), and keeps their order within a parcel.
template <class ParcelOf, class ItemOf>
auto pack(std::size_t count, int parcels, ParcelOf parcel_of, ItemOf item_of) {
    using T = std::remove_cvref_t<decltype(item_of(std::size_t{}))>;
    Parcels<T> packed{Buffer<T>(count), std::vector<std::size_t>(static_cast<std::size_t>(parcels) + 2)};
    Buffer<int> parcel_numbers(count);
    // Plain pointers stay in registers, where the compiler would have to suppose that an item overwrites a member.
    int* const parcel = parcel_numbers.data();
    T* const items = packed.items.data();
    std::size_t* const offsets = packed.offsets.data();
    for (std::size_t k = 0; k < count; ++k) ++offsets[(parcel[k] = parcel_of(k)) + 2];
    std::partial_sum(packed.offsets.begin(), packed.offsets.end(), packed.offsets.begin());
    for (std::size_t k = 0; k < count; ++k) items[offsets[parcel[k] + 1]++] = item_of(k);
    packed.offsets.pop_back();
    return packed;
}

/// Two numbers that travel in a message's header. The receiver adds them up over its senders, which spares a prefix
/// sum or a reduction a round of its own.
using HeaderSums = std::array<Index, 2>;

/// An array on its way to a rank. It refers to the bytes.
struct Outgoing {
    int rank;
    std::span<const std::byte> data;
    HeaderSums sums{};
};

/// Ranks at equal steps, such as a row or a column of the grid.
struct Peers {
    int first;
    int stride;
    int count;

    int operator[](int k) const { return first + k * stride; }
};

namespace detail {

/// With this many sources, room for a short array from each would take too much memory.
inline constexpr int many_sources = 160;

struct Header {
    std::size_t bytes = 0;
    HeaderSums sums{};
};

/// How the receivers learn the lengths. All ranks of a round must choose the same.
enum class Headers : std::uint8_t {
    with_short_arrays,
    alone,
    collective,  // relayed, or by MPI_Alltoall; only if both lists are every rank in order
};

/// Sends `outgoing` and receives one array from each of `sources`, end to end, at allocate(total bytes).
Buffer<Header> exchange_bytes(const Communicator& comm, std::span<const Outgoing> outgoing,
                              std::span<const int> sources, Headers headers,
                              const std::function<void*(std::size_t)>& allocate);

template <class T>
Parcels<T> exchange_arrays(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources,
                           Headers headers, HeaderSums* sums = nullptr) {
    Parcels<T> received{{}, std::vector<std::size_t>(sources.size() + 1)};
    const auto allocate = [&](std::size_t bytes) -> void* {
        received.items.resize(bytes / sizeof(T));
        return received.items.data();
    };
    const Buffer<Header> arrived = exchange_bytes(comm, outgoing, sources, headers, allocate);
    HeaderSums total{};
    for (std::size_t k = 0; k < arrived.size(); ++k) {
        received.offsets[k + 1] = received.offsets[k] + arrived[k].bytes / sizeof(T);
        total = {total[0] + arrived[k].sums[0], total[1] + arrived[k].sums[1]};
    }
    if (sums != nullptr) *sums = total;
    return received;
}

/// One round among fixed sets of peers, whose sizes are the same on all ranks.
class PeerRound {
public:
    explicit PeerRound(const Communicator& comm) : comm_(comm) {}

    /// Sends parcel k to targets[k].
    template <class T>
    void send_parcels(Peers targets, const Parcels<T>& parcels, std::span<const HeaderSums> sums = {}) {
        for (int k = 0; k < targets.count; ++k)
            outgoing_.push_back({targets[k], std::as_bytes(parcels[k]), sums.empty() ? HeaderSums{} : sums[k]});
    }

    template <class T>
    void send_to_each(Peers targets, std::span<const T> items) {
        for (int k = 0; k < targets.count; ++k) outgoing_.push_back({targets[k], std::as_bytes(items)});
    }

    void receive_from(Peers sources) {
        for (int k = 0; k < sources.count; ++k) sources_.push_back(sources[k]);
    }

    /// One parcel for each source, in the order in which they were named.
    template <class T>
    Parcels<T> run(HeaderSums* sums = nullptr) const {
        return exchange_arrays<T>(comm_, outgoing_, sources_, headers(), sums);
    }

    /// The same where the targets and the sources are each every rank once, in order.
    template <class T>
    Parcels<T> run_all_to_all(HeaderSums* sums) const {
        if (comm_.size() < tuning().collective_headers_from) return run<T>(sums);
        return exchange_arrays<T>(comm_, outgoing_, sources_, Headers::collective, sums);
    }

private:
    Headers headers() const {
        const auto sources = static_cast<int>(sources_.size());
        return sources < many_sources ? Headers::with_short_arrays : Headers::alone;
    }

    const Communicator& comm_;
    Buffer<Outgoing> outgoing_;
    Buffer<int> sources_;
};

/// Parcel k goes to, and comes from, peers[k].
template <class T>
Parcels<T> exchange_among(const Communicator& comm, Peers peers, const Parcels<T>& parcels,
                          std::span<const HeaderSums> sent = {}, HeaderSums* sums = nullptr) {
    PeerRound round(comm);
    round.send_parcels(peers, parcels, sent);
    round.receive_from(peers);
    return peers.count == comm.size() ? round.run_all_to_all<T>(sums) : round.run<T>(sums);
}

}  // namespace detail

/// Sends `outgoing`, and gives one parcel from each of `sources`. Only those ranks take part, and their lists must
/// match. A rank may be named twice; its arrays keep their order.
template <Value T>
Parcels<T> exchange_with(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources) {
    return detail::exchange_arrays<T>(comm, outgoing, sources, detail::Headers::alone);
}

/// Sends parcel k to rank k, and gives the parcels that the ranks sent here. Throws unless every rank has one parcel
/// for each. Collective.
template <Value T>
Parcels<T> exchange(const Communicator& comm, Parcels<T> parcels) {
    const auto ranks = static_cast<std::size_t>(comm.size());
    HeaderSums faults{parcels.offsets.size() == ranks + 1 ? 0 : 1};
    if (ranks > 1) {
        if (faults[0] > 0) parcels.offsets.assign(ranks + 1, 0);
        parcels = detail::exchange_among(comm, {0, 1, comm.size()}, parcels, std::vector(ranks, faults), &faults);
    }
    if (faults[0] > 0) throw Error("exchange needs one parcel a rank");
    return parcels;
}

/// Rank 0 calls use(items) for each rank's items in turn, and so holds only one rank's at a time. A failure in `use`
/// is thrown on all ranks. Collective.
template <Value T, class Use>
void in_turn_on_rank_0(const Communicator& comm, std::span<const T> items, Use use) {
    std::optional<std::string> failure;
    if (comm.rank() == 0) {
        failure = failure_of([&] { use(items); });
        for (int sender = 1; sender < comm.size(); ++sender) {
            // An empty array calls for the sender's, so that they do not all arrive at once.
            const Outgoing call{sender, {}};
            const Buffer<T> received = exchange_with<T>(comm, {&call, 1}, {&sender, 1}).items;
            if (!failure) failure = failure_of([&] { use(std::span<const T>(received)); });
        }
    } else {
        const Outgoing mine{0, std::as_bytes(items)};
        exchange_with<T>(comm, {}, {&mine.rank, 1});
        exchange_with<T>(comm, {&mine, 1}, {});
    }
    if (const auto message = comm.first_message(failure)) throw Error(*message);
}

/// Sends each of `items` to rank_of(item), and gives what came here, by sender. Collective.
template <Value T, class RankOf>
Buffer<T> deliver(const Communicator& comm, Buffer<T> items, RankOf rank_of) {
    if (comm.size() == 1) return items;
    auto parcels = pack(
        items.size(), comm.size(), [&](std::size_t k) { return rank_of(items[k]); },
        [&](std::size_t k) { return items[k]; });
    items = {};
    return exchange(comm, std::move(parcels)).items;
}

}  // namespace semigrid
