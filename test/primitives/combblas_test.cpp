#include <semigrid/algorithms/visualization/combblas_adapter.hpp>
#include <semigrid/primitives/combblas.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// Defined in another source file that includes the same headers.
Index entries_by_combblas(const Matrix<double>& matrix);

namespace {

TEMPLATE_TEST_CASE("SPMSPV equals CombBLAS's SpMV followed by its Select", "", Select2ndMin, PlusTimes, MinPlus, MinMax,
                   OrAnd) {
    const Index seed = GENERATE(1, 2, 3);
    square_grid().run([&] {
        Random random(seed);
        const Layout rows(square_grid(), 700 + seed, Distribution::dealt);
        const Layout columns(square_grid(), 900, Distribution::dealt);
        const auto matrix = spread(rows, columns, random_matrix<double>(random, rows.size(), columns.size(), 5000));
        const auto x = spread(columns, random_entries<double>(random, columns.size(), 100 * seed, 7));
        const auto masked = spread(rows, random_entries<Index>(random, rows.size(), 300, 5));
        Labels<Index> labels(rows);
        set(labels, masked);
        DenseVector<Index> dense_labels(rows, -1);
        set(dense_labels, masked);

        CombBlasSparseVector<double> theirs(square_grid().combblas(), rows.size());
        combblas::SpMV<CombBlasSemiring<TestType, double>>(to_combblas(matrix), to_combblas(x), theirs, false);
        theirs.Select(to_combblas(dense_labels), [](Index label) { return label == -1; });
        const auto ours = transform(spmspv<TestType>(matrix, x, unset(labels)),
                                    [](auto value) { return static_cast<double>(value); });
        CHECK(ours.size() > 100);
        CHECK(whole(ours) == whole(from_combblas(theirs)));
    });
}

TEST_CASE("a semiring also serves CombBLAS's product with a dense vector, which reduces through MPI") {
    square_grid().run([] {
        Random random(4);
        const Layout layout(square_grid(), 300);
        const auto matrix = spread(layout, layout, random_matrix<double>(random, 300, 300, 500));
        const auto x = spread(layout, random_values<double>(random, 300, 50));
        DenseVector<double> ours(layout, Min::identity<double>());
        set(ours, spmspv<MinPlus>(matrix, SparseVector(x)));
        const auto theirs = combblas::SpMV<CombBlasSemiring<MinPlus, double>>(to_combblas(matrix), to_combblas(x));
        CHECK(whole(ours) == whole(from_combblas(theirs)));
    });
}

TEST_CASE("the primitives take and give CombBLAS's objects") {
    square_grid().run([] {
        const auto& grid = square_grid().combblas();
        // The weighted cycle 0 -> 1 -> ... -> 19 -> 0, made by CombBLAS alone.
        CombBlasVector<Index> from(grid);
        from.iota(20, 0);
        CombBlasVector<Index> to = from;
        to.Apply([](Index k) { return (k + 1) % 20; });
        const CombBlasDcscMatrix<double> matrix(20, 20, to, from, CombBlasVector<double>(grid, 20, 3.0));
        CombBlasSparseVector<double> x(grid, Index{20});
        x.SetElement(19, 2);
        x.SetElement(4, 1);

        const CombBlasSparseVector<double> y = spmspv<PlusTimes>(matrix, x);
        CHECK(whole(from_combblas(y)) == std::map<Index, double>{{0, 6}, {5, 3}});
        CHECK(from_all_ranks(ind(y), square_grid().team()) == std::vector<Index>{0, 5});
        CHECK(select(y, from, [](Index k) { return k > 0; }).getnnz() == 1);
        CHECK(reduce<Plus>(y, to) == 7);
        CHECK(whole(from_combblas(sortperm(y, from))) == std::map<Index, Index>{{0, 1}, {5, 0}});
        CombBlasVector<double> dense(grid, 20, 1.0);
        set(dense, y);
        CHECK(dense.Reduce(std::plus<double>(), 0.0) == 27);  // NOLINT(modernize-use-transparent-functors)

        const Matrix<double> ours = from_combblas(matrix);
        CHECK(to_combblas(ours) == matrix);
        CHECK(Graph(ours).entries() == 40);
        CHECK(storage_of(from_combblas(ours.combblas())).values == storage_of(ours).values);
        CHECK(entries_by_combblas(ours) == 20);

        std::vector<float> blocks(4);
        acquire(matrix, {2, 2}, VisualFunction("abs")).for_each_local([&](Index k, Index l, float mean) {
            blocks[2 * k + l] = mean;
        });
        if (world().rank() == 0) CHECK(blocks == std::vector{0.27F, 0.03F, 0.03F, 0.27F});
    });
}

TEST_CASE("a matrix on a rectangular grid reaches CombBLAS through the square one") {
    Random random(3);
    const auto entries = random_matrix<double>(random, 300, 200, 2000);
    const Layout columns(world_grid(), 200, Distribution::dealt);
    const auto matrix = spread(Layout(world_grid(), 300, Distribution::dealt), columns, entries);
    if (!world_grid().is_square()) {
        CHECK_THROWS_WITH(to_combblas(matrix), ContainsSubstring("CombBLAS needs a square grid"));
        CHECK_THROWS_WITH(matrix.combblas(), ContainsSubstring("CombBLAS needs a square grid"));
    }
    const auto values = random_values<double>(random, 200, 5);
    std::vector<double> expected(300);
    for (const auto& entry : entries) expected[entry.row] += entry.value * values[entry.column];
    const auto moved = redistribute(matrix, Layout(square_grid(), 300), Layout(square_grid(), 200));
    const auto x = redistribute(spread(columns, values), moved.columns());
    square_grid().run([&] {
        using Ring = combblas::PlusTimesSRing<double, double>;
        CHECK(whole(from_combblas(combblas::SpMV<Ring>(to_combblas(moved), to_combblas(x)))) == expected);
    });
}

}  // namespace
}  // namespace semigrid::test
