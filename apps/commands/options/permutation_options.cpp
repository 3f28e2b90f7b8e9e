#include <semigrid/apps/commands/options/permutation_options.hpp>

namespace semigrid::app {

Options PermutationOptions::options() {
    return {{"--perm", &both_, "P", "Take A(p, p): line k of P is the old index of new row and column k"},
            {"--row-perm", &rows_, "P", "Permute the rows alone"},
            {"--col-perm", &columns_, "Q", "Permute the columns alone"},
            {"--inverse", &format_.inverse, "", "Line k of a permutation is instead the new index of old row k"},
            {"--zero-based", &format_.zero_based, "", "Refuse a permutation that does not count from 0"}};
}

void PermutationOptions::load(Job& job, const EntrySource& source) {
    require_usage(!both_ || !(rows_ || columns_), "give either --perm, or --row-perm and --col-perm");
    if (both_) require_square(source);
    const auto read = [&](const std::string& path, Index size) {
        return job.timed("read", "reading the permutation",
                         [&] { return read_permutation(job.grid(size), path, size, format_); });
    };
    if (both_ || rows_) row_order_ = read(both_ ? *both_ : *rows_, source.shape().rows);
    if (columns_) column_order_ = read(*columns_, source.shape().columns);
}

EntrySource& PermutationOptions::apply(EntrySource& source) {
    if (!given()) return source;
    return both_ ? permuted_.emplace(source, *rows()) : permuted_.emplace(source, rows(), columns());
}

}  // namespace semigrid::app
