// Help in choosing a metric.
#pragma once

#include <semigrid/algorithms/insitu/pipeline.hpp>

namespace semigrid::insitu {

/// Scores the field by every metric of this build but `random`, with the pipeline's bins and range. Collective.
template <class T>
Survey survey(Pipeline& pipeline, const FieldView<T>& field);

}  // namespace semigrid::insitu
