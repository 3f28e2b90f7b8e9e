#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {
namespace detail {
class Descriptor;
}

/// A file that all ranks write beside its target, and that takes the target's place only when it is whole. Without
/// `commit`, it is removed and an earlier file stays. It is written through rank 0 if it is a device or a
/// pipe, if some rank does not see its folder, or if its file system is not known to keep writers apart, as NFS does
/// not. Everything but the accessors and the destructor is collective, and throws an Error on all ranks.
class OutputFile {
public:
    /// Make it before the work, so that an unwritable target is found at once.
    OutputFile(const Communicator& comm, std::string path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    const Communicator& communicator() const { return comm_; }
    const std::string& path() const { return path_; }

    /// Where the bytes are until `commit`, for a library that writes by name. Empty for a device or a pipe.
    const std::string& partial_path() const { return partial_path_; }

    /// Whether every rank may write to `partial_path`. If not, only rank 0 may.
    bool is_shared() const { return shared_; }

    /// Appends each rank's pieces, in rank order.
    void append(std::span<const std::string> pieces);

    /// Appends rank 0's text.
    void append_once(std::string text);

    void commit();

private:
    void create();
    void append_through_rank_0(std::span<const std::string> pieces);

    Communicator comm_;
    std::string path_;
    std::string target_;  // with symbolic links followed
    std::string partial_path_;
    std::unique_ptr<detail::Descriptor> file_;
    Index size_ = 0;
    bool shared_ = false;
};

/// Removes the partial files of this process's OutputFiles. Safe to call from a signal handler.
void remove_partial_files() noexcept;

}  // namespace semigrid
