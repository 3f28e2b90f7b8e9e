// Reading and writing a dense vector at global indices, wherever they lie. All of it is collective.
// Several threads may read a dense operand at once.
#pragma once

#include <array>
#include <optional>
#include <span>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/overwrite.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid {
namespace detail {

/// Remembers where recent indices were put in a list. Without it, a popular index (the root of a large component)
/// would bring its owner a message part from every entry of the vector.
class RecentIndices {
public:
    /// The position that `index` was given lately, or else `fresh`.
    std::size_t position(Index index, std::size_t fresh) {
        Indexed<std::size_t>& line = lines_[(static_cast<std::uint64_t>(index) * 0x9e3779b97f4a7c15) >> (64 - bits)];
        if (line.index != index) line = {fresh, index};
        return line.value;
    }

private:
    static constexpr int bits = 10;
    Buffer<Indexed<std::size_t>> lines_{std::size_t{1} << bits, {0, -1}};
};

/// Throws on all ranks if any has an index out of range, or not one value for each.
inline void require_indices(const Layout& layout, std::span<const Index> indices,
                            std::optional<std::size_t> values = {}) {
    agree(layout.grid().team(), [&] {
        if (values && *values != indices.size()) {
            throw LocalError(std::to_string(indices.size()) + " indices need one value each, and there are " +
                             std::to_string(*values));
        }
        std::uint64_t greatest = 0;  // a negative index is great too
        for (const Index index : indices) greatest = std::max(greatest, static_cast<std::uint64_t>(index));
        if (greatest < static_cast<std::uint64_t>(layout.size())) return;
        for (const Index index : indices) require_index(layout, index);
    });
}

template <class T, class Item>
bool lies_in(const DenseVector<T>& y, std::span<const Item> items) {
    const std::span<const std::byte> bytes = std::as_bytes(y.local());
    const std::byte* const first = std::as_bytes(items).data();
    return std::less_equal{}(bytes.data(), first) && std::less{}(first, bytes.data() + bytes.size());
}

template <class T>
struct Update {
    Location at;
    T value;
};

template <class T>
Buffer<Update<T>> to_their_owners(const Layout& layout, Buffer<Update<T>> updates) {
    const auto owner = [](const Update<T>& update) { return update.at.rank; };
    const Grid& grid = layout.grid();
    if (routes_in_two_steps(grid) && !grid.has_idle_ranks()) return route(layout, std::move(updates), owner);
    return deliver(grid.team(), std::move(updates), owner);
}

/// Calls visit(k) for the k below `count` that belong to a batch. It takes short stretches from all over, since
/// indices often ascend, and one long stretch from every rank would then go to the same owner.
template <class Visit>
void for_each_in_batch(std::size_t count, std::size_t batch, std::size_t batches, Visit visit) {
    constexpr std::size_t stretch = 128;
    for (std::size_t begin = batch * stretch; begin < count; begin += batches * stretch) {
        for (std::size_t k = begin; k < std::min(begin + stretch, count); ++k) visit(k);
    }
}

/// One batch of a scatter. Under a monoid, the updates of a popular index are added up here.
template <class M, class T, class ValueOf>
Buffer<Update<T>> updates_for(const Layout& layout, std::span<const Index> indices, std::size_t batch,
                              std::size_t batches, ValueOf value_of) {
    Buffer<Update<T>> updates;
    updates.reserve(indices.size() / batches);
    if constexpr (std::same_as<M, Overwrite>) {
        for_each_in_batch(indices.size(), batch, batches, [&](std::size_t k) {
            updates.push_back({layout.locate(indices[k]), static_cast<T>(value_of(k))});
        });
    } else {
        RecentIndices recent;
        for_each_in_batch(indices.size(), batch, batches, [&](std::size_t k) {
            const auto value = static_cast<T>(value_of(k));
            if (const std::size_t known = recent.position(indices[k], updates.size()); known < updates.size()) {
                updates[known].value = M::add(updates[known].value, value);
            } else {
                updates.push_back({layout.locate(indices[k]), value});
            }
        });
    }
    return updates;
}

/// y[indices[k]] = M::add(y[indices[k]], value_of(k)), for indices known to be in range.
template <class M, class T, class ValueOf>
void scatter_unchecked(DenseVector<T>& y, std::span<const Index> indices, ValueOf value_of) {
    const Layout& layout = y.layout();
    const Communicator& team = layout.grid().team();
    if (team.size() == 1) {
        for (std::size_t k = 0; k < indices.size(); ++k) {
            T& target = y[static_cast<Slot>(indices[k])];
            target = M::add(target, static_cast<T>(value_of(k)));
        }
        return;
    }
    const std::size_t batches =
        (team.all_reduce<Max>(indices.size()) + tuning().scatter_batch - 1) / tuning().scatter_batch;
    for (std::size_t batch = 0; batch < batches; ++batch) {
        auto updates = updates_for<M, T>(layout, indices, batch, batches, value_of);
        for (const Update<T>& update : to_their_owners(layout, std::move(updates)))
            y[update.at.slot] = M::add(y[update.at.slot], update.value);
    }
}

}  // namespace detail

/// The values of y at `indices`, which may differ from rank to rank. Throws if one is out of range.
template <Dense Y>
Buffer<ValueOf<Y>> gather(const Y& y, std::span<const Index> indices) {
    const Layout& layout = y.layout();
    const Communicator& team = layout.grid().team();
    const detail::CallScope call(Primitive::other, indices.size(), team.size() > 1);
    detail::require_indices(layout, indices);
    Buffer<ValueOf<Y>> values(indices.size());
    if (team.size() == 1) {
        parallel_for(values.size(), [&](std::size_t k) { values[k] = y[static_cast<Slot>(indices[k])]; });
        return values;
    }
    Buffer<Location> wanted;
    wanted.reserve(indices.size());
    Buffer<std::size_t> position(indices.size());
    detail::RecentIndices recent;
    for (std::size_t k = 0; k < indices.size(); ++k) {
        position[k] = recent.position(indices[k], wanted.size());
        if (position[k] == wanted.size()) wanted.push_back(layout.locate(indices[k]));
    }
    const auto questions = exchange(team, pack(
                                              wanted.size(), team.size(), [&](std::size_t k) { return wanted[k].rank; },
                                              [&](std::size_t k) { return wanted[k].slot; }));
    Parcels<ValueOf<Y>> answers{Buffer<ValueOf<Y>>(questions.items.size()), questions.offsets};
    parallel_for(answers.items.size(), [&](std::size_t k) { answers.items[k] = y[questions.items[k]]; });
    answers = exchange(team, std::move(answers));

    Buffer<ValueOf<Y>> found(wanted.size());
    for (std::size_t k = 0; k < wanted.size(); ++k) found[k] = answers.items[answers.offsets[wanted[k].rank]++];
    parallel_for(values.size(), [&](std::size_t k) { values[k] = found[position[k]]; });
    return values;
}

/// z[i] = y[at[i]] at the indices of `at`.
template <Dense Y>
SparseVector<ValueOf<Y>> gather(const Y& y, const SparseVector<Index>& at) {
    SparseVector<ValueOf<Y>> z(at.layout());
    detail::Access::entries(z) = {Buffer<Slot>(at.slots()), gather(y, at.values())};
    detail::Access::facts(z).size = detail::Access::facts(at).size;
    return z;
}

/// y[indices[k]] = values[k]. With a monoid M the values are added to y instead, and an index may come twice.
/// Throws if an index is out of range.
template <class M = detail::Overwrite, Value T>
void scatter(DenseVector<T>& y, std::span<const Index> indices, std::type_identity_t<std::span<const T>> values) {
    const detail::CallScope call(Primitive::other, indices.size(), y.layout().grid().team().size() > 1);
    detail::require_indices(y.layout(), indices, values.size());
    // Operands that lie in y are read before it changes.
    const Buffer<Index> own_indices(detail::lies_in(y, indices) ? indices : indices.first(0));
    const Buffer<T> own_values(detail::lies_in(y, values) ? values : values.first(0));
    if (!own_indices.empty()) indices = own_indices;
    if (!own_values.empty()) values = own_values;
    detail::scatter_unchecked<M>(y, indices, [&](std::size_t k) { return values[k]; });
}

/// y[at[i]] = source[i] at the indices of `at`, or with a monoid as above.
template <class M = detail::Overwrite, Value T, Dense Source>
void scatter(DenseVector<T>& y, const SparseVector<Index>& at, const Source& source) {
    detail::require_same_layout(at.layout(), source.layout(), "scatter");
    const detail::CallScope call(Primitive::other, at.slots().size(), y.layout().grid().team().size() > 1);
    if constexpr (std::same_as<Source, Indices>) {
        detail::require_indices(y.layout(), at.values());
        detail::scatter_unchecked<M>(y, at.values(), [&](std::size_t k) { return source[at.slots()[k]]; });
    } else {  // the source may be y, or a view of it
        Buffer<T> values(at.slots().size());
        parallel_for(values.size(), [&](std::size_t k) { values[k] = static_cast<T>(source[at.slots()[k]]); });
        scatter<M>(y, at.values(), values);
    }
}

/// y[index] = value for each Indexed value of `terms`, or with a monoid as above.
template <class M = detail::Overwrite, Value T>
void scatter(DenseVector<T>& y, const SparseVector<Indexed<T>>& terms) {
    const auto values = terms.values();
    const detail::CallScope call(Primitive::other, values.size(), y.layout().grid().team().size() > 1);
    Buffer<Index> indices(values.size());
    parallel_for(values.size(), [&](std::size_t k) { indices[k] = values[k].index; });
    detail::require_indices(y.layout(), indices);
    detail::scatter_unchecked<M>(y, indices, [&](std::size_t k) { return values[k].value; });
}

/// The sparse vector with values[k] at indices[k]. Each rank gives any entries; M adds those at one index.
/// Throws if an index is out of range.
template <Value T, class M = detail::Overwrite>
SparseVector<T> sparse_vector(const Layout& layout, std::span<const Index> indices, std::span<const T> values) {
    const detail::CallScope call(Primitive::other, indices.size(), layout.grid().team().size() > 1);
    detail::require_indices(layout, indices, values.size());
    using Update = detail::Update<T>;
    Buffer<Update> updates(indices.size());
    for (std::size_t k = 0; k < indices.size(); ++k) updates[k] = {layout.locate(indices[k]), values[k]};
    updates = detail::to_their_owners(layout, std::move(updates));
    std::stable_sort(updates.begin(), updates.end(),
                     [](const Update& a, const Update& b) { return a.at.slot < b.at.slot; });
    SparseVector<T> x(layout);
    auto& entries = detail::Access::entries(x);
    for (const Update& update : updates) {
        if (const std::size_t count = entries.size(); count > 0 && entries.slots[count - 1] == update.at.slot) {
            entries.values[count - 1] = M::add(entries.values[count - 1], update.value);
        } else {
            entries.push_back(update.at.slot, update.value);
        }
    }
    return x;
}

/// The same vector on another layout. Its grid may have another shape, over the same ranks.
template <Dense Y>
DenseVector<ValueOf<Y>> redistribute(const Y& y, const Layout& layout) {
    if (y.layout() == layout) return DenseVector<ValueOf<Y>>(y);
    detail::require_movable(y.layout(), layout);
    if (y.layout().has_pieces_of(layout))
        return DenseVector<ValueOf<Y>>(View(layout, [&](Slot slot) { return y[slot]; }));
    DenseVector<ValueOf<Y>> moved(layout);
    scatter(moved, SparseVector(Indices(y.layout())), y);
    return moved;
}

/// The inverse of a permutation of 0, ..., n - 1, on `layout`. Throws if it is no permutation.
DenseVector<Index> invert(const DenseVector<Index>& permutation, const Layout& layout);

/// y[places[i]] = i, for places that are distinct and in range. `reversed` counts them from y's end.
void set_indices_at(DenseVector<Index>& y, const SparseVector<Index>& places, bool reversed = false);

/// Makes each index of a forest point at its tree's root. Throws unless every parent[i] is from 0 to i.
void shortcut(DenseVector<Index>& parent);

/// All of y on every rank, by index. For small vectors.
template <Dense Y>
Buffer<ValueOf<Y>> replicate(const Y& y) {
    using T = ValueOf<Y>;
    const Layout& layout = y.layout();
    const Grid& grid = layout.grid();
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(layout.size()), grid.team().size() > 1);
    const DenseVector<T> piece(View(layout, [&](Slot slot) -> T { return y[slot]; }));
    Buffer<T> by_rank;
    if (grid.is_member()) by_rank = detail::share_among_members(grid, piece.local());
    if (grid.has_idle_ranks()) detail::pass_to_idle_ranks(grid, by_rank);
    if (layout.is_contiguous()) return by_rank;

    Buffer<T> by_index(by_rank.size());
    const T* next = by_rank.data();
    for (int rank = 0; rank < grid.size(); ++rank) {
        for (Slot slot = 0; slot < layout.size_of_piece(rank); ++slot) by_index[layout.index({rank, slot})] = *next++;
    }
    return by_index;
}

/// The values y[first], ..., y[first + count - 1], where each rank gives its own range. Throws if one is out of range.
template <Value T>
Buffer<T> gather_range(const DenseVector<T>& y, Index first, Index count) {
    const Layout& layout = y.layout();
    const Grid& grid = layout.grid();
    if (!layout.is_contiguous()) return gather_range(redistribute(y, Layout(grid, layout.size())), first, count);
    const detail::CallScope call(Primitive::other, layout.local_size(), grid.team().size() > 1);
    const std::vector<std::array<Index, 2>> ranges = grid.team().all_gather(std::array{first, first + count});
    for (const auto& [begin, end] : ranges) {
        if (begin < 0 || end < begin || end > layout.size()) throw Error("gather_range: a range is outside the vector");
    }
    const auto overlap = [&](int owner, std::array<Index, 2> range) {
        const Index begin = layout.index({owner, 0});
        const auto slot = [&](Index index) { return std::clamp<Index>(index - begin, 0, layout.size_of_piece(owner)); };
        return std::pair(slot(range[0]), slot(range[1]));
    };
    std::vector<Outgoing> outgoing;
    std::vector<int> sources;
    for (int rank = 0; grid.is_member() && rank < grid.team().size(); ++rank) {
        if (const auto [begin, end] = overlap(grid.rank(), ranges[rank]); begin < end)
            outgoing.push_back({rank, std::as_bytes(y.local().subspan(begin, end - begin))});
    }
    for (int owner = 0; owner < grid.size(); ++owner) {
        if (const auto [begin, end] = overlap(owner, ranges[grid.rank()]); begin < end) sources.push_back(owner);
    }
    return exchange_with<T>(grid.team(), outgoing, sources).items;
}

/// The vector that has rank 0's `values`, in CombBLAS's distribution. Throws unless they are as many as `size`.
template <Value T>
DenseVector<T> distribute_from_rank_0(const Grid& grid, Index size, std::span<const T> values) {
    const Layout layout(grid, size);
    const detail::CallScope call(Primitive::other, layout.local_size(), true);
    if (grid.team().broadcast(std::ssize(values)) != size) throw Error("rank 0 must give one value for each index");
    DenseVector<T> y(layout);
    if (!grid.is_member()) return y;
    std::vector<Outgoing> pieces;
    for (int rank = 0; grid.rank() == 0 && rank < grid.size(); ++rank) {
        const auto first = static_cast<std::size_t>(layout.index({rank, 0}));
        pieces.push_back({rank, std::as_bytes(values.subspan(first, layout.size_of_piece(rank)))});
    }
    detail::exchange_bytes(grid.world(), pieces, std::array{0}, detail::Headers::alone,
                           [&](std::size_t) { return y.local().data(); });
    return y;
}

}  // namespace semigrid
