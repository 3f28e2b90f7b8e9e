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
    }

    /// `wanted` counts the file's matrices from 1, and may be empty if there is only one.
    ArrayMatrix choose(const std::string& wanted) {
        std::vector<ArrayMatrix> matrices;
        for (Index id = petsc_matrix_id; id == petsc_matrix_id || id == petsc_vector_id; id = integer_at(offset_)) {
            if (id == petsc_matrix_id) {
                matrices.push_back(take_matrix());
            } else {
                const Index length = std::max<Index>(take(integer_, 2).integers(1, 1)[0], 0);
                take(matrices.back().values.type, length);
            }
        }
        if (matrices.size() == 1 && wanted.empty()) return matrices[0];
        for (std::size_t k = 0; k < matrices.size(); ++k) {
            if (wanted == std::to_string(k + 1)) return matrices[k];
        }
        refuse(fmt::format("it holds {0} matrices; give --dataset a number from 1 to {0}", matrices.size()));
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const { throw LocalError(file_->name() + ": " + cause); }

    bool has_room(Wide count, int bytes) const { return count <= Wide{1} * ((file_->size() - offset_) / bytes); }

    NumberArray take(NumberType type, Wide count) {
        if (!has_room(count, type.bytes)) refuse("the file ends within what its header declares; is it cut off?");
        const auto size = static_cast<Index>(count);
        return array_in_file(file_, std::exchange(offset_, offset_ + size * type.bytes), type, size);
    }

    ArrayMatrix take_matrix() {
        const Buffer<Index> header = take(integer_, 4).integers(0, 4);
        ArrayMatrix matrix{.storage = ArrayMatrix::Storage::dense, .rows = header[1], .columns = header[2]};
        if (matrix.rows < 0 || matrix.columns < 0 || header[3] < petsc_dense_mark)
            refuse("the PETSc binary file is damaged: its header has a negative size");
        Wide entries = Wide{1} * matrix.rows * matrix.columns;
        if (header[3] != petsc_dense_mark) {
            matrix.storage = ArrayMatrix::Storage::lengths;
            matrix.major = take(integer_, matrix.rows);
            // PETSc 3.20 to 3.22 write this for a count that does not fit.
            entries = header[3] == std::numeric_limits<std::int32_t>::max() ? sum_of_lengths(matrix.major)
                                                                            : Wide{1} * header[3];
            matrix.minor = take(integer_, entries);
        }
        matrix.values = take(value_type(entries), entries);
        return matrix;
    }

    static Wide sum_of_lengths(const NumberArray& lengths) {
        constexpr Index stretch = 1 << 16;
        Wide sum = 0;
        for (Index first = 0; first < lengths.size; first += stretch) {
            for (const Index length : lengths.integers(first, std::min(stretch, lengths.size - first)))
                sum += std::max<Index>(length, 0);
        }
        return sum;
    }

    Index integer_at(Index offset) const {
        return offset + integer_.bytes > file_->size() ? 0
                                                       : array_in_file(file_, offset, integer_, 1).integers(0, 1)[0];
    }

    /// As PetscIntView writes them. The upper half of a double is 0 or far greater.
    bool has_plain_integers_at(Index offset) const {
        const Index count = std::min<Index>((file_->size() - offset) / integer_.bytes, 1024);
        const Buffer<Index> numbers = array_in_file(file_, offset, integer_, count).integers(0, count);
        return (file_->size() - offset) % integer_.bytes == 0 && std::ranges::count(numbers, 0) < count &&
               std::ranges::all_of(numbers, [](Index number) { return number > -(1 << 29) && number < 1 << 29; });
    }

    /// The type with which the matrix ends where the file does, or where something else, such as a vector, begins.
    NumberType value_type(Wide entries) const {
        for (const NumberType type :
             {NumberType{NumberType::real, 8, true}, NumberType{NumberType::complex, 16, true}}) {
            if (!has_room(entries, type.bytes)) break;
            const Index end = offset_ + static_cast<Index>(entries) * type.bytes;
            const Index next = integer_at(end);
            const bool is_class_id = next > petsc_matrix_id - 16 && next < petsc_matrix_id + 16;
            if (end == file_->size() || is_class_id || has_plain_integers_at(end)) return type;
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

std::unique_ptr<EntrySource> open_petsc(InputFile bytes, const std::string& dataset, const Feedback& feedback) {
    const auto file = std::make_shared<const InputFile>(std::move(bytes));
    return open_array_matrix(
        {file->communicator(), file->name(), "PETSc binary", file->readers()},
        [&] { return PetscLayout(file).choose(dataset); }, feedback);
}

}  // namespace semigrid::detail
