#include <semigrid/algorithms/insitu/render/renderers.hpp>
#include <semigrid/algorithms/insitu/survey.hpp>
#include <semigrid/io/fields/time_text.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

using namespace insitu;

/// How an array holds a field: for each of its axes, which of x, y and z it is, and whether it runs backward.
struct Storage {
    std::array<int, 3> axes{0, 1, 2};
    std::array<bool, 3> backward{};
};

/// A stretched sea with an island in it, of which each rank has a box. Of several ranks, the last has none.
class Sea {
public:
    Sea(const Communicator& comm, const Storage& storage) {
        const Coordinates upright{Coordinate{"x", "km", {0, 1, 2, 4, 6, 9, 12, 13, 14, 15, 17}},
                                  {"y", "km", {0, 2, 4, 6, 8, 10, 12, 14, 16}},
                                  {"depth", "m", {5, 20, 60, 150, 400, 900, 1500}, true}};
        for (int k = 0; k < 3; ++k) {
            coordinates[k] = upright[storage.axes[k]];
            coordinates[k].axis = storage.axes[k];
            if (storage.backward[k]) std::ranges::reverse(coordinates[k].positions);
            domain[k] = std::ssize(coordinates[k].positions);
        }
        const int parts = std::max(comm.size() - int{comm.size() > 2}, 1);
        if (comm.rank() < parts) mine = BlockGrid(domain, {1, 1, 1}).share(comm.rank(), parts);
        for (Index number = 0; number < mine.points(); ++number) {
            Vector at{};
            for (int k = 0; k < 3; ++k) at[storage.axes[k]] = coordinates[k].positions[mine.point(number)[k]];
            const bool is_land = std::hypot(at[0] - 6, at[1] - 8) < 3 + at[2] / 500;
            heat.push_back(
                is_land ? NAN : static_cast<float>(20 - at[2] / 100 + 3 * std::sin(at[0] / 2) * std::cos(at[1] / 3)));
            salt.push_back(static_cast<float>(at[0] + at[1]));
        }
    }

    Coordinates coordinates;
    Point domain{};
    Box mine;
    std::vector<float> heat;
    std::vector<float> salt;
};

std::vector<std::uint32_t> sea_frame(const Communicator& comm, const Storage& storage, int kind, Strategy strategy) {
    const Sea sea(comm, storage);
    std::vector<std::uint32_t> pixels;
    const AnnotatedSink sink = [&](const Scene&, const Frame& frame, const Annotations&) { pixels = frame.pixels; };
    const FrameStyle style{{120, 100}};
    const auto renderer = kind == 0   ? isosurfaces({12, 17}, sink, style)
                          : kind == 1 ? volume_rendering(sink, style)
                                      : cross_section({.axis = 1, .position = 8.4}, sink, style);
    Pipeline pipeline(comm, sea.domain, sea.mine, {.block = {4, 4, 3}, .strategy = strategy, .percent = 50});
    pipeline.set_coordinates(sea.coordinates);
    pipeline.step(FieldView<float>{sea.heat.data(), sea.mine}, {sea.salt.data(), sea.mine}, *renderer, {});
    return pixels;
}

TEST_CASE("a frame is the same however the field's axes are stored, on any ranks", "[insitu]") {
    const Communicator alone = world().split(world().rank());
    for (const int kind : {0, 1, 2}) {
        const auto expected =
            world().rank() == 0 ? sea_frame(alone, {}, kind, Strategy::none) : std::vector<std::uint32_t>{};
        if (world().rank() == 0) CHECK(std::ranges::count(expected, 0) < 120 * 100 - 500);
        for (const Storage& storage :
             {Storage{{0, 1, 2}, {false, true, true}}, Storage{{0, 2, 1}, {}}, Storage{{0, 1, 2}, {true, false, false}},
              Storage{{2, 0, 1}, {true, false, true}}}) {
            CAPTURE(kind, storage.axes, storage.backward);
            CHECK(sea_frame(world(), storage, kind, Strategy::round_robin) == expected);
        }
    }
}

TEST_CASE("each field of a pipeline has its own steps and range, and a restart goes on from its own number",
          "[insitu]") {
    const Sea sea(world(), {});
    Pipeline pipeline(world(), sea.domain, sea.mine);
    std::pair<Index, double> seen;
    const auto renderer = volume(
        [&](const Scene& scene, const Frame& frame) {
            seen = {scene.step, frame.scale.high};
        },
        {16, 16});
    const auto step = [&](const std::vector<float>& values, const Snapshot& snapshot) {
        const Index number = pipeline.step(FieldView<float>{values.data(), sea.mine}, *renderer, snapshot).number;
        CHECK(number == seen.first);
        return seen;
    };
    CHECK(step(sea.salt, {"salt"}) == std::pair<Index, double>(0, 33));
    CHECK(step(sea.heat, {"heat", 70}).second < 23);
    CHECK(step(sea.heat, {"heat"}).first == 71);
    CHECK(step(sea.salt, {"salt"}).first == 1);
    CHECK_THROWS_WITH(step(sea.salt, {"salt", -1}), ContainsSubstring("from 0 up"));
    if (world().size() > 1)
        CHECK_THROWS_WITH(step(sea.salt, {"salt", world().rank()}), ContainsSubstring("the same step"));
}

TEST_CASE("coordinates that do not fit are refused on all ranks", "[insitu]") {
    const Sea sea(world(), {});
    Pipeline pipeline(world(), sea.domain, sea.mine);
    const auto changed = [&](const std::function<void(Coordinate&)>& change) {
        Coordinates coordinates = sea.coordinates;
        if (world().rank() == world().size() - 1) change(coordinates[1]);
        pipeline.set_coordinates(coordinates);
    };
    CHECK_THROWS_WITH(changed([](Coordinate& y) { y.positions.pop_back(); }), "y has 8 positions for 9 points");
    CHECK_THROWS_WITH(changed([](Coordinate& y) { y.positions[3] = 4; }), ContainsSubstring("number 4 is 4"));
    CHECK_THROWS_WITH(changed([](Coordinate& y) { y.axis = 0; }), ContainsSubstring("different ones"));
    if (world().size() > 1)
        CHECK_THROWS_WITH(changed([](Coordinate& y) { y.positions[0] = 1; }), ContainsSubstring("the same"));
}

TEST_CASE("the places of a survey order the blocks by score, and then by id", "[insitu]") {
    const Sea sea(world(), {});
    Pipeline pipeline(world(), sea.domain, sea.mine, {.block = {4, 4, 3}});
    const FieldView<float> field{sea.salt.data(), sea.mine};
    const std::vector<double> scores = whole(pipeline.scores(field, {Metric::range}));
    const MetricComparison comparison = compare_metrics(pipeline, field);
    for (Index id = 0; world().rank() == 0 && id < std::ssize(scores); ++id) {
        Index lower = 0;
        for (Index other = 0; other < std::ssize(scores); ++other)
            lower += int{std::pair(scores[other], other) < std::pair(scores[id], id)};
        CHECK(comparison.places[0][id] == lower);
    }
}

TEST_CASE("a time is a date in the Gregorian calendar, and a number in any other", "[insitu]") {
    const auto text = [](double time, const char* units, const char* calendar = "") {
        return time_text({.time = time, .time_units = units, .calendar = calendar});
    };
    CHECK(text(17067072, "hours since 1-1-1 00:00:0.0") ==
          "t = 17067072 hours since 1-1-1 00:00:0.0");  // from a Julian date
    CHECK(text(17067072, "hours since 1-1-1", "proleptic_gregorian") == "1948-01-03 00:00");
    CHECK(text(-1, "days since 1582-10-15") == "t = -1 days since 1582-10-15");
    CHECK(text(1e9, "seconds since 1970-01-01T00:00:00Z") == "2001-09-09 01:46:40");
    CHECK(text(-0.25, "days since 2000-03-01") == "2000-02-29 18:00");
    CHECK(text(-0.25, "days since 2000-03-01", "noleap") == "t = -0.25 days since 2000-03-01");
    CHECK(text(0, "hours since 2020-01-01_06:00:00") == "2020-01-01 06:00");
    CHECK(text(1, "s since 1992-10-8 15:15:42.5 -6:00") == "1992-10-08 15:15:43.500 -6:00");
    CHECK(text(3, "months since 1960-01-01") == "t = 3 months since 1960-01-01");
    CHECK(text(2.5e-9, "s") == "t = 2.5e-9 s");
    CHECK(time_text({}).empty());
}

}  // namespace
}  // namespace semigrid::test
