#include <semigrid/io/output_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <filesystem>
#include <random>

#include <semigrid/io/detail/archive_choice.hpp>
#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {
namespace {

std::array<std::atomic<const char*>, 64> partial_files{};

void replace_partial(const char* old_path, const char* new_path) {
    for (auto& slot : partial_files) {
        if (const char* expected = old_path; slot.compare_exchange_strong(expected, new_path)) return;
    }
}

std::filesystem::path with_links_followed(std::filesystem::path path) {
    std::error_code ignored;
    for (int hops = 0; hops < 40 && std::filesystem::is_symlink(path, ignored); ++hops) {
        path = path.parent_path() / std::filesystem::read_symlink(path);
    }
    return path;
}

}  // namespace

void remove_partial_files() noexcept {
    for (const auto& slot : partial_files) {
        if (const char* path = slot.load()) unlink(path);
    }
}

OutputFile::OutputFile(const Communicator& comm, std::string path)
    : comm_(comm), path_(std::move(path)), file_(std::make_unique<detail::Descriptor>()) {
    const detail::Writers writers = detail::writers_asked_for(comm_);
    on_rank_0(comm_, [&] { create(); });
    partial_path_ = comm_.broadcast(partial_path_);
    if (partial_path_.empty()) return;
    replace_partial(nullptr, partial_path_.c_str());
    shared_ = detail::all_ranks_may_write(comm_, partial_path_, writers);
}

OutputFile::~OutputFile() {
    if (partial_path_.empty()) return;
    if (comm_.rank() == 0) unlink(partial_path_.c_str());
    replace_partial(partial_path_.c_str(), nullptr);
}

void OutputFile::create() {
    if (path_.empty()) throw LocalError("the output file's name is empty");
    struct stat existing {};
    const bool exists = stat(path_.c_str(), &existing) == 0;
    if (!exists && errno != ENOENT) throw_errno(path_, "write");
    if ((exists && S_ISDIR(existing.st_mode)) || path_.ends_with('/'))
        throw LocalError(path_ + ": cannot write: this is a folder");
    if (const bool to_stdout = path_ == "-" || path_ == "/dev/stdout";
        to_stdout || (exists && !S_ISREG(existing.st_mode))) {
        *file_ = {to_stdout ? dup(STDOUT_FILENO) : open(path_.c_str(), O_WRONLY | O_CLOEXEC), path_};
        if (!file_->is_open()) throw_errno(path_, "write");
        return;
    }
    if (detail::has_packed_extension(path_))
        throw LocalError(path_ +
                         ": semigrid writes no packed file; leave out the last extension, or write to - and pipe it");
    if (exists && access(path_.c_str(), W_OK) != 0) throw_errno(path_, "write");
    const std::filesystem::path target = with_links_followed(path_);
    const std::string name =
        fmt::format(".{}.{:08x}.part", target.filename().string().substr(0, 128), std::random_device{}());
    const std::string partial = std::filesystem::absolute(target.parent_path() / name);
    *file_ = {open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), path_};
    if (!file_->is_open()) throw_errno(path_, "write");
    if (exists) fchmod(file_->number(), existing.st_mode & 0777);
    target_ = std::filesystem::absolute(target);
    partial_path_ = partial;
}

void OutputFile::append(std::span<const std::string> pieces) {
    if (!shared_) return append_through_rank_0(pieces);
    Index bytes = 0;
    for (const std::string& piece : pieces) bytes += static_cast<Index>(piece.size());
    Index offset = size_ + comm_.sum_before(bytes);
    size_ += comm_.all_reduce<Plus>(bytes);
    agree(comm_, [&] {
        if (bytes > 0 && !file_->is_open()) {
            *file_ = {open(partial_path_.c_str(), O_WRONLY | O_CLOEXEC), path_};
            if (!file_->is_open()) throw_errno(path_, fmt::format("write from rank {}", comm_.rank()));
        }
        for (const std::string& piece : pieces) {
            file_->write(piece, offset);
            offset += std::ssize(piece);
        }
    });
}

void OutputFile::append_through_rank_0(std::span<const std::string> pieces) {
    Buffer<char> mine;
    for (const std::string& piece : pieces) mine.append(piece);
    in_turn_on_rank_0<char>(comm_, mine, [&](std::span<const char> text) { file_->write({text.data(), text.size()}); });
}

void OutputFile::append_once(std::string text) {
    if (comm_.rank() != 0) text.clear();
    append({&text, 1});
}

void OutputFile::commit() {
    agree(comm_, [&] { file_->close(); });
    on_rank_0(comm_, [&] {
        if (!partial_path_.empty() && rename(partial_path_.c_str(), target_.c_str()) != 0) throw_errno(path_, "write");
    });
    replace_partial(partial_path_.c_str(), nullptr);
    partial_path_.clear();
}

}  // namespace semigrid
