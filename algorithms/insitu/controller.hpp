// Chooses the percentage of blocks to reduce, so that a step takes a target time.
#pragma once

#include <cstdint>
#include <functional>

namespace semigrid::insitu {

enum class Control : std::uint8_t {
    /// Corrects the work by the ratio of target to time: fully at the start and after a jump, a third otherwise.
    steady,
    /// Algorithm 1 of Dorier et al.: the line through the last two steps.
    paper,
};

/// Call `percent` before each step and `observe` after it. The first step reduces nothing. It does not communicate, and
/// calls `work` on the calling thread.
class Controller {
public:
    /// The predicted work of the coming step, in any unit, as it falls with the percentage.
    using Work = std::function<double(double percent)>;

    explicit Controller(double target_seconds, Control control = Control::steady)
        : target_(target_seconds), control_(control) {}

    double percent(const Work& work = [](double percent) { return 100 - percent; });
    void observe(double seconds);

private:
    void follow_line(double seconds);
    void correct_work(double seconds);

    double target_;
    Control control_;
    int steps_ = 0;
    double percent_ = 0;
    double last_percent_ = 100;
    double last_seconds_ = 0;
    double work_ = 0;
    double last_work_ = 0;
    double last_error_ = 0;
    double elasticity_ = 1;  // d log(time) / d log(work)
    bool full_correction_ = false;
};

}  // namespace semigrid::insitu
