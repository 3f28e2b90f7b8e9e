#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include <semigrid/primitives/detail/memory/allocator.hpp>

namespace semigrid {

/// A growable array of trivially copyable values. Unlike std::vector it leaves new elements unwritten, so the thread
/// that fills a page is the first to touch it, and it is a plain array for bool too.
template <class T>
class Buffer {
public:
    Buffer() = default;
    explicit Buffer(std::size_t size) { resize(size); }
    Buffer(std::size_t size, const T& value) : Buffer(size) { std::fill_n(data_, size, value); }
    explicit Buffer(std::span<const T> values) { append(values); }
    Buffer(const Buffer& other) { append(other); }
    Buffer(Buffer&& other) noexcept { swap(other); }
    Buffer& operator=(Buffer other) noexcept {
        swap(other);
        return *this;
    }
    ~Buffer() {
        if (data_ != nullptr) detail::free_block(data_, bytes_);
    }

    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T* data() { return data_; }
    const T* data() const { return data_; }
    T* begin() { return data_; }
    const T* begin() const { return data_; }
    T* end() { return data_ + size_; }
    const T* end() const { return data_ + size_; }
    T& operator[](std::size_t k) { return data_[k]; }
    const T& operator[](std::size_t k) const { return data_[k]; }

    /// A thin level of a search makes several small buffers, so that case is inline.
    [[gnu::always_inline]] void reserve(std::size_t count) {
        if (count * sizeof(T) <= bytes_) return;
        if (data_ != nullptr || count * sizeof(T) > detail::smallest_block) return grow(count);
        data_ = static_cast<T*>(detail::allocate_block(detail::smallest_block));
        bytes_ = detail::smallest_block;
    }
    void resize(std::size_t count) {
        reserve(count);
        size_ = count;
    }
    void clear() { size_ = 0; }
    void push_back(T value) {
        reserve(size_ + 1);
        data_[size_++] = value;
    }
    void append(std::span<const T> values) {
        reserve(size_ + values.size());
        std::copy(values.begin(), values.end(), end());
        size_ += values.size();
    }
    void swap(Buffer& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(bytes_, other.bytes_);
    }

private:
    [[gnu::noinline]] void grow(std::size_t count) {
        const std::size_t bytes = detail::block_size(std::max(count * sizeof(T), 2 * bytes_));
        if (bytes_ > detail::largest_recycled_block) {
            data_ = static_cast<T*>(detail::enlarge_mapped_block(data_, bytes_, bytes));
        } else {
            T* const larger = static_cast<T*>(detail::allocate_block(bytes));
            std::copy_n(data_, size_, larger);
            if (data_ != nullptr) detail::free_block(data_, bytes_);
            data_ = larger;
        }
        bytes_ = bytes;
    }

    T* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t bytes_ = 0;
};

}  // namespace semigrid
