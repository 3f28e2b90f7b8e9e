#include <semigrid/algorithms/insitu/controller.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace semigrid::insitu {
namespace {

/// By bisection, since the work falls with the percentage.
double least_percent_within(const Controller::Work& work, double allowed) {
    double low = 0;
    double high = 100;
    for (int k = 0; k < 40; ++k) {
        const double middle = (low + high) / 2;
        if (work(middle) > allowed) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return high;
}

}  // namespace

double Controller::percent(const Work& work) {
    if (control_ == Control::paper || work(0) <= 0) return percent_;
    // The floor stands for the cost of reduced blocks, and gives ratios a way back from no work at all.
    const auto whole = [&, floor = work(0) / 100](double percent) { return work(percent) + floor; };
    work_ = work_ > 0 ? std::clamp(work_, whole(100), whole(0)) : whole(0);
    if (work_ == whole(0)) {
        percent_ = 0;
    } else if (work_ == whole(100)) {
        percent_ = 100;
    } else {
        percent_ = least_percent_within(whole, work_);
    }
    return percent_;
}

void Controller::observe(double seconds) {
    seconds = std::max(seconds, 1e-9);
    if (control_ == Control::paper) {
        follow_line(seconds);
    } else {
        correct_work(seconds);
    }
    last_seconds_ = seconds;
    ++steps_;
}

void Controller::follow_line(double seconds) {
    const double before = std::exchange(last_percent_, percent_);
    if (before == percent_) {
        if (seconds > target_) percent_ += 1;
        if (seconds < target_) percent_ -= 1;
    } else if (const double slope = (seconds - last_seconds_) / (percent_ - before); slope >= 0) {
        percent_ += 1;
    } else {
        percent_ += (target_ - seconds) / slope;
    }
    percent_ = std::clamp(percent_, 0.0, 100.0);
}

void Controller::correct_work(double seconds) {
    if (work_ == 0) return;  // nothing has been shown yet
    // Only a full correction changes the time by more than the noise does, and so tells how the time follows the work.
    if (const double change = full_correction_ ? std::log(work_ / last_work_) : 0; std::abs(change) > 0.15) {
        const double measured = std::clamp(std::log(seconds / last_seconds_) / change, 0.2, 4.0);
        elasticity_ = steps_ < 4 ? measured : std::sqrt(measured * elasticity_);
    }
    // One bad step may be noise. Two in a row on the same side are a jump.
    constexpr double noise = 0.2;
    const double error = std::log(target_ / seconds);
    const bool jumped = error * last_error_ > 0 && std::min(std::abs(error), std::abs(last_error_)) > noise;
    full_correction_ = steps_ < 4 || jumped;
    last_error_ = error;
    last_work_ = work_;
    const double correction = full_correction_ ? error : std::clamp(error, -noise, noise) / 3;
    work_ *= std::exp(std::min(correction / elasticity_, 2.0));
}

}  // namespace semigrid::insitu
