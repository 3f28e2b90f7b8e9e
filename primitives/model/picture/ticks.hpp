// Round numbers for axes and colour bars, which both the renderers and the figures draw.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <vector>

namespace semigrid {

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
inline double round_step(double step) {
    const double power = std::pow(10.0, std::floor(std::log10(step)));
    for (const double multiple : {1, 2, 5}) {
        if (step <= multiple * power) return multiple * power;
    }
    return 10 * power;
}

/// The multiples of a round step from `low` to `high`, with at most `intervals` steps between them.
inline std::vector<double> linear_ticks(double low, double high, double intervals) {
    if (!(low <= high)) return {};
    const double step = round_step(high / intervals - low / intervals);
    if (!std::isnormal(step)) return {low};
    std::vector<double> values;
    for (int k = 0; k <= intervals; ++k) values.push_back((std::ceil(low / step - 1e-6) + k) * step + 0.0);
    std::erase_if(values, [&](double value) { return !(value - high <= step * 1e-6); });
    return values;
}

/// The same for a logarithmic scale, where `low` is above 0: powers of ten, and their multiples if there is room.
inline std::vector<double> logarithmic_ticks(double low, double high, double intervals) {
    const double first = std::log10(low);
    const double decades = std::log10(high) - first;
    if (!(decades >= 1)) return linear_ticks(low, high, std::max(intervals * 0.7, 1.0));
    const std::vector<double> multiples = intervals >= 3 * decades   ? std::vector{1.0, 2.0, 5.0}
                                          : intervals >= 2 * decades ? std::vector{1.0, 3.0}
                                                                     : std::vector{1.0};
    const auto stride = static_cast<int>(std::ceil(decades / intervals));
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(first / stride)) * stride; power <= first + decades + 1;
         power += stride) {
        for (const double multiple : multiples) values.push_back(multiple * std::pow(10.0, power));
    }
    std::erase_if(values, [&](double value) { return value < low * (1 - 1e-6) || value / (1 + 1e-6) > high; });
    return values;
}

/// With up to `digits` significant digits, and a short exponent where zeros would be hard to count: 1e6, 2.5e-7.
inline std::string number_text(double value, int digits = 12) {
    std::array<char, 40> buffer{};
    const auto written = [&](std::chars_format format, int precision) {
        char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, precision).ptr;
        return std::string(buffer.data(), end);
    };
    if (!std::isfinite(value)) return written(std::chars_format::general, digits);
    const std::string scientific = written(std::chars_format::scientific, digits - 1);
    std::string mantissa = scientific.substr(0, scientific.find('e'));
    const int exponent = std::stoi(scientific.substr(mantissa.size() + 1));
    if (digits > 1) mantissa.erase(mantissa.find_last_not_of('0') + 1);
    if (mantissa.back() == '.') mantissa.pop_back();
    const bool plain =
        exponent >= -3 && (exponent < (mantissa.size() > 2 ? 8 : 6) || std::ssize(mantissa) > exponent - 2);
    return plain ? written(std::chars_format::general, std::max(digits, exponent + 1))
                 : mantissa + 'e' + std::to_string(exponent);
}

/// The digits that tell values apart on a scale from `low` to `high`.
inline int digits_for(double low, double high) {
    const double largest = std::max(std::abs(low), std::abs(high));
    const double sharpness = std::log10(largest / std::abs(high / 2 - low / 2) / 2);
    return std::isfinite(sharpness) ? std::clamp(3 + static_cast<int>(sharpness), 3, 15) : 6;
}

}  // namespace semigrid
