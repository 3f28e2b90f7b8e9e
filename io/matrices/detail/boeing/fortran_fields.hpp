// Numbers written under a Fortran format, whose fields may touch. What cannot be read throws BadLine.
#pragma once

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/io/text/fields.hpp>

namespace semigrid::detail {

/// One repeated descriptor, such as (16I5), (1P,4D20.12) or (5(1X,E15.8)).
struct FortranFormat {
    FortranFormat() = default;
    explicit FortranFormat(std::string_view text);

    Index per_line = 1;
    Index width = 0;
    Index indent = 0;  // an X before the repeated part counts once a line
    int scale = 0;     // kP: a number with no exponent was written 10^k times too large
};

/// Reads `count` numbers from `start` on. Its own failures are LocalErrors with the line.
class FortranFields {
public:
    FortranFields(const TextFile& file, LineMark start, FortranFormat format, Index count, std::string what);

    Number next();

    /// Passes over the rest, and marks the line after them.
    LineMark skip_all();

    /// Throws at the line of the last number.
    [[noreturn]] void refuse(std::string_view cause) const { lines_.refuse(cause); }

private:
    void read_line();
    void split(std::string_view line, Index expected);

    LineCursor lines_;
    FortranFormat format_;
    Index count_;
    Index left_;  // on the lines not yet read
    std::string what_;
    bool aligned_ = false;  // the line before filled its columns exactly
    FieldSplitter free_;
    std::vector<std::string_view> fields_;
    std::size_t taken_ = 0;
    std::string text_;
};

}  // namespace semigrid::detail
