#include <semigrid/io/matrices/detail/market/market_body.hpp>

#include <fmt/format.h>

#include <semigrid/io/tables/detail/table_head.hpp>
#include <semigrid/io/text/detail/plain_numbers.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

Index parse_index(std::string_view field, std::string_view what, Index limit) {
    const Index index = parse_integer(field, what);
    if (index == 0) throw BadLine(fmt::format("{} is 0, and Matrix Market counts from 1", what));
    if (index < 0 || index > limit)
        throw BadLine(fmt::format("{} {} is outside the matrix's 1 to {}", what, index, limit));
    return index - 1;
}

/// The blanks before a further field, of which there must be one.
const char* next_field(const char* at) {
    return at != nullptr && plain::is_blank(*at) ? plain::skip_blanks(at + 1) : nullptr;
}

bool ends_line(const char* at) { return *at == '\n' || *plain::skip_blanks(at) == '\n'; }

template <bool NeedsValues>
const char* next_real(const char* at, const char* end, double& value) {
    at = next_field(at);
    if (at == nullptr) return nullptr;
    return NeedsValues ? plain::read_real(at, end, value) : plain::skip_real(at);
}

}  // namespace

MarketBody::MarketBody(const MarketHeader& header, const EntrySink& sink, int lane, Index items_before)
    : header_(header), sink_(sink), lane_(lane) {
    const Shape& shape = header.shape;
    if (!header.is_array || items_before >= shape.stored) return;
    if (shape.symmetry == Symmetry::general) {
        array_column_ = items_before / shape.rows;
        items_before %= shape.rows;
    }
    for (; items_before >= shape.rows - first_row_of(array_column_); ++array_column_) {
        items_before -= shape.rows - first_row_of(array_column_);
    }
    array_row_ = first_row_of(array_column_) + items_before;
}

Index MarketBody::first_row_of(Index column) const {
    if (header_.shape.symmetry == Symmetry::general) return 0;
    return header_.shape.symmetry == Symmetry::skew ? column + 1 : column;
}

void MarketBody::advance_in_array() {
    ++array_row_;
    if (array_row_ < header_.shape.rows) return;
    ++array_column_;
    array_row_ = first_row_of(array_column_);
}

void MarketBody::deliver() {
    if (batched_ > 0) sink_.add({batch_.data(), std::exchange(batched_, 0)}, lane_);
}

void MarketBody::parse(std::string_view block, Index& lines) {
    while (!block.empty()) {
        if (!header_.is_array)
            block.remove_prefix(
                static_cast<std::size_t>(parse_plain_lines(block.begin(), block.end(), lines) - block.begin()));
        if (!block.empty() && batched_ < batch_.size()) {
            parse_any_line(take_line(block), lines);
            ++lines;
        }
        if (batched_ == batch_.size()) deliver();
    }
    deliver();
}

/// Stops at a line that is not plain, or when the batch is full.
template <Field F, bool NeedsValues>
const char* MarketBody::parse_plain_lines(const char* at, const char* end, Index& lines) {
    const auto rows = static_cast<std::uint64_t>(header_.shape.rows);
    const auto columns = static_cast<std::uint64_t>(header_.shape.columns);
    const bool skew = header_.shape.symmetry == Symmetry::skew;
    Entry* const first = batch_.data() + batched_;
    Entry* entry = first;
    for (Entry* const full = batch_.end(); at < end && entry < full; ++entry) {
        const char* const following = plain::end_of_line(at) + 1;
        Index row = 0;
        Index column = 0;
        const char* next = next_field(plain::read_unsigned(plain::skip_blanks(at), row));
        if (next == nullptr) break;
        next = plain::read_unsigned(next, column);
        if constexpr (F == Field::integer) {
            next = next_field(next);
            if (next != nullptr) next = plain::read_signed(next, entry->integer);
            entry->real = static_cast<double>(entry->integer);
        }
        if constexpr (F == Field::real || F == Field::complex) next = next_real<NeedsValues>(next, end, entry->real);
        if constexpr (F == Field::complex) next = next_real<NeedsValues>(next, end, entry->imag);
        if (next == nullptr || !ends_line(next)) break;
        --row;
        --column;
        // Without its sign, an index that was 0 is beyond any size.
        if (static_cast<std::uint64_t>(row) >= rows || static_cast<std::uint64_t>(column) >= columns) break;
        if (skew && row == column) break;
        entry->row = row;
        entry->column = column;
        at = following;
    }
    batched_ += static_cast<std::size_t>(entry - first);
    lines += entry - first;
    tally_.items += entry - first;
    return at;
}

const char* MarketBody::parse_plain_lines(const char* at, const char* end, Index& lines) {
    switch (header_.shape.field) {
        case Field::pattern:
            return parse_plain_lines<Field::pattern, false>(at, end, lines);
        case Field::integer:
            return parse_plain_lines<Field::integer, true>(at, end, lines);
        case Field::real:
            return sink_.needs_values ? parse_plain_lines<Field::real, true>(at, end, lines)
                                      : parse_plain_lines<Field::real, false>(at, end, lines);
        default:
            return sink_.needs_values ? parse_plain_lines<Field::complex, true>(at, end, lines)
                                      : parse_plain_lines<Field::complex, false>(at, end, lines);
    }
}

void MarketBody::parse_any_line(std::string_view line, Index number) {
    const auto& fields = fields_.split(line);
    if (fields.empty()) return;
    const Shape& shape = header_.shape;
    const std::size_t indices = header_.is_array ? 0 : 2;
    const std::size_t values = shape.field == Field::pattern ? 0 : shape.field == Field::complex ? 2 : 1;
    if (fields.size() != indices + values) {
        constexpr std::array<std::string_view, 3> value_names{"", " value", " real imaginary"};
        const std::string form =
            fmt::format("{}{}", header_.is_array ? "" : " row column", value_names[values]).substr(1);
        const std::string fault = fmt::format("by the banner an entry is '{}', but {} has {} field{}", form,
                                              in_quotes(line), fields.size(), fields.size() == 1 ? "" : "s");
        if (header_.is_array || fields.size() > indices + values || !std::ranges::all_of(fields, is_number))
            throw BadLine(fault);
        if (tally_.short_lines++ > 0) return;
        tally_.first_short = number;
        tally_.items_before_short = tally_.items;
        tally_.fault_of_short = fault;
        return;
    }
    Entry entry{array_row_, array_column_};
    if (!header_.is_array)
        entry = {parse_index(fields[0], "the row index", shape.rows),
                 parse_index(fields[1], "the column index", shape.columns)};
    if (values > 0) {
        const Number value = parse_number(fields[indices], "the value");
        entry.real = value.value;
        entry.integer = value.integer.value_or(0);
        if (shape.field == Field::integer && !value.integer) tally_.first_real = std::min(tally_.first_real, number);
    }
    if (values > 1) entry.imag = parse_number(fields[indices + 1], "the imaginary part").value;
    const bool zero = entry.real == 0 && entry.imag == 0;
    if (shape.symmetry == Symmetry::skew && entry.row == entry.column && !zero) {
        tally_.first_skew_diagonal = std::min(tally_.first_skew_diagonal, number);
    }
    ++tally_.items;
    if (header_.is_array) advance_in_array();
    // An array has to spell out its zeros; they are not stored entries.
    if (!header_.is_array || !zero) batch_[batched_++] = entry;
}

}  // namespace semigrid::detail
