// usage: square MATRIX [combblas]
// Prints the seconds that A times A takes, and the sum of its entries, as JSON. With `combblas`, that library's own
// product is timed, which needs a square number of ranks.
#include <fmt/format.h>

#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/primitives/combblas.hpp>

#include <semigrid/bench/mpi_program.hpp>

namespace {

using namespace semigrid;

template <class Multiply, class SumOf>
void time_product(const Communicator& world, Multiply multiply, SumOf sum_of) {
    world.barrier();
    const double started = wall_seconds();
    auto product = multiply();
    const double seconds = world.all_reduce<Max>(wall_seconds() - started);
    const double sum = sum_of(product);
    if (world.rank() == 0) fmt::print(R"({{"seconds": {{"product": {}}}, "sum": {}}}{})", seconds, sum, '\n');
}

void time_square(const Communicator& world, const std::string& path, bool by_combblas) {
    const auto magnitude = [](const Entry& a) { return Triple<double>{a.row, a.column, std::abs(a.real)}; };
    const auto a = build_matrix<double, Plus>(by_combblas ? Grid(world) : Grid::rectangular(world),
                                              *open_matrix(world, path), magnitude);
    if (!by_combblas)
        return time_product(
            world, [&] { return multiply<PlusTimes>(a, a); },
            [](const auto& product) { return reduce<Plus>(product); });
    auto left = to_combblas(a);
    auto right = to_combblas(a);
    using Block = std::remove_reference_t<decltype(left.seq())>;
    time_product(
        world,
        [&] {
            return combblas::Mult_AnXBn_Synch<combblas::PlusTimesSRing<double, double>, double, Block>(left, right);
        },
        [](auto& product) { return reduce<Plus>(from_combblas(product)); });
}

}  // namespace

int main(int argc, char** argv) {
    return run_program(
        argc, argv, 1, "square MATRIX [combblas]",
        [](const Communicator& world, const Arguments& given) { time_square(world, given[0], given.size() > 1); });
}
