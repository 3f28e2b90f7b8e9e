#include <semigrid/algorithms/insitu/metrics.hpp>

#include <semigrid/algorithms/insitu/detail/information.hpp>
#include <semigrid/algorithms/insitu/detail/lattice.hpp>
#include <semigrid/algorithms/insitu/detail/pencils.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::insitu {
namespace {

/// The top 53 bits, as a number from 0 up to 1.
double unit_interval(std::uint64_t random) { return 0x1p-53 * static_cast<double>(random >> 11); }

/// Calls work(pencil, its blocks' points, the number of its first block, thread) on pencils that cover `blocks`.
template <class T, class Work>
void for_each_pencil(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks, Index margin, Work work) {
    if (blocks.empty()) return;
    if (field.box.overlap(grid.points_of(blocks)) != grid.points_of(blocks))
        throw LocalError("the field does not hold all the points of its blocks");
    const Index most = std::max<Index>(1024 / grid.block_size()[0], 1);  // so the running results stay in the cache
    const Box pencils{{}, {(blocks.size(0) - 1) / most + 1, blocks.size(1), blocks.size(2)}};
    const int threads = threads_for(grid.points_of(blocks).points(), 1 << 15);
    parallel_tasks(pencils.points(), threads, [&](std::size_t task, int thread) {
        const Point at = pencils.point(static_cast<Index>(task));
        const Point first{blocks.begin[0] + at[0] * most, blocks.begin[1] + at[1], blocks.begin[2] + at[2]};
        std::vector<Box> boxes;
        for (Index x = first[0]; x < std::min(first[0] + most, blocks.end[0]); ++x) {
            const Box one{{x, first[1], first[2]}, {x + 1, first[1] + 1, first[2] + 1}};
            boxes.push_back(grid.points_of(one).grown(margin, margin).overlap(field.box));
        }
        work(field.part({boxes.front().begin, boxes.back().end}), boxes, blocks.number_of(first), thread);
    });
}

}  // namespace

template <class T>
std::vector<Range> block_ranges(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks, Index margin) {
    std::vector<Range> ranges(blocks.points());
    for_each_pencil(field, grid, blocks, margin, [&](const auto& pencil, const auto& boxes, Index first, int) {
        detail::Pencils<T>::ranges(pencil, boxes, &ranges[first]);
    });
    return ranges;
}

template <class T>
std::vector<NestedRanges> nested_block_ranges(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks) {
    std::vector<NestedRanges> ranges(blocks.points());
    for_each_pencil(field, grid, blocks, 0, [&](const auto& pencil, const auto& boxes, Index first, int) {
        const Box with_margin = pencil.box.grown(1, 1).overlap(field.box);
        detail::Pencils<T>::nested_ranges(field.part(with_margin), boxes, &ranges[first]);
    });
    return ranges;
}

template <class T>
std::vector<double> score_blocks(const FieldView<T>& field, const BlockGrid& grid, const Box& blocks,
                                 const Scoring& scoring) {
    const std::string name(metric_names[static_cast<int>(scoring.metric)]);
    if (!is_available(scoring.metric))
        throw LocalError("this build lacks the metric " + name + ": install lib" + name + "-dev and rebuild semigrid");
    if (scoring.bins < 1 || scoring.bins > 65535) throw LocalError("a histogram has from 1 to 65535 bins");
    std::vector<double> scores(blocks.points());
    const auto by_pencils = [&](auto score) {
        for_each_pencil(field, grid, blocks, 0, [&](const auto& pencil, const auto& boxes, Index first, int) {
            score(pencil, boxes, &scores[first]);
        });
    };
    std::vector<detail::InformationScorer<T>> information(max_threads());
    const auto by_blocks = [&](const std::function<double(const FieldView<T>&, Index id, int thread)>& score) {
        for_each_pencil(field, grid, blocks, 0, [&](const auto& pencil, const auto& boxes, Index k, int thread) {
            for (Index id = grid.blocks().number_of(blocks.point(k)); const Box& box : boxes)
                scores[k++] = score(pencil.part(box), id++, thread);
        });
    };
    if (scoring.function) {
        std::vector<Block> workspace(max_threads());
        by_blocks([&](const FieldView<T>& view, Index id, int thread) {
            Block& block = workspace[thread];
            block.id = id;
            block.box = view.box;
            detail::take_all_of(block.box, block);
            block.values.resize(view.box.points());
            detail::read_lattice(view, block, block.values.data());
            const double score = scoring.function(block);
            if (std::isnan(score)) throw LocalError("the score of block " + std::to_string(id) + " is NaN");
            return score;
        });
        return scores;
    }
    // Over its own size, a sliver at the edge would score high for the compressor's overhead alone.
    const double plain_bytes = 1.0 * sizeof(T) * Box{{}, grid.block_size()}.points();
    switch (scoring.metric) {
        case Metric::range:
            std::ranges::transform(block_ranges(field, grid, blocks), scores.begin(), &Range::width);
            break;
        case Metric::var:
            by_pencils(detail::Pencils<T>::variances);
            break;
        case Metric::trilin:
            by_pencils(detail::Pencils<T>::interpolation_errors);
            break;
        case Metric::itl:
            by_blocks([&](const auto& block, Index, int thread) {
                return information[thread].histogram_entropy(block, scoring.range, scoring.bins);
            });
            break;
        case Metric::lea:
            by_blocks(
                [&](const auto& block, Index, int thread) { return information[thread].bytewise_entropy(block); });
            break;
        case Metric::random:
            by_blocks([&](const auto&, Index id, int) { return unit_interval(mix(scoring.seed, id)); });
            break;
        default:
            by_blocks([&](const auto& block, Index, int thread) {
                return information[thread].compressed_bytes(block, scoring.metric, scoring.range) / plain_bytes;
            });
    }
    // Squares of values near the largest double overflow.
    std::ranges::replace_if(
        scores, [](double score) { return std::isnan(score); }, std::numeric_limits<double>::infinity());
    return scores;
}

template std::vector<Range> block_ranges(const FieldView<float>&, const BlockGrid&, const Box&, Index);
template std::vector<Range> block_ranges(const FieldView<double>&, const BlockGrid&, const Box&, Index);
template std::vector<NestedRanges> nested_block_ranges(const FieldView<float>&, const BlockGrid&, const Box&);
template std::vector<NestedRanges> nested_block_ranges(const FieldView<double>&, const BlockGrid&, const Box&);
template std::vector<double> score_blocks(const FieldView<float>&, const BlockGrid&, const Box&, const Scoring&);
template std::vector<double> score_blocks(const FieldView<double>&, const BlockGrid&, const Box&, const Scoring&);

}  // namespace semigrid::insitu
