#include <semigrid/io/detail/unpack.hpp>

#include <fmt/format.h>
#include <unistd.h>
#ifdef SEMIGRID_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include <semigrid/io/detail/archive_choice.hpp>
#include <semigrid/io/detail/inflater.hpp>
#include <semigrid/io/text/detail/lines.hpp>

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

}  // namespace

bool is_numpy_archive(std::string_view head) {
    constexpr std::size_t name_length_at = 26;
    constexpr std::size_t name_at = 30;
    return head.starts_with(zip_magic) && head.size() > name_at &&
           head.substr(name_at, static_cast<unsigned char>(head[name_length_at])).ends_with(".npy");
}

bool is_packed(std::string_view head) {
    using namespace std::string_view_literals;
    constexpr std::size_t tar_magic_offset = 257;
    const std::string_view tar_magic = head.substr(std::min(head.size(), tar_magic_offset));
    return is_compressed(head) || (head.starts_with(zip_magic) && !is_numpy_archive(head)) ||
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

void require_modest_expansion(Index packed, Index unpacked, const std::string& name) {
    constexpr Index always_allowed = Index{256} << 20;
    constexpr Index largest_expansion = 1000;
    if (unpacked <= always_allowed + largest_expansion * packed) return;
    throw LocalError(fmt::format("{}: it unpacks to more than {} times its size; unpack it yourself if that is right",
                                 name, largest_expansion));
}

#if defined(SEMIGRID_HAS_LIBARCHIVE) && defined(SEMIGRID_HAS_ZLIB)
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

/// An old tar has no magic, so libarchive goes by the header's checksum. It reads a field of NULs as 0, which other
/// data with a run of NULs may happen to sum to. A real header has digits there, and a NUL after its name.
bool may_be_tar(std::string_view head) {
    constexpr std::size_t checksum_at = 148;
    constexpr std::size_t checksum_length = 8;
    const std::string_view checksum = head.substr(std::min(head.size(), checksum_at), checksum_length);
    return checksum.find_first_of("01234567") != std::string_view::npos && head.find('\0') != std::string_view::npos;
}

/// The first bytes of a stream, which then gives them again.
std::string peek(ByteStream& stream) {
    std::string head(512, '\0');
    std::size_t filled = 0;
    while (filled < head.size()) {
        const std::size_t got = stream(&head[filled], head.size() - filled);
        if (got == 0) break;
        filled += got;
    }
    head.resize(filled);
    stream = [unread = head, rest = std::move(stream)](char* data, std::size_t capacity) mutable {
        if (unread.empty()) return rest(data, capacity);
        const std::size_t got = unread.copy(data, capacity);
        unread.erase(0, got);
        return got;
    };
    return head;
}

/// One layer of packing: a compression, or an archive. Input that is neither is a single member.
class ArchiveReader {
public:
    enum class Layer : std::uint8_t { compression, tar_or_zip, zip };

    ArchiveReader(Layer layer, std::string name) : name_(std::move(name)) {
        if (layer == Layer::compression) {
            // Not gzip, whose checksum libarchive passes over.
            for (const auto support :
                 {archive_read_support_filter_bzip2, archive_read_support_filter_compress,
                  archive_read_support_filter_lz4, archive_read_support_filter_xz, archive_read_support_filter_zstd})
                support(reader_.get());
        } else {
            if (layer == Layer::tar_or_zip) archive_read_support_format_tar(reader_.get());
            archive_read_support_format_zip(reader_.get());
        }
        archive_read_support_format_empty(reader_.get());
        archive_read_support_format_raw(reader_.get());
    }

    void open(const Descriptor& file) {
        lseek(file.number(), 0, SEEK_SET);
        check(archive_read_open_fd(reader_.get(), file.number(), block_bytes));
    }

    void open(ByteStream source) {
        source_ = std::move(source);
        block_.resize(block_bytes);
        const auto pull = [](archive*, void* self, const void** data) -> la_ssize_t {
            auto& reader = *static_cast<ArchiveReader*>(self);
            std::size_t got = 0;
            *data = reader.block_.data();
            if (!reader.failure_)
                reader.failure_ = failure_of([&] { got = reader.source_(reader.block_.data(), block_bytes); });
            return reader.failure_ ? ARCHIVE_FATAL : static_cast<la_ssize_t>(got);
        };
        check(archive_read_open(reader_.get(), this, nullptr, pull, nullptr));
    }

    /// Null after the last.
    archive_entry* next_member() {
        archive_entry* entry = nullptr;
        return check(archive_read_next_header(reader_.get(), &entry)) == ARCHIVE_EOF ? nullptr : entry;
    }

    bool is_archive() const { return archive_format(reader_.get()) != ARCHIVE_FORMAT_RAW; }

    std::size_t read(char* data, std::size_t capacity) {
        const la_ssize_t got = archive_read_data(reader_.get(), data, capacity);
        return static_cast<std::size_t>(check(got < 0 ? ARCHIVE_FATAL : got));  // a wrong CRC comes as a warning
    }

private:
    la_ssize_t check(la_ssize_t status) const {
        if (failure_) throw LocalError(*failure_);
        if (status >= ARCHIVE_OK || status == ARCHIVE_WARN) return status;
        const char* const cause = archive_error_string(reader_.get());
        throw LocalError(fmt::format("{}: the packed file is cut off or damaged ({})", name_,
                                     cause != nullptr ? cause : "no detail"));
    }

    std::string name_;
    ByteStream source_;
    std::vector<char> block_;
    std::optional<std::string> failure_;
    std::unique_ptr<archive, decltype(&archive_read_free)> reader_{archive_read_new(), &archive_read_free};
};

class Unpacker {
public:
    /// Gives the scratch file for a member, or null. A compressed file that is no archive has one member with no name.
    using TargetOf = std::function<const Descriptor*(const std::filesystem::path& member, std::string_view head)>;

    Unpacker(const Descriptor& packed, std::string name) : name_(std::move(name)), packed_size_(packed.size()) {}

    /// Reads to the very end, past members that are not wanted, since only there do the checksums show damage.
    void run(const Descriptor& packed, const TargetOf& target_of) {
        const Utf8Locale names_in_utf8;
        ByteStream content = is_compressed(packed.head()) ? decompressed(packed) : nullptr;
        using Layer = ArchiveReader::Layer;
        ArchiveReader reader(may_be_tar(content ? peek(content) : packed.head()) ? Layer::tar_or_zip : Layer::zip,
                             name_);
        if (content) {
            reader.open(std::ref(content));
        } else {
            reader.open(packed);
        }
        while (archive_entry* const entry = reader.next_member()) {
            const char* const spelt = archive_entry_pathname(entry);
            const std::filesystem::path path = !reader.is_archive() ? "" : spelt != nullptr ? spelt : "?";
            const bool counts = archive_entry_filetype(entry) == AE_IFREG && !path.filename().string().starts_with('.');
            std::size_t got = reader.read(block_.data(), block_.size());
            const Descriptor* const target = counts ? target_of(path, {block_.data(), got}) : nullptr;
            for (; got > 0; got = reader.read(block_.data(), block_.size())) {
                require_modest_expansion(packed_size_, members_bytes_ += static_cast<Index>(got), name_);
                if (target != nullptr) target->write({block_.data(), got});
            }
        }
        while (content && content(block_.data(), block_.size()) > 0) {
        }
    }

private:
    ByteStream decompressed(const Descriptor& packed) {
        ByteStream content;
        if (packed.head().starts_with(gzip_magic)) {
            lseek(packed.number(), 0, SEEK_SET);
            content = inflated([&](char* data, std::size_t capacity) { return packed.read(data, capacity); }, name_);
        } else {
            const auto reader = std::make_shared<ArchiveReader>(ArchiveReader::Layer::compression, name_);
            reader->open(packed);
            if (reader->next_member() == nullptr) throw LocalError(name_ + ": the packed file is empty");
            content = [reader](char* data, std::size_t capacity) { return reader->read(data, capacity); };
        }
        return [this, content](char* data, std::size_t capacity) {
            const std::size_t got = content(data, capacity);
            require_modest_expansion(packed_size_, decompressed_bytes_ += static_cast<Index>(got), name_);
            return got;
        };
    }

    std::string name_;
    Index packed_size_;
    Index decompressed_bytes_ = 0;
    Index members_bytes_ = 0;
    std::vector<char> block_ = std::vector<char>(block_bytes);
};

}  // namespace

Unpacked unpack(const Descriptor& packed, const std::string& name) {
    constexpr int deepest = 4;
    Unpacker unpacker(packed, name);
    Unpacked result{{}, name};
    for (int depth = 0; depth < deepest; ++depth) {
        ArchiveChoice choice(name);
        Descriptor chosen;
        unpacker.run(depth == 0 ? packed : result.file,
                     [&](const std::filesystem::path& member, std::string_view head) -> const Descriptor* {
                         if (!choice.consider(member, head)) return nullptr;
                         if (!member.empty()) result.name = member;
                         chosen = Descriptor::scratch(name);
                         return &chosen;
                     });
        if (std::string remark = choice.conclude(); !remark.empty()) result.remark = std::move(remark);
        result.file = std::move(chosen);
        if (!is_packed(result.file.head())) return result;
    }
    throw LocalError(fmt::format("{}: it is damaged, or packed more than the limit of {} times over", name, deepest));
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

#else

Unpacked unpack(const Descriptor& /*packed*/, const std::string& name) {
    throw LocalError(name +
                     ": the file is compressed; unpack it, or install libarchive and zlib (libarchive-dev, "
                     "zlib1g-dev) and rebuild semigrid");
}

std::map<std::string, Descriptor> unpack_members(const Descriptor& /*packed*/, const std::string& name,
                                                 std::initializer_list<std::string_view> /*wanted*/) {
    throw LocalError(
        name + ": this needs libarchive and zlib: install them (libarchive-dev, zlib1g-dev) and rebuild semigrid");
}

#endif
}  // namespace semigrid::detail
