// The scores that ask how much information a block holds: entropies and compressed sizes.
#pragma once

#include <semigrid/algorithms/insitu/metrics.hpp>
#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::insitu::detail {

/// Keeps its workspace from block to block, so each thread needs its own.
template <class T>
class InformationScorer {
public:
    double histogram_entropy(const FieldView<T>& block, const Range& range, int bins);
    double bytewise_entropy(const FieldView<T>& block);
    double compressed_bytes(const FieldView<T>& block, Metric compressor, const Range& range);

private:
    /// Copies the block to values_, and says whether all of it is valid.
    bool copy(const FieldView<T>& block);

    /// Of a histogram whose counts are spread over `copies` tables, `pitch` apart.
    double entropy(const std::uint32_t* counts, int bins, int copies, std::size_t pitch);

    Buffer<T> values_;
    Buffer<std::uint16_t> bins_;
    Buffer<std::uint32_t> counts_;
    Buffer<double> count_logs_;  // c log2 c
    Buffer<unsigned char> compressed_;
};

}  // namespace semigrid::insitu::detail
