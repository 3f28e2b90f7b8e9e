#pragma once

#include <functional>

#include <semigrid/io/pictures/detail/sheet.hpp>

namespace semigrid::detail {

/// Shares run from 0 at the foot to 1 at the head.
struct ColourBar {
    struct Tick {
        double share;
        std::string text;
    };

    std::function<Colour(double share)> colour_at;
    std::vector<Tick> ticks{};  ///< where two would touch, the earlier is drawn
    std::string name{};
    /// An end is pointed if its colour also stands for the values beyond it.
    bool pointed_foot = false;
    bool pointed_head = false;
    bool white_foot = false;  ///< a strip for zero, which has the tick at 0
    double text_size = Sheet::text_size;

    /// With its ticks and name.
    int width(const Sheet& sheet) const;

    /// Its name may be `name_room` long.
    void draw(Sheet& sheet, int left, int top, int height, double name_room) const;
};

}  // namespace semigrid::detail
