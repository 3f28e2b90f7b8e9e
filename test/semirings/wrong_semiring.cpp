// With WRONG defined this must fail to compile, with a message that names what is missing.
#include <semigrid/primitives/spmspv.hpp>

struct MaxTimes {
    static double multiply(double a, double x) { return a * x; }
#ifndef WRONG
    static double add(double a, double b) { return a < b ? b : a; }
#endif
};

auto step(const semigrid::Matrix<double>& matrix, const semigrid::SparseVector<double>& x) {
    return semigrid::spmspv<MaxTimes>(matrix, x);
}
