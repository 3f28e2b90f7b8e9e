#include <semigrid/apps/viewers/explorer/server/requests.hpp>

#include <fmt/format.h>

namespace semigrid::app {
namespace {

using nlohmann::json;

constexpr Index most_cells_a_side = 2048;

Index whole_number(const json& object, const char* key, Index least) {
    const json& value = object.at(key);
    if (!value.is_number_integer() || value.get<Index>() < least)
        throw Error(fmt::format("{} must be a whole number from {}", key, least));
    return value.get<Index>();
}

Cut cut_in(const json& request, const char* key) {
    const json& given = request.at(key);
    const Cut cut{whole_number(given, "begin", 0), whole_number(given, "end", 1), whole_number(given, "step", 1)};
    if (cut.cells() < 1 || cut.cells() > most_cells_a_side)
        throw Error(fmt::format("the {} must make 1 to {} cells", key, most_cells_a_side));
    return cut;
}

void add_range(const json& request, const char* key, bool inside, std::vector<ValueRange>& ranges) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const json& ends = request.at(key);
    if (ends.is_null()) return;
    const auto end = [&](std::size_t k, double open) { return ends.at(k).is_null() ? open : ends.at(k).get<double>(); };
    ranges.push_back({end(0, -infinity), end(1, infinity), inside});
}

Part part_named(const std::string& name) {
    if (name == "whole") return Part::whole;
    if (name == "lower") return Part::lower;
    if (name == "upper") return Part::upper;
    throw Error("part must be whole, lower or upper");
}

TallyOptions options_in(const json& request) {
    TallyOptions options{.rows = cut_in(request, "rows"),
                         .columns = cut_in(request, "columns"),
                         .every = whole_number(request, "every", 1),
                         .part = part_named(request.at("part").get<std::string>()),
                         .bounds = request.at("bounds").get<std::vector<double>>()};
    add_range(request, "inside", true, options.ranges);
    add_range(request, "outside", false, options.ranges);
    if (const auto name = request.at("function").get<std::string>(); !name.empty())
        options.function = VisualFunction(name);
    return options;
}

}  // namespace

json answer_explorer(ExploredMatrix& matrix, const std::string& route, const json& request) {
    if (route != "order" && route != "cells") throw Error("the explorer answers only order and cells");
    const auto order = request.at("order").get<std::string>();
    if (route == "order") return packed_facts(matrix.order(order));
    return packed_cells(matrix, order, {request.at("colour").get<std::string>()}, options_in(request), true);
}

}  // namespace semigrid::app
