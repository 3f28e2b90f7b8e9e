#pragma once

#include <concepts>

namespace semigrid::detail {

/// The same number, of which the compiler then knows nothing. In a hot loop this keeps it from bringing back a branch
/// that was written away, or from vectorizing scattered loads at a loss.
template <std::integral T>
[[gnu::always_inline]] inline T opaque(T number) {
    asm("" : "+r"(number));
    return number;
}

}  // namespace semigrid::detail
