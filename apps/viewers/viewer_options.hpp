#pragma once

#include <semigrid/apps/cli/command.hpp>

namespace semigrid::app {

/// The flags that every command with a page has.
struct ViewerOptions {
    bool serves = false;
    std::optional<Index> port;
    double page_megabytes = 20;

    Options options();

    /// Throws unless there is either an .html `output` or --serve, and this build can make it.
    void check(const std::optional<std::string>& output) const;

    /// What the data of a standalone page may take as text, beside the scripts.
    std::size_t data_bytes() const;
};

bool is_page_name(const std::string& path);

}  // namespace semigrid::app
