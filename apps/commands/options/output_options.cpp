#include <semigrid/apps/commands/options/output_options.hpp>

#include <semigrid/io/matrices/vertex_ids.hpp>
#include <semigrid/io/matrices/write_matrix.hpp>

namespace semigrid::app {
namespace {

std::vector<std::string> output_format_names() { return {"market", "petsc", "npz"}; }

}  // namespace

Options OrderOutput::options() {
    return {{"-o,--output", &path_, "PERM", "Write the permutation: line k is the old index of new row k"},
            {"--inverse", &format_.inverse, "", "Line k of PERM is instead the new index of old row k"},
            {"--zero-based", &format_.zero_based, "", "Indices that are written count from 0, not from 1"},
            {"--output-ids", &ids_path_, "IDS",
             "Write the order in an edge list's own terms: line k is the id or name of new row k"}};
}

void OrderOutput::open(Job& job, const EntrySource& source) {
    file_ = job.output(path_);
    ids_file_ = job.output(ids_path_);
    if (file_ == nullptr || ids_file_ != nullptr) return;
    const VertexIds ids = vertex_ids(source);
    if (ids == VertexIds::from_zero && !format_.zero_based) {
        job.console.tell("warning",
                         source.name() + " counts from 0, and the permutation from 1; --zero-based makes them agree");
    } else if (ids == VertexIds::renumbered || ids == VertexIds::names) {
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

void MatrixOutput::write(EntrySource& source, OutputFile& file) const {
    write_matrix(source, file,
                 format_ ? named<OutputFormat>(output_format_names(), *format_) : output_format_of(file.path()));
}

}  // namespace semigrid::app
