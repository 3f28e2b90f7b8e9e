#include <semigrid/io/detail/input_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/input_log.hpp>
#include <semigrid/io/system_failure.hpp>

namespace semigrid::detail {

InputFile::InputFile(const Communicator& comm, const std::string& path, const std::string& member)
    : comm_(comm), name_(path == "-" ? "standard input" : path), inner_name_(name_) {
    on_rank_0(comm_, [&] { open_on_rank_0(path, member); });
    share_facts();
    inner_name_ = comm_.broadcast(inner_name_);
    is_wanted_member_ = comm_.broadcast(is_wanted_member_);
    if (!facts_.in_place || comm_.size() == 1) return;
    const bool seen = all_ranks_see(comm_, path);
    if (seen && comm_.rank() > 0)
        file_ = {open(path.c_str(), O_RDONLY | O_CLOEXEC), fmt::format("{} (on rank {})", name_, comm_.rank())};
    if (comm_.all_reduce<And>(seen && file_.is_open())) {
        facts_.readers = comm_.size();
    } else {
        remark_ = name_ + ": some ranks do not see the file that rank 0 sees, so rank 0 reads it alone";
    }
}

void InputFile::open_on_rank_0(const std::string& path, const std::string& member) {
    file_ = {path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC), name_};
    struct stat status {};
    if (!file_.is_open() || fstat(file_.number(), &status) != 0) throw_errno(name_, "open");
    if (S_ISDIR(status.st_mode)) throw LocalError(name_ + ": this is a folder, not a file");
    InputLog::note(path);
    const bool names_a_descriptor =
        path == "-" || path == "/dev/stdin" || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
    facts_.in_place = S_ISREG(status.st_mode) && !names_a_descriptor;
    if (!S_ISREG(status.st_mode)) file_ = spool(file_);
    if (is_packed(file_.head())) {
        Unpacked unpacked = unpack(file_, name_, member);
        file_ = std::move(unpacked.file);
        inner_name_ = std::move(unpacked.name);
        is_wanted_member_ = unpacked.is_wanted_member;
        facts_.in_place = false;
    }
    if (file_.size() == 0) throw LocalError(name_ + ": the file is empty");
}

void InputFile::share_facts() {
    head_ = from_rank_0(comm_, [&] {
        facts_.bytes = file_.size();
        return file_.head();
    });
    facts_ = comm_.broadcast(facts_);
}

void InputFile::read(Index offset, std::size_t count, char* bytes) const {
    if (file_.read(bytes, count, offset) != count)
        throw LocalError(name_ + ": the file became shorter while it was read");
}

void InputFile::replace(Descriptor copy) {
    file_ = std::move(copy);
    facts_ = {};
    share_facts();
}

}  // namespace semigrid::detail
