#include <semigrid/io/text/detail/text_file.hpp>

#include <array>

#include <semigrid/primitives/containers/buffer.hpp>

namespace semigrid::detail {
namespace {

/// Only ASCII means anything in a number, but for spaces and minus signs that a word processor puts in.
char narrow(std::uint32_t code) {
    if (code < 0x80) return static_cast<char>(code);
    if (code == 0xa0 || code == 0x202f || code == 0x3000 || (code >= 0x2000 && code <= 0x200a)) return ' ';
    return code == 0x2212 ? '-' : '?';
}

void append_utf8(std::uint32_t code, std::string& text) {
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<std::uint32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
    text.push_back(static_cast<char>(lead[following] | code >> (6 * following)));
    for (int k = following - 1; k >= 0; --k) text.push_back(static_cast<char>(0x80 | (code >> (6 * k) & 0x3f)));
}

}  // namespace

TextFile::TextFile(InputFile bytes) : bytes_(std::move(bytes)), encoding_(encoding_of(bytes_.head())) {
    if ((bytes_.size() - encoding_.mark_bytes) % encoding_.unit_bytes != 0)
        throw Error(name() + ": the file is binary, or UTF-16 or UTF-32 text that is cut off within a character");
    if (size() == 0) throw Error(name() + ": the file is empty");
}

TextFile::Encoding TextFile::encoding_of(std::string_view head) {
    using namespace std::string_view_literals;
    constexpr std::array<std::pair<std::string_view, Encoding>, 5> encodings{{{"\xff\xfe\0\0"sv, {4, 4, false}},
                                                                              {"\0\0\xfe\xff"sv, {4, 4, true}},
                                                                              {"\xff\xfe"sv, {2, 2, false}},
                                                                              {"\xfe\xff"sv, {2, 2, true}},
                                                                              {"\xef\xbb\xbf"sv, {3, 1, false}}}};
    for (const auto& [mark, encoding] : encodings) {
        if (head.starts_with(mark)) return encoding;
    }
    // Without a mark, ASCII at the start gives a wide encoding away by where its zero bytes are.
    for (const auto& [mark, encoding] : encodings) {
        const auto width = static_cast<std::size_t>(encoding.unit_bytes);
        bool starts_with_ascii = head.size() >= 4;
        for (std::size_t k = 0; k < 4 && starts_with_ascii; ++k) {
            const bool low_byte = k % width == (encoding.big_endian ? width - 1 : 0);
            starts_with_ascii = (head[k] != '\0') == low_byte;
        }
        if (starts_with_ascii) return {0, encoding.unit_bytes, encoding.big_endian};
    }
    return {};
}

template <class Visit>
void TextFile::for_each_unit(Index offset, std::size_t count, Visit visit) const {
    const auto width = static_cast<std::size_t>(encoding_.unit_bytes);
    Buffer<char> wide(count * width);
    bytes_.read(encoding_.mark_bytes + offset * encoding_.unit_bytes, wide.size(), wide.data());
    for (std::size_t k = 0; k < count; ++k) {
        std::uint32_t code = 0;
        for (std::size_t byte = 0; byte < width; ++byte) {
            const std::size_t within = encoding_.big_endian ? byte : width - 1 - byte;
            code = code << 8 | static_cast<unsigned char>(wide[k * width + within]);
        }
        visit(code);
    }
}

void TextFile::read(Index offset, std::size_t count, char* text) const {
    if (!is_wide()) return bytes_.read(encoding_.mark_bytes + offset, count, text);
    for_each_unit(offset, count, [&](std::uint32_t code) { *text++ = narrow(code); });
}

void TextFile::convert_to_utf8() {
    constexpr Index piece_units = Index{1} << 16;
    Descriptor copy;
    agree(communicator(), [&] {
        if (communicator().rank() != 0) return;
        copy = Descriptor::scratch(name());
        std::uint32_t high_surrogate = 0;
        for (Index offset = 0; offset < size(); offset += piece_units) {
            std::string text;
            for_each_unit(offset, std::min(piece_units, size() - offset), [&](std::uint32_t code) {
                const std::uint32_t half = code & ~0x3ffU;
                if (half == 0xd800) {
                    high_surrogate = code & 0x3ff;
                } else {
                    append_utf8(half == 0xdc00 ? 0x10000 + (high_surrogate << 10 | (code & 0x3ff)) : code, text);
                }
            });
            copy.write(text);
        }
    });
    bytes_.replace(std::move(copy));
    encoding_ = {};
}

}  // namespace semigrid::detail
