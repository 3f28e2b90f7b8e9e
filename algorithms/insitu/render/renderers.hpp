// The built-in renderers. They need no display, and their frames are the same for any ranks, threads and strategy.
// Making one does not communicate. Its `begin` and `end` are collective, and `end` calls the sink.
#pragma once

#include <memory>
#include <optional>

#include <semigrid/primitives/model/field/annotations.hpp>

namespace semigrid::insitu {

/// A parallel projection that takes in the whole domain, with z up.
struct Picture {
    int width = 900;  ///< from 16 to 8192, like the height
    int height = 700;
    double azimuth = 30;      ///< degrees around z; 0 looks along y
    double elevation = 25;    ///< degrees above the xy plane
    Vector spacing{1, 1, 1};  ///< along the axes that have no positions
};

/// A shaded surface, coloured by height. With no value, it takes the middle of the first range that has a width.
std::unique_ptr<Renderer> isosurface(std::optional<double> value, FrameSink sink, const Picture& picture = {});

/// A quarter of the range is clear, and opacity rises from there to the end, or ends, that are shown. In a signed field
/// it rises from zero.
struct Opacity {
    enum class Shows : std::uint8_t { high, low, both };
    Shows shows = Shows::high;
    double density = 6;  ///< the optical depth, at most, of a tenth of the domain's longest side
};

/// Emission and absorption.
std::unique_ptr<Renderer> volume(FrameSink sink, const Picture& picture = {}, const Opacity& opacity = {});

/// The plane across `axis` (0 is x) at one point, by default the middle one, seen face on.
std::unique_ptr<Renderer> slice(int axis, std::optional<Index> position, FrameSink sink, const Picture& picture = {});

/// `automatic` is `diverging` for a signed field, and else `sea`. A field counts as signed if its range reaches at
/// least a tenth as far to one side of zero as to the other.
enum class Palette : std::uint8_t { automatic, sea, fire, grey, diverging };

inline constexpr std::array<std::string_view, 5> palette_names{"auto", "sea", "fire", "grey", "diverging"};

/// For the renderers below, whose frames come with their Annotations. All ranks give the same.
struct FrameStyle {
    Picture picture{};
    Palette palette = Palette::automatic;
    /// The ends of the colours. By default a slice and a second field span what is drawn, and a volume the scene's
    /// range.
    std::optional<double> low{};
    std::optional<double> high{};
    bool logarithmic = false;
    /// By default a flat or tall domain is given a round factor that makes it legible.
    std::optional<double> vertical_exaggeration{};
    double text_pixels = 13;  ///< that of the figure, for which the axes need room
};

/// Up to 8 surfaces, seen through each other; with no value, as for `isosurface`. They are coloured by the step's
/// second field if it has one. Otherwise one surface is coloured by height, and each of several has a colour of its
/// own.
std::unique_ptr<Renderer> isosurfaces(std::vector<double> values, AnnotatedSink sink, const FrameStyle& style = {});

/// By default it shows both ends of a signed field, and the high end of any other.
std::unique_ptr<Renderer> volume_rendering(AnnotatedSink sink, const FrameStyle& style = {},
                                           std::optional<Opacity::Shows> shows = {},
                                           double density = Opacity{}.density);

/// The plane across `axis` (0 is x) at a point, counted as the array is stored, or else nearest to a position, or else
/// in the middle.
struct SectionPlane {
    int axis = 2;
    std::optional<Index> point{};
    std::optional<double> position{};
};

std::unique_ptr<Renderer> cross_section(const SectionPlane& plane, AnnotatedSink sink, const FrameStyle& style = {});

/// The axis along which a 2D field has its one point.
std::optional<int> flat_axis(const Box& domain);

/// Gives each block to all of `renderers` that show it.
std::unique_ptr<Renderer> together(std::vector<std::unique_ptr<Renderer>> renderers);

}  // namespace semigrid::insitu
