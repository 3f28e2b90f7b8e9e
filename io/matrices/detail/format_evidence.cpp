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
    table_ = find_table(head_.emplace(read_table_head(text())), asked_columns_);
    return *head_;
}

const Table* FormatEvidence::table() {
    head();
    return table_ ? &*table_ : nullptr;
}

bool FormatEvidence::says_edges() {
    const Table* const found = table();
    if (found == nullptr) return false;
    // "% row column value" may stand above a size line.
    const bool has_heading = found->heading_is_comment
                                 ? plain_name(found->names[0]) != "row" && plain_name(found->names[0]) != "i"
                                 : !found->names.empty();
    return has_heading || read_comments(*found).is_konect;
}

const TableSummary* FormatEvidence::summary() {
    if (const Table* const found = table(); !summary_ && found != nullptr && found->has_only_numbers)
        summary_ = summarize_table(text(), start_of_line(text(), found->first_line()));
    return summary_if_made();
}

const TableSummary* FormatEvidence::unexplained_summary() { return says_edges() ? nullptr : summary(); }

}  // namespace semigrid::detail
