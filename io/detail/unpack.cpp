#include <semigrid/io/detail/unpack.hpp>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include <semigrid/io/detail/archive_choice.hpp>
#include <semigrid/io/detail/inflater.hpp>

namespace semigrid::detail {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 18;
constexpr std::string_view gzip_magic = "\x1f\x8b";
constexpr std::string_view zip_magic = "PK\x03\x04";

bool is_compressed(std::string_view head) {
    constexpr std::array<std::string_view, 5> magic{gzip_magic, "\x1f\x9d", "\xfd\x37zXZ", "\x28\xb5\x2f\xfd",
                                                    "\x04\x22\x4d\x18"};
    const bool is_bzip2 = head.starts_with("BZh") && head.size() > 3 && head[3] >= '1' && head[3] <= '9';
    // pzstd begins with a frame that is to be skipped.
    const bool is_skippable_frame = head.size() > 3 && (head[0] & 0xf0) == 0x50 && head.substr(1, 3) == "*M\x18";
    return is_bzip2 || is_skippable_frame ||
           std::ranges::any_of(magic, [&](std::string_view start) { return head.starts_with(start); });
}

/// An old tar has no magic, so this goes by the header's checksum, which counts its own place as blanks.
bool is_tar(std::string_view head) {
    constexpr std::size_t header_bytes = 512;
    constexpr std::size_t checksum_at = 148;
    if (head.size() < header_bytes || head.find('\0') == std::string_view::npos) return false;
    std::string header(head.substr(0, header_bytes));
    const long stated = std::strtol(header.substr(checksum_at, 8).c_str(), nullptr, 8);
    header.replace(checksum_at, 8, 8, ' ');
    return stated ==
           std::accumulate(header.begin(), header.end(), 0L, [](long sum, unsigned char byte) { return sum + byte; });
}

}  // namespace

bool is_numpy_archive(std::string_view head) {
    constexpr std::size_t name_length_at = 26;
    constexpr std::size_t name_at = 30;
    return head.starts_with(zip_magic) && head.size() > name_at &&
           head.substr(name_at, static_cast<unsigned char>(head[name_length_at])).ends_with(".npy");
}

bool is_packed(std::string_view head) {
    return is_compressed(head) || (head.starts_with(zip_magic) && !is_numpy_archive(head)) || is_tar(head);
}

Descriptor spool(const Descriptor& pipe) {
    Descriptor copy = Descriptor::scratch(pipe.name());
    std::vector<char> block(block_bytes);
    while (const std::size_t got = pipe.read(block.data(), block.size())) {
        // No file that we read starts with a block of zeros, and /dev/zero would fill the disk with them.
        if (copy.size() == 0 && std::ranges::count(block, '\0') == std::ssize(block) && got == block.size())
            throw LocalError(pipe.name() + ": the file is binary, and has nothing but zeros at its start");
        copy.write({block.data(), got});
    }
    return copy;
}

void require_modest_expansion(Index packed, Index unpacked, const std::string& name) {
    constexpr Index always_allowed = Index{256} << 20;
    constexpr Index largest_expansion = 1000;
    if (unpacked <= always_allowed + largest_expansion * packed) return;
    throw LocalError(fmt::format("{}: it unpacks to more than {} times its size; unpack it yourself if that is right",
                                 name, largest_expansion));
}

namespace {

/// libarchive gives no name for a member that it cannot spell in the thread's locale.
class Utf8Locale {
public:
    Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;
    ~Utf8Locale() {
        uselocale(before_);
        if (utf8_ != nullptr) freelocale(utf8_);
    }

private:
    locale_t utf8_;
    locale_t before_;
};

/// Takes off one layer of packing at a time, and reads each to its very end, since only there do the checksums show
/// damage.
class Unpacker {
public:
    /// Gives the scratch file for a member, or null. A compressed file has one member with no name.
    using TargetOf = std::function<const Descriptor*(const std::filesystem::path& member, std::string_view head)>;

    Unpacker(const Descriptor& packed, std::string name) : name_(std::move(name)), packed_size_(packed.size()) {}

    void run(const Descriptor& packed, const TargetOf& target_of) {
        unpacked_size_ = 0;
        lseek(packed.number(), 0, SEEK_SET);
        if (packed.head().starts_with(gzip_magic)) {  // whose checksum libarchive passes over
            const auto bytes = [&](char* data, std::size_t capacity) { return packed.read(data, capacity); };
            return copy_member(inflated(bytes, name_), "", target_of);
        }
        const Utf8Locale names_in_utf8;
        const std::unique_ptr<archive, decltype(&archive_read_free)> owner(archive_read_new(), &archive_read_free);
        archive* const reader = owner.get();
        const bool is_archive = !is_compressed(packed.head());
        const std::array formats{archive_read_support_format_tar, archive_read_support_format_zip};
        const std::array filters{archive_read_support_filter_bzip2, archive_read_support_filter_compress,
                                 archive_read_support_filter_lz4,   archive_read_support_filter_xz,
                                 archive_read_support_filter_zstd,  archive_read_support_format_raw,
                                 archive_read_support_format_empty};
        using Support = int (*const)(archive*);
        for (Support support : is_archive ? std::span<Support>(formats) : std::span<Support>(filters)) support(reader);

        const auto check = [&](la_ssize_t status) {
            if (status >= ARCHIVE_OK || status == ARCHIVE_WARN) return status;
            const char* const cause = archive_error_string(reader);
            throw LocalError(fmt::format("{}: the packed file is cut off or damaged ({})", name_,
                                         cause != nullptr ? cause : "no detail"));
        };
        const auto content = [&](char* data, std::size_t capacity) {
            const la_ssize_t got = archive_read_data(reader, data, capacity);
            return static_cast<std::size_t>(check(got < 0 ? ARCHIVE_FATAL : got));  // a wrong CRC comes as a warning
        };
        check(archive_read_open_fd(reader, packed.number(), block_bytes));
        for (archive_entry* entry = nullptr; check(archive_read_next_header(reader, &entry)) != ARCHIVE_EOF;) {
            const char* const spelt = archive_entry_pathname(entry);
            const std::filesystem::path path = !is_archive ? "" : spelt != nullptr ? spelt : "?";
            if (archive_entry_filetype(entry) == AE_IFREG && !path.filename().string().starts_with('.'))
                copy_member(content, path, target_of);
        }
    }

private:
    void copy_member(const ByteStream& content, const std::filesystem::path& path, const TargetOf& target_of) {
        std::vector<char> block(block_bytes);
        std::size_t got = content(block.data(), block.size());
        const Descriptor* const target = target_of(path, {block.data(), got});
        for (; got > 0; got = content(block.data(), block.size())) {
            require_modest_expansion(packed_size_, unpacked_size_ += static_cast<Index>(got), name_);
            if (target != nullptr) target->write({block.data(), got});
        }
    }

    std::string name_;
    Index packed_size_;
    Index unpacked_size_ = 0;
};

}  // namespace

Unpacked unpack(const Descriptor& packed, const std::string& name, const std::string& wanted) {
    constexpr int most_layers = 6;
    Unpacker unpacker(packed, name);
    Unpacked result{{}, name};
    for (int layer = 0; layer < most_layers; ++layer) {
        ArchiveChoice choice(name, wanted);
        Descriptor chosen;
        unpacker.run(layer == 0 ? packed : result.file,
                     [&](const std::filesystem::path& member, std::string_view head) -> const Descriptor* {
                         if (!choice.consider(member, head)) return nullptr;
                         if (!member.empty()) result.name = member;
                         chosen = Descriptor::scratch(name);
                         return &chosen;
                     });
        result.is_wanted_member |= choice.conclude();
        result.file = std::move(chosen);
        if (!is_packed(result.file.head())) return result;
    }
    throw LocalError(
        fmt::format("{}: it is damaged, or packed more than the limit of {} times over", name, most_layers));
}

std::map<std::string, Descriptor> unpack_members(const Descriptor& packed, const std::string& name,
                                                 std::initializer_list<std::string_view> wanted) {
    std::map<std::string, Descriptor> members;
    Unpacker(packed, name).run(packed, [&](const std::filesystem::path& member, std::string_view) -> const Descriptor* {
        if (std::ranges::count(wanted, member.native()) == 0) return nullptr;
        return &(members[member] = Descriptor::scratch(name));
    });
    return members;
}

}  // namespace semigrid::detail
