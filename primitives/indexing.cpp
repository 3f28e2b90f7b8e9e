#include <semigrid/primitives/indexing.hpp>

#include <semigrid/primitives/reduce.hpp>

namespace semigrid {

DenseVector<Index> invert(const DenseVector<Index>& permutation, const Layout& layout) {
    if (permutation.layout().size() != layout.size()) {
        throw Error("the permutation has " + std::to_string(permutation.layout().size()) + " entries, and " +
                    std::to_string(layout.size()) + " are needed");
    }
    DenseVector<Index> inverse(layout, -1);
    layout.grid().run([&] {
        const Indices places(permutation.layout());
        detail::require_indices(layout, permutation.local());
        detail::scatter_unchecked<detail::Overwrite>(inverse, permutation.local(),
                                                     [&](std::size_t k) { return places[static_cast<Slot>(k)]; });
        if (const auto [place, index] = reduce<Min>(with_index(inverse)); place < 0) {
            throw Error("the vector is no permutation: it lacks " + std::to_string(index));
        }
    });
    return inverse;
}

}  // namespace semigrid
