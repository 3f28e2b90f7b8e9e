#include <semigrid/io/pictures/figure.hpp>

#include <bit>

#include <semigrid/io/pictures/detail/encoders.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

/// The length of the well-formed, printable character at the start of `text`, or 0.
std::size_t character_length(std::string_view text) {
    const auto first = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(first));
    if (length == 0) return first >= 0x20 && first != 0x7f ? 1 : 0;
    if (length == 1 || length > 4 || length > text.size()) return 0;
    std::uint32_t code = first & (0x7fU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) return 0;
        code = code << 6 | (next & 0x3f);
    }
    const std::uint32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
    const bool no_character =
        (code >= 0xd800 && code < 0xe000) || (code >= 0xfdd0 && code < 0xfdf0) || (code & 0xfffe) == 0xfffe;
    return code >= least && code <= 0x10ffff && !no_character ? length : 0;
}

}  // namespace

std::string detail::printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = character_length(text);
        if (length > 0) {
            result += text.substr(0, length);
        } else {
            constexpr std::string_view replacement_character = "\xef\xbf\xbd";
            result += text.front() == '\n' || text.front() == '\t' ? " " : replacement_character;
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

bool is_picture_name(const std::string& path) {
    const std::string name = lower_case(path);
    return name.ends_with(".png") || name.ends_with(".svg");
}

void write_figure(const Figure& figure, OutputFile& file) {
    const bool as_svg = lower_case(file.path()).ends_with(".svg");
    file.append_once(text_on_rank_0(file.communicator(),
                                    [&] { return as_svg ? detail::encode_svg(figure) : detail::encode_png(figure); }));
}

}  // namespace semigrid
