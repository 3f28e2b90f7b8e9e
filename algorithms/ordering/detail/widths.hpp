#pragma once

#include <algorithm>
#include <limits>

#include <semigrid/algorithms/ordering/envelope.hpp>

namespace semigrid::detail {

/// The monoid that makes an envelope of its rows' widths. A profile that would wrap stays at the largest Index.
struct Widths {
    static constexpr Index too_large = std::numeric_limits<Index>::max();

    static Envelope of_row(Index width) { return {width, width}; }
    static Envelope identity() { return {}; }
    static Envelope add(Envelope a, Envelope b) {
        return {std::max(a.bandwidth, b.bandwidth), a.profile + std::min(b.profile, too_large - a.profile)};
    }

    static Envelope checked(Envelope sum) {
        if (sum.profile == too_large) throw Error("the profile is beyond the limit of 2^63");
        return sum;
    }
};

}  // namespace semigrid::detail
