// A level takes one round, with the neighbouring ranks only. A vertex's key is its parent's key, then its degree, then
// its place in the parent's row. So keys order a level as labels would, and are ranked only when their bits run out.
#include <semigrid/bench/peers/baseline_rows.hpp>

#include <mpi.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory>
#include <numeric>

namespace {

using Key = std::uint64_t;
using std::vector;
template <class T>
using Array = T[];  // NOLINT(modernize-avoid-c-arrays): a vector would be zeroed

struct [[gnu::packed]] Item {
    Key key;
    int vertex;
    bool operator<(const Item& other) const { return key < other.key; }
};

template <class T>
T all_reduce(T value, MPI_Datatype type, MPI_Op op) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, type, op, MPI_COMM_WORLD);
    return value;
}

vector<int> starts_of(const vector<int>& counts) {
    vector<int> starts(counts.size() + 1);
    std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
    return starts;
}

template <class T>
vector<T> all_to_all(const T* items, vector<int> sent, vector<int> received) {
    vector<T> got(std::reduce(received.begin(), received.end()));
    for (int& count : sent) count *= sizeof(T);
    for (int& count : received) count *= sizeof(T);
    MPI_Alltoallv(items, sent.data(), starts_of(sent).data(), MPI_BYTE, got.data(), received.data(),
                  starts_of(received).data(), MPI_BYTE, MPI_COMM_WORLD);
    return got;
}

/// Each rank's `each` counts for this rank.
vector<int> counts_from(const vector<int>& sent, int each = 1) {
    vector<int> received(sent.size());
    MPI_Alltoall(sent.data(), each, MPI_INT, received.data(), each, MPI_INT, MPI_COMM_WORLD);
    return received;
}

/// Merges the sorted runs that end at `ends`, in pairs.
void merge_runs(vector<Item>& items, vector<int> ends) {
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    for (vector<Item> merged(items.size()); ends.size() > 2; items.swap(merged)) {
        vector<int> fewer{0};
        for (std::size_t k = 1; k < ends.size(); k += 2) {
            const Item* at = items.data();
            fewer.push_back(ends[std::min(k + 1, ends.size() - 1)]);
            std::merge(at + ends[k - 1], at + ends[k], at + ends[k], at + fewer.back(), merged.data() + ends[k - 1]);
        }
        ends = fewer;
    }
}

struct Rows {
    int n, rank, ranks, share, first, count;
    std::span<const int> start, index;

    int owner(int v) const { return std::min(v / share, ranks - 1); }
    int begin_of(int r) const { return r == ranks ? n : r * share; }
    bool owns(int v) const { return unsigned(v - first) < unsigned(count); }
    int degree(int v) const { return start[v - first + 1] - start[v - first]; }
};

struct Search {
    explicit Search(const Rows& rows) : a(rows), outbox(a.ranks) {
        vector<int> shared(a.ranks);
        int longest = 0;
        unsigned fingerprint = 0;  // stands for the library's test of symmetry
        for (int u = a.first; u < a.first + a.count; ++u) {
            const int *from = &a.index[a.start[u - a.first]], *to = from + a.degree(u);
            for (const int* v = from; v < to; ++v) fingerprint += (u * 2654435761u ^ *v * 2654435761u) * (u - *v);
            for (; from < to && *from < a.first; ++from) ++shared[a.owner(*from)];
            for (; from < to && !a.owns(to[-1]); --to) ++shared[a.owner(to[-1])];
            longest = std::max(longest, a.degree(u));
        }
        if (all_reduce(fingerprint, MPI_UNSIGNED, MPI_SUM) != 0) MPI_Abort(MPI_COMM_WORLD, 1);
        for (int r = 0; r < a.ranks; ++r)
            if (shared[r] > 0)
                neighbours.push_back({r, shared[r], std::make_unique_for_overwrite<Array<Item>>(shared[r])});
        degree_class.resize(all_reduce(longest, MPI_INT, MPI_MAX) + 1);
        for (int u = a.first; u < a.first + a.count; ++u) degree_class[a.degree(u)] = 1;
        MPI_Allreduce(MPI_IN_PLACE, degree_class.data(), degree_class.size(), MPI_INT, MPI_MAX, MPI_COMM_WORLD);
        std::exclusive_scan(degree_class.begin(), degree_class.end(), degree_class.begin(), 0);
        place_bits = std::bit_width(degree_class.size() - 2);
        level_bits = place_bits + std::bit_width(unsigned(degree_class.back()));
    }

    /// This rank's stretch of the permutation.
    vector<int> order() {
        for (int k = 0; k < a.count; ++k) queue[k].vertex = a.first + k;
        int depth = sweep<false>(least(0, a.count));
        for (int before = 0; depth > before;) {
            before = depth;
            depth = sweep<true>(least(level[depth], level[depth + 1]));
        }
        return numbered(depth + 1);
    }

    struct Neighbour {
        int rank, room;
        std::unique_ptr<Array<Item>> inbox;
        int received = 0;
    };

    int least(int from, int to) const {
        std::int64_t best = INT64_MAX;
        for (; from < to; ++from)
            best = std::min(best, std::int64_t{a.degree(queue[from].vertex)} << 32 | queue[from].vertex);
        return int(all_reduce(best, MPI_INT64_T, MPI_MIN));
    }

    bool claim(int v) {
        if (seen[v >> 6] >> (v & 63) & 1) return false;
        seen[v >> 6] |= Key{1} << (v & 63);
        return true;
    }

    template <bool sorted>
    void enqueue(Item item) {
        if (sorted) slot[item.vertex - a.first] = tail;
        queue[tail++] = item;
    }

    template <bool sorted>
    void push(int head, const int end) {
        const int *start = a.start.data() - a.first, *index = a.index.data();
        for (; head < end; ++head) {
            if (head + 12 < end) __builtin_prefetch(start + queue[head + 12].vertex);
            if (head + 6 < end)
                for (int k = 0; k < 48; k += 16) __builtin_prefetch(index + start[queue[head + 6].vertex] + k);
            const Item parent = queue[head];
            for (int from = start[parent.vertex], to = start[parent.vertex + 1], k = from; k < to; ++k) {
                if (!claim(index[k])) continue;
                const Item child{parent.key << level_bits | (k - from), index[k]};
                a.owns(child.vertex) ? enqueue<sorted>(child) : outbox[a.owner(child.vertex)].push_back(child);
            }
        }
    }

    void exchange() {
        const int count = neighbours.size();
        vector<MPI_Request> requests(2 * count);
        vector<MPI_Status> statuses(2 * count);
        for (int k = 0; auto& [rank, room, inbox, received] : neighbours)
            MPI_Irecv(inbox.get(), room * sizeof(Item), MPI_BYTE, rank, 0, MPI_COMM_WORLD, &requests[k++]);
        for (int k = count; auto& [rank, room, inbox, received] : neighbours)
            MPI_Isend(outbox[rank].data(), outbox[rank].size() * sizeof(Item), MPI_BYTE, rank, 0, MPI_COMM_WORLD,
                      &requests[k++]);
        MPI_Waitall(2 * count, requests.data(), statuses.data());
        for (int k = 0; auto& [rank, room, inbox, received] : neighbours) {
            MPI_Get_count(&statuses[k++], MPI_BYTE, &received);
            received /= sizeof(Item);
            outbox[rank].clear();
        }
    }

    /// Takes the neighbours' offers into the level that starts at `head`, and sorts it.
    template <bool sorted>
    void fold(int head) {
        const int pushed = tail;
        for (const Neighbour& from : neighbours) {
            for (int k = 0; k < from.received; ++k) {
                const Item offer = from.inbox[k];
                if (claim(offer.vertex)) {
                    enqueue<sorted>(offer);
                } else if (const int at = sorted ? slot[offer.vertex - a.first] : -1; at >= head && offer < queue[at]) {
                    if (at >= pushed) {
                        queue[at] = offer;
                    } else {
                        queue[at].vertex = -1;
                        enqueue<sorted>(offer);
                    }
                }
            }
        }
        if (!sorted) return;
        const auto with_degree = [&](Item item) {
            return Item{item.key | Key(degree_class[a.degree(item.vertex)]) << place_bits, item.vertex};
        };
        late.resize(tail - pushed);
        std::transform(&queue[pushed], &queue[tail], late.begin(), with_degree);
        std::sort(late.begin(), late.end());
        own.clear();
        for (int k = head; k < pushed; ++k) {  // only siblings can be out of order
            if (queue[k].vertex < 0) continue;
            own.push_back(with_degree(queue[k]));
            for (auto at = own.end() - 1; at != own.begin() && *at < at[-1]; --at) std::iter_swap(at, at - 1);
        }
        tail = std::merge(own.begin(), own.end(), late.begin(), late.end(), &queue[head]) - &queue[0];
        for (int k = head; k < tail; ++k) slot[queue[k].vertex - a.first] = k;
    }

    /// Replaces the level's keys by their ranks, and gives its size. Their leading bits are ranks below `width`.
    int rank_level(int head, int width, int appended_bits) {
        vector<int> sent(a.ranks), sizes(a.ranks);
        const Key per_rank = width / a.ranks + 1;
        for (int k = head; k < tail; ++k) ++sent[(queue[k].key >> appended_bits) / per_rank];
        const vector<int> received = counts_from(sent);
        vector<Item> bucket = all_to_all(&queue[head], sent, received);
        const int size = bucket.size();
        for (int k = 0; k < size; ++k) bucket[k].vertex = k;
        merge_runs(bucket, starts_of(received));
        MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
        const vector<int> before = starts_of(sizes);
        vector<int> ranks(size);
        for (int k = 0; k < size; ++k) ranks[bucket[k].vertex] = before[a.rank] + k;
        for (const int rank : all_to_all(ranks.data(), received, sent)) queue[head++].key = rank;
        return before.back();
    }

    template <bool sorted>
    int sweep(int root) {
        seen.assign(a.n / 64 + 1, 0);
        tail = 0;
        claim(root);
        if (a.owns(root)) enqueue<sorted>({0, root});
        level = {0, tail};
        int deepest = 0;
        for (int width = 1; width > 0;) {
            const int steps = sorted ? (64 - std::bit_width(unsigned(width))) / level_bits : 8;
            for (int step = 0; step < steps; ++step) {
                const int end = tail;
                push<sorted>(level.end()[-2], end);
                exchange();
                fold<sorted>(end);
                if (tail > end) deepest = level.size() - 1;
                level.push_back(tail);
            }
            const int head = level.end()[-2];
            width = sorted ? rank_level(head, width, steps * level_bits) : all_reduce(tail - head, MPI_INT, MPI_SUM);
        }
        return all_reduce(deepest, MPI_INT, MPI_MAX);
    }

    /// Deals whole levels out to the ranks, which merge them. Then each vertex goes to the rank that has its place.
    vector<int> numbered(int levels) {
        vector<int> mine(levels), sizes(levels), sent(a.ranks), first_level(a.ranks + 1, levels);
        for (int l = 0; l < levels; ++l) mine[l] = level[l + 1] - level[l];
        MPI_Allreduce(mine.data(), sizes.data(), levels, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        const vector<int> before = starts_of(sizes);
        for (int r = 0; r < a.ranks; ++r)
            first_level[r] = std::lower_bound(before.begin(), before.end() - 1, a.begin_of(r)) - before.begin();
        vector<int> level_counts(a.ranks);
        for (int r = 0; r < a.ranks; ++r) {
            level_counts[r] = first_level[r + 1] - first_level[r];
            sent[r] = level[first_level[r + 1]] - level[first_level[r]];
        }
        const int held = level_counts[a.rank];
        const vector<int> runs = all_to_all(mine.data(), level_counts, vector<int>(a.ranks, held));
        const vector<int> run_start = starts_of(runs);
        const vector<Item> items = all_to_all(&queue[0], sent, counts_from(sent));
        vector<int> order;
        for (int l = held - 1; l >= 0; --l) {
            vector<Item> whole;
            vector<int> ends{0};
            for (int run = l; run < held * a.ranks; run += held) {
                whole.insert(whole.end(), items.begin() + run_start[run], items.begin() + run_start[run + 1]);
                ends.push_back(whole.size());
            }
            merge_runs(whole, ends);
            std::transform(whole.rbegin(), whole.rend(), std::back_inserter(order),
                           [](Item item) { return item.vertex; });
        }
        const auto overlap = [&](int holder, int owner) {
            const int from = a.n - before[first_level[holder + 1]], to = a.n - before[first_level[holder]];
            return std::max(0, std::min(to, a.begin_of(owner + 1)) - std::max(from, a.begin_of(owner)));
        };
        vector<int> received(a.ranks), stretch;
        for (int r = 0; r < a.ranks; ++r) sent[r] = overlap(a.rank, r), received[r] = overlap(r, a.rank);
        const vector<int> got = all_to_all(order.data(), sent, received), from = starts_of(received);
        for (int r = a.ranks - 1; r >= 0; --r)
            stretch.insert(stretch.end(), got.begin() + from[r], got.begin() + from[r + 1]);
        return stretch;
    }

    const Rows& a;
    int place_bits = 0, level_bits = 0, tail = 0;
    vector<vector<Item>> outbox;
    vector<Neighbour> neighbours;
    vector<int> degree_class, level;
    vector<Key> seen;  // this rank's vertices that are reached, and the others that it has offered
    vector<Item> own, late;
    std::unique_ptr<Array<Item>> queue = std::make_unique_for_overwrite<Array<Item>>(2 * a.count + 1);
    std::unique_ptr<Array<int>> slot = std::make_unique_for_overwrite<Array<int>>(a.count);
};

}  // namespace

vector<int> baseline_order(int size, std::span<const int> offsets, std::span<const int> indices) {
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int share = size / ranks;
    const Rows rows{size, rank, ranks, share, rank * share, static_cast<int>(offsets.size()) - 1, offsets, indices};
    return Search(rows).order();
}
