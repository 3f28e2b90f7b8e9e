#include <semigrid/algorithms/ordering/detail/refinement.hpp>

#include <algorithm>

#include <semigrid/algorithms/ordering/detail/widths.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {
namespace {

/// (select2nd, hull): the interval that a vertex's neighbours span.
struct Select2ndHull {
    struct Interval {
        Index low;
        Index high;
    };
    static Interval multiply(bool /*edge*/, Index x) { return {x, x}; }
    static Interval add(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }
};

}  // namespace

Candidate Refiner::measure(const SparseVector<Index>& order) {
    set(label_, order);
    const auto reach_from = [](Select2ndHull::Interval span, Index label) {
        return Reach{label, std::max<Index>(label - span.low, 0), std::max<Index>(span.high - label, 0)};
    };
    auto reach = transform(spmspv<Select2ndHull>(graph_, order), reach_from, label_);
    const Envelope envelope = reduce<Widths>(transform(reach, [](const Reach& r) { return Widths::of_row(r.ahead); }));
    return {std::move(reach), envelope};
}

SparseVector<Index> Refiner::shorten_long_edges(const Candidate& candidate, Index first) {
    // In twentieths of a label: half of whatever an edge has beyond seven tenths of the bandwidth.
    const auto pull = [&](Index length) { return std::max<Index>(10 * length - 7 * candidate.envelope.bandwidth, 0); };
    const auto target = [&](const Reach& r) { return 20 * r.label + pull(r.ahead) - pull(r.back); };
    set(label_, candidate.order());
    return sortperm(transform(candidate.reach, target), label_, first);
}

SparseVector<Index> Refiner::tighten_front(const Candidate& candidate, Index first) {
    set(label_, candidate.order());
    const auto entry = sortperm(transform(candidate.reach, [](const Reach& r) { return r.label + r.ahead; }), label_);
    set(entry_, entry);
    const auto exit = transform(
        spmspv<Select2ndMin>(graph_, entry), [](Index a, Index b) { return std::min(a, b); }, entry_);
    return sortperm(exit, label_, first);
}

}  // namespace semigrid::detail
