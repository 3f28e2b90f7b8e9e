// What MatView writes to a binary viewer, all big-endian: a class id, rows, columns and entries; each row's length; the
// columns; the values. It does not say how wide the integers are, nor whether the values are complex.
#include <fmt/format.h>

#include <semigrid/io/matrices/detail/binary/array_matrix.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>

namespace semigrid::detail {
namespace {

constexpr Index petsc_dense_mark = -1;  // in place of the number of entries

class PetscLayout {
public:
    explicit PetscLayout(std::shared_ptr<const InputFile> file)
        : file_(std::move(file)),
          integer_{NumberType::signed_integer, petsc_integer_bytes(file_->head(), petsc_matrix_id), true} {
        if (integer_.bytes == 0) refuse("this is no matrix in PETSc's binary format");
        if (file_->size() < 4 * integer_.bytes) refuse("the file ends within its header; is it cut off?");
        const Buffer<Index> header = take(integer_, 4).integers(0, 4);
        matrix.rows = header[1];
        matrix.columns = header[2];
        const bool is_dense = header[3] == petsc_dense_mark;
        if (matrix.rows < 0 || matrix.columns < 0 || header[3] < petsc_dense_mark)
            refuse("the PETSc binary file is damaged: its header has a negative size");
        const Wide entries = is_dense ? Wide{1} * matrix.rows * matrix.columns : Wide{1} * header[3];
        matrix.storage = is_dense ? ArrayMatrix::Storage::dense : ArrayMatrix::Storage::lengths;
        if (!is_dense) {
            matrix.major = take(integer_, matrix.rows);
            matrix.minor = take(integer_, entries);
        }
        matrix.values = take(value_type(entries), entries);
        has_another_matrix = class_id_at(offset_) == petsc_matrix_id;
    }

    ArrayMatrix matrix;
    bool has_another_matrix = false;

private:
    [[noreturn]] void refuse(const std::string& cause) const { throw LocalError(file_->name() + ": " + cause); }

    bool has_room(Wide count, int bytes) const { return count <= Wide{1} * ((file_->size() - offset_) / bytes); }

    NumberArray take(NumberType type, Wide count) {
        if (!has_room(count, type.bytes)) {
            refuse(fmt::format("the file ends within the {} x {} matrix that its header declares; is it cut off?",
                               matrix.rows, matrix.columns));
        }
        const auto size = static_cast<Index>(count);
        return array_in_file(file_, std::exchange(offset_, offset_ + size * type.bytes), type, size);
    }

    Index class_id_at(Index offset) const {
        return offset + integer_.bytes > file_->size() ? 0
                                                       : array_in_file(file_, offset, integer_, 1).integers(0, 1)[0];
    }

    /// The type with which the matrix ends where the file does, or where another object, such as a vector, begins.
    NumberType value_type(Wide entries) const {
        for (const NumberType type :
             {NumberType{NumberType::real, 8, true}, NumberType{NumberType::complex, 16, true}}) {
            if (!has_room(entries, type.bytes)) break;
            const Index end = offset_ + static_cast<Index>(entries) * type.bytes;
            const Index next = class_id_at(end);
            if (end == file_->size() || (next > petsc_matrix_id - 16 && next < petsc_matrix_id + 16)) return type;
        }
        refuse("its length fits neither real nor complex doubles: it is cut off, or from a PETSc of another precision");
    }

    std::shared_ptr<const InputFile> file_;
    NumberType integer_;
    Index offset_ = 0;
};

}  // namespace

int petsc_integer_bytes(std::string_view head, Index class_id) {
    Index number = 0;
    for (int bytes = 1; bytes <= std::min<Index>(8, std::ssize(head)) && number < class_id; ++bytes) {
        number = number << 8 | static_cast<unsigned char>(head[bytes - 1]);
        if (number == class_id && bytes % 4 == 0) return bytes;
    }
    return 0;
}

std::unique_ptr<EntrySource> open_petsc(InputFile bytes, const Feedback& feedback) {
    const auto file = std::make_shared<const InputFile>(std::move(bytes));
    bool has_another_matrix = false;
    const auto describe = [&] {
        const PetscLayout layout(file);
        has_another_matrix = layout.has_another_matrix;
        return layout.matrix;
    };
    auto source =
        open_array_matrix({file->communicator(), file->name(), "PETSc binary", file->readers()}, describe, feedback);
    if (file->communicator().broadcast(has_another_matrix))
        feedback.warn(file->name() + ": another matrix follows; reading the first");
    return source;
}

}  // namespace semigrid::detail
