#include <semigrid/primitives/detail/storage/halo.hpp>

#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid::detail {
namespace {

/// Rows ascend, so those outside [begin, end) lie at a column's two ends.
template <class Visit>
void for_each_row_outside(const Pattern& pattern, Slot first_column, Slot end_column, Index begin, Index end,
                          Visit visit) {
    for (Slot column = first_column; pattern.entries > 0 && column < end_column; ++column) {
        const Slot* from = pattern.rows + pattern.starts[column];
        const Slot* to = pattern.rows + pattern.starts[column + 1];
        for (; from < to && *from < begin; ++from) visit(*from);
        for (; from < to && to[-1] >= end; --to) visit(to[-1]);
    }
}

}  // namespace

void TouchedRanks::add(const Pattern& pattern, Slot first_column, Slot end_column) {
    const int me = rows_->grid().rank();
    Index known_begin = 0;  // the rows of the rank that was touched last
    Index known_end = 0;
    const auto touch = [&](Slot row) {
        if (row >= known_begin && row < known_end) return;
        const int owner = rows_->locate(row).rank;
        is_touched_[owner] = 1;
        known_begin = rows_->begin_of_piece(owner);
        known_end = rows_->begin_of_piece(owner + 1);
    };
    for_each_row_outside(pattern, first_column, end_column, rows_->begin_of_piece(me), rows_->begin_of_piece(me + 1),
                         touch);
}

void TouchedRanks::add(const TouchedRanks& more) {
    std::ranges::transform(is_touched_, more.is_touched_, is_touched_.begin(), std::logical_or{});
}

std::vector<int> TouchedRanks::list() const {
    std::vector<int> ranks;
    for (int rank = 0; rank < std::ssize(is_touched_); ++rank) {
        if (is_touched_[rank] != 0) ranks.push_back(rank);
    }
    return ranks;
}

Halo::Halo(const Layout& rows, const Pattern& pattern, std::vector<int> targets)
    : comm_(rows.grid().members()),
      pattern_(pattern),
      first_(static_cast<Slot>(rows.begin_of_piece(comm_.rank()))),
      count_(static_cast<Slot>(rows.local_size())),
      targets_(std::move(targets)) {
    for (const int target : targets_) target_firsts_.push_back(static_cast<Slot>(rows.begin_of_piece(target)));
    const auto calls = pack(
        targets_.size(), comm_.size(), [&](std::size_t k) { return targets_[k]; },
        [&](std::size_t) { return comm_.rank(); });
    for (const int source : exchange(comm_, calls).items) sources_.push_back(source);
    const auto most_partners = comm_.all_reduce<Max>(std::max(std::ssize(targets_), std::ssize(sources_)));
    headers_ = most_partners < many_sources ? Headers::with_short_arrays : Headers::alone;
}

const Halo::Ghosts& Halo::ghosts() const {
    if (ghosts_) return *ghosts_;
    Bitmap seen(static_cast<std::size_t>(pattern_.row_count));
    Buffer<Slot> distinct;
    for_each_row_outside(pattern_, 0, pattern_.column_count, first_, first_ + count_, [&](Slot row) {
        if (seen.claim(row)) distinct.push_back(row);
    });
    sort_by_lead(distinct);
    Parcels<Slot> rows = pack(
        distinct.size(), static_cast<int>(targets_.size()), [&](std::size_t k) { return target_of(distinct[k]); },
        [&](std::size_t k) { return distinct[k]; });
    Parcels<Slot> own_slots = to_owners(rows);
    for (Slot& slot : own_slots.items) slot -= first_;
    return ghosts_.emplace(Ghosts{std::move(rows), std::move(own_slots)});
}

void look_for_halo(const Layout& rows, const Pattern& pattern, Workspace& workspace) {
    const int me = rows.grid().rank();
    workspace.halo.emplace();
    if (!few_leave<Slot>(rows.grid().members(), {pattern.rows, static_cast<std::size_t>(pattern.entries)},
                         rows.begin_of_piece(me), rows.begin_of_piece(me + 1)))
        return;
    TouchedRanks touched(rows);
    touched.add(pattern, 0, pattern.column_count);
    workspace.halo = std::make_shared<const Halo>(rows, pattern, touched.list());
}

}  // namespace semigrid::detail
