#include <semigrid/io/text/detail/text_file.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>

#include <semigrid/io/system_failure.hpp>
#include <semigrid/io/text/detail/unpack.hpp>
#include <semigrid/primitives/containers/buffer.hpp>

namespace semigrid::detail {
namespace {

Descriptor open_for_reading(const std::string& path, const std::string& name) {
    Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC), name);
    if (!file.is_open()) throw_errno(name, "open");
    return file;
}

std::string head_of(const Descriptor& file) {
    std::string head(512, '\0');
    head.resize(file.read(head.data(), head.size(), 0));
    return head;
}

/// Only ASCII means anything in our formats, but for spaces and minus signs that a word processor puts in.
char narrow(std::uint32_t code) {
    if (code < 0x80) return static_cast<char>(code);
    if (code == 0xa0 || code == 0x202f || code == 0x3000 || (code >= 0x2000 && code <= 0x200a)) return ' ';
    return code == 0x2212 ? '-' : '?';
}

}  // namespace

TextFile::TextFile(const Communicator& comm, const std::string& path)
    : comm_(comm), name_(path == "-" ? "standard input" : path) {
    agree(comm_, [&] {
        if (comm_.rank() == 0) open_and_examine(path);
    });
    facts_ = comm_.broadcast(facts_);
    agree(comm_, [&] {
        if (comm_.rank() == 0 || comm_.rank() >= readers()) return;
        file_ = open_for_reading(path, fmt::format("{} (on rank {})", name_, comm_.rank()));
        if (file_.size() != facts_.bytes) throw LocalError(file_.name() + ": the file is not the one that rank 0 sees");
    });
}

void TextFile::open_and_examine(const std::string& path) {
    file_ = open_for_reading(path, name_);
    struct stat status {};
    if (fstat(file_.number(), &status) != 0) throw_errno(name_, "open");
    if (S_ISDIR(status.st_mode)) throw LocalError(name_ + ": this is a folder, not a file");
    const bool names_a_descriptor =
        path == "-" || path == "/dev/stdin" || path.starts_with("/dev/fd/") || path.starts_with("/proc/self/");
    facts_.readers = S_ISREG(status.st_mode) && !names_a_descriptor ? comm_.size() : 1;
    if (!S_ISREG(status.st_mode)) file_ = spool(file_);
    if (is_packed(head_of(file_))) {
        file_ = unpack(file_, name_);
        facts_.readers = 1;
    }
    facts_.bytes = file_.size();
    detect_encoding(head_of(file_));
    if ((facts_.bytes - facts_.mark_bytes) % facts_.unit_bytes != 0) {
        throw LocalError(name_ + ": the file is binary, or UTF-16 or UTF-32 text that is cut off within a character");
    }
    facts_.units = (facts_.bytes - facts_.mark_bytes) / facts_.unit_bytes;
    if (facts_.units == 0) throw LocalError(name_ + ": the file is empty");
}

void TextFile::detect_encoding(std::string_view head) {
    using namespace std::string_view_literals;
    struct Encoding {
        std::string_view mark;
        int unit_bytes;
        bool big_endian;
    };
    constexpr std::array<Encoding, 5> encodings{{{"\xff\xfe\0\0"sv, 4, false},
                                                 {"\0\0\xfe\xff"sv, 4, true},
                                                 {"\xff\xfe"sv, 2, false},
                                                 {"\xfe\xff"sv, 2, true},
                                                 {"\xef\xbb\xbf"sv, 1, false}}};
    // Without a mark, ASCII at the start gives a wide encoding away by where its zero bytes are.
    const auto starts_with_ascii = [&](const Encoding& encoding) {
        const auto width = static_cast<std::size_t>(encoding.unit_bytes);
        for (std::size_t k = 0; k < 4; ++k) {
            const bool low_byte = k % width == (encoding.big_endian ? width - 1 : 0);
            if (k >= head.size() || (head[k] != '\0') != low_byte) return false;
        }
        return true;
    };
    for (const bool marked : {true, false}) {
        for (const Encoding& encoding : encodings) {
            if (marked ? !head.starts_with(encoding.mark) : !starts_with_ascii(encoding)) continue;
            facts_.mark_bytes = marked ? static_cast<int>(encoding.mark.size()) : 0;
            facts_.unit_bytes = encoding.unit_bytes;
            facts_.big_endian = encoding.big_endian;
            return;
        }
    }
}

void TextFile::read(Index offset, std::size_t count, char* text) const {
    const auto width = static_cast<std::size_t>(facts_.unit_bytes);
    Buffer<char> wide(width > 1 ? count * width : 0);
    if (file_.read(width > 1 ? wide.data() : text, count * width, facts_.mark_bytes + offset * facts_.unit_bytes) !=
        count * width) {
        throw LocalError(name_ + ": the file became shorter while it was read");
    }
    for (std::size_t k = 0; width > 1 && k < count; ++k) {
        std::uint32_t code = 0;
        for (std::size_t byte = 0; byte < width; ++byte) {
            const std::size_t within = facts_.big_endian ? byte : width - 1 - byte;
            code = code << 8 | static_cast<unsigned char>(wide[k * width + within]);
        }
        text[k] = narrow(code);
    }
}

}  // namespace semigrid::detail
