#include <semigrid/io/matrices/detail/binary/compressed_rows.hpp>

#include <algorithm>

#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/streams/transposed_source.hpp>

namespace semigrid::detail {
namespace {

class NumberWriter {
public:
    NumberWriter(std::size_t count, int width, std::endian order)
        : bytes_(count * width, '\0'), width_(width), order_(order) {}

    template <class T>
    void put(T number) {
        const auto bits = std::bit_cast<std::uint64_t>(number);
        for (int k = 0; k < width_; ++k)
            bytes_[done_++] = static_cast<char>(bits >> 8 * (order_ == std::endian::big ? width_ - 1 - k : k));
    }

    std::string take() { return std::move(bytes_); }

private:
    std::string bytes_;
    std::size_t done_ = 0;
    int width_;
    std::endian order_;
};

/// The greatest of the lower ranks' values, or `least`.
Index greatest_before(const Communicator& comm, Index value, Index least) {
    const std::vector<Index> all = comm.all_gather(value);
    for (int rank = 0; rank < comm.rank(); ++rank) least = std::max(least, all[rank]);
    return least;
}

}  // namespace

CompressedRows::CompressedRows(EntrySource& source) {
    const Communicator& comm = source.communicator();
    TransposedSource transpose(source);
    transposed_ = sorted_entries(transpose);
    shape_ = source.shape();
    std::visit(
        [&](const auto& entries) {
            const Index before = comm.sum_before(std::ssize(entries));
            shape_.stored = comm.all_reduce<Plus>(std::ssize(entries));
            // A row may go on over several ranks. Its pointer belongs to the first of them.
            const Index my_last_row = entries.empty() ? -1 : entries[entries.size() - 1].column;
            const Index first = greatest_before(comm, my_last_row, -1) + 1;
            const Index last = comm.rank() == comm.size() - 1 ? shape_.rows : my_last_row;
            require_memory(comm, 16.0 * static_cast<double>(last + 1 - first),
                           source.name() + ": a pointer for each row");
            agree(comm, [&] {
                for (Index row = first, k = 0; row <= last; ++row) {
                    while (k < std::ssize(entries) && entries[k].column < row) ++k;
                    pointers_.push_back(before + k);
                }
            });
            has_first_pointer_ = first == 0 && !pointers_.empty();
        },
        transposed_);
    pointer_before_ = greatest_before(comm, pointers_.empty() ? 0 : pointers_[pointers_.size() - 1], 0);
}

int CompressedRows::index_bytes() const {
    return std::max({shape_.rows, shape_.columns, shape_.stored}) <= INT32_MAX ? 4 : 8;
}

std::string CompressedRows::pointers(std::endian order) const {
    NumberWriter writer(pointers_.size(), index_bytes(), order);
    for (const Index pointer : pointers_) writer.put(pointer);
    return writer.take();
}

std::string CompressedRows::row_lengths(std::endian order) const {
    const auto ends = std::span<const Index>(pointers_).subspan(has_first_pointer_ ? 1 : 0);
    NumberWriter writer(ends.size(), index_bytes(), order);
    for (Index begin = pointer_before_; const Index end : ends) writer.put(end - std::exchange(begin, end));
    return writer.take();
}

std::string CompressedRows::columns(std::endian order) const {
    return std::visit(
        [&](const auto& entries) {
            NumberWriter writer(entries.size(), index_bytes(), order);
            for (const auto& entry : entries) writer.put(entry.row);
            return writer.take();
        },
        transposed_);
}

std::string CompressedRows::values(std::endian order, bool integers_as_doubles) const {
    return std::visit(
        [&]<class T>(const Buffer<Triple<T>>& entries) {
            NumberWriter writer(entries.size() * sizeof(T) / 8, 8, order);
            for (const Triple<T>& entry : entries) {
                if constexpr (std::is_same_v<T, std::complex<double>>) {
                    writer.put(entry.value.real());
                    writer.put(entry.value.imag());
                } else if (integers_as_doubles) {
                    writer.put(static_cast<double>(entry.value));
                } else {
                    writer.put(entry.value);
                }
            }
            return writer.take();
        },
        transposed_);
}

}  // namespace semigrid::detail
