// NumPy's .npy: a signature, a version, the length of the header, a Python dictionary, and the values.
#include <fcntl.h>
#include <fmt/core.h>

#include <bit>
#include <charconv>
#include <filesystem>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/fields/detail/dataset_store.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

class NpyHeader {
public:
    explicit NpyHeader(const semigrid::detail::Descriptor& file) : path_(file.name()) {
        std::array<unsigned char, 12> start{};
        file.read(reinterpret_cast<char*>(start.data()), start.size(), 0);
        const int version = start[6];
        if (version < 1 || version > 3) throw damaged(fmt::format("its version is {}, not 1, 2 or 3", version));
        const Index first = version == 1 ? 10 : 12;
        Index length = 0;
        for (Index k = first - 1; k >= 8; --k) length = length << 8 | start[k];
        end_ = first + length;
        if (length > 1 << 20 || end_ > file.size()) throw damaged("its header is cut off, or too long");
        text_.resize(length);
        file.read(text_.data(), text_.size(), first);
        std::erase(text_, ' ');
        std::ranges::replace(text_, '"', '\'');
    }

    BinaryArray array() const {
        const std::string_view order = after("fortran_order");
        if (!order.starts_with("True") && !order.starts_with("False"))
            throw damaged("its fortran_order is neither True nor False");
        BinaryArray array{
            .path = path_, .offset = end_, .shape = shape(), .first_axis_fastest = order.starts_with("True")};
        read_type(array);
        return array;
    }

private:
    LocalError damaged(const std::string& cause) const {
        return LocalError(path_ + ": the NumPy file cannot be read: " + cause);
    }

    /// From a key's value to the header's end.
    std::string_view after(const std::string& key) const {
        const std::size_t at = text_.find('\'' + key + "':");
        if (at == std::string::npos) throw damaged("its header has no " + key);
        return std::string_view(text_).substr(at + key.size() + 3);
    }

    void read_type(BinaryArray& array) const {
        const std::string_view value = after("descr");
        const std::string code(value.starts_with('\'') ? value.substr(1, value.find('\'', 1) - 1) : "a record");
        const std::string_view kind = std::string_view(code).substr(std::min<std::size_t>(code.size(), 1));
        constexpr std::array known{"f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"};
        if (std::ranges::find(known, kind) == known.end() || code.find_first_of("<>|=") != 0)
            throw LocalError(
                fmt::format("{}: the NumPy type is {}, but a field has real numbers or integers of up to 64 bits",
                            path_, in_quotes(code)));
        array.type = {kind[0] == 'f' ? NumberType::real
                                     : (kind[0] == 'i' ? NumberType::signed_integer : NumberType::unsigned_integer),
                      kind[1] - '0'};
        array.big_endian = code[0] == '>' || (code[0] != '<' && std::endian::native == std::endian::big);
    }

    std::vector<Index> shape() const {
        const std::string_view value = after("shape");
        if (!value.starts_with('(') || value.find(')') == std::string_view::npos)
            throw damaged("its shape is no tuple");
        std::vector<std::string> words = split(value.substr(1, value.find(')') - 1), ',');
        if (words.back().empty()) words.pop_back();
        std::vector<Index> sizes;
        for (const std::string& word : words) {
            const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), sizes.emplace_back());
            const bool whole = *end == '\0' || std::string_view(end) == "L";  // as Python 2 wrote it
            if (error != std::errc{} || !whole || sizes.back() < 0)
                throw damaged("its shape has the size " + in_quotes(word));
        }
        return sizes;
    }

    std::string path_;
    std::string text_;
    Index end_ = 0;
};

/// Its one dataset has the file's name.
class NpyStore : public DatasetStore {
public:
    explicit NpyStore(BinaryArray array) : array_(std::move(array)) {}

    std::vector<std::string> paths() const override { return {std::filesystem::path(array_.path).stem()}; }

    std::optional<Dataset> find(const std::string& path) const override {
        if (path != paths().front()) return std::nullopt;
        Dataset dataset{path, array_.type};
        for (const Index size : array_.shape) dataset.dimensions.push_back({size});
        return dataset;
    }

    void read(const std::string& /*path*/, const Slab& slab, float* values) const override {
        array_.read(slab, values);
    }
    void read(const std::string& /*path*/, const Slab& slab, double* values) const override {
        array_.read(slab, values);
    }

private:
    BinaryArray array_;
};

}  // namespace

std::unique_ptr<FieldFile> open_npy_field(const std::string& path, const FieldFormat& format) {
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC), path);
    if (!file.is_open()) throw_errno(path, "open");
    const BinaryArray array = NpyHeader(file).array();
    double needed = array.type.bytes;
    for (const Index size : array.shape) needed *= static_cast<double>(size);
    const Index bytes = file.size() - array.offset;
    if (needed > static_cast<double>(bytes))
        throw LocalError(fmt::format("{}: the NumPy file is cut off: its values take {:.0f} bytes, but it has {}", path,
                                     needed, bytes));
    std::unique_ptr<FieldFile> field =
        open_dataset_field(path, format, [array] { return std::make_unique<NpyStore>(array); });
    if (needed < static_cast<double>(bytes))
        field->warnings.emplace_back("what follows the first array was left aside");
    return field;
}

}  // namespace semigrid::insitu::detail
