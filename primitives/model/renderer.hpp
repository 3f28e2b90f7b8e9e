// What the in situ pipeline hands to a renderer, and what a renderer hands to a picture file.
#pragma once

#include <bitset>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/field/coordinates.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu {

/// A block's values on a rectilinear lattice, which reaches into its neighbours so that no gap is left between them.
/// Whole, it has its points, one layer before and two after. Reduced, it has its corners and the first layer after.
struct Block {
    Index id = 0;
    Box box;  ///< its own points
    /// Bit 9 (dz + 1) + 3 (dy + 1) + dx + 1 says whether the block at that offset is reduced.
    std::bitset<27> reduced_around;
    std::array<std::vector<Index>, 3> axes;  ///< the lattice's coordinates, ascending
    std::vector<double> values;              ///< x fastest; NaN where the field has no valid value

    bool is_reduced() const { return reduced_around[13]; }
    double at(std::size_t i, std::size_t j, std::size_t k) const {
        return values[(k * axes[1].size() + j) * axes[0].size() + i];
    }
};

/// Of a reduced block that has both valid and missing values. Its corners alone would blank the valid ones or paint
/// over the missing ones, so it also keeps a bit for each point.
struct BlockGaps {
    Block filled;  ///< the block, with a valid value from nearby at each missing corner
    Box points;    ///< its own, and the first layer after
    std::vector<std::uint64_t> bits;

    bool is_missing(const Point& point) const {
        const Index number = points.number_of(point);
        return (bits[number / 64] >> number % 64 & 1) != 0;
    }
};

/// Each may be null.
struct BlockExtras {
    const BlockGaps* gaps = nullptr;
    const Block* second = nullptr;  ///< the step's second field, on the same lattice
};

/// What a step tells its renderer beside the Scene. Blocks and boxes are upright: their axes are x, y and z, x and y
/// ascend, and z goes up, however the simulation stores its array.
struct StepContext {
    Coordinates coordinates{};       ///< of the upright x, y and z
    std::array<bool, 3> reversed{};  ///< whether the array has that axis the other way round
    Snapshot snapshot{};
    Range values{};  ///< this step's own
    bool range_is_set = false;
    bool has_second_field = false;
    Index blocks = 0;
};

struct Scene {
    Communicator comm;
    Box domain;
    Index step;
    Range range;  ///< the one that was set, or else that of the field's steps so far
    bool single_precision;
};

/// Draws the blocks that the pipeline gives this rank. All ranks call `begin` and `end` together, on the thread that
/// called the step. These two may communicate, so they must throw on all ranks or on none: see `agree`. The others are
/// called by several threads at once, must not communicate, and what they throw becomes an Error on all ranks.
class Renderer {
public:
    Renderer() = default;
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;
    virtual ~Renderer() = default;

    /// Called just before `begin`, and on the same thread. It must not throw.
    virtual void set_context(const StepContext& /*context*/) {}

    virtual void begin(const Scene& /*scene*/) {}

    /// Called before any `draw`, on the thread that called the step. It must not throw.
    virtual void set_reduced_count(Index /*blocks*/) {}

    /// If false, the block is neither moved nor drawn. The range takes in one more layer of points on each side.
    virtual bool shows(const Box& /*block*/, const Range& /*range*/) const { return true; }

    /// The time that `draw` will take, in any unit.
    virtual double cost(const Block& block) const { return static_cast<double>(block.values.size()); }

    /// `thread` is below omp_get_max_threads().
    virtual void draw(const Block& block, int thread) = 0;

    /// What the pipeline calls.
    virtual void draw_with(const Block& block, const BlockExtras& /*extras*/, int thread) { draw(block, thread); }

    virtual void end(const Scene& /*scene*/) {}
};

/// A finished picture. Only rank 0's has pixels.
struct Frame {
    struct Line {
        double x0, y0, x1, y1;
    };
    struct Label {
        double x, y;
        std::string text;
    };

    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels{};   ///< 0xAARRGGBB by rows from the top; the colour is multiplied by alpha
    std::vector<Line> outline{};           ///< the domain's far edges, which belong behind the pixels
    std::vector<Label> labels{};           ///< centred at their places
    std::vector<std::uint32_t> palette{};  ///< 0xRRGGBB, from scale.low to scale.high
    Range scale{};
    std::string scale_name{};  ///< empty if the colours are the field's values
    std::string caption{};
};

/// Called on all ranks together, on one thread of each. It may communicate, so it must throw on all ranks or on none.
using FrameSink = std::function<void(const Scene&, const Frame&)>;

/// How the metrics see one field. Only rank 0's is filled.
struct Survey {
    /// The greatest value along z, by rows from y = 0. NaN where there is none.
    struct Map {
        std::string name;
        Index width, height;
        Vector cell;  ///< the points in one of its cells
        std::vector<double> values;
    };

    Box domain{};
    std::vector<Map> maps{};  ///< the field, and then each metric's scores
    /// Spearman's coefficient of metrics i and j, by rows. NaN for a metric that scores all blocks alike.
    std::vector<double> correlations{};
};

}  // namespace semigrid::insitu
