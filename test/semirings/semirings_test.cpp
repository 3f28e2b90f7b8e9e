#include <algorithm>
#include <random>

#include <semigrid/semirings/exact_sum.hpp>
#include <semigrid/semirings/semirings.hpp>
#include <semigrid/test/support/catch.hpp>

namespace semigrid {
namespace {

struct NoAdd {
    static int multiply(int a, int x) { return a * x; }
};

static_assert(Semiring<Select2ndMin, bool, long> && Semiring<PlusTimes, double, double> &&
              Semiring<MinPlus, int, int> && Semiring<MinMax, float, double> && Semiring<OrAnd, double, bool>);
static_assert(!Semiring<NoAdd, int, int> && !Semiring<Min, int, int>);
static_assert(Monoid<Min, int> && Monoid<Or, bool> && !Monoid<NoAdd, int>);
static_assert(KeepsLeastOperand<Select2ndMin> && !KeepsLeastOperand<MinPlus>);

TEST_CASE("the semirings compute what their names say") {
    CHECK(Select2ndMin::add(Select2ndMin::multiply(true, 7), Select2ndMin::multiply(true, 4)) == 4);
    CHECK(PlusTimes::add(PlusTimes::multiply(2, 3.5), PlusTimes::multiply(true, 4.0)) == 11);
    CHECK(MinPlus::add(MinPlus::multiply(2, 3), MinPlus::multiply(1, 5)) == 5);
    CHECK(MinMax::add(MinMax::multiply(2, 9), MinMax::multiply(7, 5)) == 7);
    CHECK(OrAnd::add(OrAnd::multiply(0.0, true), OrAnd::multiply(2.0, true)));
    CHECK_FALSE(OrAnd::add(OrAnd::multiply(0.0, true), OrAnd::multiply(2.0, false)));
}

TEST_CASE("identities leave even the extreme values alone") {
    const double infinity = std::numeric_limits<double>::infinity();
    CHECK(Min::add(Min::identity<double>(), infinity) == infinity);
    CHECK(Max::add(Max::identity<double>(), -infinity) == -infinity);
    CHECK(Max::add(Max::identity<int>(), INT32_MIN) == INT32_MIN);
}

TEST_CASE("an elementwise monoid works on each element by itself") {
    using Three = std::array<int, 3>;
    static_assert(Monoid<Elementwise<Min>, Three> && Monoid<Elementwise<Or>, std::array<bool, 2>>);
    CHECK(Elementwise<Min>::add(Three{1, 5, -2}, Three{3, 4, 0}) == Three{1, 4, -2});
    CHECK(Elementwise<Max>::add(identity_of<Elementwise<Max>, Three>(), Three{-7, 0, 7}) == Three{-7, 0, 7});
}

TEST_CASE("an exact sum loses nothing, in any order and any grouping") {
    std::vector<double> terms(4096, -1);
    terms.push_back(0x1p60);
    std::mt19937 random(1);
    for (int trial = 0; trial < 5; ++trial) {
        std::shuffle(terms.begin(), terms.end(), random);
        std::array<ExactSum, 2> halves;
        for (const double term : terms) halves.at(random() % 2).add_magnitude(term);
        CHECK((halves[0] + halves[1]).value() == 0x1p60 + 4096);
    }
    for (const double term : {5e-324, 0.1, 1e308, 0.0}) {
        ExactSum sum;
        sum.add_magnitude(term);
        CHECK(sum.value() == term);
    }
}

}  // namespace
}  // namespace semigrid
