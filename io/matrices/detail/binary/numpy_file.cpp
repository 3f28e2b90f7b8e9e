// A .npy file is one array, and a .npz file is a zip archive of those.
#include <semigrid/io/matrices/detail/binary/numpy_file.hpp>

#include <fmt/format.h>

#include <semigrid/io/detail/npy_header.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

struct NumpyArray : NpyHeader {
    NumpyArray(std::shared_ptr<const Descriptor> opened, const std::string& called)
        : NpyHeader(read_npy_header(*opened, called)), file(std::move(opened)), name(called) {
        if (end() < file->size()) throw LocalError(name + ": the file goes on after the array that it declares");
    }

    NumberArray numbers(std::size_t axes) const {
        if (shape.size() != axes)
            throw LocalError(fmt::format("{}: the array has {} axes, and should have {}", name, shape.size(), axes));
        if (!type || (!type->is_integer() && type->bytes < 4))
            throw LocalError(name + ": the type " + in_quotes(type_code) + " is no integer, float or double");
        return {*type, size, [file = file, start = offset, width = item_bytes](Index first, Index count, char* to) {
                    if (file->read(to, count * width, start + first * width) != static_cast<std::size_t>(count * width))
                        throw LocalError(file->name() + ": the file became shorter while it was read");
                }};
    }

    /// The first element, which is to be ASCII.
    std::string text() const {
        std::string letters(item_bytes, '\0');
        file->read(letters.data(), letters.size(), offset);
        std::erase(letters, '\0');
        return letters;
    }

    std::shared_ptr<const Descriptor> file;
    std::string name;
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
    if (data.first_axis_fastest && format == "bsr")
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
        matrix.interleaves_diagonals = data.first_axis_fastest;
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

std::unique_ptr<EntrySource> open_npy(InputFile bytes, bool is_asked_for, const Feedback& feedback) {
    const auto file = std::make_shared<const InputFile>(std::move(bytes));
    const auto describe = [&] {
        const NumpyArray array({file, &file->descriptor()}, file->name());
        const NumberArray values = array.numbers(2);
        return ArrayMatrix{.storage = ArrayMatrix::Storage::dense,
                           .transposed = array.first_axis_fastest,
                           .rows = array.shape[0],
                           .columns = array.shape[1],
                           .values = values};
    };
    auto source =
        open_array_matrix({file->communicator(), file->name(), "NumPy .npy", file->readers()}, describe, feedback);
    const Shape shape = source->shape();
    if (const Index shorter = std::min(shape.rows, shape.columns);
        !is_asked_for && shape.rows != shape.columns && (shorter == 2 || shorter == 3)) {
        throw Error(
            fmt::format("{}: an array of {} x {} may be a dense matrix or a list of edges; give --input-format npy "
                        "for the former, or save the edges with numpy.savetxt",
                        file->name(), shape.rows, shape.columns));
    }
    return source;
}

}  // namespace semigrid::detail
