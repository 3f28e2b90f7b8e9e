#include <semigrid/io/detail/descriptor.hpp>

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include <semigrid/io/system_failure.hpp>

namespace semigrid::detail {

Descriptor::~Descriptor() {
    if (is_open()) ::close(number_);
}

Descriptor Descriptor::scratch(const std::string& name) {
    const char* const variable = std::getenv("TMPDIR");
    const std::string folder = variable != nullptr && *variable != '\0' ? variable : "/tmp";
    std::string path = folder + "/semigrid-XXXXXX";
    Descriptor file(mkstemp(path.data()), fmt::format("{} (unpacked in {}, which TMPDIR sets)", name, folder));
    if (!file.is_open()) throw_errno(file.name(), "make a temporary file");
    unlink(path.c_str());
    return file;
}

Index Descriptor::size() const {
    struct stat status {};
    if (fstat(number_, &status) != 0) throw_errno(name_, "read");
    return status.st_size;
}

std::string Descriptor::head() const {
    std::string bytes(512, '\0');
    bytes.resize(read(bytes.data(), bytes.size(), 0));
    return bytes;
}

std::size_t Descriptor::read(char* data, std::size_t bytes, Index offset) const {
    std::size_t done = 0;
    while (done < bytes) {
        const ssize_t got = offset < 0 ? ::read(number_, data + done, bytes - done)
                                       : pread(number_, data + done, bytes - done, offset + static_cast<Index>(done));
        if (got == 0) break;
        if (got < 0 && errno != EINTR) throw_errno(name_, "read");
        if (got > 0) done += static_cast<std::size_t>(got);
    }
    return done;
}

void Descriptor::write(std::string_view data, Index offset) const {
    while (!data.empty()) {
        const ssize_t put =
            offset < 0 ? ::write(number_, data.data(), data.size()) : pwrite(number_, data.data(), data.size(), offset);
        if (put < 0 && errno == EINTR) continue;
        if (put <= 0) throw_errno(name_, "write");
        data.remove_prefix(static_cast<std::size_t>(put));
        if (offset >= 0) offset += put;
    }
}

void Descriptor::close() {
    if (is_open() && ::close(std::exchange(number_, -1)) != 0 && errno != EINTR) throw_errno(name_, "write");
}

}  // namespace semigrid::detail
