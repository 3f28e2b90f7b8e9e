#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace semigrid::detail {

/// Finds the matrix among an archive's members, which it sees once each and in order.
class ArchiveChoice {
public:
    explicit ArchiveChoice(std::string archive) : archive_(std::move(archive)) {}

    /// Whether this member, whose first bytes are `head`, is now the choice.
    bool consider(const std::filesystem::path& member, std::string_view head);

    /// After the last member: what to tell the user, if the choice was a guess. Throws a LocalError if there is none.
    std::string conclude() const;

private:
    /// "Named" is after the archive or the member's folder, as the SuiteSparse collection names its matrices.
    enum class Claim : std::uint8_t { companion, unknown, named_text, matrix, named, named_matrix };

    Claim claim_of(const std::filesystem::path& member, std::string_view head) const;

    std::string archive_;
    Claim best_ = Claim::companion;
    std::vector<std::string> with_best_claim_;
    std::size_t members_ = 0;
};

}  // namespace semigrid::detail
