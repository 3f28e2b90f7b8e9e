#include <semigrid/io/detail/npy_header.hpp>

#include <array>
#include <charconv>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

class NpyDictionary {
public:
    NpyDictionary(std::string text, const std::string& name) : text_(std::move(text)), name_(name) {
        std::erase(text_, ' ');
        std::ranges::replace(text_, '"', '\'');
    }

    void read_type(NpyHeader& header) const {
        const std::string& code = header.type_code =
            after("descr").starts_with('[') ? "a record" : between("descr", '\'', '\'');
        int& bytes = header.item_bytes;
        const char letter = code.size() > 2 && code.find_first_of("<>|=") == 0 ? code[1] : '?';
        if (letter != '?') std::from_chars(code.data() + 2, code.data() + code.size(), bytes);
        if ((letter == 'S' || letter == 'U') && bytes > 0 && bytes <= 64) {
            bytes *= letter == 'U' ? 4 : 1;
            return;
        }
        constexpr std::array known{"f2", "f4", "f8", "c8", "c16", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"};
        if (letter == '?' || std::ranges::count(known, std::string_view(code).substr(1)) == 0)
            throw LocalError(name_ + ": the NumPy type " + in_quotes(code) +
                             " is no integer or float of up to 64 bits");
        header.type = {static_cast<NumberType::Kind>(std::string_view("fiuc").find(letter == 'b' ? 'u' : letter)),
                       bytes};
        if (code[0] == '<' || code[0] == '>') header.type->big_endian = code[0] == '>';
    }

    bool is_in_fortran_order() const {
        const std::string_view order = after("fortran_order");
        if (!order.starts_with("True") && !order.starts_with("False")) refuse("fortran_order");
        return order.starts_with("True");
    }

    std::vector<Index> shape() const {
        std::vector<Index> sizes;
        for (const std::string& word : split(between("shape", '(', ')'), ',')) {
            if (word.empty()) continue;
            const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), sizes.emplace_back());
            const bool is_whole = *end == '\0' || std::string_view(end) == "L";  // as Python 2 wrote it
            if (error != std::errc{} || !is_whole || sizes.back() < 0) refuse("shape");
        }
        return sizes;
    }

private:
    [[noreturn]] void refuse(const std::string& key) const {
        throw LocalError(name_ + ": the header of the NumPy array is damaged at its " + key);
    }

    /// From a key's value to the end.
    std::string_view after(const std::string& key) const {
        const std::size_t at = text_.find('\'' + key + "':");
        if (at == std::string::npos) refuse(key);
        return std::string_view(text_).substr(at + key.size() + 3);
    }

    std::string between(const std::string& key, char opener, char closer) const {
        const std::string_view value = after(key);
        if (!value.starts_with(opener) || value.find(closer, 1) == std::string_view::npos) refuse(key);
        return std::string(value.substr(1, value.find(closer, 1) - 1));
    }

    std::string text_;
    const std::string& name_;
};

}  // namespace

NpyHeader read_npy_header(const Descriptor& file, const std::string& name, Index start) {
    constexpr Index longest_header = 1 << 20;
    std::string lead(12, '\0');
    file.read(lead.data(), lead.size(), start);
    const int version = static_cast<unsigned char>(lead[6]);
    if (!lead.starts_with(numpy_signature) || version < 1 || version > 3)
        throw LocalError(name + ": this is no NumPy array of version 1, 2 or 3");
    const Index first = version == 1 ? 10 : 12;
    Index length = 0;
    for (Index k = first - 1; k >= 8; --k) length = length << 8 | static_cast<unsigned char>(lead[k]);
    NpyHeader header{.offset = start + first + length};
    if (length > longest_header || header.offset > file.size())
        throw LocalError(name + ": the header of the NumPy array is cut off, or too long");
    std::string text(length, '\0');
    file.read(text.data(), text.size(), start + first);

    const NpyDictionary dictionary(std::move(text), name);
    dictionary.read_type(header);
    header.first_axis_fastest = dictionary.is_in_fortran_order();
    header.shape = dictionary.shape();
    const Index room = (file.size() - header.offset) / header.item_bytes;
    for (const Index size : header.shape)
        header.size = static_cast<Index>(std::min(Wide{1} * header.size * size, Wide{1} * room + 1));
    if (header.size > room) throw LocalError(name + ": the file ends within the NumPy array; is it cut off?");
    return header;
}

}  // namespace semigrid::detail
