#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/detail/search_effort.hpp>
#include <semigrid/algorithms/ordering/detail/serial/front.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

constexpr double slight_effort = 0.02;

Index figure_of(Objective objective, const SerialGraph& serial, const std::vector<Index>& permutation) {
    const auto [bandwidth, profile] = serial.bandwidth_and_profile(permutation);
    return objective == Objective::bandwidth ? bandwidth : profile;
}

std::vector<Index> identity_order(Index order) {
    std::vector<Index> identity(static_cast<std::size_t>(order));
    std::iota(identity.begin(), identity.end(), 0);
    return identity;
}

Index best_on_this_rank(Objective objective, const Sample& sample, double effort) {
    const Graph graph(Grid::of_this_rank(), sample.order, sample.edges);
    return figure_of(objective, SerialGraph(sample.order, sample.edges),
                     whole(best_ordering(graph, objective, {}, effort).permutation));
}

TEST_CASE("the best ordering is never worse than RCM or the input, and is the same on any grid") {
    const Objective objective = GENERATE(Objective::bandwidth, Objective::profile);
    // The lower limit sends the larger samples the way of large components.
    const Override limit(&Tuning::largest_serial_component, GENERATE(as<Index>{}, 1 << 21, 6000));
    for (const Sample& sample : sample_graphs()) {
        const bool is_large =
            sample.name == "random, 9000" || sample.name == "star" || sample.name.starts_with("mesh with");
        if (tuning().largest_serial_component == 6000 && !is_large) continue;
        CAPTURE(sample.name, tuning().largest_serial_component);
        const SerialGraph serial(sample.order, sample.edges);
        const auto figure = [&](const std::vector<Index>& permutation) {
            return figure_of(objective, serial, permutation);
        };
        const auto best_on = [&](const Graph& graph, Shipping shipping) {
            return whole(best_ordering(graph, objective, shipping, slight_effort).permutation);
        };
        const std::vector<Index> identity = identity_order(sample.order);
        const Graph graph(world_grid(), sample.order, share_of(sample.edges));
        const std::vector<Index> best = best_on(graph, {.patience = 100});
        CHECK(std::is_permutation(best.begin(), best.end(), identity.begin(), identity.end()));
        CHECK(figure(best) <= std::min(figure(serial.rcm()), figure(identity)));
        if (sample.name.starts_with("random")) CHECK(figure(best) < 0.9 * figure(serial.rcm()));
        if (is_large && (world().size() <= 4 || !sample.name.starts_with("mesh")))
            CHECK(best_on(graph, {.limit = 0}) == best);
        on_one_and_many_threads([&] {
            if (world().rank() == 0)
                CHECK(best_on(Graph(Grid::of_this_rank(), sample.order, sample.edges), {}) == best);
        });
    }
}

TEST_CASE("on small graphs the search finds what trying every order finds") {
    for (Index seed = world().rank(); seed < 12; seed += world().size()) {
        Random random(seed);
        const Sample sample = Sample{"small", 0}.with(7, [&](Index, Index) { return random.below(5) < 2; });
        const SerialGraph serial(sample.order, sample.edges);
        std::pair least{Min::identity<Index>(), Min::identity<Index>()};
        for (std::vector<Index> order = identity_order(sample.order); std::ranges::next_permutation(order).found;) {
            const auto [bandwidth, profile] = serial.bandwidth_and_profile(order);
            least = {std::min(least.first, bandwidth), std::min(least.second, profile)};
        }
        CHECK(best_on_this_rank(Objective::bandwidth, sample, 1) <= least.first);
        CHECK(best_on_this_rank(Objective::profile, sample, 1) <= least.second);
    }
}

TEST_CASE("a dense row is numbered last, and does not hide the strip behind it") {
    const Override limit(&Tuning::largest_serial_component, GENERATE(as<Index>{}, 1 << 21, 6000));
    Sample strip = Sample{"strip", 0}.with_mesh(4, 500);
    for (Index vertex = 0; vertex < strip.order; vertex += 2) strip.edges.push_back({vertex, strip.order});
    ++strip.order;
    const Index by_design =
        SerialGraph(strip.order, strip.edges).bandwidth_and_profile(identity_order(strip.order)).second;
    CHECK(best_on_this_rank(Objective::profile, strip.shuffled(), 0.2) < 1.1 * by_design);
}

TEST_CASE("after exchanges no single move lowers the profile, also where vertices are merged") {
    Random random(6);
    const Sample sample = Sample{"pairs", 0}.with(
        24, [&](Index a, Index b) { return a / 2 == b / 2 || mix(a / 2, b / 2) % 5 == 0 || b == a + 21; });
    const SerialGraph serial(sample.order, sample.edges);
    detail::Lists closed;
    for (Slot vertex = 0; vertex < sample.order; ++vertex, closed.close()) {
        closed.items.push_back(vertex);
        for (const Index other : serial.neighbours(vertex)) closed.items.push_back(static_cast<Slot>(other));
    }
    const detail::FrontProblem problem(closed, closed.count());
    CHECK(problem.members.count() < 20);
    const auto profile_of = [&](const detail::Order& order) {
        const detail::Order all = problem.expanded(order);
        return serial.bandwidth_and_profile({all.begin(), all.end()}).second;
    };
    const std::vector<Index> shuffled = random.permutation(problem.members.count());
    detail::Order order(shuffled.begin(), shuffled.end());
    const Index offset = problem.cost(order) - profile_of(order);
    detail::Trial trial{detail::RandomNumbers(1)};
    for (int round = 0; round < 10; ++round) exchange_vertices(problem, order, trial, Min::identity<Index>());
    CHECK(problem.cost(order) - profile_of(order) == offset);
    Index least = profile_of(order);
    for (std::size_t move = 0; move < order.size() * order.size(); ++move) {
        detail::Order moved = order;
        const Slot vertex = moved[move / order.size()];
        std::erase(moved, vertex);
        moved.insert(moved.begin() + static_cast<std::ptrdiff_t>(move % order.size()), vertex);
        least = std::min(least, profile_of(moved));
    }
    CHECK(least == profile_of(order));
}

TEST_CASE("the wavefronts equal those of a plain elimination") {
    for (const Sample& sample : sample_graphs()) {
        CAPTURE(sample.name);
        const SerialGraph serial(sample.order, sample.edges);
        const std::vector<Index> order = serial.rcm();
        std::set<Index> front;
        std::set<Index> done;
        Index greatest = 0;
        double squares = 0;
        for (const Index vertex : order) {
            front.insert(vertex);
            std::ranges::copy_if(serial.neighbours(vertex), std::inserter(front, front.end()),
                                 [&](Index v) { return !done.contains(v); });
            greatest = std::max(greatest, std::ssize(front));
            squares += static_cast<double>(front.size() * front.size());
            done.insert(front.extract(vertex));
        }
        const Graph graph(square_grid(), sample.order, share_of(sample.edges));
        const FrontSizes found = front_sizes(graph, spread(Layout(square_grid(), sample.order), order));
        CHECK(found.greatest == greatest);
        CHECK(found.root_mean_square ==
              Approx(std::sqrt(squares / static_cast<double>(std::max<Index>(sample.order, 1)))));
        CHECK(front_sizes(graph).envelope == envelope(graph));
    }
}

}  // namespace
}  // namespace semigrid::test
