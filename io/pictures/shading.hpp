// From values to colours, and round numbers for axes.
#pragma once

#include <string>
#include <vector>

#include <semigrid/io/pictures/figure.hpp>

namespace semigrid {

inline constexpr Colour white = 0xffffff;
inline constexpr Colour ink = 0x222222;

/// From amber at 0 to night blue at 1. It darkens all the way, so it reads in grey and with any colour blindness,
/// and its lightest colour stands out on white.
Colour ramp(double position);

/// Okabe and Ito's colours for the colour-blind, in turn.
Colour category_colour(int category);

/// `from` at a share of 0, and `to` at 1.
Colour blend(Colour from, Colour to, double share);

/// Places values from 0 to `highest` between 0 and 1. The logarithmic form is linear below `lowest`, so it has a 0.
struct Shading {
    double lowest;
    double highest;
    bool logarithmic;

    double position(double value) const;

    /// 0, round values that lie well apart, and `highest`.
    std::vector<double> ticks() const;
};

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
double round_step(double step);

/// About how many pixels wide a text is drawn.
double text_width(const std::string& text, double size = 13);

}  // namespace semigrid
