#include <semigrid/primitives/parallel/counters.hpp>

#include <algorithm>
#include <ctime>

namespace semigrid {

double wall_seconds() {
    // Not std::chrono: a simulator can stand in for this call, and cannot reach into the C++ library.
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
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
