#include <semigrid/io/detail/shared_files.hpp>

#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// The device is left out, since each node numbers its own mounts.
struct FileIdentity {
    bool exists = false;
    std::array<Index, 4> marks{};
    bool operator==(const FileIdentity&) const = default;
};

FileIdentity identity_of(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0) return {};
    return {true, {static_cast<Index>(status.st_ino), status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec}};
}

/// An NFS client writes back whole pages, and with them its stale copy of a neighbour's bytes. These do not: the
/// parallel ones keep their clients' caches coherent, and a local one that all ranks see has a single cache.
bool keeps_writers_apart(const std::string& path) {
    constexpr std::array<std::uint32_t, 11> statfs_types{
        0x0bd00bd0,  // Lustre
        0x47504653,  // GPFS
        0x00c36400,  // CephFS
        0xaad7aaea,  // PanFS
        0x0000ef53,  // ext2 to ext4
        0x58465342,  // XFS
        0x9123683e,  // Btrfs
        0x2fc12fc1,  // ZFS
        0xf2f52010,  // F2FS
        0x01021994,  // tmpfs
        0x794c7630,  // overlayfs
    };
    struct statfs system {};
    return statfs(path.c_str(), &system) == 0 &&
           std::ranges::count(statfs_types, static_cast<std::uint32_t>(system.f_type)) > 0;
}

}  // namespace

bool all_ranks_see(const Communicator& comm, const std::string& path) {
    if (comm.size() == 1) return true;
    const FileIdentity mine = identity_of(path);
    const FileIdentity first = comm.broadcast(mine);
    return comm.all_reduce<And>(!first.exists || mine == first);
}

Writers writers_asked_for(const Communicator& comm) {
    const char* const variable = std::getenv("SEMIGRID_WRITERS");
    const std::string value = comm.broadcast(std::string(variable != nullptr ? variable : ""));
    if (value.empty()) return Writers::by_file_system;
    if (value != "all" && value != "one") throw Error("SEMIGRID_WRITERS must be all or one, not " + in_quotes(value));
    return value == "all" ? Writers::all : Writers::one;
}

bool all_ranks_may_write(const Communicator& comm, const std::string& path, Writers writers) {
    if (writers == Writers::one) return false;
    return comm.all_reduce<And>(access(path.c_str(), W_OK) == 0 &&
                                (writers == Writers::all || keeps_writers_apart(path)));
}

}  // namespace semigrid::detail
