// The built-in renderers. They need no display, and their frames are the same for any ranks, threads and strategy.
// Making one does not communicate. Its `begin` and `end` are collective, and `end` calls the sink.
#pragma once

#include <memory>
#include <optional>

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

/// A parallel projection that takes in the whole domain, with z up.
struct Picture {
    int width = 900;  ///< from 16 to 8192, like the height
    int height = 700;
    double azimuth = 30;    ///< degrees around z; 0 looks along y
    double elevation = 25;  ///< degrees above the xy plane
    Vector spacing{1, 1, 1};
};

/// A shaded surface, coloured by height. With no value, it takes the middle of the first range that has a width.
std::unique_ptr<Renderer> isosurface(std::optional<double> value, FrameSink sink, const Picture& picture = {});

/// A quarter of the range is clear, and opacity rises from there to the end, or ends, that are shown.
struct Opacity {
    enum class Shows : std::uint8_t { high, low, both };
    Shows shows = Shows::high;
    double density = 6;  ///< the optical depth, at most, of a tenth of the domain's longest side
};

/// Emission and absorption.
std::unique_ptr<Renderer> volume(FrameSink sink, const Picture& picture = {}, const Opacity& opacity = {});

/// The plane across `axis` (0 is x) at one point, by default the middle one, seen face on.
std::unique_ptr<Renderer> slice(int axis, std::optional<Index> position, FrameSink sink, const Picture& picture = {});

/// Gives each block to all of `renderers` that show it.
std::unique_ptr<Renderer> together(std::vector<std::unique_ptr<Renderer>> renderers);

}  // namespace semigrid::insitu
