#include <semigrid/apps/viewers/explorer/server/explored_matrix.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/algorithms/ordering/wavefront.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/row_lists.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>

namespace semigrid::app {
namespace {

/// A page's numbers are doubles, and a window's ends have fractions.
void require_drawable(const std::string& name, Index rows, Index columns) {
    if (rows == 0 || columns == 0) {
        throw Error(
            fmt::format("{}: the matrix has no {}, so there is nothing to draw", name, rows == 0 ? "rows" : "columns"));
    }
    if (std::max(rows, columns) > Index{1} << 48)
        throw Error(name + ": a page takes up to 2^48 rows and columns; write a .png or .svg instead");
}

Buffer<Index> level_starts_of(const Communicator& comm, const Wavefronts& fronts) {
    ReduceByKey<Plus, Index> widths(comm, fronts.levels);
    agree(comm, [&] { widths.add(fronts.level.local(), [](Index level) { return Indexed<Index>{1, level}; }); });
    Buffer<Index> starts(1, 0);
    for (const Indexed<Index>& width : widths.finish_on_rank_0())
        starts.push_back(starts[starts.size() - 1] + width.value);
    return starts;
}

}  // namespace

ExploredMatrix::ExploredMatrix(Job& job, const std::string& argument, PermutationOptions& given,
                               const std::optional<std::string>& groups)
    : job_(job), given_(given), holds_blocks_(is_hdf5_file(job.world(), argument)) {
    if (holds_blocks_) {
        load_blocks(argument);
    } else {
        load_entries(argument, groups);
    }
}

void ExploredMatrix::load_blocks(const std::string& path) {
    const auto b = open_visualization_file(job_.world(), path, job_.feedback());
    units_ = b->header();
    require_drawable(path, units_.rows.size(), units_.columns.size());
    index_ = job_.timed("read", "reading", [&] { return std::make_unique<EntryIndex>(*b); });
}

void ExploredMatrix::load_entries(const std::string& argument, const std::optional<std::string>& groups) {
    const auto source = job_.open_matrix(argument);
    const Shape shape = source->shape();
    require_drawable(source->name(), shape.rows, shape.columns);
    units_ = {{shape.rows, shape.rows}, {shape.columns, shape.columns}, ""};
    given_.load(job_, *source);
    if (given_.given()) order_names_.emplace_back("given");
    if (shape.rows == shape.columns) order_names_.insert(order_names_.end(), {"rcm", "lower", "upper"});
    std::optional<DenseVector<Index>> group;
    if (groups) group = read_groups(job_.grid(), *groups, shape.rows);
    index_ = job_.timed("read", "reading", [&] { return std::make_unique<EntryIndex>(*source); });
    if (!group) return;
    const Colouring colouring = by_group(*group, TallyOptions::most_categories);
    group_names_ = colouring.names;
    DenseVector categories(view([](Index k) { return static_cast<std::uint8_t>(k); }, *colouring.category_of_row));
    add_row_colours("group", std::move(*group), std::move(categories));
}

void ExploredMatrix::add_row_colours(const std::string& name, DenseVector<Index> labels,
                                     DenseVector<std::uint8_t> categories) {
    Buffer<std::uint8_t> local = gather(categories, index_->piece().rows);
    row_colours_.emplace(name, RowColours{std::move(labels), std::move(categories), std::move(local)});
}

void ExploredMatrix::compute(const std::string& name, Order& order) {
    const auto keep = [&](DenseVector<Index> permutation) {
        order.rows = order.columns = &permutations_.emplace(name, std::move(permutation)).first->second;
    };
    if (name == "given") {
        order.rows = given_.rows();
        order.columns = given_.columns();
    } else if (name == "rcm") {
        keep(rcm(Graph(job_.grid(), *index_)).permutation);
    } else if (name != "original") {
        Wavefronts fronts = wavefronts(job_.grid(), *index_, name == "lower" ? Triangle::lower : Triangle::upper);
        order.level_starts = level_starts_of(job_.world(), fronts);
        keep(std::move(fronts.permutation));
        const auto in_turn = [](Index level) {
            return static_cast<std::uint8_t>(level % TallyOptions::most_categories);
        };
        DenseVector categories(view(in_turn, fronts.level));
        add_row_colours(name, std::move(fronts.level), std::move(categories));
    }
    order.bandwidth = arrangement(name, /*needs_values=*/true).bandwidth;
}

const ExploredMatrix::Order& ExploredMatrix::order(const std::string& name) {
    if (std::ranges::count(order_names_, name) == 0) throw Error("this matrix has no such order");
    const auto [known, is_new] = orders_.try_emplace(name);
    Order& order = known->second;
    if (!is_new) return order;
    job_.timed("order", "ordering", [&] {
        try {
            compute(name, order);
        } catch (const Error& error) {
            // A matrix may have too many rows to order, and still be worth a look.
            order.unavailable = error.what();
        }
    });
    return order;
}

const ExploredMatrix::Order& ExploredMatrix::available(const std::string& name) {
    const Order& found = order(name);
    if (!found.unavailable.empty()) throw Error(found.unavailable);
    return found;
}

const Arrangement& ExploredMatrix::arrangement(const std::string& name, bool needs_values) {
    const Order& order = available(name);
    const auto kept = arrangements_.find(name);
    if (kept != arrangements_.end() && (kept->second.has_values || !needs_values)) return kept->second.arrangement;
    Arrangement made = arrange(*index_, order.rows, order.columns);
    if (!needs_values) made.values = {};
    return (arrangements_[name] = {std::move(made), needs_values}).arrangement;
}

const ExploredMatrix::RowColours* ExploredMatrix::row_colours(const std::string& colour) {
    if (colour == "none" || colour == "triangle" || colour == "ranges") return nullptr;
    if (colour == "lower" || colour == "upper") available(colour);
    const auto found = row_colours_.find(colour);
    if (found == row_colours_.end()) throw Error("this matrix has no such colouring");
    return &found->second;
}

Buffer<TalliedCell> ExploredMatrix::tally(const std::string& order_name, const std::string& colour,
                                          TallyOptions options) {
    const RowColours* const by_row = row_colours(colour);
    options.category_of_row = by_row != nullptr ? &by_row->local : nullptr;
    options.by_triangle = colour == "triangle";
    if (colour != "ranges") options.bounds.clear();
    if (holds_blocks_) {
        options.function = VisualFunction("abs");
        options.blocks = &units_;
    }
    const bool needs_values = options.function || !options.ranges.empty() || !options.bounds.empty();
    return semigrid::tally(*index_, arrangement(order_name, needs_values), options);
}

}  // namespace semigrid::app
