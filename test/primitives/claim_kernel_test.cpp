#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/detail/spmspv/row_batches.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

using RowsAndParents = std::vector<std::pair<Slot, Slot>>;

/// Columns of every length around a vector's and a batch's, among many of about `usual_length`. The last are short, and
/// the arrays have no spare room, so that a sanitizer sees a read past them.
struct BlockOfAllLengths {
    static constexpr Slot row_count = 700;
    std::vector<Slot> starts{0};
    std::vector<Slot> rows;

    BlockOfAllLengths(Random& random, Index usual_length) {
        constexpr auto full = static_cast<Index>(detail::RowBatch::full);
        const std::vector<Index> all_rows = random.permutation(row_count);
        const auto add_column = [&](Index length) {
            const auto first = all_rows.begin() + random.below(row_count - length + 1);
            rows.insert(rows.end(), first, first + length);
            std::sort(rows.end() - length, rows.end());
            starts.push_back(static_cast<Slot>(rows.size()));
        };
        for (const Index length : {full - 1, full, full + 1, full + 8, 2 * full + 3}) add_column(length);
        for (Index length = 0; length <= 41; ++length) add_column(length);
        for (int column = 0; column < 3000; ++column) add_column(random.below(2 * usual_length + 1));
        for (const Index length : {3, 1, 0, 2, 0}) add_column(length);
        rows.shrink_to_fit();
    }

    detail::Pattern pattern() const {
        return {starts.data(), rows.data(), row_count, static_cast<Slot>(starts.size() - 1), starts.back()};
    }
};

RowsAndParents pairs_of(const detail::Claims& claims) {
    RowsAndParents pairs;
    for (std::size_t k = 0; k < claims.rows.size(); ++k) pairs.emplace_back(claims.rows[k], claims.parents[k]);
    return pairs;
}

void check_batches(const detail::Pattern& pattern, std::span<const Slot> columns) {
    RowsAndParents expected;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        for (const Slot row : pattern.column(columns[k])) expected.emplace_back(row, static_cast<Slot>(k));
    }
    RowsAndParents found;
    const auto keep = [&](const detail::RowBatch& batch, std::size_t count) {
        for (std::size_t k = 0; k < count; ++k) found.emplace_back(batch.rows[k], batch.parents[k]);
    };
    CHECK(detail::for_each_row_batch(pattern, columns, 0, columns.size(), keep) == std::ssize(expected));
    CHECK((found == expected));
}

void check_push(const detail::Pattern& pattern, std::span<const Slot> frontier) {
    detail::KernelMask mask(BlockOfAllLengths::row_count);
    std::vector<Slot> log;
    std::vector<bool> taken(BlockOfAllLengths::row_count);
    for (Slot row = 0; row < pattern.row_count; row += 3) {
        mask.bits.set(row);
        log.push_back(row);
        taken[row] = true;
    }
    RowsAndParents expected;
    for (std::size_t k = 0; k < frontier.size(); ++k) {
        for (const Slot row : pattern.column(frontier[k])) {
            if (!taken[row]) expected.emplace_back(row, static_cast<Slot>(k));
            taken[row] = true;
        }
    }
    detail::Workspace workspace;
    CHECK(pairs_of(detail::push_claims(pattern, frontier, {mask, log}, workspace)) == expected);
}

void check_pull(const detail::Pattern& pattern, Random& random) {
    constexpr Slot first = 2;
    Buffer<Slot> value_of_row(BlockOfAllLengths::row_count, detail::no_parent);
    detail::Bitmap in_frontier(value_of_row.size());
    for (Slot row = 0; row < pattern.row_count; row += 4) {
        value_of_row[row] = static_cast<Slot>(random.below(detail::no_parent));
        in_frontier.set(row);
    }
    const Slot count = pattern.column_count - first;
    detail::Bitmap taken(count);
    RowsAndParents least_parents;
    RowsAndParents any_parents;
    for (Slot k = 0; k < count; ++k) {
        Slot least = detail::no_parent;
        for (const Slot row : pattern.column(first + k)) least = std::min(least, value_of_row[row]);
        if (k % 5 == 4) {
            taken.set(k);
        } else if (least != detail::no_parent) {
            least_parents.emplace_back(k, least);
            any_parents.emplace_back(k, 0);
        }
    }
    const detail::ClearColumns columns{first, static_cast<std::size_t>(count), taken};
    CHECK((pairs_of(detail::pull_claims(pattern, columns, value_of_row)) == least_parents));
    CHECK((pairs_of(detail::pull_claims(pattern, columns, in_frontier)) == any_parents));
}

}  // namespace

TEST_CASE("the claim kernels equal plain loops, on columns of any length") {
    const Override vectors(&Tuning::widest_vector_bits, GENERATE(512, 256, 0));
    const Index usual_length = GENERATE(1, 3, 8, 20);
    CAPTURE(tuning().widest_vector_bits, usual_length);
    Random random(usual_length);
    const BlockOfAllLengths block(random, usual_length);
    const detail::Pattern pattern = block.pattern();
    const std::vector<Index> order = random.permutation(pattern.column_count);
    const std::vector<Slot> columns(order.begin(), order.end());
    check_batches(pattern, columns);
    on_one_and_many_threads([&] {
        for (const std::size_t count : {1, 60, 1000}) check_push(pattern, std::span(columns).first(count));
        check_pull(pattern, random);
    });
}

}  // namespace semigrid::test
