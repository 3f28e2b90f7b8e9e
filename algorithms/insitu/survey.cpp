#include <semigrid/algorithms/insitu/survey.hpp>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid::insitu {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

std::vector<Scoring> every_metric(Scoring scoring) {
    scoring.function = nullptr;
    std::vector<Scoring> all;
    for (int k = 0; k < static_cast<int>(Metric::random); ++k) {
        scoring.metric = static_cast<Metric>(k);
        if (is_available(scoring.metric)) all.push_back(scoring);
    }
    return all;
}

std::vector<double> on_rank_0(const DenseVector<double>& values) {
    std::vector<Index> all(values.layout().grid().rank() == 0 ? values.layout().size() : 0);
    std::iota(all.begin(), all.end(), 0);
    const Buffer<double> found = gather(values, all);
    return {found.begin(), found.end()};
}

/// Places in sorted order, less their mean. Equal scores share the mean of their places.
std::vector<double> centred_ranks(const std::vector<double>& scores) {
    std::vector<double> sorted = scores;
    std::ranges::sort(sorted);
    std::vector<double> ranks;
    for (const double score : scores) {
        const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), score);
        ranks.push_back(static_cast<double>((first - sorted.begin()) - (sorted.end() - end)) / 2);
    }
    return ranks;
}

std::vector<Index> places_by_score(const std::vector<double>& scores) {
    std::vector<Index> ids(scores.size());
    std::iota(ids.begin(), ids.end(), 0);
    std::ranges::stable_sort(ids, {}, [&](Index id) { return scores[id]; });
    std::vector<Index> places(ids.size());
    for (Index place = 0; const Index id : ids) places[id] = place++;
    return places;
}

template <class T>
Survey::Map from_above(const FieldView<T>& field, const Box& domain, const Grid& grid) {
    const Index cell = (std::max(domain.end[0], domain.end[1]) - 1) / 512 + 1;
    const Box cells{{}, {(domain.end[0] - 1) / cell + 1, (domain.end[1] - 1) / cell + 1, 1}};
    std::vector<double> mine(cells.points(), Max::identity<double>());
    field.for_each_row([&](const T* row, const Point& at) {
        for (Index x = 0; x < field.box.size(0); ++x) {
            double& highest = mine[cells.number_of({(at[0] + x) / cell, at[1] / cell, 0})];
            if (field.is_valid(row[x])) highest = std::max<double>(highest, row[x]);
        }
    });
    std::vector<Index> seen;
    for (Index k = 0; k < cells.points(); ++k) {
        if (std::isfinite(mine[k])) seen.push_back(k);
    }
    std::erase(mine, Max::identity<double>());
    DenseVector<double> highest(Layout(grid, cells.points()), Max::identity<double>());
    scatter<Max>(highest, seen, mine);
    Survey::Map map{"field", cells.end[0], cells.end[1], {1.0 * cell, 1.0 * cell, 1}, on_rank_0(highest)};
    std::ranges::replace(map.values, Max::identity<double>(), none);
    return map;
}

}  // namespace

template <class T>
MetricComparison compare_metrics(Pipeline& pipeline, const FieldView<T>& field) {
    const BlockGrid& grid = pipeline.grid();
    const Point& blocks = grid.blocks().end;
    const Vector cell{1.0 * grid.block_size()[0], 1.0 * grid.block_size()[1], 1};
    const std::vector<Scoring> scorings = every_metric(pipeline.settings().scoring);
    const std::vector<DenseVector<double>> all_scores = pipeline.scores_by_each(field, scorings);
    MetricComparison comparison{.coordinates = pipeline.coordinates()};
    Survey& result = comparison.survey;
    result = {grid.domain(), {from_above(pipeline.upright(field), grid.domain(), all_scores.front().layout().grid())}};
    std::vector<std::vector<double>> ranks;
    for (std::size_t k = 0; k < scorings.size(); ++k) {
        const std::vector<double> scores = on_rank_0(all_scores[k]);
        std::vector<double> highest(scores.empty() ? 0 : blocks[0] * blocks[1], none);
        for (std::size_t id = 0; id < scores.size(); ++id) {
            double& of_column = highest[id % highest.size()];
            of_column = std::fmax(of_column, scores[id]);
        }
        const std::string name(metric_names[static_cast<int>(scorings[k].metric)]);
        result.maps.push_back({name, blocks[0], blocks[1], cell, std::move(highest)});
        ranks.push_back(centred_ranks(scores));
        comparison.places.push_back(places_by_score(scores));
    }
    const auto dot = [](const auto& a, const auto& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    for (const auto& a : ranks) {
        for (const auto& b : ranks) result.correlations.push_back(dot(a, b) / std::sqrt(dot(a, a) * dot(b, b)));
    }
    return comparison;
}

template <class T>
Survey survey(Pipeline& pipeline, const FieldView<T>& field) {
    return compare_metrics(pipeline, field).survey;
}

template MetricComparison compare_metrics(Pipeline&, const FieldView<float>&);
template MetricComparison compare_metrics(Pipeline&, const FieldView<double>&);
template Survey survey(Pipeline&, const FieldView<float>&);
template Survey survey(Pipeline&, const FieldView<double>&);

}  // namespace semigrid::insitu
