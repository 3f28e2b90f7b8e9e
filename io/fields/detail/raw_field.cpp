#include <fcntl.h>
#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <filesystem>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/fields/detail/formats.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

struct Type {
    std::string_view name;
    Index bytes;
    double (*value)(const char*);
};

template <class Stored>
constexpr Type type_of(std::string_view name) {
    return {name, sizeof(Stored), [](const char* bytes) {
                Stored value{};
                std::memcpy(&value, bytes, sizeof value);
                return static_cast<double>(value);
            }};
}

const Type* find_type(std::string_view name) {
    static constexpr std::array types{type_of<float>("float32"),      type_of<double>("float64"),
                                      type_of<std::int8_t>("int8"),   type_of<std::uint8_t>("uint8"),
                                      type_of<std::int16_t>("int16"), type_of<std::uint16_t>("uint16"),
                                      type_of<std::int32_t>("int32"), type_of<std::uint32_t>("uint32"),
                                      type_of<std::int64_t>("int64"), type_of<std::uint64_t>("uint64")};
    const auto* const found = std::ranges::find(types, name, &Type::name);
    return found == types.end() ? nullptr : found;
}

/// Empty unless the word is like 64x64x32.
std::vector<Index> dims_in(const std::string& word) {
    std::vector<Index> dims;
    for (const std::string& part : split(word, 'x')) {
        const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), dims.emplace_back());
        if (error != std::errc{} || *end != '\0') return {};
    }
    return dims.size() > 1 ? dims : std::vector<Index>{};
}

class RawField : public FieldFile {
public:
    RawField(std::string path, Index bytes, const FieldFormat& format)
        : path_(std::move(path)), swapped_(format.big_endian != (std::endian::native == std::endian::big)) {
        label = std::filesystem::path(path_).stem();
        std::string name = lower_case(std::filesystem::path(path_).filename().string());
        std::ranges::replace_if(
            name, [](char c) { return c == '.' || c == '-'; }, '_');
        std::vector<Index> dims = format.dims;
        for (const std::string& word : split(name, '_')) {
            if (dims.empty()) dims = dims_in(word);
            if (find_type(word) != nullptr) type_ = find_type(word);
        }
        if (format.type) type_ = find_type(*format.type);
        if (type_ == nullptr)
            throw LocalError(fmt::format("{}: {} is no type of a raw file", path_, in_quotes(*format.type)));
        if (dims.size() < 2 || dims.size() > 4 || std::ranges::min(dims) < 1)
            throw LocalError(
                fmt::format("{}: a raw file needs --dims XxYxZ and --dtype; it has {} bytes", path_, bytes));
        double needed = static_cast<double>(type_->bytes);
        for (const Index size : dims) needed *= static_cast<double>(size);
        if (needed != static_cast<double>(bytes)) {
            const bool several = bytes > 0 && std::fmod(static_cast<double>(bytes), needed) == 0;
            throw LocalError(fmt::format("{}: {} values of {} take {:.0f} bytes, but the file has {}{}", path_,
                                         fmt::join(dims, "x"), type_->name, needed, bytes,
                                         several ? "; if it holds several steps, give --dims XxYxZxSTEPS" : ""));
        }
        dims.resize(4, 1);
        domain = {dims[0], dims[1], dims[2]};
        steps = dims[3];
        stores_float = type_->name == "float32";
        fits_float = stores_float || type_->bytes <= 2;
    }

    void read(Index step, const Box& box, float* values) const override { read_as(step, box, values); }
    void read(Index step, const Box& box, double* values) const override { read_as(step, box, values); }

private:
    template <class T>
    void read_as(Index step, const Box& box, T* values) const {
        const semigrid::detail::Descriptor file(open(path_.c_str(), O_RDONLY | O_CLOEXEC), path_);
        if (!file.is_open()) throw_errno(path_, "open");
        const Box whole{{}, domain};
        const Index run = box.size(0) * (box.size(0) == domain[0] ? box.size(1) : 1);  // what lies in one piece
        const bool direct = type_->name.starts_with("float") && type_->bytes == sizeof(T);
        const auto size = static_cast<std::size_t>(run * type_->bytes);
        Buffer<char> stored(direct ? 0 : size);
        for (Index done = 0; done < box.points(); done += run) {
            char* const bytes = direct ? reinterpret_cast<char*>(values + done) : stored.data();
            const Index first_value = step * whole.points() + whole.number_of(box.point(done));
            if (file.read(bytes, size, first_value * type_->bytes) != size)
                throw LocalError(path_ + ": the file has become shorter");
            for (Index k = 0; k < run && swapped_; ++k)
                std::reverse(bytes + k * type_->bytes, bytes + (k + 1) * type_->bytes);
            for (Index k = 0; k < run && !direct; ++k)
                values[done + k] = static_cast<T>(type_->value(bytes + k * type_->bytes));
        }
    }

    std::string path_;
    bool swapped_;
    const Type* type_ = find_type("float32");
};

}  // namespace

std::unique_ptr<FieldFile> open_raw_field(const std::string& path, Index bytes, const FieldFormat& format) {
    return std::make_unique<RawField>(path, bytes, format);
}

}  // namespace semigrid::insitu::detail
