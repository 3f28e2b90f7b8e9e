#include <semigrid/algorithms/visualization/visual_function.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace semigrid {

VisualFunction::VisualFunction(std::string name) : name_(std::move(name)) {
    constexpr std::array<std::string_view, 4> names{"density", "abs", "real", "imag"};
    kind_ = static_cast<Kind>(std::find(names.begin(), names.end(), name_) - names.begin());
    if (kind_ == Kind::own) throw Error(fmt::format("the function '{}' is not density, abs, real or imag", name_));
}

VisualFunction::VisualFunction(std::string name, std::function<double(std::complex<double>)> function)
    : name_(std::move(name)), own_(std::move(function)) {
    if (const double at_zero = own_(0); at_zero != 0) {
        throw Error(fmt::format("the function '{}' gives {} for 0; V(0) must be 0, since zeros are not visited", name_,
                                at_zero));
    }
}

}  // namespace semigrid
