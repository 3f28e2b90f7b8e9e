// Index types and errors shared by every layer.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <stdexcept>

#include <semigrid/semirings/order.hpp>

// In case CombBLAS was included first: it has a macro of this name, which it needs only while it is being read.
#undef Error

namespace semigrid {

/// A global, 0-based row, column or vertex number, or a global count.
using Index = std::int64_t;

/// A position in one rank's piece of a vector or block of a matrix.
using Slot = std::int32_t;

/// The most entries of one rank's block. The kernels read a little past a position, which must not overflow.
inline constexpr Index most_block_entries = std::numeric_limits<Slot>::max() - 1024;

/// Holds the product of two indices.
__extension__ using Wide = unsigned __int128;

/// A failure that every rank of the communicator throws, with the same message.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A failure on one rank. `agree` turns it into an Error.
class LocalError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A value and its global index, ordered by value and then by index.
template <class T>
struct Indexed {
    T value;
    Index index;
    friend bool operator==(const Indexed&, const Indexed&) = default;
    friend bool operator<(const Indexed& a, const Indexed& b) {
        return ascends_to(a.value, b.value) || (!ascends_to(b.value, a.value) && a.index < b.index);
    }
};

}  // namespace semigrid

template <class T>
class std::numeric_limits<semigrid::Indexed<T>> {
    using Inner = std::numeric_limits<T>;

public:
    static constexpr bool is_specialized = Inner::is_specialized;
    static constexpr bool has_infinity = false;
    static constexpr semigrid::Indexed<T> max() {
        return {Inner::has_infinity ? Inner::infinity() : Inner::max(), std::numeric_limits<semigrid::Index>::max()};
    }
    static constexpr semigrid::Indexed<T> lowest() {
        return {Inner::has_infinity ? static_cast<T>(-Inner::infinity()) : Inner::lowest(), -1};
    }
};
