#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include <semigrid/apps/cli/job.hpp>

namespace semigrid::app {

/// Rows that go whole to a CSV file, and their highest few to the report.
struct Table {
    using Cell = std::variant<Index, std::string>;

    std::vector<std::string> columns;
    std::size_t rows;
    std::function<std::vector<Cell>(std::size_t row)> row;

    /// Does nothing without a file. Collective.
    void write_csv(OutputFile* file) const;

    /// As the JSON array `key`, and as text under `title`.
    void report(Report& report, const std::string& key, const std::string& title,
                const std::vector<Index>& chosen) const;
};

}  // namespace semigrid::app
