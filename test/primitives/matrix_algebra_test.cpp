#include <semigrid/primitives/matrix_algebra.hpp>
#include <semigrid/test/support/tables.hpp>

namespace semigrid::test {
namespace {

Table serial_product(const Table& a, const Table& b) {
    Table product;
    for (const auto& [left, x] : a) {
        for (auto right = b.lower_bound({left.second, 0}); right != b.lower_bound({left.second + 1, 0}); ++right) {
            const double term = MinMinus::multiply(x, right->second);
            double& least = product.try_emplace({left.first, right->first.second}, term).first->second;
            least = std::min(least, term);
        }
    }
    return product;
}

TEST_CASE("the product of two matrices, and a transpose, equal the serial ones") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto a = random_matrix<double>(random, size.rows, size.inner, size.entries);
        const auto b = random_matrix<double>(random, size.inner, size.columns, size.entries);
        const auto left = spread(dealt(size.rows), dealt(size.inner), a);
        const auto right = spread(Layout(world_grid(), size.inner), Layout(world_grid(), size.columns), b);
        const Matrix<double> product = multiply<MinMinus>(left, right);
        CHECK(table_of(product) == serial_product(table_of(a), table_of(b)));
        CHECK((product.rows() == left.rows() && product.columns().size() == size.columns));

        Table mirrored;
        for (const auto& [row, column, value] : a) mirrored[{column, row}] = value;
        const Matrix<double> turned = transpose(left);
        CHECK(table_of(turned) == mirrored);
        CHECK((turned.rows() == left.columns() && turned.columns() == left.rows()));
    });
}

TEST_CASE("masked, pruned and transposed products equal the serial ones, in one stage and in many") {
    const Override stages(&Tuning::product_stage_bytes, GENERATE(256e6, 600.0));
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto a = random_matrix<double>(random, size.rows, size.inner, 3 * size.entries);
        const auto b = random_matrix<double>(random, size.inner, size.columns, size.entries);
        const Table all = serial_product(table_of(a), table_of(b));
        auto admitted = random_matrix<double>(random, size.rows, size.columns, size.entries);
        Table in_mask = table_of(admitted);
        for (const auto& [at, value] : all) {
            if (random.below(3) == 0 && in_mask.emplace(at, 0).second) admitted.push_back({at.first, at.second, 0});
        }
        const auto left = spread(dealt(size.rows), dealt(size.inner), a);
        const auto right = spread(dealt(size.inner), dealt(size.columns), b);
        const auto mask = spread(Layout(world_grid(), size.rows), Layout(world_grid(), size.columns), admitted);
        const Table inside = where(all, [&](Index i, Index j, double) { return in_mask.contains({i, j}); });
        const Table outside = where(all, [&](Index i, Index j, double) { return !in_mask.contains({i, j}); });
        CHECK(table_of(multiply<MinMinus>(left, right, mask)) == inside);
        CHECK(table_of(multiply<MinMinus>(left, right, complement(mask))) == outside);

        const Matrix<double> mirrored = transpose(left);
        CHECK(table_of(multiply<MinMinus>(transposed(mirrored), right)) == all);
        CHECK(table_of(multiply<MinMinus>(transposed(mirrored), right, mask)) == inside);

        const auto is_large = [](double value) { return value > -9; };
        const auto only_large = [&](Index, Index, double value) { return is_large(value); };
        CHECK(table_of(multiply<MinMinus>(left, right, prune(is_large, 3))) ==
              greatest_of_each_column(where(all, only_large), 3));
        CHECK(table_of(multiply<MinMinus>(transposed(mirrored), right, mask, prune(is_large))) ==
              where(inside, only_large));
    });
}

TEST_CASE("a mask saves the work and the memory of what it refuses") {
    std::vector<Edge> edges{{1, 2}};  // one triangle, beside a hub whose neighbours make 2.5 billion pairs
    for (Index leaf = 1; leaf <= 50000; ++leaf) edges.push_back({0, leaf});
    const Graph star(world_grid(), 50001, share_of(edges));
    CHECK(reduce<Plus>(multiply<PlusOne>(star, star, star)) == 6);
    CHECK(reduce<Plus>(multiply<PlusOne>(transposed(star), star, star)) == 6);
}

TEST_CASE("a submatrix with repeated indices equals the serial one") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto a = random_matrix<double>(random, size.rows, size.inner, 3 * size.entries);
        const auto rows = random_values<Index>(random, size.rows == 0 ? 0 : size.columns / 8 + 2, size.rows);
        const auto columns = random_values<Index>(random, size.inner / 2, size.inner);
        std::multimap<Index, Index> places;
        for (Index k = 0; k < std::ssize(columns); ++k) places.emplace(columns[k], k);
        Table expected;
        for (const auto& [row, column, value] : a) {
            for (auto [place, end] = places.equal_range(column); place != end; ++place) {
                for (Index k = 0; k < std::ssize(rows); ++k) {
                    if (rows[k] == row) expected[{k, place->second}] = value;
                }
            }
        }
        CHECK(table_of(submatrix(spread(dealt(size.rows), dealt(size.inner), a), spread(dealt(std::ssize(rows)), rows),
                                 spread(dealt(std::ssize(columns)), columns))) == expected);
    });
}

TEST_CASE("the element-wise product and sum equal the serial ones") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto a = random_matrix<double>(random, size.rows, size.inner, size.entries);
        auto b = random_matrix<double>(random, size.rows, size.inner, size.entries / 2);
        Table sum = table_of(b);
        for (std::size_t k = 0; k < a.size(); k += 4) {
            if (sum.emplace(std::pair(a[k].row, a[k].column), 11).second) b.push_back({a[k].row, a[k].column, 11});
        }
        Table product;
        for (const auto& [position, value] : table_of(a)) {
            if (sum.contains(position)) product[position] = MinMinus::multiply(value, sum[position]);
            sum[position] += value;
        }
        const auto left = spread(dealt(size.rows), dealt(size.inner), a);
        const auto right = spread(Layout(world_grid(), size.rows), Layout(world_grid(), size.inner), b);
        CHECK(table_of(elementwise_product<MinMinus>(left, right)) == product);
        CHECK(table_of(elementwise_sum(left, right)) == sum);
    });
}

/// It cannot be made from a number.
struct Route {
    double length;
    Index ways;
};

struct ShortestWays {
    static Route multiply(double a, double b) { return {a + b, 1}; }
    static Route add(Route a, Route b) {
        if (a.length == b.length) return {a.length, a.ways + b.ways};
        return a.length < b.length ? a : b;
    }
};

TEST_CASE("a product may have a user's type of value, and runs on threads") {
    const Layout layout(world_grid(), 30);
    std::vector<Triple<double>> steps;
    for (Index via = 1; via < 29; ++via) {
        steps.push_back({0, via, via % 4 == 0 ? 1.0 : 2.0});
        steps.push_back({via, 29, 5});
    }
    const auto matrix = spread(layout, layout, steps);
    on_one_and_many_threads([&] {
        std::vector<Triple<Route>> mine;
        multiply<ShortestWays>(matrix, matrix).for_each_local_entry([&](Index row, Index column, Route route) {
            mine.push_back({row, column, route});
        });
        const auto all = from_all_ranks(mine);
        REQUIRE(all.size() == 1);
        CHECK((all[0].row == 0 && all[0].column == 29 && all[0].value.length == 6 && all[0].value.ways == 7));
    });
}

TEST_CASE("operands that do not match, and a product that cannot fit, are refused on all ranks") {
    const Grid& grid = square_grid();
    const auto empty = [&](Index rows, Index columns) {
        return spread<double>(Layout(grid, rows), Layout(grid, columns), {});
    };
    CHECK_THROWS_WITH(multiply<MinMinus>(empty(2, 3), empty(2, 3)), ContainsSubstring("2 x 3 matrix cannot multiply"));
    CHECK_THROWS_WITH(elementwise_sum(empty(2, 3), empty(3, 2)), ContainsSubstring("element by element"));
    const DenseVector<Index> twos(Layout(grid, 5), 2);
    CHECK_THROWS_WITH(submatrix(empty(2, 3), twos, twos), ContainsSubstring("index 2 is outside"));

    const Layout length(grid, Index{50000} * grid.rows());
    MatrixBuilder<double> builder(length, Layout(grid, 1));
    for (Slot slot = 0; slot < static_cast<Slot>(length.local_size()); ++slot) builder.add(length.index(slot), 0, 1);
    const Matrix<double> column = builder.finish();
    CHECK_THROWS_WITH(multiply<MinMinus>(column, transpose(column)), ContainsSubstring("would hold more than"));
}

}  // namespace
}  // namespace semigrid::test
