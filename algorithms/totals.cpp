#include <semigrid/algorithms/totals.hpp>

#include <semigrid/primitives/sorted_entries.hpp>
#include <semigrid/semirings/exact_sum.hpp>

namespace semigrid {

Totals totals(EntrySource& source) {
    const bool mirrored = source.shape().symmetry != Symmetry::general;
    Index entries = 0;
    ExactSum sum;
    std::visit(
        [&](const auto& triples) {
            for (const auto& triple : triples) {
                const double magnitude = std::abs(triple.value * 1.0);
                const int copies = mirrored && triple.row != triple.column ? 2 : 1;
                for (int k = 0; k < copies; ++k) sum.add_magnitude(magnitude);
                entries += copies;
            }
        },
        sorted_entries(source));
    return {source.communicator().all_reduce<Plus>(entries), source.communicator().all_reduce<Plus>(sum).value()};
}

}  // namespace semigrid
