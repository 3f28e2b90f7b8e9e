#pragma once

#include <cstddef>
#include <utility>

namespace semigrid::detail {

/// Shared ownership with a plain count. Every vector holds one, and std::shared_ptr's atomic count would cost more
/// than a thin level of a search. Copy it on one thread at a time.
template <class T>
class Shared {
public:
    explicit Shared(T value) : node_(new Node{std::move(value), 1}) {}
    Shared(const Shared& other) noexcept : node_(other.node_) { ++node_->owners; }
    Shared& operator=(Shared other) noexcept {
        std::swap(node_, other.node_);
        return *this;
    }
    ~Shared() {
        if (--node_->owners == 0) destroy(node_);
    }

    const T* get() const { return &node_->value; }
    const T* operator->() const { return get(); }

private:
    struct Node {
        T value;
        std::size_t owners;
    };
    [[gnu::noinline]] static void destroy(Node* node) { delete node; }

    Node* node_;
};

}  // namespace semigrid::detail
