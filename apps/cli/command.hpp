// What a subcommand is. The parser behind Options is compiled once, in command_line.cpp.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include <semigrid/apps/cli/job.hpp>

namespace semigrid::app {

/// Bad usage, thrown on every rank: exit status 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One flag or, if its name has no dash, one positional argument.
struct Option {
    using Target = std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*, Index*,
                                std::optional<Index>*, double*, std::optional<double>*>;
    std::string name;
    Target target;
    std::string value_name;
    std::string help;
    std::vector<std::string> choices{};
    bool required = false;
};

using Options = std::vector<Option>;

struct Description {
    std::string name;
    std::string summary;
    std::string example;
    std::string notes{};
};

class Command {
public:
    Command() = default;
    Command(const Command&) = delete;
    Command& operator=(const Command&) = delete;
    virtual ~Command() = default;

    virtual Description describe() const = 0;

    /// Points each option at the member that takes its value.
    virtual Options options() = 0;

    /// Runs on every rank.
    virtual void run(Job& job) = 0;

    /// With those of `reading`, if it has a matrix_argument.
    Options all_options();

    ReadOptions reading() const;

private:
    ReadOptions reading_;
    std::optional<std::string> columns_;
};

inline Option required(Option option) {
    option.required = true;
    return option;
}

inline Option matrix_argument(std::string& target) {
    return required({"MATRIX", &target, "",
                     "A matrix, graph or edge table in one of the formats of --input-format, compressed or not; "
                     "- for standard input; or a spec as for `generate`"});
}

/// Throws a UsageError unless `condition` holds.
inline void require_usage(bool condition, const std::string& message) {
    if (!condition) throw UsageError(message);
}

/// The enumerator that has `name`, of those whose names are given in order. Throws if there is none.
template <class Enum, class Names>
Enum named(const Names& names, const std::string& name) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end()) throw Error("there is no such choice as '" + name + "'");
    return static_cast<Enum>(found - names.begin());
}

inline Options operator+(Options options, const Options& more) {
    options.insert(options.end(), more.begin(), more.end());
    return options;
}

std::unique_ptr<Command> info_command();
std::unique_ptr<Command> rcm_command();
std::unique_ptr<Command> peripheral_command();
std::unique_ptr<Command> wavefront_command();
std::unique_ptr<Command> graph_command();
std::unique_ptr<Command> permute_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> vismat_command();
std::unique_ptr<Command> spy_command();
std::unique_ptr<Command> routes_command();
std::unique_ptr<Command> reroute_command();
std::unique_ptr<Command> remap_command();
std::unique_ptr<Command> commview_command();
std::unique_ptr<Command> insitu_command();

}  // namespace semigrid::app
