// The colours of pictures of matrices, and how wide a text is.
#pragma once

#include <string>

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

/// About how many pixels wide a text is drawn.
double text_width(const std::string& text, double size = 13);

}  // namespace semigrid
