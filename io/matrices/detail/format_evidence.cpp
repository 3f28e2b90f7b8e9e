#include <semigrid/io/matrices/detail/format_evidence.hpp>

#include <filesystem>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {

bool FormatEvidence::has_extension(const std::string& extension) const {
    const std::string name = std::filesystem::path(bytes().inner_name()).filename();
    return (lower_case(name) + '.').find(extension + '.') != std::string::npos;
}

TextFile& FormatEvidence::text() { return text_ ? *text_ : text_.emplace(take_bytes()); }

const Preamble& FormatEvidence::preamble() { return preamble_ ? *preamble_ : preamble_.emplace(read_preamble(text())); }

const TableHead& FormatEvidence::head() {
    if (head_) return *head_;
    layout_ = edge_layout(head_.emplace(read_table_head(text())), all_vertices_are_names_);
    return *head_;
}

const EdgeLayout* FormatEvidence::layout() {
    head();
    return layout_ ? &*layout_ : nullptr;
}

const TableSummary* FormatEvidence::summary() {
    if (const EdgeLayout* const table = layout(); !summary_ && table != nullptr && table->has_only_numbers)
        summary_ = summarize_table(text(), start_of_line(text(), table->first_line));
    return summary_if_made();
}

const TableSummary* FormatEvidence::unexplained_summary() {
    const EdgeLayout* const table = layout();
    return table == nullptr || table->has_heading || table->comments.lists_edges ? nullptr : summary();
}

}  // namespace semigrid::detail
