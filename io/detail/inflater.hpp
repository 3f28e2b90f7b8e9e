#pragma once

#include <functional>
#include <memory>
#include <string>

namespace semigrid::detail {

/// Fills a buffer from a stream of bytes, and says how many it put. None means the end.
using ByteStream = std::function<std::size_t(char* data, std::size_t capacity)>;

/// The content of one or more gzip or zlib streams in a row. It throws a LocalError about `name` if one is cut off or
/// fails its checksum, which comes at its end.
ByteStream inflated(ByteStream packed, std::string name);

}  // namespace semigrid::detail
