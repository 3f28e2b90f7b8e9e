#include <semigrid/semigrid_insitu.h>

#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("the C pipeline names frames by field and step, and refuses bad calls on all ranks", "[insitu]") {
    const Scratch scratch;
    const std::array<Index, 3> points{3, 4, 1};
    const Index first_row = 4 * world().rank() / world().size();
    const std::array<Index, 3> first{0, first_row, 0};
    const std::array<Index, 3> count{3, 4 * (world().rank() + 1) / world().size() - first_row, 1};
    const auto refused = [](int status) { return status == SEMIGRID_FAILED ? std::string(semigrid_last_error()) : ""; };
    semigrid_pipeline* pipeline = nullptr;
    semigrid_insitu_settings settings{};
    const auto create = [&] {
        return semigrid_insitu_create(world().mpi(), points.data(), first.data(), count.data(),
                                      scratch.path("").c_str(), &settings, &pipeline);
    };
    settings.metric = "beauty";
    CHECK_THAT(refused(create()), ContainsSubstring("not beauty"));
    CHECK(pipeline == nullptr);
    settings = {};
    settings.percent = 100;
    REQUIRE(create() == SEMIGRID_OK);

    const std::array<double, 5> positions{0, 1, 3, 2, 9};
    semigrid_axis axis{"y", "m", positions.data(), 5, 0, 0};
    CHECK_THAT(refused(semigrid_insitu_set_axis(pipeline, 1, &axis)), ContainsSubstring("was given 5 positions"));
    axis = {"y", "m", positions.data() + first_row, count[1], 0, 0};
    CHECK_THAT(refused(semigrid_insitu_set_axis(pipeline, 1, &axis)), ContainsSubstring("number 4 is 2"));
    CHECK_THAT(refused(semigrid_insitu_set_axis(pipeline, 3, &axis)), ContainsSubstring("three axes"));

    semigrid_view view = semigrid_default_view();
    view.width = view.height = 64;
    view.render = "cloud";
    CHECK_THAT(refused(semigrid_insitu_set_view(pipeline, "u", &view)), ContainsSubstring("not cloud"));
    view.render = nullptr;
    view.vtk = 1;
    CHECK(semigrid_insitu_set_view(pipeline, "du/dt", &view) == SEMIGRID_OK);

    const std::vector<double> values(5 * 4, 1);
    semigrid_array array{values.data(), 8, {1, 0, 0}, {1, 0, 0}, {}, nullptr};
    semigrid_step_report report{};
    CHECK(semigrid_insitu_step(pipeline, "du/dt", &array, nullptr, 12345, 0.5, &report) == SEMIGRID_OK);
    CHECK(report.percent == 100);
    CHECK(scratch.read("du%2Fdt_12345.png").starts_with("\x89PNG"));
    CHECK_THAT(scratch.read("du%2Fdt_blocks_12345.vtu"), ContainsSubstring(">0.5<"));
    CHECK_THAT(refused(semigrid_insitu_step(pipeline, "", &array, nullptr, 0, 0, nullptr)),
               ContainsSubstring("needs a name"));
    if (world().rank() == world().size() - 1) array.ghosts_after[0] = -1;
    CHECK_THAT(refused(semigrid_insitu_step(pipeline, "u", &array, nullptr, 0, 0, nullptr)),
               ContainsSubstring("ghost width"));
    CHECK(scratch.count_files() == 2);
    semigrid_insitu_free(pipeline);
    CHECK(semigrid_insitu_step(nullptr, "u", &array, nullptr, 0, 0, nullptr) == SEMIGRID_FAILED_HERE);
}

}  // namespace
}  // namespace semigrid::test
