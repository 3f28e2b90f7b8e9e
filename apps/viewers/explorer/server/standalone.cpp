#include <semigrid/apps/viewers/explorer/server/standalone.hpp>

#include <fmt/format.h>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

using nlohmann::json;

/// A regular matrix compresses to almost nothing, but a browser must still go through it at every zoom. So a page has
/// at most one entry or cell for so many of its bytes, and no more than the most.
constexpr Index bytes_an_item = 4;
constexpr Index most_entries = 30'000'000;
constexpr Index most_cells_a_layer = 4'000'000;

constexpr Index coarsest_side = 16;
/// For the keys around what is measured, and the words on what is left out.
constexpr Index reserve = 1000;

class Packer {
public:
    Packer(ExploredMatrix& matrix, TallyOptions start, std::size_t bytes, json& data)
        : matrix_(matrix), comm_(matrix.index().communicator()), start_(std::move(start)), data_(data) {
        if (matrix.group_names()) colours_.emplace_back("group");
        for (const std::string& name : matrix.order_names()) {
            const ExploredMatrix::Order& order = matrix.order(name);
            data["orders"][name] = packed_facts(order);
            if (order.unavailable.empty()) orders_.push_back(name);
            if (order.unavailable.empty() && !order.level_starts.empty()) colours_.push_back(name);
        }
        matrix.drop_arrangements();
        room_ = static_cast<Index>(bytes) - size_of(data) - reserve;
    }

    std::optional<Embedded> add_entries() {
        const Shape shape = matrix_.index().shape();
        if (shape.stored > std::min(room_ / bytes_an_item, most_entries)) return std::nullopt;
        json entries = packed_pattern(matrix_, orders_, colours_);
        const Index room_for_values = room_ - size_of(entries);
        if (room_for_values < 0) return std::nullopt;
        Embedded embedded{"entries", ""};
        if (json values = packed_values(matrix_.index()); size_of(values) <= room_for_values) {
            entries["values"] = std::move(values);
        } else if (matrix_.holds_blocks() || start_.function || !start_.ranges.empty() || !start_.bounds.empty()) {
            return std::nullopt;
        } else {
            embedded = {"pattern",
                        "The values are left out, to keep the page small; every entry's place is there. To see values, "
                        "or to colour or select by them, use --serve or a higher --page-limit."};
        }
        data_["allEntries"] = std::move(entries);
        return embedded;
    }

    Embedded add_layers(const std::string& start_order) {
        if (!start_.bounds.empty()) {
            colours_.emplace_back("ranges");
            // Ranges have no place for a NaN, and a layer has the same cells under every colouring.
            start_.ranges.push_back({std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max()});
        }
        const Shape shape = matrix_.index().shape();
        const Cut all_rows{0, shape.rows};
        const Cut all_columns{0, shape.columns};
        std::string window;
        if (length(start_.rows) < shape.rows || length(start_.columns) < shape.columns) {
            const Index step = add_layer(start_order, start_.rows, start_.columns, room_ / 2);
            window = step > 1 ? fmt::format(" Within the window that it opens on, they are {} across.", across(step))
                              : " Within the window that it opens on, nothing is left out.";
        }
        std::vector<Index> steps;
        for (const std::string& order : orders_)
            steps.push_back(add_layer(order, all_rows, all_columns, room_ / (std::ssize(orders_) - std::ssize(steps))));
        const auto [finest, coarsest] = std::ranges::minmax(steps);
        if (coarsest == 1)
            return {"cells", "Entries that the command line does not select are left out; they need --serve."};
        return {"cells",
                fmt::format("Single {} are left out, to keep the page small: its finest cells are {}{} rows or "
                            "columns across.{} For more detail, or to select other entries, use --serve.",
                            matrix_.holds_blocks() ? "blocks" : "entries",
                            finest < coarsest ? across(finest) + " to " : "", across(coarsest), window)};
    }

private:
    static Index length(const Cut& cut) { return cut.end - cut.begin; }

    Index size_of(const json& value) const {
        return comm_.broadcast(comm_.rank() == 0 ? std::ssize(json_text(value)) : Index{0});
    }

    /// So many units, in A's rows or columns.
    std::string across(Index step) const {
        const VisualizationHeader& units = matrix_.units();
        const BlockMap& longer = units.rows.blocks() >= units.columns.blocks() ? units.rows : units.columns;
        return with_commas(longer.begin(step));
    }

    /// With up to `side` cells along the longer side. The page stretches the shorter to an eighth of that.
    TallyOptions cut_into(Index side, Cut rows, Cut columns) const {
        const auto step_for = [](Index units, Index cells) { return (units + cells - 1) / cells; };
        const Index step = step_for(std::max(length(rows), length(columns)), std::min(side, Cut::most_cells - 1));
        for (Cut* cut : {&rows, &columns}) cut->step = std::min(step, step_for(length(*cut), side / 8));
        TallyOptions options = start_;
        options.rows = rows;
        options.columns = columns;
        return options;
    }

    bool has_more_cells(const std::string& order, const TallyOptions& options, Index most) {
        Index cells = 0;
        for (const TallyOptions& band : bands_of(matrix_.index(), options)) {
            cells += comm_.broadcast(std::ssize(matrix_.tally(order, "none", band)));
            if (cells > most) return true;
        }
        return false;
    }

    /// The finest that takes up to `share` bytes. Gives its step.
    Index add_layer(const std::string& order, const Cut& rows, const Cut& columns, Index share) {
        const Index most_cells = std::min(share / bytes_an_item, most_cells_a_layer);
        matrix_.drop_arrangements();
        Index side = 16 * coarsest_side;
        for (; side < Cut::most_cells && side < std::max(length(rows), length(columns)); side *= 2) {
            if (has_more_cells(order, cut_into(2 * side, rows, columns), most_cells)) break;
        }
        for (; side >= coarsest_side; side /= 2) {
            const TallyOptions options = cut_into(side, rows, columns);
            json layer = packed_cells(matrix_, order, colours_, options, false);
            const Index size = size_of(layer) + 1;
            if (size > share) continue;
            room_ -= size;
            data_["layers"].push_back(std::move(layer));
            return std::max(options.rows.step, options.columns.step);
        }
        throw Error(matrix_.index().name() + ": not even a coarse picture fits in the page; raise --page-limit");
    }

    ExploredMatrix& matrix_;
    Communicator comm_;
    TallyOptions start_;
    json& data_;
    Index room_ = 0;
    std::vector<std::string> orders_;
    std::vector<std::string> colours_{"triangle"};
};

}  // namespace

Embedded embed_matrix(ExploredMatrix& matrix, const std::string& start_order, const TallyOptions& start,
                      std::size_t bytes, json& data) {
    Packer packer(matrix, start, bytes, data);
    const std::optional<Embedded> entries = packer.add_entries();
    Embedded embedded = entries ? *entries : packer.add_layers(start_order);
    data["leftOut"] = embedded.left_out;
    return embedded;
}

}  // namespace semigrid::app
