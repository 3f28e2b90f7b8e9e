#include <semigrid/algorithms/insitu/pipeline.hpp>

#include <ctime>

#include <semigrid/algorithms/insitu/detail/decomposition.hpp>
#include <semigrid/algorithms/insitu/detail/local_blocks.hpp>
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

/// Each index's place when they are sorted by (key, index).
template <Dense Key>
DenseVector<Index> places(const Key& key) {
    DenseVector<Index> place(key.layout());
    set(place, sortperm(SparseVector(key)));
    return place;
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
        detail::BlockHeader header{id, {}};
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
    State(const Communicator& comm, const Point& domain, const Box& subdomain, Settings chosen)
        : settings(std::move(chosen)),
          grid(domain, settings.block),
          decomposition(comm, grid, subdomain),
          comm_(comm),
          layout_(Grid(comm), grid.count()) {
        if (!(settings.percent >= 0 && settings.percent <= 100)) throw Error("the percentage must be from 0 to 100");
        if (settings.target_seconds && !(*settings.target_seconds > 0))
            throw Error("the target must be above 0 seconds");
        if (settings.target_seconds) controller_.emplace(*settings.target_seconds, settings.control);
    }

    template <class T>
    Step step(const FieldView<T>& mine, Renderer& renderer) {
        comm_.barrier();  // waiting for the simulation's slowest rank is not our time
        Step::Seconds seconds{};
        Stopwatch stopwatch;

        const FieldView<T> field = decomposition.blocks_with_margins(mine);
        const auto [ranges, range, score] = measure(field);
        seconds.score = stopwatch.lap();

        seen_ = seen_.with(range);
        const Scene scene{comm_, grid.domain(), steps_, seen_, sizeof(T) == sizeof(float)};
        renderer.begin(scene);
        const std::vector<Index> shown = shown_by(renderer, ranges);
        const NearbyPlaces nearby(grid, decomposition.blocks(), places(score));
        const Buffer<Index> shown_places = nearby.of(shown);
        const double percent = controller_ ? controller_->percent(work_left(shown_places)) : settings.percent;
        const auto reduced_count = static_cast<Index>(percent * static_cast<double>(grid.count()) / 100 + 1e-9);
        std::vector<detail::BlockHeader> headers;
        headers.reserve(shown.size());
        for (const Index id : shown) headers.push_back(nearby.header(id, reduced_count));
        detail::LocalBlocks<T> blocks(grid, field, std::move(headers));
        seconds.sort = stopwatch.lap();

        const bool moves = settings.strategy != Strategy::none && comm_.size() > 1;
        const Index bytes = moves ? blocks.redistribute(comm_, owners(shown, shown_places, blocks, renderer)) : 0;
        seconds.redistribute = stopwatch.lap();

        agree(comm_, [&] {
            const std::clock_t before = std::clock();
            blocks.for_each([&](const Block& block, std::size_t, int thread) { renderer.draw(block, thread); });
            seconds.render_cpu = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
        });
        seconds.render = stopwatch.lap();
        renderer.end(scene);
        seconds.finish = stopwatch.lap();
        seconds.total = stopwatch.total();

        const Step::Seconds slowest = comm_.all_reduce<Slowest>(seconds);
        const auto [drawn, bytes_moved] =
            comm_.all_reduce<Elementwise<Plus>>(std::array{static_cast<Index>(shown.size()), bytes});
        if (controller_) controller_->observe(slowest.total);
        const bool out_of_reach =
            controller_ && (percent == 100 || drawn == 0) && slowest.total > *settings.target_seconds;
        return {steps_++, percent, reduced_count, drawn, bytes_moved, slowest, out_of_reach};
    }

    template <class T>
    std::vector<DenseVector<double>> scores_by_each(const FieldView<T>& mine, std::span<const Scoring> scorings) {
        const FieldView<T> field = decomposition.whole_blocks(mine);
        std::optional<Range> field_range;
        std::vector<DenseVector<double>> all;
        for (Scoring scoring : scorings) {
            if (needs_range(scoring) && scoring.range.empty()) {
                if (!field_range) field_range = hull(block_ranges(field, grid, decomposition.blocks()));
                scoring.range = *field_range;
            }
            all.push_back(scores(field, scoring));
        }
        return all;
    }

    const Settings settings;
    const BlockGrid grid;
    detail::Decomposition decomposition;

private:
    struct Measures {
        std::vector<Range> ranges;  // of this rank's blocks, with a margin of one layer
        Range range;                // the one that was set, or else the field's
        DenseVector<double> score;
    };

    template <class T>
    Measures measure(const FieldView<T>& field) const {
        Scoring scoring = settings.scoring;
        const bool scores_are_widths = scoring.metric == Metric::range && !scoring.function;
        std::vector<Range> ranges;
        std::vector<double> widths;
        if (scores_are_widths) {
            for (const NestedRanges& nested : nested_block_ranges(field, grid, decomposition.blocks())) {
                ranges.push_back(nested.with_margin);
                widths.push_back(nested.own.width());
            }
        } else {
            ranges = block_ranges(field, grid, decomposition.blocks(), 1);
        }
        if (scoring.range.empty()) scoring.range = hull(ranges);
        return {std::move(ranges), scoring.range, scores_are_widths ? by_block_id(widths) : scores(field, scoring)};
    }

    template <class T>
    DenseVector<double> scores(const FieldView<T>& field, const Scoring& scoring) const {
        std::vector<double> mine;
        agree(comm_, [&] { mine = score_blocks(field, grid, decomposition.blocks(), scoring); });
        return by_block_id(mine);
    }

    DenseVector<double> by_block_id(const std::vector<double>& mine) const {
        DenseVector<double> all(layout_);
        scatter(all, decomposition.ids(), mine);
        return all;
    }

    Range hull(const std::vector<Range>& ranges) const {
        return comm_.all_reduce<RangeHull>(std::accumulate(ranges.begin(), ranges.end(), Range{}, RangeHull::add));
    }

    std::vector<Index> shown_by(const Renderer& renderer, const std::vector<Range>& ranges) const {
        std::vector<Index> shown;
        agree(comm_, [&] {
            for (std::size_t k = 0; const Index id : decomposition.ids()) {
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
                blocks.for_each([&](const Block& block, std::size_t k, int) {
                    loads[k] = {renderer.cost(block), static_cast<double>(block.values.size() * sizeof(T))};
                    if (!(loads[k].cost >= 0 && loads[k].cost < 1e300))
                        throw LocalError("a cost must be a number, at least 0");
                });
            });
            return balance(comm_, loads);
        }
        if (settings.strategy == Strategy::round_robin) return round_robin(their_places);
        const auto random_key = [&](Slot slot) { return mix(settings.scoring.seed + 1, layout_.index(slot)); };
        return round_robin(gather(places(View(layout_, random_key)), ids));
    }

    /// The ranks take the blocks in turn, from the last place down.
    std::vector<int> round_robin(const Buffer<Index>& block_places) const {
        std::vector<int> owner;
        for (const Index place : block_places)
            owner.push_back(static_cast<int>((grid.count() - 1 - place) % comm_.size()));
        return owner;
    }

    Communicator comm_;
    Layout layout_;
    std::optional<Controller> controller_;
    Index steps_ = 0;
    Range seen_;
};

Pipeline::Pipeline(const Communicator& comm, const Point& domain, const Box& subdomain, Settings settings)
    : state_(std::make_unique<State>(comm, domain, subdomain, std::move(settings))) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

const BlockGrid& Pipeline::grid() const { return state_->grid; }
const Box& Pipeline::subdomain() const { return state_->decomposition.subdomain(); }
const Settings& Pipeline::settings() const { return state_->settings; }

template <class T>
Step Pipeline::step(const FieldView<T>& field, Renderer& renderer) {
    return state_->step(field, renderer);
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
template DenseVector<double> Pipeline::scores(const FieldView<float>&, const Scoring&);
template DenseVector<double> Pipeline::scores(const FieldView<double>&, const Scoring&);
template std::vector<DenseVector<double>> Pipeline::scores_by_each(const FieldView<float>&, std::span<const Scoring>);
template std::vector<DenseVector<double>> Pipeline::scores_by_each(const FieldView<double>&, std::span<const Scoring>);

}  // namespace semigrid::insitu
