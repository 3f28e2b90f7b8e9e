#include <semigrid/primitives/matrix_algebra.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

using Table = std::map<std::pair<Index, Index>, double>;

Table table_of(const std::vector<Triple<double>>& entries) {
    Table table;
    for (const auto& [row, column, value] : entries) table[{row, column}] = value;
    CHECK(table.size() == entries.size());
    return table;
}

/// It also checks, by a product, that the blocks are in the form that the kernels need.
Table table_of(const Matrix<double>& matrix) {
    std::vector<Triple<double>> mine;
    matrix.for_each_local_entry([&](Index row, Index column, double value) { mine.push_back({row, column, value}); });
    Table table = table_of(from_all_ranks(mine));
    std::map<Index, double> sums;
    for (const auto& [position, value] : table) sums[position.first] += value;
    CHECK(whole(spmspv<PlusTimes>(matrix, SparseVector(DenseVector<double>(matrix.columns(), 1)))) == sums);
    return table;
}

/// Its operands do not commute.
struct MinMinus : Min {
    static double multiply(double a, double b) { return a - 2 * b; }
};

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

struct Operands {
    Index rows;
    Index inner;
    Index columns;
    Index entries;
};

/// Smaller than the grid, empty, with empty blocks, and large enough to be dealt.
constexpr std::array<Operands, 7> operand_sizes{
    {{0, 0, 0, 0}, {1, 1, 1, 1}, {3, 0, 2, 0}, {2, 5, 1, 6}, {20, 31, 17, 0}, {23, 19, 40, 9}, {700, 650, 800, 900}}};

/// On the program's grid, and on the square, which may leave ranks idle.
template <class Check>
void for_each_size_and_grid(Check check) {
    for (const Operands& size : operand_sizes) {
        CAPTURE(size.rows, size.inner, size.columns);
        Random random(size.rows);
        const auto dealt_on = [](const Grid& grid) {
            return [&grid](Index length) { return Layout(grid, length, Distribution::dealt); };
        };
        check(size, random, dealt_on(world_grid()));
        if (!world_grid().is_square()) check(size, random, dealt_on(square_grid()));
    }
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
        const Matrix<double> transposed = transpose(left);
        CHECK(table_of(transposed) == mirrored);
        CHECK((transposed.rows() == left.columns() && transposed.columns() == left.rows()));
    });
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

/// It cannot be made from a number, as CombBLAS would have it.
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

TEST_CASE("what CombBLAS would abort on, or overflow, is refused on all ranks") {
    const Grid& grid = square_grid();
    const auto empty = [&](Index rows, Index columns) {
        return spread<double>(Layout(grid, rows), Layout(grid, columns), {});
    };
    CHECK_THROWS_WITH(multiply<MinMinus>(empty(2, 3), empty(2, 3)), Catch::Contains("2 x 3 matrix cannot multiply"));
    CHECK_THROWS_WITH(elementwise_sum(empty(2, 3), empty(3, 2)), Catch::Contains("element by element"));
    const DenseVector<Index> twos(Layout(grid, 5), 2);
    CHECK_THROWS_WITH(submatrix(empty(2, 3), twos, twos), Catch::Contains("index 2 is outside"));

    const Index wide = (Index{1} << 24) * grid.rows();
    CHECK_THROWS_WITH(multiply<MinMinus>(empty(1, wide), empty(wide, 1)), Catch::Contains("multiplies at most"));

    const Layout length(grid, Index{50000} * grid.rows());
    MatrixBuilder<double> builder(length, Layout(grid, 1));
    for (Slot slot = 0; slot < static_cast<Slot>(length.local_size()); ++slot) builder.add(length.index(slot), 0, 1);
    const Matrix<double> column = builder.finish();
    CHECK_THROWS_WITH(multiply<MinMinus>(column, transpose(column)), Catch::Contains("fewer than 2^31"));
}

}  // namespace
}  // namespace semigrid::test
