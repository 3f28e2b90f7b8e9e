#include <semigrid/test/support/tables.hpp>

namespace semigrid::test {
namespace {

using Values = std::map<Index, double>;

Values serial_spmspv(const std::vector<Triple<double>>& entries, const Values& x) {
    Values y;
    for (const auto& [i, j, value] : entries) {
        if (!x.contains(j)) continue;
        const double term = MinMinus::multiply(value, x.at(j));
        y[i] = std::min(y.try_emplace(i, term).first->second, term);
    }
    return y;
}

template <class Keep>
Values entries_where(Values values, Keep keep) {
    std::erase_if(values, [&](const auto& entry) { return !keep(entry.first, entry.second); });
    return values;
}

TEST_CASE("SPMSPV takes a sparse mask, its complement and a transpose, and adds into a vector") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto entries = random_matrix<double>(random, size.rows, size.inner, 4 * size.entries);
        const auto a = spread(dealt(size.rows), dealt(size.inner), entries);
        const auto mirrored = transpose(a);
        for (const Index count : {Index{3}, 2 * size.inner}) {
            const Values given = random_entries<double>(random, size.inner, count, 9);
            const auto admitted = random_entries<int>(random, size.rows, size.rows / 2, 2);
            const auto x = spread(a.columns(), given);
            const auto mask = spread(a.rows(), admitted);
            const Values all = serial_spmspv(entries, given);
            const Values inside = entries_where(all, [&](Index i, double) { return admitted.contains(i); });
            CHECK(whole(spmspv<MinMinus>(a, x, mask)) == inside);
            CHECK(whole(spmspv<MinMinus>(a, x, complement(mask))) ==
                  entries_where(all, [&](Index i, double) { return !admitted.contains(i); }));
            CHECK(whole(spmspv<MinMinus>(transposed(mirrored), x, mask)) == inside);

            auto expected = random_values<double>(random, size.rows, 9);
            for (double& value : expected) value -= 8;
            auto y = spread(a.rows(), expected);
            const Values improved = entries_where(all, [&](Index i, double value) { return value < expected[i]; });
            for (const auto& [i, value] : improved) expected[i] = value;
            CHECK(whole(spmspv<MinMinus>(a, x, into(y))) == improved);
            CHECK(whole(y) == expected);

            for (const auto& [i, j, value] : entries) expected[i] += given.contains(j) ? value * given.at(j) : 0;
            spmspv<PlusTimes>(a, x, into(y));
            CHECK(whole(y) == expected);
        }
    });
}

TEST_CASE("a dense vector gives a dense product, before and after the matrix is copied by rows") {
    const Override soon(&Tuning::products_before_a_copy, 2);
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto entries = random_matrix<double>(random, size.rows, size.inner, 4 * size.entries);
        const auto given = random_values<double>(random, size.inner, 9);
        const auto admitted = random_entries<int>(random, size.rows, size.rows / 3, 2);
        const auto a = spread(dealt(size.rows), dealt(size.inner), entries);
        const auto x = spread(a.columns(), given);
        std::vector<double> expected(size.rows, Min::identity<double>());
        for (const auto& [i, j, value] : entries)
            expected[i] = std::min(expected[i], MinMinus::multiply(value, given[j]));
        Values inside;
        for (const auto& entry : admitted) inside[entry.first] = expected[entry.first];
        for (int product = 0; product < 3; ++product) {
            CHECK(whole(spmspv<MinMinus>(a, x)) == expected);
            CHECK(whole(spmspv<MinMinus>(a, x, spread(a.rows(), admitted))) == inside);
        }
        CHECK(whole(spmspv<MinMinus>(transposed(transpose(a)), x)) == expected);
    });
}

struct OneFarther : Select2ndMin {
    static Index multiply(bool /*edge*/, Index distance) { return distance + 1; }
};

struct GreatestNeighbour : Select2ndMin {
    static Index add(Index a, Index b) { return std::max(a, b); }
};

TEST_CASE("a semiring that derives from a built-in one has its own functions called") {
    const Graph path(world_grid(), 3, share_of<Edge>({{0, 1}, {1, 2}}));
    const auto ends = spread(path.vertices(), std::map<Index, Index>{{0, 5}, {2, 7}});
    const Labels<Index> none(path.vertices());
    CHECK(whole(spmspv<OneFarther>(path, ends, unset(none))) == std::map<Index, Index>{{1, 6}});
    CHECK(whole(spmspv<GreatestNeighbour>(path, ends, unset(none))) == std::map<Index, Index>{{1, 7}});
}

struct RefusesSeven : Plus {
    static double multiply(double entry, double value) {
        return value == 7 ? throw std::domain_error("7") : entry * value;
    }
};

TEST_CASE("a product is whole after an earlier one has thrown") {
    const Layout layout(Grid::of_this_rank(), 300);
    Random random(7);
    const auto entries = random_matrix<double>(random, 300, 300, 3000);
    const auto a = spread(layout, layout, entries);
    on_one_and_many_threads([&] {
        for (const Index count : {4, 600}) {
            Values given = random_entries<double>(random, 300, count, 7);
            const auto x = spread(layout, given);
            const Values expected = serial_spmspv(entries, given);
            given.rbegin()->second = 7;
            CHECK_THROWS(spmspv<RefusesSeven>(a, spread(layout, given)));
            CHECK(whole(spmspv<MinMinus>(a, x)) == expected);

            const Index last = expected.rbegin()->first;
            const auto mask =
                view([=](Index i) { return i == last ? throw std::domain_error("mask") : true; }, Indices(layout));
            CHECK_THROWS(spmspv<MinMinus>(a, x, mask));
            CHECK(whole(spmspv<MinMinus>(a, x)) == expected);
        }
    });
}

}  // namespace
}  // namespace semigrid::test
