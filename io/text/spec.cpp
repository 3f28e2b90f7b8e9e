#include <semigrid/io/text/spec.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {

Spec::Spec(std::string_view text) : kind_(lower_case(text.substr(0, text.find(':')))) {
    const auto parts = split(lower_case(text.substr(std::min(text.size(), kind_.size() + 1))), ',');
    sizes_ = split(parts.front(), 'x');
    for (std::size_t k = 1; k < parts.size(); ++k) {
        const std::size_t equals = parts[k].find('=');
        options_[parts[k].substr(0, equals)] = equals == std::string::npos ? "1" : parts[k].substr(equals + 1);
    }
}

Index Spec::number(std::string_view text, std::string_view what, Index least) {
    const Index value = parse_integer(text, what);
    if (value < least) throw LocalError(fmt::format("{} is {}, and must be at least {}", what, value, least));
    return value;
}

std::vector<Index> Spec::sizes(std::size_t count) const {
    if (sizes_.size() != 1 && sizes_.size() != count)
        throw LocalError(fmt::format("{} takes {} size{}, not {}", kind_, count, count == 1 ? "" : "s", sizes_.size()));
    std::vector<Index> numbers(count);
    for (std::size_t k = 0; k < count; ++k) numbers[k] = number(sizes_[k % sizes_.size()], "the size");
    return numbers;
}

Index Spec::option(const std::string& key, Index otherwise, Index least) {
    asked_.push_back(key);
    const auto found = options_.find(key);
    return found == options_.end() ? otherwise : number(found->second, key, least);
}

void Spec::finish() const {
    for (const auto& [key, value] : options_) {
        if (std::find(asked_.begin(), asked_.end(), key) != asked_.end()) continue;
        throw LocalError(fmt::format("{} has no option {}; it takes {}", kind_, in_quotes(key),
                                     asked_.empty() ? "none" : fmt::to_string(fmt::join(asked_, ", "))));
    }
}

}  // namespace semigrid
