#include <semigrid/apps/cli/manual.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

/// `text` as lines of roff that hold no request.
std::string roff(const std::string& text) {
    return fmt::format("\\&{}\n", with_replaced(text, {{'\\', "\\e"}, {'-', "\\-"}, {'\n', "\n\\&"}, {'\'', "\\(aq"}}));
}

std::string value_of(const Option& option) {
    return option.value_name.empty() ? fmt::format("{}", fmt::join(option.choices, "|")) : option.value_name;
}

}  // namespace

std::string man_page(const std::vector<std::unique_ptr<Command>>& commands) {
    std::string page = R"(.\" -*- coding: UTF-8 -*-
.TH SEMIGRID 1 "" semigrid "User Commands"
.ad l
.SH NAME
semigrid \- order and draw sparse matrices, analyse MPI traffic, and visualize fields in situ
.SH SYNOPSIS
[mpirun \-np \fIP\fR] \fBsemigrid\fR \fICOMMAND\fR [\fIARGUMENT\fR...] [\fB\-\-json\fR]
.SH DESCRIPTION
Every command runs on any number of ranks and threads, and has \fB\-\-help\fR.
With \fB\-\-json\fR it prints one JSON object instead of text.
Warnings and errors go to standard error.
An output is written beside its target and then renamed, and never replaces an input.
.SH COMMANDS
)";
    for (const auto& command : commands) {
        const Description description = command->describe();
        page += ".SS " + description.name + '\n' + roff(description.summary + '.');
        if (!description.notes.empty()) page += ".PP\n.nf\n" + roff(description.notes) + ".fi\n";
        for (const Option& option : command->all_options())
            page += ".TP\n\\fB" + roff(option.name + ' ' + value_of(option)) + "\\fR" + roff(option.help);
        page += ".PP\nExample:\n.RS\n" + roff(description.example) + ".RE\n";
    }
    return page + R"(.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
Threads for each rank. Without it, the ranks of a node share its cores.
.TP
.B SEMIGRID_WRITERS
all or one: whether all ranks write an output, or rank 0 alone. Without it, the file system decides.
.TP
.B TMPDIR
Where compressed and piped inputs are unpacked.
.SH EXIT STATUS
0 if done, 1 for bad input or a failure, and 2 for bad usage; the same on all ranks.
.SH SEE ALSO
The guides in share/doc/semigrid of the installation.
)";
}

std::string bash_completion(const std::vector<std::unique_ptr<Command>>& commands) {
    std::string names;
    std::string values;
    std::string flags;
    for (const auto& command : commands) {
        const std::string name = command->describe().name;
        names += name + ' ';
        std::string own;
        for (const Option& option : command->all_options()) {
            if (!option.name.starts_with('-')) continue;
            for (const std::string& flag : split(option.name, ',')) {
                own += flag + ' ';
                if (!option.choices.empty())
                    values += fmt::format("    '{} {}') offered='{}' ;;\n", name, flag, fmt::join(option.choices, " "));
            }
        }
        flags += fmt::format("        {}) offered='{}--json --help' ;;\n", name, own);
    }
    return fmt::format(R"(# Completion for semigrid in bash. Where it offers nothing, the shell offers files.
_semigrid() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD-1]}} offered=
    [[ $word == = ]] && word=
    [[ $before == = ]] && before=${{COMP_WORDS[COMP_CWORD-2]}}
    case "${{COMP_WORDS[1]}} $before" in
{}    esac
    if ((COMP_CWORD == 1)); then
        offered='{}--help --version'
    elif [[ $word == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{}        esac
    fi
    COMPREPLY=($(compgen -W "$offered" -- "$word"))
}}
complete -o default -F _semigrid semigrid
)",
                       values, names, flags);
}

}  // namespace semigrid::app
