#include <semigrid/apps/cli/table.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace semigrid::app {
namespace {

/// Text is quoted, and a spreadsheet is kept from taking it for a formula.
std::string csv_field(const Table::Cell& cell) {
    if (const Index* number = std::get_if<Index>(&cell)) return std::to_string(*number);
    const auto& text = std::get<std::string>(cell);
    std::string field = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
    for (const char c : text) field.append(c == '"' ? 2 : 1, c);
    return field + '"';
}

}  // namespace

void Table::write_csv(OutputFile* file) const {
    if (file == nullptr) return;
    file->append_once(on_rank_0(file->communicator(), [&] {
        std::string text = fmt::format("{}\n", fmt::join(columns, ","));
        for (std::size_t k = 0; k < rows; ++k) {
            for (const Cell& cell : row(k)) {
                text += csv_field(cell);
                text += ',';
            }
            text.back() = '\n';
        }
        return text;
    }));
}

void Table::report(Report& report, const std::string& key, const std::string& title,
                   const std::vector<Index>& chosen) const {
    report.start_array(key);
    if (chosen.empty()) return;
    report.say(fmt::format("\n{}\n{:>14}", title, fmt::join(columns, " ")));
    for (std::size_t k = 0; k < chosen.size(); ++k) {
        const std::vector<Cell> cells = row(static_cast<std::size_t>(chosen[k]));
        std::string line;
        for (std::size_t column = 0; column < cells.size(); ++column) {
            std::visit(
                [&](const auto& value) {
                    report.set(fmt::format("{}.{}.{}", key, k, columns[column]), value);
                    line += fmt::format("{}{:>14}", column > 0 ? " " : "", value);
                },
                cells[column]);
        }
        report.say(line);
    }
}

}  // namespace semigrid::app
