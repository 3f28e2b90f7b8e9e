#include <semigrid/io/detail/shared_files.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/system_failure.hpp>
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

void copy_from_rank_0(const Communicator& comm, const std::string& path) {
    constexpr std::size_t piece_bytes = std::size_t{16} << 20;
    const bool sends = comm.rank() == 0;
    Descriptor file;
    agree(comm, [&] {
        file = {open(path.c_str(), O_CLOEXEC | (sends ? O_RDONLY : O_WRONLY | O_CREAT), 0600), path};
        if (!file.is_open()) throw_errno(path, "open");
    });
    for (Index left = comm.broadcast(file.size()); left > 0; left -= piece_bytes) {
        std::string piece;
        agree(comm, [&] {
            if (!sends) return;
            piece.resize(std::min<std::size_t>(left, piece_bytes));
            piece.resize(file.read(piece.data(), piece.size()));
        });
        piece = comm.broadcast(std::move(piece));
        agree(comm, [&] {
            if (!sends) file.write(piece);
        });
    }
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

LocalCopy::LocalCopy(const Communicator& comm, const std::string& path) : path_(path) {
    namespace fs = std::filesystem;
    if (all_ranks_see(comm, path)) return;
    std::error_code ignored;
    const bool is_folder = comm.broadcast(fs::is_directory(path, ignored));
    if (!is_folder && !comm.broadcast(fs::is_regular_file(path, ignored)))
        throw Error(path + ": a pipe or a device reaches only one rank; give a file");
    std::string members;  // each followed by a slash
    agree(comm, [&] {
        if (comm.rank() > 0) {
            std::string folder = scratch_folder() + "/semigrid-XXXXXX";
            if (mkdtemp(folder.data()) == nullptr) throw_errno(path, "make a copy in " + scratch_folder());
            scratch_.path = folder;
            path_ = is_folder ? folder : (folder / fs::path(path).filename()).string();
        } else if (is_folder) {
            for (const auto& member : fs::directory_iterator(path)) {
                if (member.is_regular_file()) members += member.path().filename().string() + '/';
            }
        }
    });
    if (!is_folder) copy_from_rank_0(comm, path_);
    for (const std::string& member : split(comm.broadcast(members), '/')) {
        if (!member.empty()) copy_from_rank_0(comm, path_ + '/' + member);
    }
}

LocalCopy::Folder::~Folder() {
    std::error_code ignored;
    if (!path.empty()) std::filesystem::remove_all(path, ignored);
}

}  // namespace semigrid::detail
