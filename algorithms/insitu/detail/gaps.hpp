// What a reduced block keeps of its missing values: see BlockGaps.
#pragma once

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

inline Box with_next_layer(const Box& points, const Box& domain) { return points.grown(0, 1).overlap(domain); }

/// Gives each missing corner of a reduced block the nearest valid value along an edge or a diagonal, or else the
/// block's mean. The field must hold the block and the layer after.
template <class T>
void fill_corners(const FieldView<T>& field, const Box& domain, Block& block);

/// False, with `gaps` left as it was, unless the reduced block has both valid and missing values.
template <class T>
bool find_gaps(const FieldView<T>& field, const Box& domain, const Block& block, BlockGaps& gaps);

}  // namespace semigrid::insitu::detail
