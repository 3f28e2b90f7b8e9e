#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace semigrid::detail {

/// Whether the name ends as those of matrix files do, also before a further .gz or the like.
bool has_matrix_extension(const std::filesystem::path& path);

/// Whether it ends as that of a compressed file or an archive.
bool has_packed_extension(const std::filesystem::path& path);

/// Finds the matrix among an archive's members, which it sees once each and in order.
class ArchiveChoice {
public:
    /// `wanted` is a member's path, its name or its stem, or is empty.
    ArchiveChoice(std::string archive, std::string wanted) : archive_(std::move(archive)), wanted_(std::move(wanted)) {}

    /// Whether this member, whose first bytes are `head`, is now the choice.
    bool consider(const std::filesystem::path& member, std::string_view head);

    /// After the last member. Throws a LocalError unless one stands out, and says whether that is the wanted one.
    bool conclude() const;

private:
    /// "Named" is after the archive or the member's folder, as the SuiteSparse collection names its matrices.
    enum class Claim : std::uint8_t { companion, unknown, named_text, matrix, named, named_matrix, wanted };

    Claim claim_of(const std::filesystem::path& member, std::string_view head) const;

    std::string archive_;
    std::string wanted_;
    Claim best_ = Claim::companion;
    std::vector<std::string> with_best_claim_;
    std::size_t members_ = 0;
};

}  // namespace semigrid::detail
