#pragma once

#include <map>

#include <semigrid/algorithms/visualization/tally.hpp>
#include <semigrid/apps/commands/options/permutation_options.hpp>

namespace semigrid::app {

/// A matrix or a visualization matrix in memory, with its orders. Each is computed when it is first asked for.
/// Orders and colourings go by the names that types.js lists. All but the accessors is collective.
class ExploredMatrix {
public:
    struct Order {
        std::string unavailable;  ///< why, if it is; then the rest is unset
        const DenseVector<Index>* rows = nullptr;
        const DenseVector<Index>* columns = nullptr;
        Index bandwidth = 0;
        Buffer<Index> level_starts;  ///< of wavefronts, and their end; on rank 0
    };

    /// A colouring by each row's group or level.
    struct RowColours {
        DenseVector<Index> labels;
        DenseVector<std::uint8_t> categories;
        Buffer<std::uint8_t> local{};  ///< the categories of the index's rows
    };

    /// It refers to the job and to `given`, which it loads.
    ExploredMatrix(Job& job, const std::string& argument, PermutationOptions& given,
                   const std::optional<std::string>& groups);

    const EntryIndex& index() const { return *index_; }
    /// How the index's rows and columns stand for A's: one each, unless it holds blocks.
    const VisualizationHeader& units() const { return units_; }
    bool holds_blocks() const { return holds_blocks_; }
    const std::vector<std::string>& order_names() const { return order_names_; }
    const std::optional<std::vector<std::string>>& group_names() const { return group_names_; }

    /// Throws unless it is among `order_names`.
    const Order& order(const std::string& name);

    /// Also throws if it cannot be had.
    const Order& available(const std::string& name);

    /// The entries in an order. It may lack their values, unless they are needed. Throws if the order cannot be had.
    const Arrangement& arrangement(const std::string& name, bool needs_values);

    /// Each is about as large as the matrix, and is made again when it is needed.
    void drop_arrangements() { arrangements_.clear(); }

    /// Null for a colouring that is not by row. Throws if it is unknown or cannot be had.
    const RowColours* row_colours(const std::string& colour);

    /// Completes `options` for the colouring and the kind of input. Throws if the order cannot be had.
    Buffer<TalliedCell> tally(const std::string& order_name, const std::string& colour, TallyOptions options);

private:
    struct KeptArrangement {
        Arrangement arrangement;
        bool has_values;
    };

    void load_blocks(const std::string& path);
    void load_entries(const std::string& argument, const std::optional<std::string>& groups);
    void compute(const std::string& name, Order& order);
    void add_row_colours(const std::string& name, DenseVector<Index> labels, DenseVector<std::uint8_t> categories);

    Job& job_;
    PermutationOptions& given_;
    bool holds_blocks_;
    VisualizationHeader units_;
    std::unique_ptr<EntryIndex> index_;
    std::vector<std::string> order_names_{"original"};
    std::optional<std::vector<std::string>> group_names_;
    std::map<std::string, Order> orders_;
    std::map<std::string, KeptArrangement> arrangements_;
    std::map<std::string, DenseVector<Index>> permutations_;
    std::map<std::string, RowColours> row_colours_;
};

}  // namespace semigrid::app
