#pragma once

#include <cmath>

#include <semigrid/io/text/detail/plain_numbers.hpp>
#include <semigrid/io/text/fields.hpp>

namespace semigrid::detail {

/// Whether a line that holds no numbers is a comment, and not blank.
inline bool is_comment(std::string_view line) { return line.find_first_of("%#") != std::string_view::npos; }

/// The numbers on one line at a time, which must come from a LineReader.
class alignas(64) NumberLine {
public:
    /// Throws BadLine if a field is no number. The result lasts until the next call.
    const std::vector<Number>& read(std::string_view line) {
        if (read_plain(line)) return numbers_;
        numbers_.clear();
        for (const std::string_view field : fields_.split(line)) numbers_.push_back(parse_number(field, "the field"));
        return numbers_;
    }

    const std::vector<Number>& last() const { return numbers_; }

    /// Only if the line has nothing but numbers, as programs write them.
    bool read_plain(std::string_view line) {
        numbers_.clear();
        const char* const end = line.data() + line.size();
        const auto ends_field = [&](const char* at) {
            return at != nullptr && (at == end || plain::is_blank(*at) || *at == ',');
        };
        bool has_commas = false;
        for (const char* at = plain::skip_blanks(line.data()); at != end;) {
            Index whole = 0;
            double real = 0;
            const char* next = plain::read_unsigned(at, whole);
            if (ends_field(next)) {
                numbers_.push_back({static_cast<double>(whole), whole});
            } else {
                next = plain::read_real(at, end, real);
                if (!ends_field(next) || std::abs(real) >= 0x1p53) return false;
                numbers_.push_back({real, std::nullopt});
                if (real == std::trunc(real)) numbers_.back().integer = static_cast<Index>(real);
            }
            at = plain::skip_blanks(next);
            if (at == end) break;
            // Commas must separate all or none, since "3 1 -1,5" has a decimal comma.
            if (numbers_.size() == 1) has_commas = *at == ',';
            if (has_commas != (*at == ',')) return false;
            if (has_commas) at = plain::skip_blanks(at + 1);
        }
        return true;
    }

private:
    FieldSplitter fields_;
    std::vector<Number> numbers_;
};

}  // namespace semigrid::detail
