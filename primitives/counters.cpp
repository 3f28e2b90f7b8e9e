#include <semigrid/primitives/counters.hpp>

#include <algorithm>

namespace semigrid::detail {

double clock_overhead() {
    static const double overhead = [] {
        double least = 1;
        for (int trial = 0; trial < 64; ++trial) {
            const double first = now();
            least = std::min(least, now() - first);
        }
        return least;
    }();
    return overhead;
}

void CallScope::start(std::uint32_t weight) {
    weight_ = weight;
    communication_before_ = counter_->communication_seconds;
    started_ = now();
}

void CallScope::stop() {
    const double elapsed = now() - started_;
    const double computing = elapsed - (counter_->communication_seconds - communication_before_);
    counter_->compute_seconds += std::max(0.0, weight_ == 1 ? computing : weight_ * (computing - clock_overhead()));
}

RoundScope::RoundScope(std::size_t bytes, std::size_t messages) : started_(now()) {
    Counter& counter = current_counter();
    counter.bytes += static_cast<std::int64_t>(bytes);
    counter.messages += static_cast<std::int64_t>(messages);
    ++counter.collectives;
}

RoundScope::~RoundScope() { current_counter().communication_seconds += now() - started_; }

}  // namespace semigrid::detail
