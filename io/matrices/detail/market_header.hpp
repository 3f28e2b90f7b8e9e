// The banner and the size line of a Matrix Market file.
#pragma once

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

struct MarketHeader {
    Shape shape;  // `stored` is the number of entry lines that the header promises
    bool is_array = false;
    LineMark body;
};

/// Collective.
MarketHeader read_market_header(const TextFile& file);

}  // namespace semigrid::detail
