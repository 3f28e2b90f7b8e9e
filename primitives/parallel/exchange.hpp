// The one routine that moves arrays between ranks. Counts have 64 bits.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include <semigrid/primitives/containers/buffer.hpp>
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
    Buffer<int> parcel(count);
    for (std::size_t k = 0; k < count; ++k) ++packed.offsets[(parcel[k] = parcel_of(k)) + 2];
    std::partial_sum(packed.offsets.begin(), packed.offsets.end(), packed.offsets.begin());
    for (std::size_t k = 0; k < count; ++k) packed.items[packed.offsets[parcel[k] + 1]++] = item_of(k);
    packed.offsets.pop_back();
    return packed;
}

namespace detail {

/// Longer arrays travel in several messages, since MPI's counts are int. Tests lower it.
inline std::size_t message_bytes_limit = std::size_t{1} << 30;

/// From this many ranks on, an all-to-all leaves its headers to MPI_Alltoall, which needs only log p steps.
inline int collective_headers_from = 32;

/// Two numbers that ride with a message. They spare a prefix sum or a reduction its own round.
using Notes = std::array<Index, 2>;

struct Header {
    std::size_t bytes = 0;
    Notes notes{};
};

struct Outgoing {
    int rank;
    std::span<const std::byte> data;
    Notes notes{};
};

/// Sends `outgoing` and receives one array from each of `sources`, end to end, at allocate(total bytes).
/// A rank may be named twice; its arrays keep their order. `all_to_all` says that both lists are every rank in order.
std::vector<Header> exchange_bytes(const Communicator& comm, std::span<const Outgoing> outgoing,
                                   std::span<const int> sources, bool all_to_all,
                                   const std::function<void*(std::size_t)>& allocate);

/// The same for arrays of T. Adds the notes received to `note_sums`.
template <class T>
Parcels<T> exchange_with(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources,
                         bool all_to_all = false, Notes* note_sums = nullptr) {
    Parcels<T> received{{}, {0}};
    const auto allocate = [&](std::size_t bytes) -> void* {
        received.items.resize(bytes / sizeof(T));
        return received.items.data();
    };
    for (const Header& header : exchange_bytes(comm, outgoing, sources, all_to_all, allocate)) {
        received.offsets.push_back(received.offsets.back() + header.bytes / sizeof(T));
        if (note_sums != nullptr) *note_sums = {(*note_sums)[0] + header.notes[0], (*note_sums)[1] + header.notes[1]};
    }
    return received;
}

/// Parcel k goes to, and comes from, rank `first_rank + k`.
template <class T>
Parcels<T> exchange_within(const Communicator& comm, int first_rank, const Parcels<T>& parcels,
                           std::span<const Notes> notes = {}, Notes* note_sums = nullptr) {
    std::vector<Outgoing> outgoing(parcels.count());
    std::vector<int> sources(parcels.count());
    for (std::size_t k = 0; k < parcels.count(); ++k) {
        sources[k] = first_rank + static_cast<int>(k);
        outgoing[k] = {sources[k], std::as_bytes(parcels[k]), notes.empty() ? Notes{} : notes[k]};
    }
    const bool all_to_all = parcels.count() == static_cast<std::size_t>(comm.size());
    return exchange_with<T>(comm, outgoing, sources, all_to_all, note_sums);
}

}  // namespace detail

/// Sends parcel k to rank k, and gives the parcels that the ranks sent here. Collective.
template <Value T>
Parcels<T> exchange(const Communicator& comm, Parcels<T> parcels) {
    if (parcels.count() != static_cast<std::size_t>(comm.size())) throw Error("exchange needs one parcel a rank");
    if (comm.size() == 1) return parcels;
    return detail::exchange_within(comm, 0, parcels);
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
            const detail::Outgoing call{sender, {}};
            const Buffer<T> received = detail::exchange_with<T>(comm, {&call, 1}, {&sender, 1}).items;
            if (!failure) failure = failure_of([&] { use(std::span<const T>(received)); });
        }
    } else {
        const detail::Outgoing mine{0, std::as_bytes(items)};
        detail::exchange_with<T>(comm, {}, {&mine.rank, 1});
        detail::exchange_with<T>(comm, {&mine, 1}, {});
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
