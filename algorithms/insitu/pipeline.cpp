#include <semigrid/algorithms/insitu/pipeline.hpp>

#include <bit>
#include <ctime>

#include <semigrid/algorithms/insitu/detail/cargo.hpp>
#include <semigrid/algorithms/insitu/detail/homes.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>

namespace semigrid::insitu {
namespace {

struct Hull {
    static Range add(const Range& a, const Range& b) { return a.with(b); }
};

template <class M>
struct Each {
    template <class Array>
    static Array add(Array a, const Array& b) {
        for (std::size_t k = 0; k < a.size(); ++k) a[k] = M::add(a[k], b[k]);
        return a;
    }
};

/// Each index's place when they are sorted by (key, index).
template <Dense Key>
DenseVector<Index> places(const Key& key) {
    DenseVector<Index> place(key.layout());
    set(place, sortperm(SparseVector(key)));
    return place;
}

}  // namespace

class Pipeline::State {
public:
    State(const Communicator& comm, const Point& domain, const Box& subdomain, Settings chosen)
        : settings(std::move(chosen)),
          grid(domain, settings.block),
          homes(comm, grid, subdomain),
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
        std::array<double, 7> seconds{};
        const double start = wall_seconds();
        auto lap = [&seconds, last = start, phase = 0]() mutable {
            const double before = std::exchange(last, wall_seconds());
            seconds[phase++] = last - before;
        };

        const FieldView<T> field = homes.complete(mine);
        const std::vector<Range> ranges = block_ranges(field, grid, homes.blocks(), 1);
        const Range range = settings.scoring.range.empty() ? hull(ranges) : settings.scoring.range;
        const DenseVector<double> score = scores(field, settings.scoring, range);
        lap();

        const Scene scene{comm_, grid.domain(), steps_, seen_ = seen_.with(range), sizeof(T) == sizeof(float)};
        renderer.begin(scene);
        const std::vector<Index> shown = shown_by(renderer, ranges);
        const DenseVector<Index> place = places(score);
        const double percent = controller_ ? controller_->percent(work_left(gather(place, shown))) : settings.percent;
        const auto reduced_count = static_cast<Index>(percent * static_cast<double>(grid.count()) / 100 + 1e-9);
        DenseVector<bool> reduced(layout_, false);
        set(reduced,
            transform(select_if(place, [&](Index k) { return k < reduced_count; }), [](Index) { return true; }));
        detail::Cargo<T> cargo(grid, field, tickets(shown, reduced));
        lap();

        const bool moves = settings.strategy != Strategy::none && comm_.size() > 1;
        const Index bytes = moves ? cargo.send(comm_, owners(shown, place, cargo, renderer)) : 0;
        lap();

        agree(comm_, [&] {
            const std::clock_t before = std::clock();
            cargo.for_each([&](const Block& block, std::size_t, int thread) { renderer.draw(block, thread); });
            seconds[6] = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
        });
        lap();
        renderer.end(scene);
        lap();

        seconds[5] = wall_seconds() - start;
        const auto slowest = std::bit_cast<Step::Seconds>(comm_.all_reduce<Each<Max>>(seconds));
        const auto totals = comm_.all_reduce<Each<Plus>>(std::array{static_cast<Index>(shown.size()), bytes});
        if (controller_) controller_->observe(slowest.total);
        const bool out_of_reach =
            controller_ && (percent == 100 || totals[0] == 0) && slowest.total > *settings.target_seconds;
        return {steps_++, percent, reduced_count, totals[0], totals[1], slowest, out_of_reach};
    }

    template <class T>
    DenseVector<double> scores(const FieldView<T>& field, Scoring scoring, const Range& range) {
        scoring.range = range;
        std::vector<double> mine;
        agree(comm_, [&] { mine = score_blocks(field, grid, homes.blocks(), scoring); });
        DenseVector<double> score(layout_);
        scatter(score, homes.ids(), mine);
        return score;
    }

    Range hull(const std::vector<Range>& ranges) const {
        return comm_.all_reduce<Hull>(std::accumulate(ranges.begin(), ranges.end(), Range{}, Hull::add));
    }

    const Settings settings;
    const BlockGrid grid;
    detail::Homes homes;

private:
    std::vector<Index> shown_by(const Renderer& renderer, const std::vector<Range>& ranges) const {
        std::vector<Index> shown;
        agree(comm_, [&] {
            for (std::size_t k = 0; const Index id : homes.ids()) {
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
        left = comm_.all_reduce<Each<Plus>>(left);
        std::partial_sum(left.rbegin(), left.rend(), left.rbegin());
        return [left, used](double percent) {
            const double at = percent * static_cast<double>(used) / 100;
            const auto bin = static_cast<std::size_t>(at);
            return std::lerp(left[bin], left[bin + 1], at - static_cast<double>(bin));
        };
    }

    std::vector<detail::Ticket> tickets(const std::vector<Index>& ids, const DenseVector<bool>& reduced) const {
        const Box around = homes.blocks().grown(1, 1).overlap(grid.blocks());
        std::vector<Index> wanted(around.points());
        for (Index k = 0; k < around.points(); ++k) wanted[k] = grid.blocks().number_of(around.point(k));
        const Buffer<bool> is_reduced = gather(reduced, wanted);
        std::vector<detail::Ticket> tickets;
        for (const Index id : ids) {
            detail::Ticket& ticket = tickets.emplace_back(detail::Ticket{id, {}});
            const Point centre = grid.blocks().point(id);
            for (int k = 0; k < 27; ++k) {
                const Point p{centre[0] + k % 3 - 1, centre[1] + k / 3 % 3 - 1, centre[2] + k / 9 - 1};
                const auto within = [&](int axis) {
                    return p[axis] >= around.begin[axis] && p[axis] < around.end[axis];
                };
                ticket.reduced_around[k] = within(0) && within(1) && within(2) && is_reduced[around.number_of(p)];
            }
        }
        return tickets;
    }

    template <class T>
    std::vector<int> owners(const std::vector<Index>& ids, const DenseVector<Index>& place,
                            const detail::Cargo<T>& cargo, const Renderer& renderer) const {
        if (settings.strategy == Strategy::balanced) {
            std::vector<Load> loads(ids.size());
            agree(comm_, [&] {
                cargo.for_each([&](const Block& block, std::size_t k, int) {
                    loads[k] = {renderer.cost(block), static_cast<double>(block.values.size() * sizeof(T))};
                    if (!(loads[k].cost >= 0 && loads[k].cost < 1e300))
                        throw LocalError("a cost must be a number, at least 0");
                });
            });
            return balance(comm_, loads);
        }
        const auto lot = [&](Slot slot) { return mix(settings.scoring.seed + 1, layout_.index(slot)); };
        const Buffer<Index> turn =
            settings.strategy == Strategy::shuffle ? gather(places(View(layout_, lot)), ids) : gather(place, ids);
        std::vector<int> owner;
        for (const Index k : turn) owner.push_back(static_cast<int>((grid.count() - 1 - k) % comm_.size()));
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
const Box& Pipeline::subdomain() const { return state_->homes.subdomain(); }
const Settings& Pipeline::settings() const { return state_->settings; }

template <class T>
Step Pipeline::step(const FieldView<T>& field, Renderer& renderer) {
    return state_->step(field, renderer);
}

template <class T>
DenseVector<double> Pipeline::scores(const FieldView<T>& field, const Scoring& scoring) {
    const FieldView<T> whole = state_->homes.complete(field);
    const Range own = state_->hull(block_ranges(whole, grid(), state_->homes.blocks()));
    return state_->scores(whole, scoring, scoring.range.empty() ? own : scoring.range);
}

template Step Pipeline::step(const FieldView<float>&, Renderer&);
template Step Pipeline::step(const FieldView<double>&, Renderer&);
template DenseVector<double> Pipeline::scores(const FieldView<float>&, const Scoring&);
template DenseVector<double> Pipeline::scores(const FieldView<double>&, const Scoring&);

}  // namespace semigrid::insitu
