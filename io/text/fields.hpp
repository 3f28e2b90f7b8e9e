// The fields of a line and the numbers in them, however a program or a person has written them.
// Whatever cannot be read throws BadLine. Nothing here communicates.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// What is wrong with the line being read. Whoever counts the lines adds the file and the number.
class BadLine : public LocalError {
public:
    using LocalError::LocalError;
};

/// The fields of one line at a time. Blanks separate them, or else commas or semicolons; % or # starts a comment.
/// Each thread needs its own.
class FieldSplitter {
public:
    /// The views last until the next call.
    const std::vector<std::string_view>& split(std::string_view line);
    const std::vector<std::string_view>& last() const { return fields_; }

private:
    std::string text_;
    std::vector<std::string_view> fields_;
};

struct Number {
    double value;
    std::optional<std::int64_t> integer;  ///< if it is exactly one, however it is spelt
};

/// Reads C's and Fortran's spellings, hexadecimal, inf and nan. Gives nothing for a field that is no number, and
/// throws for one that is too large for a double.
std::optional<Number> try_number(std::string_view field);

/// `what` names the field in the message, as in "the row index".
Number parse_number(std::string_view field, std::string_view what);
std::int64_t parse_integer(std::string_view field, std::string_view what);

}  // namespace semigrid
