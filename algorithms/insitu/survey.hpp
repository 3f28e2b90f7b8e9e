// Help in choosing a metric.
#pragma once

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/primitives/model/field/annotations.hpp>

namespace semigrid::insitu {

/// Scores the field by every metric of this build but `random`, with the pipeline's bins and range. Collective.
template <class T>
Survey survey(Pipeline& pipeline, const FieldView<T>& field);

/// The same, with the order in which each metric puts the blocks. Collective.
template <class T>
MetricComparison compare_metrics(Pipeline& pipeline, const FieldView<T>& field);

}  // namespace semigrid::insitu
