#include <mutex>
#include <numbers>

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/algorithms/insitu/render/marching_cubes.hpp>
#include <semigrid/algorithms/insitu/render/renderers.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

using namespace insitu;
using Formula = std::function<double(const Point&)>;

constexpr std::array strategies{Strategy::none, Strategy::shuffle, Strategy::round_robin, Strategy::balanced};
constexpr Point size{26, 25, 23};

double from_centre(const Point& p) { return std::hypot(p[0] - 12.3, p[1] - 12.1, p[2] - 11.2); }

/// One step on subdomains that cut through blocks, in an array with ghost cells. Of several ranks, the last has none.
Step run_step(const Communicator& comm, const Point& domain, const Formula& formula, const Settings& settings,
              Renderer& renderer) {
    const int parts = std::max(comm.size() - (comm.size() > 2 ? 1 : 0), 1);
    const Box mine = comm.rank() < parts ? BlockGrid(domain, {1, 1, 1}).share(comm.rank(), parts) : Box{};
    const Box stored = mine.grown(1, 2);
    std::vector<double> values(stored.points() + 1, 1e30);
    for (Index k = 0; k < mine.points(); ++k) values[stored.number_of(mine.point(k))] = formula(mine.point(k));
    FieldView<double> field = FieldView<double>{values.data(), stored}.part(mine);
    field.fill = -999;
    return Pipeline(comm, domain, mine, settings).step(field, renderer);
}

/// Gives each block to a function, one at a time.
class Visitor : public Renderer {
public:
    explicit Visitor(std::function<void(const Block&)> visit) : visit_(std::move(visit)) {}
    void draw(const Block& block, int /*thread*/) override {
        const std::lock_guard lock(mutex_);
        visit_(block);
    }

private:
    std::function<void(const Block&)> visit_;
    std::mutex mutex_;
};

std::vector<insitu::Triangle> surface_of(const Formula& formula, double value, const Settings& settings) {
    std::vector<insitu::Triangle> mine;
    Visitor visitor([&](const Block& block) { triangulate(block, value, [&](const auto& t) { mine.push_back(t); }); });
    run_step(world(), size, formula, settings, visitor);
    return from_all_ranks(mine);
}

TEST_CASE("every strategy draws each block once, with its own values, and the lowest scores are reduced") {
    const Formula formula = [](const Point& p) {
        return p[0] == 3 ? -999.0 : 1.0 * p[0] + 100.0 * p[1] + 10000.0 * p[2];
    };
    const BlockGrid grid(size, {5, 8, 11});
    for (const Strategy strategy : strategies) {
        CAPTURE(static_cast<int>(strategy));
        std::vector<std::array<Index, 3>> mine;  // id, reduced, rank
        Index wrong_values = 0;
        Visitor visitor([&](const Block& block) {
            mine.push_back({block.id, block.is_reduced(), world().rank()});
            const Box lattice{{}, {std::ssize(block.axes[0]), std::ssize(block.axes[1]), std::ssize(block.axes[2])}};
            for (Index k = 0; k < lattice.points(); ++k) {
                const Point at = lattice.point(k);
                const double expected = formula({block.axes[0][at[0]], block.axes[1][at[1]], block.axes[2][at[2]]});
                wrong_values += int{expected == -999 ? !std::isnan(block.values[k]) : block.values[k] != expected};
            }
            wrong_values += int{block.is_reduced() ? lattice.points() > 27 : lattice.points() < block.box.points()};
        });
        const Settings settings{.block = grid.block_size(),
                                .scoring = {.function = [](const Block& b) { return b.id % 3; }},
                                .strategy = strategy,
                                .percent = 50};
        on_one_and_many_threads([&] {
            mine.clear();
            const Step step = run_step(world(), size, formula, settings, visitor);
            auto all = from_all_ranks(mine);
            std::ranges::sort(all);
            CHECK(std::ssize(all) == 72);
            CHECK(step.reduced == 36);
            CHECK(wrong_values == 0);
            for (Index id = 0; id < std::ssize(all); ++id) {
                const Index place = id % 3 * 24 + id / 3;
                CHECK(std::pair(all[id][0], all[id][1] == 1) == std::pair(id, place < 36));
                if (strategy == Strategy::round_robin) CHECK(all[id][2] == (71 - place) % world().size());
            }
            if (strategy == Strategy::shuffle) CHECK(std::ssize(mine) == 72 / world().size());
            CHECK((step.bytes_moved == 0) == (strategy == Strategy::none || world().size() == 1));
        });
    }
}

TEST_CASE("one sweep gives each block its ranges without and with a margin") {
    const double odd = GENERATE(0.5, HUGE_VAL, std::nan(""), -999.0);
    const Box all{{}, size};
    Random random(5);
    std::vector<double> values = random_values<double>(random, all.points(), 1000000);
    for (int k = 0; k < 40; ++k) values[random.below(all.points())] = odd;
    FieldView<double> field{values.data(), all};
    if (odd == -999) field.fill = odd;
    const auto range_in = [&](const Box& box) {
        Range range;
        for (Index k = 0; k < box.points(); ++k) {
            if (const double value = *field.at(box.point(k)); field.is_valid(value)) range = range.with({value, value});
        }
        return std::pair(range.low, range.high);
    };
    const BlockGrid grid(size, {9, 4, 11});
    const std::vector<NestedRanges> found = nested_block_ranges(field, grid, grid.blocks());
    for (Index id = 0; id < grid.count(); ++id) {
        const auto& [own, with_margin] = found[id];
        CHECK(std::pair(own.low, own.high) == range_in(grid.points_of(id)));
        CHECK(std::pair(with_margin.low, with_margin.high) == range_in(grid.points_of(id).grown(1, 1).overlap(all)));
    }
}

TEST_CASE("subdomains that cut through blocks give the scores of the whole field, and a step reduces the lowest") {
    const BlockGrid grid(size, {5, 8, 11});
    const auto values_in = [](const Box& box) {
        std::vector<double> values(box.points());
        for (Index k = 0; k < box.points(); ++k) values[k] = std::pow(from_centre(box.point(k)), 2);
        return values;
    };
    const std::vector<double> all = values_in(grid.domain());
    const Box mine = BlockGrid(size, {1, 1, 1}).share(world().rank(), world().size());
    const std::vector<double> values = values_in(mine);
    const std::vector<Scoring> scorings{{Metric::range}, {Metric::itl}, {.metric = Metric::itl, .range = {0, 50}}};
    Pipeline pipeline(world(), size, mine, {.block = grid.block_size(), .scoring = scorings[0], .percent = 25});
    const auto found = pipeline.scores_by_each(FieldView<double>{values.data(), mine}, scorings);
    for (std::size_t k = 0; k < scorings.size(); ++k) {
        Scoring scoring = scorings[k];
        if (scoring.range.empty()) scoring.range = {std::ranges::min(all), std::ranges::max(all)};
        CHECK(whole(found[k]) ==
              score_blocks(FieldView<double>{all.data(), grid.domain()}, grid, grid.blocks(), scoring));
    }

    const std::vector<double> widths = whole(found[0]);
    std::vector<Index> lowest(widths.size());
    std::iota(lowest.begin(), lowest.end(), 0);
    std::ranges::stable_sort(lowest, {}, [&](Index id) { return widths[id]; });
    lowest.resize(widths.size() / 4);
    std::vector<Index> reduced;
    Visitor visitor([&](const Block& block) {
        if (block.is_reduced()) reduced.push_back(block.id);
    });
    pipeline.step(values.data(), visitor);
    CHECK(std::ranges::is_permutation(from_all_ranks(reduced), lowest));
}

TEST_CASE("balancing evens the load and moves only the surplus") {
    Random random(world().rank());
    std::vector<Load> blocks(world().rank() % 4 == 0 ? 200 : 10);
    for (Load& block : blocks) block = {1.0 + random.below(10), 100};
    const std::vector<int> owner = balance(world(), blocks);
    std::vector<std::pair<int, double>> mine;
    double before = 0;
    double moved = 0;
    for (std::size_t k = 0; k < blocks.size(); ++k) {
        mine.emplace_back(owner[k], blocks[k].cost);
        before += blocks[k].cost;
        moved += owner[k] != world().rank() ? blocks[k].cost : 0;
    }
    double after = 0;
    for (const auto& [rank, cost] : from_all_ranks(mine)) after += rank == world().rank() ? cost : 0;
    const double mean = world().all_reduce<Plus>(before) / world().size();
    CHECK(after <= mean + 11);
    CHECK(moved <= std::max(before - mean + 5, 0.0));
}

TEST_CASE("a sphere has its area") {
    double area = 0;
    for (const auto& [a, b, c] : surface_of(from_centre, 10, {.block = {7, 6, 11}})) {
        const auto side = [&origin = a](const Vertex& v, int k) { return v.position[k % 3] - origin.position[k % 3]; };
        Vector cross{};
        for (int k = 0; k < 3; ++k) cross[k] = side(b, k + 1) * side(c, k + 2) - side(b, k + 2) * side(c, k + 1);
        area += std::hypot(cross[0], cross[1], cross[2]) / 2;
    }
    CHECK(area == Approx(400 * std::numbers::pi).epsilon(0.005));
}

TEST_CASE("a closed surface has no cracks, whichever blocks are reduced") {
    const Formula noise = [](const Point& p) {
        const bool inside = Box{{}, size}.grown(-1, -1).overlap({p, {p[0] + 1, p[1] + 1, p[2] + 1}}).points() == 1;
        return inside ? std::sin(1e3 * from_centre(p)) : -1;
    };
    for (const auto& [percent, block] :
         {std::pair<double, Point>{30, {5, 6, 4}}, {70, {4, 3, 7}}, {50, {2, 1, 11}}, {100, {5, 5, 5}}}) {
        CAPTURE(percent);
        const auto triangles =
            surface_of(noise, 0.9, {.block = block, .scoring = {.metric = Metric::random}, .percent = percent});
        CHECK(triangles.size() > 100);
        if (world().rank() != 0) continue;
        std::map<std::pair<Vector, Vector>, int> balance;  // each edge must be walked as often one way as the other
        for (const auto& triangle : triangles) {
            for (int k = 0; k < 3; ++k) {
                const Vector& from = triangle[k].position;
                const Vector& to = triangle[(k + 1) % 3].position;
                if (from != to) balance[std::minmax(from, to)] += from < to ? 1 : -1;
            }
        }
        CHECK(std::ranges::count_if(balance, [](const auto& edge) { return edge.second != 0; }) == 0);
    }
}

TEST_CASE("frames are the same for any ranks, threads and strategy, and whole blocks leave no seam") {
    const Formula blob = [](const Point& p) { return 12 - from_centre(p) + std::sin(1.0 * p[0]); };
    for (const int kind : {0, 1, 2}) {
        const auto frame_of = [&](const Communicator& comm, const Settings& settings) {
            std::vector<std::uint32_t> pixels;
            const FrameSink sink = [&](const Scene&, const Frame& frame) { pixels = frame.pixels; };
            const Picture picture{90, 80};
            const auto renderer = kind == 0   ? isosurface(3, sink, picture)
                                  : kind == 1 ? volume(sink, picture)
                                              : slice(1, 11, sink, picture);
            run_step(comm, size, blob, settings, *renderer);
            return pixels;
        };
        const Communicator alone = world().split(world().rank());
        for (const double percent : {0, 40}) {
            CAPTURE(kind, percent);
            Settings settings{.block = {6, 6, 7}, .percent = percent};
            const auto expected = world().rank() == 0 ? frame_of(alone, settings) : std::vector<std::uint32_t>{};
            on_one_and_many_threads([&] {
                for (const Strategy strategy : strategies) {
                    settings.strategy = strategy;
                    CHECK(frame_of(world(), settings) == expected);
                }
            });
            if (percent > 0 || world().rank() != 0) continue;
            CHECK(std::ranges::count(expected, 0) < 90 * 80 - 400);
            const auto one_block = frame_of(alone, {.block = size});
            int worst = 0;
            for (std::size_t k = 0; k < expected.size() * 4; ++k) {
                const auto level = [&](const auto& frame) { return static_cast<int>(frame[k / 4] >> k % 4 * 8 & 255); };
                worst = std::max(worst, std::abs(level(expected) - level(one_block)));
            }
            CHECK(worst <= 1);
        }
    }
}

TEST_CASE("a pipeline's failures reach all ranks") {
    CHECK_THROWS_WITH(Pipeline(world(), size, {}), ContainsSubstring("hold 0 of the domain's 14950 points"));
    CHECK_THROWS_WITH(Pipeline(world(), size, {{}, {27, 1, 1}}), ContainsSubstring("leaves the domain"));
    if (world().size() > 1) CHECK_THROWS_WITH(Pipeline(world(), size, {{}, size}), ContainsSubstring("overlap"));
    Visitor failing([](const Block& block) {
        if (block.id == 5) throw std::runtime_error("no paint");
    });
    CHECK_THROWS_MATCHES(run_step(world(), size, from_centre, {}, failing), Error, Message("no paint"));
}

/// Each step's time and percentage under a controller whose target is 1.
std::vector<std::array<double, 2>> controlled(Control control, const std::function<double(double, int)>& cost,
                                              double noise, int seed) {
    Random random(seed);
    Controller controller(1, control);
    std::vector<std::array<double, 2>> steps;
    for (int step = 0; step < 60; ++step) {
        const double percent = controller.percent();
        steps.push_back({cost(1 - percent / 100, step) * (1 + noise * (random.below(2001) / 1000.0 - 1)), percent});
        controller.observe(steps.back()[0]);
    }
    return steps;
}

TEST_CASE("the steady controller meets its target on noisy curves, and again after a jump") {
    const std::vector<std::function<double(double)>> curves{
        [](double kept) { return 0.2 + 3 * kept; }, [](double kept) { return 0.7 + kept; },
        [](double kept) { return 0.1 + 8 * kept * kept; },
        [](double kept) { return 0.2 + 2 * std::min(1.0, 3 * kept); }};
    for (std::size_t k = 0; k < curves.size() * 20; ++k) {
        CAPTURE(k);
        const double jump = k / 4 % 2 == 0 ? 2 : 0.5;
        const auto& curve = curves[k % 4];
        const auto steps = controlled(
            Control::steady,
            [&](double kept, int step) { return curve(0) + (curve(kept) - curve(0)) * (step < 30 ? 1 : jump); }, 0.1,
            static_cast<int>(k));
        for (const int first : {4, 36}) {
            double sum = 0;
            for (int step = first; step < first + 24; ++step) sum += steps[step][0];
            CHECK(sum / 24 == Approx(1).margin(0.1));
        }
    }
}

TEST_CASE("one slow step hardly moves the steady controller") {
    const auto steps = controlled(
        Control::steady, [](double kept, int step) { return (0.2 + 2 * kept) * (step == 20 ? 5 : 1); }, 0, 0);
    CHECK(steps[20][1] == Approx(60).margin(0.1));
    CHECK(steps[21][0] == Approx(1).margin(0.1));
}

TEST_CASE("the paper's controller takes its hand-worked steps") {
    const auto steps = controlled(
        Control::paper, [](double kept, int) { return 0.5 + 1.5 * kept; }, 0, 0);
    CHECK(steps[0][1] == 0);
    CHECK(steps[1][1] == Approx(50));  // on the line from (100, 0) to (0, 2)
    CHECK(steps[2][1] == Approx(200.0 / 3));
}

TEST_CASE("both controllers end at 100 or at 0 when the target is out of reach or always met") {
    for (const Control control : {Control::steady, Control::paper}) {
        CHECK(controlled(
                  control, [](double kept, int) { return 1.5 + kept; }, 0, 0)[8][1] == 100);
        CHECK(controlled(
                  control, [](double kept, int) { return 0.1 + kept / 2; }, 0, 0)[8][1] == 0);
    }
}

}  // namespace
}  // namespace semigrid::test
