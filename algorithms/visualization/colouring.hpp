// Which entries a picture shows, and in which colours: after Paolini and Santangelo's sparse matrix plotter.
// Both look at an entry where it stands in A, before any permutation, so colours stay with their entries.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Sorts entries into named categories. With none, a picture is shaded by value alone.
struct Colouring {
    std::vector<std::string> names{};
    /// Gives a position in `names`. Several threads call it at once, so it must not communicate.
    std::function<int(const Entry&)> category_of{};
    /// If set, an entry takes the category of its row instead.
    std::shared_ptr<const DenseVector<Index>> category_of_row{};
    bool needs_values = true;
};

/// Lower triangle, diagonal, upper triangle.
Colouring by_triangle();

/// Below the first bound, between each two, and from the last on. Throws unless they ascend.
Colouring by_value(const std::vector<double>& bounds);

/// By each row's group, any whole number. Beyond `colours` groups, colours are used again in turn. Throws unless
/// there is a colour. Collective.
Colouring by_group(const DenseVector<Index>& group, int colours = 8);

/// The value that ranges refer to: a real entry's own, with its sign, or a complex entry's magnitude.
struct ValueRange {
    double low;
    double high;
    bool inside = true;  ///< keep the entries within [low, high], or else the rest
    bool keeps(double value) const { return (value >= low && value <= high) == inside; }
};

}  // namespace semigrid
