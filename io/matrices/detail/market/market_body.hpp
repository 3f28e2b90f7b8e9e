// The entry lines of a Matrix Market file.
#pragma once

#include <array>

#include <semigrid/io/matrices/detail/market/market_header.hpp>
#include <semigrid/io/text/fields.hpp>

namespace semigrid::detail {

/// Parses one lane's lines, and passes their entries to a sink in batches.
class alignas(64) MarketBody {
public:
    /// What the lane has met.
    struct Tally {
        Index items = 0;  // entry lines

        // Lines within the lane, from 0.
        Index first_real = no_line;           // with a value that an integer field cannot hold
        Index first_skew_diagonal = no_line;  // with a nonzero on a skew-symmetric matrix's diagonal

        // Lines with fewer numbers than an entry, as those of a right-hand side have.
        Index short_lines = 0;
        Index first_short = no_line;
        Index items_before_short = 0;
        std::string fault_of_short;  // if it is no such thing
    };

    /// An array's positions follow from `items_before`, the number of values in earlier lanes.
    MarketBody(const MarketHeader& header, const EntrySink& sink, int lane, Index items_before);

    void parse(std::string_view block, Index& lines);

    const Tally& tally() const { return tally_; }

private:
    template <Field F, bool NeedsValues>
    const char* parse_plain_lines(const char* at, const char* end, Index& lines);
    const char* parse_plain_lines(const char* at, const char* end, Index& lines);
    void parse_any_line(std::string_view line, Index number);
    Index first_row_of(Index column) const;
    void advance_in_array();
    void deliver();

    const MarketHeader& header_;
    const EntrySink& sink_;
    int lane_;
    Tally tally_;
    Index array_row_ = 0;
    Index array_column_ = 0;
    FieldSplitter fields_;
    Buffer<Entry> batch_{512, Entry{}};
    std::size_t batched_ = 0;
};

}  // namespace semigrid::detail
