#include <semigrid/apps/cli/command_line.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <cmath>

namespace semigrid::app {
namespace {

/// CLI11 would read 010 as octal, and take nan for a number.
template <class T>
T number_in(const std::string& text, const std::string& name) {
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(static_cast<double>(value))) {
        throw CLI::ValidationError(name,
                                   "'" + text + "' is not " + (std::is_integral_v<T> ? "a whole number" : "a number"));
    }
    return value;
}

template <class T>
struct Unwrapped {
    using Type = T;
};
template <class T>
struct Unwrapped<std::optional<T>> {
    using Type = T;
};

template <class Target>
CLI::Option* add_typed(CLI::App& app, const Option& option, Target* target) {
    using T = typename Unwrapped<Target>::Type;
    if constexpr (std::is_same_v<T, bool>) {
        return app.add_flag(option.name, *target, option.help);
    } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
        return app.add_option(option.name, *target, option.help)->allow_extra_args(!option.name.starts_with('-'));
    } else {
        const auto store = [target, name = option.name](const std::string& text) {
            if constexpr (std::is_arithmetic_v<T>) {
                *target = number_in<T>(text, name);
            } else {
                *target = text;
            }
        };
        return app.add_option_function<std::string>(option.name, store, option.help);
    }
}

void add(CLI::App& app, const Option& option) {
    CLI::Option* added = std::visit([&](auto* target) { return add_typed(app, option, target); }, option.target);
    added->required(option.required)->type_name(option.value_name);
    if (option.choices.empty()) return;
    added->check(CLI::IsMember(option.choices).description(""));
    if (option.value_name.empty()) added->type_name(fmt::to_string(fmt::join(option.choices, "|")));
}

}  // namespace

Invocation parse_command_line(int argc, char** argv, const std::vector<std::unique_ptr<Command>>& commands) {
    const std::string version = "semigrid " SEMIGRID_VERSION;
    Invocation invocation;
    CLI::App app("Graph algebra for sparse matrices on a 2D process grid. Run it alone or under mpirun.", "semigrid");
    app.set_version_flag("--version", version, "Print the version and exit");
    app.require_subcommand(0, 1);
    app.footer(
        "Example:\n  mpirun -np 4 semigrid rcm matrix.mtx -o order.txt\n\n`semigrid COMMAND --help` describes a "
        "command.\n`semigrid --man-page` prints the manual, and `semigrid --completion` the completion for bash.");
    app.get_formatter()->column_width(34);
    for (const auto& command : commands) {
        const Description description = command->describe();
        CLI::App& subcommand = *app.add_subcommand(description.name, description.summary);
        subcommand.footer((description.notes.empty() ? "" : description.notes + "\n\n") + "Example:\n  " +
                          description.example);
        for (const Option& option : command->all_options()) add(subcommand, option);
        subcommand.add_flag("--json", invocation.json, "Print one JSON object instead of text");
        subcommand.set_version_flag("--version", version, "Print the version and exit");
        subcommand.callback([&invocation, chosen = command.get()] { invocation.command = chosen; });
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForVersion&) {
        return {.text = version + "\n"};
    } catch (const CLI::Success&) {
        return {.text = app.help()};
    } catch (const CLI::ParseError& error) {
        const auto chosen = app.get_subcommands();
        throw UsageError(std::string(error.what()) + "; see `semigrid " +
                         (chosen.empty() ? "" : chosen.front()->get_name() + " ") + "--help`");
    }
    if (invocation.command == nullptr) throw UsageError("give a command\n\n" + app.help());
    return invocation;
}

}  // namespace semigrid::app
