#include <semigrid/apps/commands/options/output_options.hpp>

#include <semigrid/io/matrices/vertex_ids.hpp>

namespace semigrid::app {
namespace {

std::vector<std::string> output_format_names() { return {"market", "petsc", "npz"}; }

}  // namespace

Options OrderOutput::options() {
    return {{"-o,--output", &path_, "PERM", "Write the permutation: line k is the old index of new row k"},
            {"--inverse", &format_.inverse, "", "Line k of PERM is instead the new index of old row k"},
            {"--zero-based", &zero_based_, "",
             "Indices that are written count from 0 (default for an edge list that does)"},
            {"--one-based", &one_based_, "", "They count from 1 (default for any other matrix)"},
            {"--output-ids", &ids_path_, "IDS",
             "Write the order in an edge list's own terms: line k is the id or name of new row k"}};
}

void OrderOutput::open(Job& job, const EntrySource& source) {
    require_usage(!zero_based_ || !one_based_, "give either --zero-based or --one-based");
    const VertexIds ids = vertex_ids(source);
    format_.zero_based = zero_based_ || (ids == VertexIds::from_zero && !one_based_);
    file_ = job.list_output(path_);
    ids_file_ = job.output(ids_path_);
    if (file_ != nullptr && ids_file_ == nullptr && (ids == VertexIds::renumbered || ids == VertexIds::names)) {
        job.console.tell(
            "note", "the permutation is of the numbers that the vertices were given; --output-ids writes their own");
    }
}

void OrderOutput::write(const EntrySource& source, const DenseVector<Index>& permutation) const {
    if (file_ != nullptr) write_permutation(permutation, *file_, format_);
    if (ids_file_ != nullptr) write_ids(source, permutation, *ids_file_);
}

Options MatrixOutput::options() {
    return {{"--output-format", &format_, "",
             "Of the matrix that is written (default: by .petsc or .npz, and otherwise market)",
             output_format_names()}};
}

OutputFormat MatrixOutput::format_of(const OutputFile& file) const {
    return format_ ? named<OutputFormat>(output_format_names(), *format_) : output_format_of(file.path());
}

}  // namespace semigrid::app
