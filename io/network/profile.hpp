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

enum class TrafficKind : std::uint8_t {
    sends,             ///< the program's own messages
    collectives,       ///< the messages of which MPI made the collective calls
    collective_calls,  ///< those calls again, as if each rank sent straight to the others
    one_sided,         ///< puts and gets
};

/// In the order of the enumeration.
inline constexpr std::array traffic_kind_names{"sends", "collectives", "collective-calls", "one-sided"};

struct Profile : Traffic {
    std::string counted{};  ///< the names of the kinds, or "all" for a table
};

struct ProfileOptions {
    /// A rank from this one on is refused at its line.
    std::optional<Index> machine_ranks{};
    /// By default the content tells.
    std::optional<ProfileFormat> format{};
    /// With the format `matrix`, which one; see ReadOptions.
    std::string matrix_format{};
    /// A table's source, destination, bytes and perhaps hops: by their headings, or by their numbers from 1.
    std::vector<std::string> columns{};
    /// Of a recording. By default all its messages count, and it is refused if they leave out or double much.
    std::vector<TrafficKind> kinds{};
    /// A list of pairs does not show the ranks that were silent. It is taken to have at least this many.
    int least_ranks = 0;
};

/// This rank's share of a profile (see primitives/parallel/shares.hpp), for which it reads about that share of the
/// files. Repeated pairs are added up. Collective.
Profile read_profile(const Communicator& comm, const std::string& path, const ProfileOptions& options = {},
                     const Feedback& feedback = {});

}  // namespace semigrid
