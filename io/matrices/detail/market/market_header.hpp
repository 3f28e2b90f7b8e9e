// The banner and the size line of a Matrix Market file.
#pragma once

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

struct MarketHeader {
    Shape shape;  // `stored` is the number of entry lines that the header promises
    bool is_array = false;
    LineMark body;
    bool lacks_a_whole_banner = false;  // so the entries tell the field
    bool has_commented_size = false;
};

/// If the line is a banner: what follows its first word, in lower case.
std::optional<std::string> market_banner_in(std::string_view line);

/// Collective.
MarketHeader read_market_header(const TextFile& file);

}  // namespace semigrid::detail
