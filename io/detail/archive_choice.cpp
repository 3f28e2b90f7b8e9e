#include <semigrid/io/detail/archive_choice.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// The file's name, without the extensions of packing.
std::filesystem::path unpacked_name(const std::filesystem::path& path) {
    std::filesystem::path name = path.filename();
    while (has_packed_extension(name)) name = name.stem();
    return name;
}

std::string base_name(const std::filesystem::path& path) {
    const std::filesystem::path name = path.filename().stem();
    return name.extension() == ".tar" ? name.stem() : name;
}

}  // namespace

bool has_matrix_extension(const std::filesystem::path& path) {
    return is_among(
        lower_case(unpacked_name(path).extension().string()),
        ".mtx .mm .rb .hb .rua .rsa .rra .cua .psa .pua .graph .metis .edges .edgelist .el .cites .col .clq "
        ".gr .dimacs .petsc .npz .mat");
}

bool has_packed_extension(const std::filesystem::path& path) {
    return is_among(lower_case(path.extension().string()), ".gz .bz2 .xz .zst .lz4 .z .tar .tgz .zip");
}

ArchiveChoice::Claim ArchiveChoice::claim_of(const std::filesystem::path& member, std::string_view head) const {
    const std::filesystem::path name = unpacked_name(member);
    const std::string stem = name.stem();
    const std::string extension = lower_case(name.extension().string());
    const std::string folder = member.parent_path().filename();
    if (!wanted_.empty() && (member == wanted_ || member.filename() == wanted_ || stem == wanted_))
        return Claim::wanted;
    if (is_among(lower_case(stem), "readme license licence copying") ||
        is_among(extension,
                 ".md .pdf .html .png .jpg .svg .bib .json .nodes .names .labels .node_labels .content .xyz .co"))
        return Claim::companion;
    if (name == "out." + folder) return Claim::named_matrix;  // KONECT's
    const bool is_matrix = stem == "out" || lower_case(head.substr(0, 32)).find("%matrixmarket") != std::string::npos ||
                           has_matrix_extension(name);
    const bool is_named = stem == base_name(archive_) || (!folder.empty() && stem == base_name(folder));
    if (is_matrix) return is_named ? Claim::named_matrix : Claim::matrix;
    if (!is_named) return Claim::unknown;
    return extension == ".txt" ? Claim::named_text : Claim::named;
}

bool ArchiveChoice::consider(const std::filesystem::path& member, std::string_view head) {
    constexpr std::size_t most_listed = 8;
    const Claim claim = claim_of(member, head);
    const bool is_better = members_++ == 0 || claim > best_;
    if (is_better) {
        best_ = claim;
        with_best_claim_.clear();
    }
    if (claim == best_ && with_best_claim_.size() < most_listed) with_best_claim_.push_back(in_quotes(member.string()));
    return is_better;
}

bool ArchiveChoice::conclude() const {
    if (members_ == 0) throw LocalError(archive_ + ": the packed file is empty");
    if (with_best_claim_.size() > 1) {
        throw LocalError(fmt::format("{}: several files in the archive may be the matrix; give --dataset one of {}",
                                     archive_, fmt::join(with_best_claim_, ", ")));
    }
    return best_ == Claim::wanted;
}

}  // namespace semigrid::detail
