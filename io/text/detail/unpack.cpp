#include <semigrid/io/text/detail/unpack.hpp>

#include <fmt/format.h>
#include <unistd.h>
#ifdef SEMIGRID_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <vector>

#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 20;

}  // namespace

bool is_packed(std::string_view head) {
    using namespace std::string_view_literals;
    constexpr std::array magic{"\x1f\x8b"sv,    "\x1f\x9d"sv,         "BZh"sv,
                               "\xfd\x37zXZ"sv, "\x28\xb5\x2f\xfd"sv, "PK\x03\x04"sv};
    constexpr std::size_t tar_magic_offset = 257;
    const std::string_view tar_magic = head.substr(std::min(head.size(), tar_magic_offset));
    return std::any_of(magic.begin(), magic.end(), [&](std::string_view start) { return head.starts_with(start); }) ||
           tar_magic.starts_with("ustar\0"sv) || tar_magic.starts_with("ustar  \0"sv);
}

Descriptor spool(const Descriptor& pipe) {
    Descriptor copy = Descriptor::scratch(pipe.name());
    std::vector<char> block(block_bytes);
    std::size_t unbroken = 0;
    while (const std::size_t got = pipe.read(block.data(), block.size())) {
        copy.write({block.data(), got});
        // An endless device such as /dev/zero would fill the disk. The reader says what is wrong with this much.
        const bool ends_a_line = std::string_view(block.data(), got).find_first_of("\r\n") != std::string_view::npos;
        unbroken = ends_a_line ? 0 : unbroken + got;
        if (unbroken > longest_graph_line) break;
    }
    return copy;
}

#ifdef SEMIGRID_HAS_LIBARCHIVE
namespace {

class Unpacker {
public:
    Unpacker(const Descriptor& packed, std::string name) : name_(std::move(name)), packed_size_(packed.size()) {
        archive_read_support_filter_all(reader_.get());
        archive_read_support_format_tar(reader_.get());
        archive_read_support_format_zip(reader_.get());
        archive_read_support_format_empty(reader_.get());
        archive_read_support_format_raw(reader_.get());
        lseek(packed.number(), 0, SEEK_SET);
        check(archive_read_open_fd(reader_.get(), packed.number(), block_bytes));
    }

    Descriptor run() {
        Descriptor chosen;
        bool named_like_a_matrix = false;
        std::vector<std::string> members;
        for (archive_entry* entry = nullptr; check(archive_read_next_header(reader_.get(), &entry)) != ARCHIVE_EOF;) {
            const char* const text = archive_entry_pathname(entry);
            const std::filesystem::path path = text != nullptr ? text : "";
            if (archive_entry_filetype(entry) != AE_IFREG || path.filename().string().starts_with('.')) continue;
            members.push_back(path.filename());
            const bool matches = base_name(path) == base_name(name_) ||
                                 base_name(path) == base_name(path.parent_path()) ||
                                 path.filename() == "out." + path.parent_path().filename().string();  // KONECT's
            const bool wanted = !named_like_a_matrix && (matches || members.size() == 1);
            if (wanted) chosen = Descriptor::scratch(name_);
            named_like_a_matrix |= matches && path.extension() != ".txt";
            copy_member(wanted ? &chosen : nullptr);
        }
        if (members.empty()) throw LocalError(name_ + ": the packed file is empty");
        if (members.size() > 1 && !named_like_a_matrix) {
            members.resize(std::min<std::size_t>(members.size(), 8));
            throw LocalError(fmt::format("{}: no file in the archive is named after it; unpack it and choose among {}",
                                         name_, fmt::join(members, ", ")));
        }
        return chosen;
    }

private:
    static std::string base_name(const std::filesystem::path& path) {
        std::filesystem::path name = path.filename().stem();
        return name.extension() == ".tar" ? name.stem() : name;
    }

    la_ssize_t check(la_ssize_t status) const {
        if (status >= ARCHIVE_OK || status == ARCHIVE_WARN) return status;
        const char* const cause = archive_error_string(reader_.get());
        throw LocalError(fmt::format("{}: the packed file is cut off or damaged ({})", name_,
                                     cause != nullptr ? cause : "no detail"));
    }

    /// Members that are not wanted are read too, so that a cut-off archive is always noticed.
    void copy_member(const Descriptor* target) {
        constexpr Index always_allowed = Index{256} << 20;
        constexpr Index largest_expansion = 1000;
        std::vector<char> block(block_bytes);
        while (const la_ssize_t got = check(archive_read_data(reader_.get(), block.data(), block.size()))) {
            if (got < 0) check(ARCHIVE_FATAL);
            unpacked_ += got;
            if (unpacked_ > always_allowed + largest_expansion * packed_size_) {
                throw LocalError(
                    fmt::format("{}: it unpacks to more than {} times its size; unpack it yourself if that is right",
                                name_, largest_expansion));
            }
            if (target != nullptr) target->write({block.data(), static_cast<std::size_t>(got)});
        }
    }

    std::string name_;
    Index packed_size_;
    Index unpacked_ = 0;
    std::unique_ptr<archive, decltype(&archive_read_free)> reader_{archive_read_new(), &archive_read_free};
};

}  // namespace

Descriptor unpack(const Descriptor& packed, const std::string& name) { return Unpacker(packed, name).run(); }

#else

Descriptor unpack(const Descriptor& /*packed*/, const std::string& name) {
    throw LocalError(
        name + ": the file is compressed; unpack it, or install libarchive (libarchive-dev) and rebuild semigrid");
}

#endif
}  // namespace semigrid::detail
