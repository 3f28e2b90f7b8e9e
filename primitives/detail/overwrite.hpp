#pragma once

namespace semigrid::detail {

/// Stands for a monoid where no two values meet, or where the later one wins.
struct Overwrite {
    template <class T>
    static T add(const T& /*old*/, const T& value) {
        return value;
    }
};

}  // namespace semigrid::detail
