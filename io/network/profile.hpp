#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include <semigrid/io/feedback.hpp>
#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

enum class ProfileFormat : std::uint8_t {
    pairs,       ///< `source destination bytes [hops]`, as text or as CSV with or without a header
    dense,       ///< a square table of bytes, with a row for each source
    matrix,      ///< what `open_matrix` reads; only Matrix Market and Boeing files are recognized as such
    monitoring,  ///< Open MPI's files, in a folder or joined into one
    otf2,        ///< a trace's .otf2 file, or its folder
};

/// In the order of the enumeration.
inline constexpr std::array profile_format_names{"pairs", "dense", "matrix", "monitoring", "otf2"};

struct ProfileOptions {
    /// A rank from this one on is refused at its line.
    std::optional<Index> machine_ranks{};
    /// By default the content tells.
    std::optional<ProfileFormat> format{};
    /// With the format `matrix`, which one; see ReadOptions.
    std::string matrix_format{};
};

/// This rank's share of a profile (see primitives/parallel/shares.hpp), for which it reads about that share of the
/// files. Repeated pairs are added up. Collective.
Traffic read_profile(const Communicator& comm, const std::string& path, const ProfileOptions& options = {},
                     const Feedback& feedback = {});

}  // namespace semigrid
