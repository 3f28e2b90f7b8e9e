#include <semigrid/algorithms/insitu/pipeline.hpp>

#include <bit>
#include <ctime>
#include <map>

#include <semigrid/algorithms/insitu/detail/decomposition.hpp>
#include <semigrid/algorithms/insitu/detail/local_blocks.hpp>
#include <semigrid/algorithms/insitu/detail/orientation.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>

namespace semigrid::insitu {
namespace {

/// The monoid that keeps each phase's longest time.
struct Slowest {
    static Step::Seconds add(const Step::Seconds& a, const Step::Seconds& b) {
        return {.score = std::max(a.score, b.score),
                .sort = std::max(a.sort, b.sort),
                .redistribute = std::max(a.redistribute, b.redistribute),
                .render = std::max(a.render, b.render),
                .finish = std::max(a.finish, b.finish),
                .total = std::max(a.total, b.total),
                .render_cpu = std::max(a.render_cpu, b.render_cpu)};
    }
};

class Stopwatch {
public:
    /// The seconds since the last lap, or the start.
    double lap() {
        const double before = std::exchange(last_, wall_seconds());
        return last_ - before;
    }
    double total() const { return last_ - start_; }

private:
    double start_ = wall_seconds();
    double last_ = start_;
};

bool needs_range(const Scoring& scoring) {
    return !scoring.function && (scoring.metric == Metric::itl || scoring.metric == Metric::zfp);
}

std::uint64_t digest_of(const Coordinates& coordinates) {
    std::uint64_t digest = 0;
    for (const Coordinate& coordinate : coordinates) {
        digest = mix(mix(digest, coordinate.axis.value_or(3)), int{coordinate.down});
        for (const char letter : coordinate.units) digest = mix(digest, letter);
        for (const double position : coordinate.positions)
            digest = mix(digest, std::bit_cast<std::uint64_t>(position + 0.0));
    }
    return digest;
}

/// The places, by ascending score, of a rank's blocks and of those that touch them. Making it is collective.
class NearbyPlaces {
public:
    NearbyPlaces(const BlockGrid& grid, const Box& own_blocks, const DenseVector<Index>& place)
        : all_(grid.blocks()), nearby_(own_blocks.grown(1, 1).overlap(all_)) {
        std::vector<Index> ids(nearby_.points());
        for (Index k = 0; k < nearby_.points(); ++k) ids[k] = all_.number_of(nearby_.point(k));
        places_ = gather(place, ids);
    }

    Buffer<Index> of(const std::vector<Index>& ids) const {
        Buffer<Index> found;
        for (const Index id : ids) found.push_back(at(all_.point(id)));
        return found;
    }

    /// A block's header, when the first `reduced_count` places are reduced.
    detail::BlockHeader header(Index id, Index reduced_count) const {
        detail::BlockHeader header{static_cast<std::int32_t>(id), false, {}};
        const Point centre = all_.point(id);
        for (int k = 0; k < 27; ++k) {
            const Point neighbour{centre[0] + k % 3 - 1, centre[1] + k / 3 % 3 - 1, centre[2] + k / 9 - 1};
            header.reduced_around[k] = has(neighbour) && at(neighbour) < reduced_count;
        }
        return header;
    }

private:
    bool has(const Point& block) const {
        const auto within = [&](int axis) {
            return block[axis] >= nearby_.begin[axis] && block[axis] < nearby_.end[axis];
        };
        return within(0) && within(1) && within(2);
    }
    Index at(const Point& block) const { return places_[nearby_.number_of(block)]; }

    Box all_;
    Box nearby_;
    Buffer<Index> places_;
};

}  // namespace

class Pipeline::State {
public:
    State(const Communicator& comm, const Point& domain, const Box& mine, Settings chosen)
        : settings(std::move(chosen)),
          subdomain(mine),
          grid(domain, settings.block),
          orientation(domain, {}),
          comm_(comm),
          domain_(domain),
          decomposition_(comm, grid, subdomain),
          layout_(Grid(comm), grid.count()) {
        if (!(settings.percent >= 0 && settings.percent <= 100)) throw Error("the percentage must be from 0 to 100");
        if (settings.target_seconds && !(*settings.target_seconds > 0))
            throw Error("the target must be above 0 seconds");
    }

    void set_coordinates(const Coordinates& coordinates) {
        std::optional<detail::Orientation> turned;
        const std::uint64_t first_digest = comm_.broadcast(digest_of(coordinates));
        agree(comm_, [&] {
            turned.emplace(domain_, coordinates);
            if (digest_of(coordinates) != first_digest)
                throw LocalError("the ranks must all give the same coordinates");
        });
        if (!turned->turns_as(orientation)) {
            const BlockGrid turned_grid(turned->domain(), settings.block);
            decomposition_ = detail::Decomposition(comm_, turned_grid, turned->upright(subdomain));
            layout_ = Layout(layout_.grid(), turned_grid.count());
            grid = turned_grid;
        }
        orientation = std::move(*turned);
    }

    /// The phases of Dorier et al.: score, sort and reduce, redistribute, render, and adapt.
    template <class T>
    Step step(const FieldView<T>& mine, const FieldView<T>* my_second, Renderer& renderer, Snapshot snapshot) {
        History& history = history_of(snapshot.field);
        const Index number = agreed_step(snapshot.step.value_or(history.next_step));
        snapshot.step = number;
        Step::Seconds seconds{};
        Stopwatch stopwatch;

        const FieldView<T> field = with_margins(mine, copies_[0]);
        const auto second = my_second != nullptr ? std::optional(with_margins(*my_second, copies_[1])) : std::nullopt;
        const Measures measures = measure(field);
        seconds.score = stopwatch.lap();

        const bool range_is_set = !settings.scoring.range.empty();
        history.seen = range_is_set ? settings.scoring.range : history.seen.with(measures.range);
        const Scene scene{comm_, grid.domain(), number, history.seen, sizeof(T) == sizeof(float)};
        renderer.set_context({orientation.coordinates(), orientation.reversed(), std::move(snapshot), measures.range,
                              range_is_set, second.has_value(), grid.count()});
        renderer.begin(scene);
        Reduction reduction = choose_reduction(renderer, measures, history.controller);
        detail::LocalBlocks<T> blocks(grid, field, second, std::move(reduction.headers));
        renderer.set_reduced_count(reduction.count);
        seconds.sort = stopwatch.lap();

        const Index bytes_sent = redistribute(blocks, reduction, renderer);
        seconds.redistribute = stopwatch.lap();

        seconds.render_cpu = draw(blocks, renderer);
        seconds.render = stopwatch.lap();
        renderer.end(scene);
        seconds.finish = stopwatch.lap();
        seconds.total = stopwatch.total();

        history.next_step = number + 1;
        return conclude(number, reduction, bytes_sent, seconds, history.controller);
    }

    template <class T>
    std::vector<DenseVector<double>> scores_by_each(const FieldView<T>& mine, std::span<const Scoring> scorings) {
        const FieldView<T> field = decomposition_.whole_blocks(upright(mine), copies_[0].with_halo);
        std::optional<Range> field_range;
        std::vector<DenseVector<double>> all;
        for (Scoring scoring : scorings) {
            if (needs_range(scoring) && scoring.range.empty()) {
                if (!field_range) field_range = hull(block_ranges(field, grid, decomposition_.blocks()));
                scoring.range = *field_range;
            }
            all.push_back(scores(field, scoring));
        }
        return all;
    }

    template <class T>
    FieldView<T> upright(const FieldView<T>& mine) {
        return upright(mine, copies_[0]);
    }

    const Settings settings;
    const Box subdomain;
    BlockGrid grid;
    detail::Orientation orientation;

private:
    /// Of one field.
    struct History {
        Index next_step = 0;
        Range seen;
        std::optional<Controller> controller;
    };

    struct Copies {
        Buffer<std::byte> upright;
        Buffer<std::byte> with_halo;
    };

    History& history_of(const std::string& field) {
        History& history = histories_[field];
        if (settings.target_seconds && !history.controller)
            history.controller.emplace(*settings.target_seconds, settings.control);
        return history;
    }

    template <class T>
    FieldView<T> upright(const FieldView<T>& mine, Copies& copies) const {
        if (orientation.keeps_rows()) return orientation.upright(mine, copies.upright);
        FieldView<T> turned = mine;
        agree(comm_, [&] { turned = orientation.upright(mine, copies.upright); });
        return turned;
    }

    template <class T>
    FieldView<T> with_margins(const FieldView<T>& mine, Copies& copies) const {
        return decomposition_.blocks_with_margins(upright(mine, copies), copies.with_halo);
    }

    struct Measures {
        std::vector<Range> ranges;  // of this rank's blocks, with a margin of one layer
        Range range;                // the field's
        DenseVector<double> score;
    };

    /// Which of this rank's blocks the renderer shows, and which blocks are reduced to their corners.
    struct Reduction {
        double percent;
        Index count;  // on all ranks
        std::vector<Index> shown;
        Buffer<Index> shown_places;
        std::vector<detail::BlockHeader> headers{};
    };

    /// This also waits for the simulation's slowest rank, which is not our time.
    Index agreed_step(Index number) const {
        const auto [last, minus_first] =
            comm_.all_reduce<Elementwise<Max>>(std::array{number, -std::max<Index>(number, -1)});
        if (minus_first > 0 || last != -minus_first || last == std::numeric_limits<Index>::max())
            throw Error("the ranks must all give the same step number, from 0 up");
        return number;
    }

    Reduction choose_reduction(const Renderer& renderer, const Measures& measures,
                               std::optional<Controller>& controller) const {
        std::vector<Index> shown = shown_by(renderer, measures.ranges);
        const NearbyPlaces nearby(grid, decomposition_.blocks(), sortperm(measures.score));
        Buffer<Index> places = nearby.of(shown);
        const double percent = controller ? controller->percent(work_left(places)) : settings.percent;
        const auto count = static_cast<Index>(percent * static_cast<double>(grid.count()) / 100 + 1e-9);
        Reduction reduction{percent, count, std::move(shown), std::move(places)};
        for (const Index id : reduction.shown) reduction.headers.push_back(nearby.header(id, count));
        return reduction;
    }

    /// Gives the bytes that this rank has sent.
    template <class T>
    Index redistribute(detail::LocalBlocks<T>& blocks, const Reduction& reduction, const Renderer& renderer) const {
        if (settings.strategy == Strategy::none || comm_.size() == 1) return 0;
        return blocks.redistribute(comm_, owners(reduction.shown, reduction.shown_places, blocks, renderer));
    }

    /// Gives the processor's seconds.
    template <class T>
    double draw(detail::LocalBlocks<T>& blocks, Renderer& renderer) const {
        std::clock_t ticks = 0;
        agree(comm_, [&] {
            const std::clock_t before = std::clock();
            blocks.draw(renderer);
            ticks = std::clock() - before;
        });
        return static_cast<double>(ticks) / CLOCKS_PER_SEC;
    }

    /// Sums the step up over the ranks, and tells the controller how long it took.
    Step conclude(Index number, const Reduction& reduction, Index bytes_sent, const Step::Seconds& seconds,
                  std::optional<Controller>& controller) const {
        const Step::Seconds slowest = comm_.all_reduce<Slowest>(seconds);
        const auto [drawn, bytes_moved] =
            comm_.all_reduce<Elementwise<Plus>>(std::array{static_cast<Index>(reduction.shown.size()), bytes_sent});
        if (controller) controller->observe(slowest.total);
        const bool is_all_reduced = reduction.percent == 100 || drawn == 0;
        const bool out_of_reach = controller && is_all_reduced && slowest.total > *settings.target_seconds;
        return {number, reduction.percent, reduction.count, drawn, bytes_moved, slowest, out_of_reach};
    }

    template <class T>
    Measures measure(const FieldView<T>& field) const {
        Scoring scoring = settings.scoring;
        const bool scores_are_widths = scoring.metric == Metric::range && !scoring.function;
        std::vector<Range> ranges;
        std::vector<double> widths;
        if (scores_are_widths) {
            for (const NestedRanges& nested : nested_block_ranges(field, grid, decomposition_.blocks())) {
                ranges.push_back(nested.with_margin);
                widths.push_back(nested.own.width());
            }
        } else {
            ranges = block_ranges(field, grid, decomposition_.blocks(), 1);
        }
        const Range range = hull(ranges);
        if (scoring.range.empty()) scoring.range = range;
        return {std::move(ranges), range, scores_are_widths ? by_block_id(widths) : scores(field, scoring)};
    }

    template <class T>
    DenseVector<double> scores(const FieldView<T>& field, const Scoring& scoring) const {
        std::vector<double> mine;
        agree(comm_, [&] { mine = score_blocks(field, grid, decomposition_.blocks(), scoring); });
        return by_block_id(mine);
    }

    DenseVector<double> by_block_id(const std::vector<double>& mine) const {
        DenseVector<double> all(layout_);
        scatter(all, decomposition_.ids(), mine);
        return all;
    }

    Range hull(const std::vector<Range>& ranges) const {
        return comm_.all_reduce<RangeHull>(std::accumulate(ranges.begin(), ranges.end(), Range{}, RangeHull::add));
    }

    std::vector<Index> shown_by(const Renderer& renderer, const std::vector<Range>& ranges) const {
        std::vector<Index> shown;
        agree(comm_, [&] {
            for (std::size_t k = 0; const Index id : decomposition_.ids()) {
                if (renderer.shows(grid.points_of(id), ranges[k++])) shown.push_back(id);
            }
        });
        return shown;
    }

    /// How many shown blocks stay whole at each percentage. Time follows this far more evenly than it does the
    /// percentage, and a phenomenon that grows is seen before it has cost anything.
    Controller::Work work_left(const Buffer<Index>& shown_places) const {
        constexpr int bins = 1000;
        const Index used = std::min<Index>(bins, grid.count());
        std::array<double, bins + 2> left{};
        for (const Index place : shown_places) ++left[place * used / grid.count()];
        left = comm_.all_reduce<Elementwise<Plus>>(left);
        std::partial_sum(left.rbegin(), left.rend(), left.rbegin());
        return [left, used](double percent) {
            const double at = percent * static_cast<double>(used) / 100;
            const auto bin = static_cast<std::size_t>(at);
            return std::lerp(left[bin], left[bin + 1], at - static_cast<double>(bin));
        };
    }

    template <class T>
    std::vector<int> owners(const std::vector<Index>& ids, const Buffer<Index>& their_places,
                            const detail::LocalBlocks<T>& blocks, const Renderer& renderer) const {
        if (settings.strategy == Strategy::balanced) {
            std::vector<Load> loads(ids.size());
            agree(comm_, [&] {
                blocks.for_each_own([&](const Block& block, std::size_t k) {
                    loads[k] = {renderer.cost(block), static_cast<double>(block.values.size() * sizeof(T))};
                    if (!(loads[k].cost >= 0 && loads[k].cost < 1e300))
                        throw LocalError("a cost must be a number, at least 0");
                });
            });
            return balance(comm_, loads);
        }
        if (settings.strategy == Strategy::round_robin) return round_robin(their_places);
        const auto random_key = [&](Slot slot) { return mix(settings.scoring.seed + 1, layout_.index(slot)); };
        return round_robin(gather(sortperm(View(layout_, random_key)), ids));
    }

    /// The ranks take the blocks in turn, from the last place down.
    std::vector<int> round_robin(const Buffer<Index>& block_places) const {
        std::vector<int> owner;
        for (const Index place : block_places)
            owner.push_back(static_cast<int>((grid.count() - 1 - place) % comm_.size()));
        return owner;
    }

    Communicator comm_;
    Point domain_;  // as it is stored
    detail::Decomposition decomposition_;
    Layout layout_;
    std::map<std::string, History> histories_;
    std::array<Copies, 2> copies_;  // of the field, and of the second one
};

Pipeline::Pipeline(const Communicator& comm, const Point& domain, const Box& subdomain, Settings settings)
    : state_(std::make_unique<State>(comm, domain, subdomain, std::move(settings))) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

const BlockGrid& Pipeline::grid() const { return state_->grid; }
const Box& Pipeline::subdomain() const { return state_->subdomain; }
const Coordinates& Pipeline::coordinates() const { return state_->orientation.coordinates(); }
const Settings& Pipeline::settings() const { return state_->settings; }

void Pipeline::set_coordinates(const Coordinates& coordinates) { state_->set_coordinates(coordinates); }

template <class T>
Step Pipeline::step(const FieldView<T>& field, Renderer& renderer) {
    return step(field, renderer, {});
}

template <class T>
Step Pipeline::step(const FieldView<T>& field, Renderer& renderer, const Snapshot& snapshot) {
    return state_->step<T>(field, nullptr, renderer, snapshot);
}

template <class T>
Step Pipeline::step(const FieldView<T>& field, const FieldView<T>& second, Renderer& renderer,
                    const Snapshot& snapshot) {
    return state_->step(field, &second, renderer, snapshot);
}

template <class T>
FieldView<T> Pipeline::upright(const FieldView<T>& field) {
    return state_->upright(field);
}

template <class T>
DenseVector<double> Pipeline::scores(const FieldView<T>& field, const Scoring& scoring) {
    return std::move(scores_by_each(field, {&scoring, 1}).front());
}

template <class T>
std::vector<DenseVector<double>> Pipeline::scores_by_each(const FieldView<T>& field,
                                                          std::span<const Scoring> scorings) {
    return state_->scores_by_each(field, scorings);
}

template Step Pipeline::step(const FieldView<float>&, Renderer&);
template Step Pipeline::step(const FieldView<double>&, Renderer&);
template Step Pipeline::step(const FieldView<float>&, Renderer&, const Snapshot&);
template Step Pipeline::step(const FieldView<double>&, Renderer&, const Snapshot&);
template Step Pipeline::step(const FieldView<float>&, const FieldView<float>&, Renderer&, const Snapshot&);
template Step Pipeline::step(const FieldView<double>&, const FieldView<double>&, Renderer&, const Snapshot&);
template FieldView<float> Pipeline::upright(const FieldView<float>&);
template FieldView<double> Pipeline::upright(const FieldView<double>&);
template DenseVector<double> Pipeline::scores(const FieldView<float>&, const Scoring&);
template DenseVector<double> Pipeline::scores(const FieldView<double>&, const Scoring&);
template std::vector<DenseVector<double>> Pipeline::scores_by_each(const FieldView<float>&, std::span<const Scoring>);
template std::vector<DenseVector<double>> Pipeline::scores_by_each(const FieldView<double>&, std::span<const Scoring>);

}  // namespace semigrid::insitu
