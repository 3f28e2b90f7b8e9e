#include <semigrid/io/pictures/shading.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace semigrid {

Colour blend(Colour from, Colour to, double share) {
    Colour result = 0;
    for (const int shift : {16, 8, 0})
        result |= static_cast<Colour>(std::lround(std::lerp(from >> shift & 255, to >> shift & 255, share))) << shift;
    return result;
}

Colour ramp(double position) {
    constexpr std::array<Colour, 4> stops{0xf0a030, 0xd04a5a, 0x782a8c, 0x14144a};
    const double scaled = std::clamp(position, 0.0, 1.0) * (stops.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(scaled), stops.size() - 2);
    return blend(stops[stop], stops[stop + 1], scaled - static_cast<double>(stop));
}

Colour category_colour(int category) {
    constexpr std::array<Colour, 8> colours{0x0072b2, 0x000000, 0xd55e00, 0x009e73,
                                            0xe69f00, 0xcc79a7, 0x56b4e9, 0xc8bc1e};
    return colours[static_cast<std::size_t>(category) % colours.size()];
}

double text_width(const std::string& text, double size) {
    const auto ems_of = [](char c) {
        if ((c & 0xc0) == 0x80) return 0.0;  // it continues a UTF-8 character
        if (std::string_view(" ,.:;filtj").find(c) != std::string_view::npos) return 0.35;
        if ((c & 0x80) != 0 || std::string_view("mwMW%=").find(c) != std::string_view::npos) return 0.92;
        return c >= 'A' && c <= 'Z' ? 0.72 : 0.64;
    };
    double ems = 0;
    for (const char c : text) ems += ems_of(c);
    return ems * size;
}

}  // namespace semigrid
