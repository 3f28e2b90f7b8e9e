#include <semigrid/io/fields/detail/cf_values.hpp>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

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

Encoding encoding_of(const Dataset& dataset, std::vector<std::string>& warnings) {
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
    for (const char* name : {"scale_factor", "add_offset", "missing_value", "valid_range"}) {
        if (!dataset.text(name).empty())
            warnings.push_back(std::string("the ") + name + " of " + in_quotes(dataset.name()) +
                               " is text, so it was left aside");
    }
    return encoding;
}

}  // namespace semigrid::insitu::detail
