// A .npy file is a signature, a header in Python's notation, and one array. A .npz file is a zip archive of those.
#include <semigrid/io/matrices/detail/numpy_file.hpp>

#include <fmt/core.h>

#include <charconv>

#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

class NumpyArray {
public:
    NumpyArray(std::shared_ptr<const Descriptor> file, std::string name)
        : file_(std::move(file)), name_(std::move(name)) {
        read_header();
        const std::string_view description = header_value("descr", '\'', '\'');
        if (description.size() < 3) refuse_type(description);
        type_ = {description[1] == 'b' ? 'u' : description[1], 0, description[0] == '>'};
        std::from_chars(description.begin() + 2, description.end(), type_.bytes);
        const bool is_text = (type_.kind == 'S' || type_.kind == 'U') && type_.bytes > 0 && type_.bytes <= 64;
        if (!type_.is_supported() && !is_text) refuse_type(description);
        if (type_.kind == 'U') type_.bytes *= 4;
        by_columns = header_.find("'fortran_order':True") != std::string::npos;
        read_shape();
    }

    NumberArray numbers(std::size_t axes) const {
        if (shape.size() != axes) refuse(fmt::format("the array has {} axes, and should have {}", shape.size(), axes));
        if (!type_.is_supported()) refuse("the array holds text, not numbers");
        return {
            type_, size_, [file = file_, offset = offset_, width = type_.bytes](Index first, Index count, char* to) {
                if (file->read(to, count * width, offset + first * width) != static_cast<std::size_t>(count * width))
                    throw LocalError(file->name() + ": the file became shorter while it was read");
            }};
    }

    /// The first element, which is to be ASCII.
    std::string text() const {
        std::string letters(type_.bytes, '\0');
        file_->read(letters.data(), letters.size(), offset_);
        std::erase(letters, '\0');
        return letters;
    }

    std::vector<Index> shape;
    bool by_columns = false;

private:
    [[noreturn]] void refuse(const std::string& cause) const { throw LocalError(name_ + ": " + cause); }
    [[noreturn]] void refuse_header() const { refuse("the header of the NumPy array is cut off or damaged"); }
    [[noreturn]] void refuse_type(std::string_view type) const {
        refuse("the type " + in_quotes(type) + " is no integer, and no real or complex float or double");
    }

    void read_header() {
        constexpr Index longest_header = 65535;
        const std::string head = file_->head();
        if (!head.starts_with(numpy_signature)) refuse("this is no NumPy array");
        if (head.size() < 12) refuse_header();
        const int length_bytes = head[6] == 1 ? 2 : 4;  // by the version
        Index length = 0;
        for (int k = length_bytes - 1; k >= 0; --k) length = length << 8 | static_cast<unsigned char>(head[8 + k]);
        offset_ = 8 + length_bytes + length;
        if (length > longest_header || offset_ > file_->size()) refuse_header();
        header_.resize(length);
        file_->read(header_.data(), header_.size(), 8 + length_bytes);
        std::erase(header_, ' ');
    }

    std::string_view header_value(const std::string& key, char opener, char closer) const {
        const std::string lead = "'" + key + "':" + opener;
        const std::size_t at = header_.find(lead);
        const std::size_t end = at == std::string::npos ? at : header_.find(closer, at + lead.size());
        if (end == std::string::npos) refuse_header();
        return std::string_view(header_).substr(at + lead.size(), end - at - lead.size());
    }

    void read_shape() {
        const Index room = (file_->size() - offset_) / type_.bytes;
        for (const std::string& word : split(header_value("shape", '(', ')'), ',')) {
            if (word.empty()) continue;
            Index length = -1;
            std::from_chars(word.data(), word.data() + word.size(), length);
            if (length < 0) refuse_header();
            shape.push_back(length);
            size_ = static_cast<Index>(std::min(Wide{1} * size_ * length, Wide{1} * room + 1));
        }
        if (size_ > room) refuse("the file ends within the array that its header declares; is it cut off?");
        if (offset_ + size_ * type_.bytes < file_->size()) refuse("the file goes on after the array that it declares");
    }

    std::shared_ptr<const Descriptor> file_;
    std::string name_;
    std::string header_;
    NumberType type_;
    Index offset_ = 0;
    Index size_ = 1;
};

}  // namespace

ArrayMatrix scipy_matrix(std::map<std::string, Descriptor> members, const std::string& name) {
    using Storage = ArrayMatrix::Storage;
    const auto array = [&](const std::string& key) {
        const auto found = members.find(key + ".npy");
        if (found == members.end())
            throw LocalError(
                fmt::format("{}: it has no array '{}', so scipy.sparse.save_npz did not write it", name, key));
        return NumpyArray(std::make_shared<Descriptor>(std::move(found->second)), name + ", array '" + key + "'");
    };
    const std::string format = array("format").text();
    const NumberArray shape = array("shape").numbers(1);
    if (shape.size != 2 || !shape.type.is_integer()) throw LocalError(name + ": its shape is not that of a matrix");
    const Buffer<Index> sizes = shape.integers(0, 2);
    const NumpyArray data = array("data");
    ArrayMatrix matrix{.rows = sizes[0], .columns = sizes[1]};
    matrix.values = data.numbers(format == "bsr" ? 3 : format == "dia" ? 2 : 1);
    if (data.by_columns && data.shape.size() > 1)
        throw LocalError(name + ": its values are in Fortran's order; save the matrix's tocsr() instead");
    if (format == "csr" || format == "csc" || format == "bsr") {
        matrix.transposed = format == "csc";
        matrix.major = array("indptr").numbers(1);
        matrix.minor = array("indices").numbers(1);
        if (format == "bsr") matrix.block = {data.shape[1], data.shape[2]};
    } else if (format == "coo") {
        matrix.storage = Storage::coordinates;
        matrix.major = array("row").numbers(1);
        matrix.minor = array("col").numbers(1);
    } else if (format == "dia") {
        matrix.storage = Storage::diagonals;
        matrix.major = array("offsets").numbers(1);
        if (matrix.major.size != data.shape[0]) throw LocalError(name + ": it has not one offset for each diagonal");
    } else {
        throw LocalError(name + ": the format " + in_quotes(format) + " is not csr, csc, coo, bsr or dia");
    }
    return matrix;
}

std::unique_ptr<EntrySource> open_npz(const InputFile& file, const Feedback& feedback) {
    const auto describe = [&] {
        return scipy_matrix(unpack_members(file.descriptor(), file.name(),
                                           {"format.npy", "shape.npy", "data.npy", "indptr.npy", "indices.npy",
                                            "row.npy", "col.npy", "offsets.npy"}),
                            file.name());
    };
    return open_array_matrix({file.communicator(), file.name(), "SciPy .npz", 1}, describe, feedback);
}

std::unique_ptr<EntrySource> open_npy(InputFile bytes, const Feedback& feedback) {
    const auto file = std::make_shared<const InputFile>(std::move(bytes));
    const auto describe = [&] {
        const NumpyArray array({file, &file->descriptor()}, file->name());
        const NumberArray values = array.numbers(2);
        return ArrayMatrix{.storage = ArrayMatrix::Storage::dense,
                           .transposed = array.by_columns,
                           .rows = array.shape[0],
                           .columns = array.shape[1],
                           .values = values};
    };
    auto source =
        open_array_matrix({file->communicator(), file->name(), "NumPy .npy", file->readers()}, describe, feedback);
    if (const Shape shape = source->shape(); shape.rows != shape.columns && std::min(shape.rows, shape.columns) <= 3)
        feedback.warn(file->name() + ": reading the array as a dense matrix, not as a list of edges");
    return source;
}

}  // namespace semigrid::detail
