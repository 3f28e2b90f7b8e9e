#include <semigrid/io/text/detail/text_file.hpp>

#include <fmt/format.h>
#include <iconv.h>

#include <semigrid/io/system_failure.hpp>

namespace semigrid::detail {
namespace {

Descriptor copy_in_utf8(const InputFile& file, const char* encoding) {
    constexpr std::size_t piece_bytes = std::size_t{1} << 16;
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), [](iconv_t opened) {
        return reinterpret_cast<std::intptr_t>(opened) == -1 ? 0 : iconv_close(opened);
    });
    if (reinterpret_cast<std::intptr_t>(converter.get()) == -1)
        throw_errno(file.name(), "convert from " + std::string(encoding));
    Descriptor copy = Descriptor::scratch(file.name());
    std::string wide(piece_bytes, '\0');
    std::string narrow(2 * piece_bytes, '\0');
    for (Index offset = 0; offset < file.size();) {
        std::size_t unread = file.descriptor().read(wide.data(), wide.size(), offset);
        std::size_t room = narrow.size();
        char* from = wide.data();
        char* to = narrow.data();
        iconv(converter.get(), &from, &unread, &to, &room);
        if (from == wide.data())
            throw LocalError(
                fmt::format("{}: the {} text is damaged or cut off at byte {}", file.name(), encoding, offset));
        copy.write({narrow.data(), to});
        offset += from - wide.data();
    }
    return copy;
}

}  // namespace

TextFile::TextFile(InputFile bytes) : bytes_(std::move(bytes)) {
    using namespace std::string_view_literals;
    const auto has_mark = [&](std::string_view mark) { return bytes_.head().starts_with(mark); };
    const bool is_utf32 = has_mark("\xff\xfe\0\0"sv) || has_mark("\0\0\xfe\xff"sv);
    if (is_utf32 || has_mark("\xff\xfe") || has_mark("\xfe\xff"))
        bytes_.replace(on_rank_0(communicator(), [&] { return copy_in_utf8(bytes_, is_utf32 ? "UTF-32" : "UTF-16"); }));
    if (has_mark("\xef\xbb\xbf")) mark_bytes_ = 3;
    if (size() == 0) throw Error(name() + ": the file is empty");
}

}  // namespace semigrid::detail
