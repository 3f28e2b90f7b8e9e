#include <semigrid/semigrid_insitu.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/apps/c/detail/call.hpp>
#include <semigrid/apps/c/detail/insitu_view.hpp>
#include <semigrid/io/fields/step_files.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

struct semigrid_pipeline {  // NOLINT(readability-identifier-naming)
    semigrid::Communicator comm;
    semigrid::insitu::Point points;
    semigrid::insitu::Pipeline pipeline;
    std::string folder;
    semigrid::insitu::Snapshot clock;  // the units and calendar of the times
    semigrid::insitu::Coordinates coordinates{};
    std::map<std::string, semigrid::detail::FieldPicture> pictures{};
};

namespace semigrid::insitu {
namespace {

using semigrid::detail::require;
using semigrid::detail::require_same;
using semigrid::detail::text_or;

Point triple(const std::int64_t* numbers) { return {numbers[0], numbers[1], numbers[2]}; }

int with_pipeline(semigrid_pipeline* pipeline, const std::function<void(semigrid_pipeline&)>& work) noexcept {
    return semigrid::detail::status_of([&] {
        if (pipeline == nullptr) throw LocalError("the pipeline is null: it was never created, or has been freed");
        if (mpi_is_finalized()) throw Error("MPI is not running");
        work(*pipeline);
    });
}

Settings settings_from(const Communicator& comm, const semigrid_insitu_settings& given) {
    const std::string metric = text_or(given.metric, "var");
    require_same(comm,
                 fmt::format("{} {} {} {}", given.target_seconds, given.percent, fmt::join(given.block, " "), metric),
                 "settings");
    const auto* const found = std::ranges::find(metric_names, metric);
    if (found == metric_names.end())
        throw Error(fmt::format("the metric is one of {}, not {}", fmt::join(metric_names, ", "), metric));
    Settings settings{.scoring = {static_cast<Metric>(found - metric_names.begin())}, .percent = given.percent};
    if (given.target_seconds != 0) settings.target_seconds = given.target_seconds;
    for (int axis = 0; axis < 3; ++axis) {
        if (given.block[axis] != 0) settings.block[axis] = given.block[axis];
    }
    return settings;
}

/// The whole axis's, from each rank's own or from anyone's whole.
std::vector<double> all_positions(const semigrid_pipeline& state, int axis, const semigrid_axis& given) {
    const Communicator& comm = state.comm;
    const Index points = state.points[axis];
    const Box& mine = state.pipeline.subdomain();
    if (comm.all_reduce<And>(given.count == 0)) return {};
    const bool is_whole = given.count == points;
    agree(comm, [&] {
        if (!is_whole && given.count != mine.size(axis) && !mine.empty()) {
            throw LocalError(fmt::format(
                "an axis of {} points, of which rank {} has {}, was given {} positions; leave out those of ghost cells",
                points, comm.rank(), mine.size(axis), given.count));
        }
        if (given.count > 0 && given.positions == nullptr) throw LocalError("the positions are null");
    });
    if (comm.all_reduce<And>(is_whole)) return {given.positions, given.positions + points};

    // The ranks along one edge of the domain have each point once.
    const bool on_edge = !mine.empty() && mine.begin[(axis + 1) % 3] == 0 && mine.begin[(axis + 2) % 3] == 0;
    Buffer<Indexed<double>> known;
    for (Index k = mine.begin[axis]; on_edge && k < mine.end[axis]; ++k)
        known.push_back({given.positions[is_whole ? k : k - mine.begin[axis]], k});
    std::string bytes(comm.rank() == 0 ? points * sizeof(double) : 0, '\0');
    for (const auto& [position, k] : deliver(comm, std::move(known), [](const auto&) { return 0; }))
        std::memcpy(&bytes[k * sizeof(double)], &position, sizeof(double));
    bytes = comm.broadcast(std::move(bytes));
    std::vector<double> all(points);
    std::memcpy(all.data(), bytes.data(), bytes.size());
    return all;
}

void check_array(const semigrid_array& array, const Box& mine) {
    if (mine.empty()) return;
    if (array.values == nullptr) throw LocalError("the values are null");
    const Point before = triple(array.ghosts_before);
    const Point after = triple(array.ghosts_after);
    const auto usable = [](Index ghosts) { return ghosts >= 0 && ghosts < 1 << 20; };
    if (!std::ranges::all_of(before, usable) || !std::ranges::all_of(after, usable))
        throw LocalError("a ghost width must be from 0 up to 2^20");
    const Point count{mine.size(0), mine.size(1), mine.size(2)};
    Point needed{};
    for (int axis = 0; axis < 3; ++axis) needed[axis] = before[axis] + count[axis] + after[axis];
    if (const Point extents = triple(array.extents); extents != Point{} && extents != needed) {
        throw LocalError(fmt::format("the array is {}, but {} points with ghosts of {} before and {} after make {}",
                                     fmt::join(extents, "x"), fmt::join(count, "x"), fmt::join(before, ","),
                                     fmt::join(after, ","), fmt::join(needed, "x")));
    }
}

template <class T>
FieldView<T> view_of(const semigrid_array& array, const Box& mine) {
    if (mine.empty()) return {nullptr, mine};
    Box stored = mine;
    for (int axis = 0; axis < 3; ++axis) {
        stored.begin[axis] -= array.ghosts_before[axis];
        stored.end[axis] += array.ghosts_after[axis];
    }
    FieldView<T> whole{static_cast<const T*>(array.values), stored};
    if (array.fill != nullptr) whole.fill = static_cast<T>(*array.fill);
    return whole.part(mine);
}

std::string field_named(const Communicator& comm, const char* field) {
    std::string name = text_or(field, "");
    require_same(comm, name, "field");
    if (name.empty()) throw Error("a field needs a name");
    return name;
}

Step step_field(semigrid_pipeline& state, const semigrid_array* values, const semigrid_array* second,
                const Snapshot& snapshot) {
    const Communicator& comm = state.comm;
    const Box& mine = state.pipeline.subdomain();
    agree(comm, [&] {
        if (values == nullptr || (values->value_bytes != 4 && values->value_bytes != 8))
            throw LocalError("an array is needed, whose value_bytes is 4 or 8");
        if (second != nullptr && second->value_bytes != values->value_bytes)
            throw LocalError("the second field must have the precision of the first");
        check_array(*values, mine);
        if (second != nullptr) check_array(*second, mine);
    });
    require_same(comm, std::array{values->value_bytes, int{second != nullptr}},
                 "precision, and a second field or none");
    auto picture = state.pictures.find(snapshot.field);
    if (picture == state.pictures.end())
        picture = state.pictures.try_emplace(snapshot.field, comm, semigrid_default_view(), state.folder).first;
    Renderer& renderer = picture->second.renderer(state.pipeline.grid().domain());
    const auto run = [&]<class T>(T) {
        const FieldView<T> field = view_of<T>(*values, mine);
        return second != nullptr ? state.pipeline.step(field, view_of<T>(*second, mine), renderer, snapshot)
                                 : state.pipeline.step(field, renderer, snapshot);
    };
    return values->value_bytes == 4 ? run(float{}) : run(double{});
}

}  // namespace
}  // namespace semigrid::insitu

int semigrid_insitu_create(MPI_Comm mpi, const int64_t* points, const int64_t* first, const int64_t* count,
                           const char* folder, const semigrid_insitu_settings* settings, semigrid_pipeline** pipeline) {
    using namespace semigrid::insitu;
    if (pipeline != nullptr) *pipeline = nullptr;
    return semigrid::detail::status_of([&] {
        const semigrid::Communicator comm = semigrid::detail::callers_communicator(mpi);
        require(comm,
                points != nullptr && first != nullptr && count != nullptr && folder != nullptr && pipeline != nullptr,
                "the points, first, count, folder and pipeline must not be null");
        require_same(comm, triple(points), "points");
        require_same(comm, std::string(folder), "folder");
        const auto usable = [](semigrid::Index number) { return number >= 0 && number <= semigrid::Index{1} << 53; };
        const bool is_empty = std::ranges::min(triple(count)) == 0;
        require(comm,
                is_empty || (std::ranges::all_of(triple(first), usable) && std::ranges::all_of(triple(count), usable)),
                "a rank's box begins before the domain's first point, or its count is negative or too large");
        const Box mine =
            is_empty ? Box{} : Box{triple(first), {first[0] + count[0], first[1] + count[1], first[2] + count[2]}};
        const semigrid_insitu_settings given = settings != nullptr ? *settings : semigrid_insitu_settings{};
        Pipeline made(comm, triple(points), mine, settings_from(comm, given));
        make_folder(comm, folder);
        *pipeline = new semigrid_pipeline{
            comm,
            triple(points),
            std::move(made),
            folder,
            {.time_units = text_or(given.time_units, ""), .calendar = text_or(given.calendar, "")}};
    });
}

int semigrid_insitu_create_f(MPI_Fint comm, const int64_t* points, const int64_t* first, const int64_t* count,
                             const char* folder, const semigrid_insitu_settings* settings,
                             semigrid_pipeline** pipeline) {
    return semigrid_insitu_create(semigrid::detail::from_fortran(comm), points, first, count, folder, settings,
                                  pipeline);
}

int semigrid_insitu_set_axis(semigrid_pipeline* pipeline, int axis, const semigrid_axis* coordinate) {
    using namespace semigrid::insitu;
    return with_pipeline(pipeline, [&](semigrid_pipeline& state) {
        require_same(state.comm, axis, "axis");
        require(state.comm, axis >= 0 && axis < 3 && coordinate != nullptr,
                "an array has three axes, and a coordinate must not be null");
        Coordinates coordinates = state.coordinates;
        coordinates[axis] = {text_or(coordinate->name, ""), text_or(coordinate->units, ""),
                             all_positions(state, axis, *coordinate), coordinate->down != 0,
                             semigrid::detail::axis_lettered(state.comm, coordinate->direction)};
        state.pipeline.set_coordinates(coordinates);
        state.coordinates = std::move(coordinates);
    });
}

int semigrid_insitu_set_view(semigrid_pipeline* pipeline, const char* field, const semigrid_view* view) {
    using namespace semigrid::insitu;
    return with_pipeline(pipeline, [&](semigrid_pipeline& state) {
        const std::string name = field_named(state.comm, field);
        require(state.comm, view != nullptr, "the view is null");
        state.pictures.insert_or_assign(name, semigrid::detail::FieldPicture(state.comm, *view, state.folder));
    });
}

int semigrid_insitu_step(semigrid_pipeline* pipeline, const char* field, const semigrid_array* values,
                         const semigrid_array* second, int64_t step, double time, semigrid_step_report* report) {
    using namespace semigrid::insitu;
    return with_pipeline(pipeline, [&](semigrid_pipeline& state) {
        Snapshot snapshot = state.clock;
        snapshot.field = field_named(state.comm, field);
        snapshot.step = step;
        if (std::isfinite(time)) snapshot.time = time;
        const Step done = step_field(state, values, second, snapshot);
        if (report != nullptr) *report = {done.seconds.total, done.percent, int{done.out_of_reach}};
    });
}

void semigrid_insitu_free(semigrid_pipeline* pipeline) { delete pipeline; }
