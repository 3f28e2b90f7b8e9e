#include <semigrid/primitives/indexing.hpp>

#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>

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

void shortcut(DenseVector<Index>& parent) {
    const Layout& layout = parent.layout();
    const detail::CallScope call(Primitive::other, layout.local_size(), layout.grid().team().size() > 1);
    const auto refuse = [](Index index) {
        throw LocalError("shortcut: the parent of " + std::to_string(index) + " must be from 0 to that");
    };
    // A parent comes first, so within a rank one pass in order finds each parent at its end already.
    agree(layout.grid().team(), [&] {
        const std::span<Index> of = parent.local();
        if (layout.is_undivided()) {
            for (std::size_t k = 0; k < of.size(); ++k) {
                if (static_cast<std::size_t>(of[k]) > k) refuse(static_cast<Index>(k));
                of[k] = of[of[k]];
            }
            return;
        }
        for (Slot slot = 0; slot < std::ssize(of); ++slot) {
            if (of[slot] < 0 || of[slot] > layout.index(slot)) refuse(layout.index(slot));
            if (const Location at = layout.locate(of[slot]); at.rank == layout.grid().rank()) of[slot] = of[at.slot];
        }
    });
    if (layout.is_undivided()) return;
    for (auto moving = select_if(parent, std::not_equal_to{}, Indices(layout)); !moving.empty(); set(parent, moving))
        moving = select_if(gather(parent, moving), std::not_equal_to{}, parent);
}

}  // namespace semigrid
