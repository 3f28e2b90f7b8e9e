#pragma once

#include <concepts>
#include <span>
#include <tuple>
#include <utility>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {

/// Anything that has a value in each slot of a layout: a DenseVector, or a view that computes them.
template <class Y>
concept Dense = requires(const Y& y, Slot slot) {
    { y.layout() } -> std::convertible_to<const Layout&>;
    y[slot];
};

template <Dense Y>
using ValueOf = std::remove_cvref_t<decltype(std::declval<const Y&>()[Slot{}])>;

/// A distributed vector with a value at every index. `[]` takes a slot of this rank's piece.
template <Value T>
class DenseVector {
public:
    /// Leaves the values unwritten.
    explicit DenseVector(const Layout& layout) : layout_(layout), values_(layout.local_size()) {}

    DenseVector(const Layout& layout, const T& value) : DenseVector(layout) {
        parallel_for(values_.size(), [&](std::size_t k) { values_[k] = value; });
    }

    /// Stores the values of a view.
    template <Dense Y>
    explicit DenseVector(const Y& view) : DenseVector(view.layout()) {
        parallel_for(values_.size(), [&](std::size_t k) { values_[k] = view[static_cast<Slot>(k)]; });
    }

    const Layout& layout() const { return layout_; }
    T& operator[](Slot slot) { return values_[static_cast<std::size_t>(slot)]; }
    const T& operator[](Slot slot) const { return values_[static_cast<std::size_t>(slot)]; }
    std::span<T> local() { return values_; }
    std::span<const T> local() const { return values_; }

private:
    Layout layout_;
    Buffer<T> values_;
};

template <Dense Y>
DenseVector(const Y&) -> DenseVector<ValueOf<Y>>;

/// A dense vector whose values are computed from their slot when they are read. The primitives read a large vector
/// from several threads at once, so `compute` must not change what they share.
template <class Compute>
class View {
public:
    View(const Layout& layout, Compute compute) : layout_(layout), compute_(std::move(compute)) {}
    const Layout& layout() const { return layout_; }
    auto operator[](Slot slot) const { return compute_(slot); }

private:
    Layout layout_;
    Compute compute_;
};

/// The vector 0, 1, 2, ...
class Indices {
public:
    explicit Indices(const Layout& layout) : layout_(layout) {}
    const Layout& layout() const { return layout_; }
    Index operator[](Slot slot) const { return layout_.index(slot); }

private:
    Layout layout_;
};

/// A Dense, as an argument that may be a temporary.
template <class Y>
concept DenseArgument = Dense<std::remove_cvref_t<Y>>;

/// The view i -> function(y[i], more[i]...). It keeps the operands that are temporaries. It refers to the others, which
/// must outlive it. Several threads may call `function` at once.
template <class Function, DenseArgument Y, DenseArgument... More>
auto view(Function function, Y&& y, More&&... more) {
    (detail::require_same_layout(y.layout(), more.layout(), "view"), ...);
    const Layout layout = y.layout();  // NOLINT(performance-unnecessary-copy-initialization): y may be moved next
    std::tuple<Y, More...> operands(std::forward<Y>(y), std::forward<More>(more)...);
    return View(layout, [function, operands = std::move(operands)](Slot slot) {
        return std::apply([&](const auto&... operand) { return function(operand[slot]...); }, operands);
    });
}

/// The view i -> (y[i], i), whose minimum is the first least entry of y.
template <DenseArgument Y>
auto with_index(Y&& y) {
    Indices indices(y.layout());
    const auto pair = [](const auto& value, Index index) {
        return Indexed<ValueOf<std::remove_cvref_t<Y>>>{value, index};
    };
    return view(pair, std::forward<Y>(y), std::move(indices));
}

/// The view of pseudo-random numbers that depend only on the seed and the index. No two of them are equal.
inline auto random_values(const Layout& layout, std::uint64_t seed) {
    return view([seed](Index index) { return mix(seed, static_cast<std::uint64_t>(index)); }, Indices(layout));
}

}  // namespace semigrid
