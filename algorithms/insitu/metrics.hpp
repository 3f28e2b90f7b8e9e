// Scores of blocks: the higher, the more a block is worth keeping whole. They leave out fill values, NaN and
// infinities, and a block with nothing else scores 0.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

enum class Metric : std::uint8_t {
    range,   ///< the greatest value less the least
    var,     ///< population variance
    trilin,  ///< mean square error of interpolating the corners; a missing corner takes the block's mean
    itl,     ///< entropy in bits of a histogram, whose outer bins take what is out of range
    lea,     ///< the sum, over the bytes of a value, of each byte's entropy
    fpzip,   ///< compressed size over that of a full block, lossless; missing values take the block's mean, as in the
             ///< next two
    zfp,     ///< the same, to an accuracy of 1/4096 of the range
    lz,      ///< the same, by zlib's fastest level
    random,  ///< a seeded choice, to compare the others with
};

inline constexpr std::array<std::string_view, 9> metric_names{"range", "var", "trilin", "itl",   "lea",
                                                              "fpzip", "zfp", "lz",     "random"};

/// False if this build lacks the metric's compressor.
bool is_available(Metric metric);

struct Scoring {
    Metric metric = Metric::var;
    /// If given, it scores instead. Its block has its own points alone. Several threads call it at once.
    std::function<double(const Block&)> function{};
    int bins = 256;  ///< of itl, from 1 to 65535
    Range range{};   ///< for itl and zfp; all ranks must give the same
    std::uint64_t seed = 1;
};

/// The scores of a box of blocks, x fastest. `field` must hold their points. It does not communicate, so it throws a
/// LocalError.
template <class T>
std::vector<double> score_blocks(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks,
                                 const Scoring& scoring);

/// Each block's range, with `margin` more layers on each side as far as the field goes. Does not communicate.
template <class T>
std::vector<Range> block_ranges(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks, Index margin = 0);

struct NestedRanges {
    Range own;
    Range with_margin;
};

/// What `block_ranges` gives for margins of 0 and of 1, from one sweep.
template <class T>
std::vector<NestedRanges> nested_block_ranges(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks);

}  // namespace semigrid::insitu
