// Kinds of file that people take for an input, so that a refusal can name them. Nothing here communicates.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace semigrid::detail {

struct ForeignFormat {
    std::string_view what;      // completes "this is"
    std::string_view remedy{};  // if there is a better one than to convert the file

    std::string describe(std::string_view usual_remedy) const;
};

/// By a file's first bytes. Some are read as one kind of input, so ask only about a file that no reader has taken.
std::optional<ForeignFormat> foreign_format(std::string_view head);

}  // namespace semigrid::detail
