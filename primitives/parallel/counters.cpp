#include <semigrid/primitives/parallel/counters.hpp>

#include <algorithm>
#include <ctime>
#include <vector>

#include <semigrid/primitives/parallel/threads.hpp>
#include <semigrid/semirings/monoids.hpp>

namespace semigrid {

double wall_seconds() {
    // Not std::chrono: a simulator can stand in for this call, and cannot reach into the C++ library.
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

Counters& operator+=(Counters& total, const Counters& more) {
    for (std::size_t k = 0; k < total.size(); ++k) total[k] = Counter::combined<Plus>(total[k], more[k]);
    return total;
}

void on_counted_threads(int threads, const std::function<void(int)>& work) {
    std::vector<Counters> costs(static_cast<std::size_t>(threads));
    parallel_parts(costs.size(), threads, [&](int thread, std::size_t, std::size_t) {
        const Counters before = std::exchange(detail::ledger.counters, {});
        work(thread);
        costs[thread] = std::exchange(detail::ledger.counters, before);
    });
    Counters all{};
    for (const Counters& cost : costs) all += cost;
    for (std::size_t k = 0; k < all.size(); ++k) {
        all[k].compute_seconds = 0;
        for (const Counters& cost : costs)
            all[k].compute_seconds = std::max(all[k].compute_seconds, cost[k].compute_seconds);
    }
    detail::ledger.counters += all;
}

namespace detail {

double clock_overhead() {
    static const double overhead = [] {
        double least = 1;
        for (int trial = 0; trial < 64; ++trial) {
            const double first = wall_seconds();
            least = std::min(least, wall_seconds() - first);
        }
        return least;
    }();
    return overhead;
}

void CallScope::start(std::uint32_t weight) {
    ledger.open = nullptr;  // no destructor would close it after a throw
    throw_if_stopped();
    ledger.open = counter_;
    weight_ = weight;
    communication_before_ = counter_->communication_seconds;
    started_ = wall_seconds();
}

void CallScope::stop() {
    const double elapsed = wall_seconds() - started_;
    const double computing = elapsed - (counter_->communication_seconds - communication_before_);
    counter_->compute_seconds += std::max(0.0, weight_ == 1 ? computing : weight_ * (computing - clock_overhead()));
}

RoundScope::RoundScope(std::size_t bytes, std::size_t messages) : started_(wall_seconds()) {
    Counter& counter = current_counter();
    counter.bytes += static_cast<std::int64_t>(bytes);
    counter.messages += static_cast<std::int64_t>(messages);
    ++counter.collectives;
}

RoundScope::~RoundScope() { current_counter().communication_seconds += wall_seconds() - started_; }

}  // namespace detail
}  // namespace semigrid
