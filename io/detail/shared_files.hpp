// What the ranks' file systems have in common. All of it is collective.
#pragma once

#include <cstdint>
#include <string>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// Whether `path` is, on every rank, the very file or folder that it is on rank 0. A namesake on a node's own disk is
/// not. True if rank 0 has none, so that its error is the one reported.
bool all_ranks_see(const Communicator& comm, const std::string& path);

enum class Writers : std::uint8_t { by_file_system, all, one };

/// What rank 0's SEMIGRID_WRITERS says. Throws if it is neither "all" nor "one".
Writers writers_asked_for(const Communicator& comm);

/// Whether all ranks may write adjoining ranges of this file at once. It must exist on rank 0, under a name that no
/// other node would choose.
bool all_ranks_may_write(const Communicator& comm, const std::string& path, Writers writers);

/// A small file, or a folder of them, that every rank reads whole. Unless all ranks see it, rank 0 sends it, and each
/// other rank keeps a copy in TMPDIR for as long as this lives.
class LocalCopy {
public:
    LocalCopy(const Communicator& comm, const std::string& path);

    /// On rank 0, and wherever there is no copy, the path as given.
    const std::string& path() const { return path_; }

private:
    struct Folder {
        Folder() = default;
        Folder(const Folder&) = delete;
        Folder& operator=(const Folder&) = delete;
        ~Folder();
        std::string path;
    };

    Folder scratch_;
    std::string path_;
};

}  // namespace semigrid::detail
