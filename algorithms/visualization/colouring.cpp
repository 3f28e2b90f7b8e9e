#include <semigrid/algorithms/visualization/colouring.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <semigrid/primitives/reduce.hpp>

namespace semigrid {

Colouring by_triangle() {
    const auto triangle_of = [](const Entry& a) {
        if (a.row == a.column) return 1;
        return a.row > a.column ? 0 : 2;
    };
    return {
        .names = {"lower triangle", "diagonal", "upper triangle"}, .category_of = triangle_of, .needs_values = false};
}

Colouring by_value(const std::vector<double>& bounds) {
    if (bounds.empty() || std::adjacent_find(bounds.begin(), bounds.end(), std::not_fn(std::less{})) != bounds.end()) {
        throw Error(fmt::format("the bounds of the ranges must ascend, and these are: {}", fmt::join(bounds, ", ")));
    }
    Colouring colouring{{fmt::format("below {}", bounds.front())}};
    for (std::size_t k = 1; k < bounds.size(); ++k)
        colouring.names.push_back(fmt::format("{} to below {}", bounds[k - 1], bounds[k]));
    colouring.names.push_back(fmt::format("{} and above", bounds.back()));
    colouring.category_of = [bounds](const Entry& a) {
        return static_cast<int>(std::upper_bound(bounds.begin(), bounds.end(), a.real) - bounds.begin());
    };
    return colouring;
}

Colouring by_group(const DenseVector<Index>& group, int colours) {
    if (colours < 1) throw Error("groups need at least one colour");
    // The least few groups, one more than there are colours if there are that many.
    constexpr Index none = Min::identity<Index>();
    std::vector<Index> least;
    while (std::ssize(least) <= colours) {
        const Index next =
            reduce<Min>(view([&](Index g) { return least.empty() || g > least.back() ? g : none; }, group));
        if (next == none) break;
        least.push_back(next);
    }
    const bool in_turn = std::ssize(least) > colours;
    Colouring colouring{.needs_values = false};
    for (int k = 0; k < std::min<Index>(colours, std::ssize(least)); ++k) {
        colouring.names.push_back(in_turn ? fmt::format("group {} mod {}", k, colours)
                                          : fmt::format("group {}", least[k]));
    }
    const auto category = [&](Index g) -> Index {
        return in_turn ? (g % colours + colours) % colours
                       : std::lower_bound(least.begin(), least.end(), g) - least.begin();
    };
    colouring.category_of_row = std::make_shared<const DenseVector<Index>>(view(category, group));
    return colouring;
}

}  // namespace semigrid
