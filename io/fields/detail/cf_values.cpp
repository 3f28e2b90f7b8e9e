#include <semigrid/io/fields/detail/cf_conventions.hpp>

#include <fmt/format.h>

#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

/// Some programs write an attribute's numbers as text. A marker of missing values may also be a word, which none
/// equals.
void read_numbers_in_text(Dataset& dataset, const std::string& what) {
    for (const std::string name :
         {"scale_factor", "add_offset", "valid_range", "valid_min", "valid_max", "_FillValue", "missing_value"}) {
        Dataset::Attribute& attribute = dataset.attributes[name];
        for (std::string word : split(with_replaced(attribute.text, {{',', " "}, {'[', " "}, {']', " "}}), ' ')) {
            if (word.size() > 1 && word.ends_with('f') && word != "inf") word.pop_back();
            const std::optional<Number> number = try_number(word);
            if (number) attribute.numbers.push_back(number->value);
            attribute.is_real |= number && word.find('.') != std::string::npos;
            const bool is_a_word = name.ends_with("alue") && word.find_first_of("0123456789") == std::string::npos;
            if (!number && !word.empty() && !is_a_word)
                throw LocalError(fmt::format("{}, and its {} {} is no number", what, name, in_quotes(attribute.text)));
        }
        const std::size_t count = attribute.numbers.size();
        if (!name.ends_with("alue") && count > 0 && count != (name == "valid_range" ? 2 : 1))
            throw LocalError(fmt::format("{}, and its {} has {} numbers", what, name, count));
    }
}

/// The conventions want the limits in packed units and in the dataset's type. Some reanalyses give them unpacked, which
/// shows in their having the type of the unpacked values.
void read_valid_range(const Dataset& dataset, Encoding& encoding, std::vector<std::string>& warnings) {
    const Dataset::Attribute range = dataset.attribute("valid_range");
    const Dataset::Attribute least = dataset.attribute("valid_min");
    const Dataset::Attribute greatest = dataset.attribute("valid_max");
    Range& valid = encoding.valid;
    if (range.numbers.size() == 2) valid = {range.numbers[0], range.numbers[1]};
    if (least.numbers.size() == 1) valid.low = least.numbers[0];
    if (greatest.numbers.size() == 1) valid.high = greatest.numbers[0];

    const bool packed = encoding.type.kind != NumberType::real && (encoding.scale != 1 || encoding.offset != 0);
    if (packed && (range.is_real || least.is_real || greatest.is_real)) {
        const auto repacked = [&](double value) { return (value - encoding.offset) / encoding.scale; };
        const auto [low, high] = std::minmax({repacked(valid.low), repacked(valid.high)});
        valid = {low - 0.5, high + 0.5};
        warnings.push_back(in_quotes(dataset.name()) +
                           " is packed in integers, but its valid_range (or valid_min or valid_max) "
                           "is not, so it was taken to be in unpacked units");
        return;
    }
    if (std::isfinite(valid.low) && valid.low < 0) valid.low += encoding.wrap;
    if (valid.high < 0) valid.high += encoding.wrap;
    valid = {encoding.rounded(valid.low), encoding.rounded(valid.high)};
    if (valid.empty()) {
        valid = Encoding{}.valid;
        warnings.push_back("the valid_range of " + in_quotes(dataset.name()) + " is empty, so it was left aside");
    }
}

}  // namespace

std::optional<double> netcdf_default_fill(const NumberType& type) {
    if (type.kind == NumberType::real) return 9.9692099683868690e+36;
    if (type.bytes == 1) return std::nullopt;
    // Those of 64 bits are one further in, which a double cannot tell.
    const double count = std::ldexp(1.0, 8 * type.bytes);
    return type.kind == NumberType::unsigned_integer ? count - 1 : 1 - count / 2;
}

Encoding encoding_of(Dataset dataset, const std::string& what, std::vector<std::string>& warnings) {
    read_numbers_in_text(dataset, what);
    Encoding encoding{dataset.type};
    if (dataset.type.kind == NumberType::signed_integer && lower_case(dataset.text("_Unsigned")) == "true")
        encoding.wrap = std::ldexp(1.0, 8 * dataset.type.bytes);
    for (const double fill : dataset.attribute("_FillValue").numbers) encoding.add_fill(fill);
    // As an unsigned number, the default would lie in the middle of the data.
    if (encoding.fills.empty() && dataset.default_fill && encoding.wrap == 0) encoding.add_fill(*dataset.default_fill);
    for (const double fill : dataset.attribute("missing_value").numbers) encoding.add_fill(fill);
    if (const auto scale = dataset.attribute("scale_factor").numbers; scale.size() == 1) encoding.scale = scale[0];
    if (const auto offset = dataset.attribute("add_offset").numbers; offset.size() == 1) encoding.offset = offset[0];
    read_valid_range(dataset, encoding, warnings);
    return encoding;
}

}  // namespace semigrid::insitu::detail
