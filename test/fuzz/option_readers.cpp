#include <semigrid/apps/cli/command.hpp>
#include <semigrid/apps/cli/values.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {
namespace {

/// Gives the text to every parser of option values, and counts those that take it.
std::uint64_t read_option_value(const Grid& /*grid*/, Path /*path*/, Path text) {
    const auto require = [](bool holds) {
        if (!holds) throw std::logic_error("an option's value is outside what its parser promises");
    };
    const std::vector<std::function<void()>> parsers{
        [&] { require(app::parse_bytes(text, "") >= 4); },
        [&] {
            const Window window = app::parse_window(text, "");
            require(window.begin >= 0 && window.begin < window.end);
        },
        [&] {
            const ValueRange range = app::parse_range(text, "", true);
            require(range.low <= range.high);
        },
        [&] { require(!app::parse_numbers(text, "").empty()); },
        [&] { require(std::ranges::min(app::parse_counts(text, "")) > 0); },
        [&] { require(std::ranges::min(app::parse_sizes(text, "", 2, 4)) > 0); },
        [&] { require(app::parse_plane(text, "").axis < 3); }};
    std::uint64_t taken = 0;
    for (const auto& parse : parsers) {
        try {
            parse();
            ++taken;
        } catch (const app::UsageError&) {
            continue;
        }
    }
    if (taken == 0) throw Error("no option takes it");
    return taken;
}

}  // namespace

std::vector<Reader> option_readers() {
    return {{"options", {"1.5GiB", "3:40", "-1e3:", "1,20,3", "64x64x32", "z=12"}, read_option_value}};
}

}  // namespace semigrid::test
