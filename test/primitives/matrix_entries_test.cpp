#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/write_matrix.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/streams.hpp>
#include <semigrid/test/support/tables.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("select and transform of a matrix see each entry with its indices and its ends' values") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto entries = random_matrix<double>(random, size.rows, size.inner, 3 * size.entries);
        const auto of_row = random_values<int>(random, size.rows, 5);
        const auto of_column = random_values<double>(random, size.inner, 7);
        const auto a = spread(dealt(size.rows), dealt(size.inner), entries);
        const auto x = spread(a.rows(), of_row);
        const auto y = spread(a.columns(), of_column);
        const auto mixed = [](double value, Index i, Index j, int own_x, double own_y) {
            return value + static_cast<double>(10 * i - 3 * j + own_x) * own_y;
        };
        Table expected;
        for (const auto& [i, j, value] : entries) expected[{i, j}] = mixed(value, i, j, of_row[i], of_column[j]);
        CHECK(table_of(transform(a, mixed, by_row(x), by_column(y))) == expected);

        const Table all = table_of(entries);
        CHECK(table_of(select_if(a, [](double, Index i, Index j) { return i > j; })) ==
              where(all, [](Index i, Index j, double) { return i > j; }));
        CHECK(table_of(select_if(a, std::less{}, by_column(y))) ==
              where(all, [&](Index, Index j, double value) { return value < of_column[j]; }));
        for (const Index k : {0, 1, 4}) CHECK(table_of(select_greatest(a, k)) == greatest_of_each_column(all, k));
    });
}

TEST_CASE("a matrix is reduced whole, by rows and by columns, and gives its diagonal") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto entries = random_matrix<double>(random, size.rows, size.inner, 3 * size.entries);
        const auto a = spread(dealt(size.rows), dealt(size.inner), entries);
        double sum = 0;
        std::vector<double> row_sums(size.rows);
        std::vector<double> column_maxima(size.inner, Max::identity<double>());
        std::vector<Index> counts(size.inner);
        std::vector<double> on_diagonal(size.rows);
        for (const auto& [i, j, value] : entries) {
            sum += value;
            row_sums[i] += value;
            column_maxima[j] = std::max(column_maxima[j], value);
            ++counts[j];
            if (i == j) on_diagonal[i] = value;
        }
        CHECK(reduce<Plus>(a) == sum);
        CHECK(whole(reduce_rows<Plus>(a)) == row_sums);
        CHECK(whole(reduce_columns<Max>(a)) == column_maxima);
        CHECK(whole(reduce_columns<Plus>(transform(a, [](double) { return true; }))) == counts);
        CHECK(whole(diagonal(a)) == on_diagonal);
    });
}

TEST_CASE("vectors make a diagonal matrix, and one with an entry in some rows") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const auto values = random_values<double>(random, size.rows, 9);
        const auto columns = random_entries<Index>(random, size.rows, size.entries, size.columns);
        const auto y = spread(dealt(size.rows), values);
        Table on_diagonal;
        Table picked;
        for (Index i = 0; i < size.rows; ++i) on_diagonal[{i, i}] = values[i];
        for (const auto& [i, j] : columns) picked[{i, j}] = values[i];
        CHECK(table_of(diagonal_matrix(y)) == on_diagonal);
        CHECK(table_of(matrix_of_indices(spread(y.layout(), columns), dealt(size.columns), y)) == picked);
    });
    const Layout three(world_grid(), 3);
    CHECK_THROWS_AS(matrix_of_indices(SparseVector<Index>(three, 1, 3), three), Error);
}

TEST_CASE("a matrix that is written reads back the same") {
    const Scratch scratch;
    Random random(5);
    const auto entries = random_matrix<double>(random, 700, 900, 2000);
    const Layout rows(square_grid(), 700, Distribution::dealt);
    const auto a = spread(rows, Layout(square_grid(), 900), entries);
    for (const char* name : {"a.mtx", "a.petsc", "a.npz"}) {
        CAPTURE(name);
        write_matrix(a, scratch.path(name));
        Table read;
        for (const auto& [at, value] : whole(*open_matrix(world(), scratch.path(name)))) read[at] = value.real();
        CHECK(read == table_of(entries));
    }
}

TEST_CASE("writing a copy's values leaves the original alone, and its own products follow them") {
    const Layout layout(world_grid(), 40);
    Random random(6);
    const auto entries = random_matrix<double>(random, 40, 40, 300);
    const Matrix<double> original = spread(layout, layout, entries);
    const DenseVector<double> ones(layout, 1);
    const double sum = reduce<Plus>(original);
    const Override copies_at_once(&Tuning::products_before_a_copy, 0);
    CHECK(reduce<Plus>(spmspv<PlusTimes>(original, ones)) == sum);

    Matrix<double> copy = original;
    const std::span<double> values = copy.local_values();
    const Matrix<double> earlier = copy;
    for (const double factor : {2, 4}) {
        for (double& value : values) value *= 2;
        CHECK(reduce<Plus>(spmspv<PlusTimes>(copy, ones)) == factor * sum);
        CHECK(reduce<Plus>(spmspv<PlusTimes>(transposed(copy), SparseVector(ones))) == factor * sum);
    }
    CHECK(table_of(original) == table_of(entries));
    CHECK(table_of(earlier) == table_of(entries));
}

}  // namespace
}  // namespace semigrid::test
