#include <semigrid/io/matrices/detail/binary/array_matrix.hpp>

#include <fmt/format.h>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

using Storage = ArrayMatrix::Storage;

/// How many numbers are read at a time. Tests lower it with the text's blocks.
Index array_stretch() { return std::clamp<Index>(static_cast<Index>(tuning().text_block_bytes), 1, 4096); }

class ArraySource : public EntrySource {
public:
    ArraySource(ArrayOrigin origin, const std::function<ArrayMatrix()>& describe, Feedback feedback)
        : origin_(std::move(origin)), feedback_(std::move(feedback)) {
        agree(origin_.comm, [&] {
            if (!reads()) return;
            matrix_ = describe();
            check_sizes();
        });
        const Field field = matrix_.imaginary_parts ? Field::complex
                            : matrix_.is_real       ? Field::real
                                                    : matrix_.values.field();
        shape_ =
            origin_.comm.broadcast(Shape{matrix_.rows, matrix_.columns, field, Symmetry::general, matrix_.values.size});
        if (origin_.comm.broadcast(is_compressed())) {
            share_rows();
        } else {
            items_ = share_of(matrix_.values.size);
        }
    }

    const Communicator& communicator() const override { return origin_.comm; }
    std::string name() const override { return origin_.name; }
    std::string format() const override { return origin_.format; }
    Shape shape() const override { return shape_; }

    void stream(const EntrySink& sink) override {
        RowCursor row{rows_.begin - 1};
        Index item = items_.begin;
        const Index step = std::max<Index>(array_stretch() / block_area(), 1);
        stream_in_batches(*this, sink, feedback_, [&](Buffer<Entry>& entries) {
            const Index count = std::min(step, items_.end - item);
            if (count == 0) return Index{0};
            if (is_compressed()) {
                place_in_rows(item, count, row, entries);
            } else {
                place(item, count, entries);
            }
            finish(item * block_area(), entries, sink.needs_values);
            item += count;
            return count * block_area();
        });
    }

private:
    struct Stretch {
        Index begin = 0;
        Index end = 0;
    };

    struct RowCursor {
        Index row;
        Index left = 0;           // of its entries
        Buffer<Index> lengths{};  // of the next rows
        std::size_t taken = 0;
    };

    bool reads() const { return origin_.comm.rank() < origin_.readers; }
    bool is_compressed() const { return matrix_.storage == Storage::pointers || matrix_.storage == Storage::lengths; }
    Index block_area() const { return matrix_.block[0] * matrix_.block[1]; }
    Index major_size() const { return (matrix_.transposed ? matrix_.columns : matrix_.rows) / matrix_.block[0]; }
    Index minor_size() const { return (matrix_.transposed ? matrix_.rows : matrix_.columns) / matrix_.block[1]; }
    const char* major_word() const { return matrix_.transposed ? "column" : "row"; }
    const char* minor_word() const { return matrix_.transposed ? "row" : "column"; }

    std::string damaged(const std::string& cause) const {
        return fmt::format("{}: the {} file is damaged: {}", origin_.name, origin_.format, cause);
    }

    Stretch share_of(Index count) const {
        const auto [begin, end] = part_to_read(origin_.comm, origin_.readers, count);
        return {begin, end};
    }

    void check_sizes() const {
        const auto require = [&](bool holds, const char* cause) {
            if (!holds) throw LocalError(damaged(cause));
        };
        const ArrayMatrix& a = matrix_;
        require(std::min(a.rows, a.columns) >= 0 && std::max(a.rows, a.columns) <= Index{1} << 62,
                "its rows and columns must number from 0 to 2^62");
        require(a.major.type.is_integer() && a.minor.type.is_integer(), "its indices are not integers");
        require(std::min(a.block[0], a.block[1]) > 0 && Wide{1} * a.block[0] * a.block[1] <= 1 << 24,
                "a block must have from 1 to 2^24 values");
        require(a.rows % a.block[0] == 0 && a.columns % a.block[1] == 0, "its blocks do not tile it");
        bool fits = false;
        switch (a.storage) {
            case Storage::pointers:
            case Storage::lengths:
                fits = a.major.size == major_size() + (a.storage == Storage::pointers ? 1 : 0);
                break;
            case Storage::coordinates:
                fits = a.major.size == a.values.size && a.minor.size == a.values.size;
                break;
            case Storage::diagonals:
                fits = a.major.size > 0 ? a.values.size % a.major.size == 0 : a.values.size == 0;
                break;
            case Storage::dense:
                fits = Wide{1} * a.rows * a.columns == Wide{1} * a.values.size;
        }
        require(fits, "the lengths of its arrays do not fit its shape");
    }

    Buffer<Index> row_lengths(Index first, Index count) const {
        const bool has_pointers = matrix_.storage == Storage::pointers;
        Buffer<Index> numbers = matrix_.major.integers(first, count + (has_pointers ? 1 : 0));
        if (has_pointers && first == 0 && numbers[0] != 0) throw LocalError(damaged("its first pointer is not 0"));
        for (Index k = 0; k < count; ++k) {
            if (numbers[k] < 0 || (has_pointers && numbers[k + 1] < numbers[k]))
                throw LocalError(damaged(fmt::format("{} {} has a negative length", major_word(), first + k)));
            if (has_pointers) numbers[k] = numbers[k + 1] - numbers[k];
        }
        numbers.resize(count);
        return numbers;
    }

    /// Each rank takes its share of the rows, and their lengths say where its entries lie.
    void share_rows() {
        const Communicator& comm = origin_.comm;
        rows_ = share_of(major_size());
        Wide mine = 0;
        agree(comm, [&] {
            for (Index row = rows_.begin; row < rows_.end; row += array_stretch()) {
                for (const Index length : row_lengths(row, std::min(array_stretch(), rows_.end - row))) mine += length;
            }
        });
        Wide total = 0;
        for (const Wide items : comm.all_gather(mine)) total += items;
        agree(comm, [&] {
            const auto holds = [&](Index size, Wide needed) {
                return matrix_.has_spare_room ? Wide{1} * size >= needed : Wide{1} * size == needed;
            };
            if (reads() && !(holds(matrix_.minor.size, total) && holds(matrix_.values.size, total * block_area()))) {
                throw LocalError(damaged(fmt::format("the lengths of its {}s do not add up to its {} entries",
                                                     major_word(), matrix_.values.size)));
            }
        });
        items_.begin = comm.sum_before(static_cast<Index>(mine));
        items_.end = items_.begin + static_cast<Index>(mine);
        shape_.stored = comm.broadcast(static_cast<Index>(total) * block_area());
    }

    Index checked(Index index, Index size, const char* word, Index item) const {
        if (index >= 0 && index < size) return index;
        throw LocalError(damaged(fmt::format("entry {} has the {} {}, outside 0 to {}", item, word, index, size - 1)));
    }

    void place_in_rows(Index item, Index count, RowCursor& at, Buffer<Entry>& entries) const {
        const auto [height, width] = matrix_.block;
        for (const Index index : matrix_.minor.integers(item, count)) {
            while (at.left == 0) {
                if (++at.row == rows_.end) throw LocalError(origin_.name + ": the file changed while it was read");
                if (at.taken == at.lengths.size()) {
                    at.lengths = row_lengths(at.row, std::min(array_stretch(), rows_.end - at.row));
                    at.taken = 0;
                }
                at.left = at.lengths[at.taken++];
            }
            --at.left;
            const Index column = checked(index, minor_size(), minor_word(), item++);
            for (Index i = 0; i < height; ++i) {
                for (Index j = 0; j < width; ++j) entries.push_back({at.row * height + i, column * width + j});
            }
        }
    }

    void place(Index item, Index count, Buffer<Entry>& entries) const {
        if (matrix_.storage == Storage::coordinates) {
            const Buffer<Index> rows = matrix_.major.integers(item, count);
            const Buffer<Index> columns = matrix_.minor.integers(item, count);
            for (Index k = 0; k < count; ++k) {
                entries.push_back({checked(rows[k], matrix_.rows, "row", item + k),
                                   checked(columns[k], matrix_.columns, "column", item + k)});
            }
        } else if (matrix_.interleaves_diagonals) {
            const Index diagonals = matrix_.major.size;
            const Buffer<Index> offsets = matrix_.major.integers(0, diagonals);
            for (Index k = item; k < item + count; ++k) {
                const Index column = k / diagonals;
                entries.push_back({column - std::clamp(offsets[k % diagonals], -matrix_.rows, column + 1), column});
            }
        } else if (matrix_.storage == Storage::diagonals) {
            const Index length = matrix_.values.size / matrix_.major.size;
            const Index first = item / length;
            const Buffer<Index> offsets = matrix_.major.integers(first, (item + count - 1) / length - first + 1);
            for (Index k = item; k < item + count; ++k) {
                const Index offset = std::clamp(offsets[k / length - first], -matrix_.rows, length);
                entries.push_back({k % length - offset, k % length});
            }
        } else {
            for (Index k = item; k < item + count; ++k) entries.push_back({k / minor_size(), k % minor_size()});
        }
    }

    /// Gives the entries their values. Dense storage has to spell out its zeros, and pads its diagonals.
    void finish(Index first_value, Buffer<Entry>& entries, bool needs_values) const {
        const bool is_padded = matrix_.storage == Storage::dense || matrix_.storage == Storage::diagonals;
        if (needs_values || is_padded || matrix_.values.type.kind == NumberType::unsigned_integer)
            matrix_.values.put_values(first_value, entries);
        if (matrix_.imaginary_parts) {
            Buffer<Entry> parts(entries.size());
            matrix_.imaginary_parts->put_values(first_value, parts);
            for (std::size_t k = 0; k < entries.size(); ++k) entries[k].imag = parts[k].real;
        }
        std::size_t kept = 0;
        for (Entry entry : entries) {
            if (matrix_.values.type.kind == NumberType::unsigned_integer && entry.integer < 0)
                throw LocalError(origin_.name + ": an integer value is beyond the limit of 2^63 - 1");
            if (matrix_.transposed) std::swap(entry.row, entry.column);
            const bool is_inside = entry.row >= 0 && entry.row < matrix_.rows && entry.column < matrix_.columns;
            if (!is_padded || (is_inside && (entry.real != 0 || entry.imag != 0))) entries[kept++] = entry;
        }
        entries.resize(kept);
    }

    ArrayOrigin origin_;
    Feedback feedback_;
    ArrayMatrix matrix_;
    Shape shape_;
    Stretch rows_;
    Stretch items_;  // an item is an entry, or a block
};

}  // namespace

std::unique_ptr<EntrySource> open_array_matrix(ArrayOrigin origin, const std::function<ArrayMatrix()>& describe,
                                               Feedback feedback) {
    return std::make_unique<ArraySource>(std::move(origin), describe, std::move(feedback));
}

}  // namespace semigrid::detail
