#include <semigrid/algorithms/insitu/detail/information.hpp>

#include <bit>
#include <memory>

#ifdef SEMIGRID_HAS_FPZIP
#include <fpzip.h>
#endif
#ifdef SEMIGRID_HAS_ZFP
#include <zfp.h>
#endif
#include <zlib.h>

#include <semigrid/algorithms/insitu/detail/pencils.hpp>

namespace semigrid::insitu {
namespace {

#ifdef SEMIGRID_HAS_FPZIP
template <class T>
std::size_t fpzip_size(const T* values, const Box& box, Buffer<unsigned char>& space) {
    const std::unique_ptr<FPZ, decltype(&fpzip_write_close)> stream(fpzip_write_to_buffer(space.data(), space.size()),
                                                                    fpzip_write_close);
    stream->type = sizeof(T) == 4 ? FPZIP_TYPE_FLOAT : FPZIP_TYPE_DOUBLE;
    stream->nx = static_cast<int>(box.size(0));
    stream->ny = static_cast<int>(box.size(1));
    stream->nz = static_cast<int>(box.size(2));
    stream->nf = 1;
    stream->prec = 0;
    return fpzip_write(stream.get(), values);
}
#endif

#ifdef SEMIGRID_HAS_ZFP
template <class T>
std::size_t zfp_size(T* values, const Box& box, double tolerance, Buffer<unsigned char>& space) {
    const zfp_type type = sizeof(T) == 4 ? zfp_type_float : zfp_type_double;
    const std::unique_ptr<zfp_field, decltype(&zfp_field_free)> field(
        box.size(2) == 1 ? zfp_field_2d(values, type, box.size(0), box.size(1))
                         : zfp_field_3d(values, type, box.size(0), box.size(1), box.size(2)),
        zfp_field_free);
    const std::unique_ptr<zfp_stream, decltype(&zfp_stream_close)> stream(zfp_stream_open(nullptr), zfp_stream_close);
    zfp_stream_set_accuracy(stream.get(), tolerance);
    space.resize(zfp_stream_maximum_size(stream.get(), field.get()));
    const std::unique_ptr<bitstream, decltype(&stream_close)> bits(stream_open(space.data(), space.size()),
                                                                   stream_close);
    zfp_stream_set_bit_stream(stream.get(), bits.get());
    return zfp_compress(stream.get(), field.get());
}
#endif

/// 0 if the compressor failed, or is not in this build.
template <class T>
std::size_t compressed_size([[maybe_unused]] Metric compressor, Buffer<T>& values, [[maybe_unused]] const Box& box,
                            [[maybe_unused]] const Range& range, Buffer<unsigned char>& space) {
    space.resize(2 * values.size() * sizeof(T) + 1024);
#ifdef SEMIGRID_HAS_FPZIP
    if (compressor == Metric::fpzip) return fpzip_size(values.data(), box, space);
#endif
#ifdef SEMIGRID_HAS_ZFP
    if (compressor == Metric::zfp) return zfp_size(values.data(), box, range.width() / 4096, space);
#endif
    if (uLongf size = space.size(); compressor == Metric::lz) {
        const auto* const bytes = reinterpret_cast<const Bytef*>(values.data());
        return compress2(space.data(), &size, bytes, values.size() * sizeof(T), Z_BEST_SPEED) == Z_OK ? size : 0;
    }
    return 0;
}

}  // namespace

bool is_available([[maybe_unused]] Metric metric) {
#ifndef SEMIGRID_HAS_FPZIP
    if (metric == Metric::fpzip) return false;
#endif
#ifndef SEMIGRID_HAS_ZFP
    if (metric == Metric::zfp) return false;
#endif
    return true;
}

namespace detail {

template <class T>
bool InformationScorer<T>::copy(const FieldView<T>& block) {
    const Index width = block.box.size(0);
    values_.resize(block.box.points());
    T* to = values_.data();
    constexpr Index line = 64 / sizeof(T);
    block.for_each_row([&](const T* row, const Point&) {
        Index x = 0;
        for (; x + line <= width; x += line) {
            __builtin_prefetch(row + x + 2 * width, 0, 2);  // the rows are too many for the processor to foresee
            std::memcpy(to + x, row + x, 64);
        }
        __builtin_prefetch(row + x + 2 * width, 0, 2);
        for (; x < width; ++x) to[x] = row[x];
        to += width;
    });
    int invalid = 0;
    for (const T value : values_) invalid |= static_cast<int>(!block.is_valid(value));
    return invalid == 0;
}

template <class T>
double InformationScorer<T>::entropy(const std::uint32_t* counts, int bins, int copies, std::size_t pitch) {
    const auto count_log = [](double count) { return count > 0 ? count * std::log2(count) : 0; };
    while (count_logs_.size() <= std::min<std::size_t>(values_.size(), 1 << 16))
        count_logs_.push_back(count_log(static_cast<double>(count_logs_.size())));
    std::array<double, 4> sums{};
    std::size_t total = 0;
    for (int bin = 0; bin < bins; ++bin) {
        std::uint32_t count = 0;
        for (int k = 0; k < copies; ++k) count += counts[k * pitch + bin];
        sums[bin % 4] += count < count_logs_.size() ? count_logs_[count] : count_log(count);
        total += count;
    }
    const auto all = static_cast<double>(total);
    return total == 0 ? 0 : (count_log(all) - (sums[0] + sums[1] + sums[2] + sums[3])) / all;
}

template <class T>
double InformationScorer<T>::histogram_entropy(const FieldView<T>& block, const Range& range, int bins) {
    copy(block);
    const std::size_t count = values_.size();
    bins_.resize(count);
    const double per_unit = range.width() > 0 ? std::min(bins / range.width(), 1e300) : 0;
    const double low = range.empty() ? 0 : range.low;
    const double last = bins - 1;
    const FieldView<T> view = block;
    const T* const values = values_.data();
    std::uint16_t* const bin = bins_.data();
#pragma omp simd
    for (std::size_t k = 0; k < count; ++k) {
        double place = (values[k] - low) * per_unit;
        place = place > 0 ? place : 0;
        place = place < last ? place : last;
        const int found = static_cast<int>(place);
        bin[k] = static_cast<std::uint16_t>(view.is_valid(values[k]) ? found : bins);
    }
    // Neighbours often share a bin. With a table each, one's count need not wait for the other's.
    constexpr int copies = 8;
    const std::size_t pitch = bins + 1;
    counts_.resize(copies * pitch);
    std::ranges::fill(counts_, 0);
    std::uint32_t* const counts = counts_.data();
    std::size_t k = 0;
    for (; k + copies <= count; k += copies) {
#pragma GCC unroll 8
        for (int j = 0; j < copies; ++j) ++counts[j * pitch + bin[k + j]];
    }
    for (; k < count; ++k) ++counts[bin[k]];
    return entropy(counts, bins, copies, pitch);
}

template <class T>
double InformationScorer<T>::bytewise_entropy(const FieldView<T>& block) {
    if (!copy(block)) {
        const T* const end = std::remove_if(values_.begin(), values_.end(), [&](T v) { return !block.is_valid(v); });
        values_.resize(end - values_.begin());
    }
    constexpr int copies = 16 / sizeof(T);
    constexpr std::size_t pitch = 256 + 16;  // so that the tables' first bins fall in different cache sets
    counts_.resize(16 * pitch);
    std::ranges::fill(counts_, 0);
    std::uint32_t* const counts = counts_.data();
    const auto* const bytes = reinterpret_cast<const unsigned char*>(values_.data());
    const std::size_t size = values_.size() * sizeof(T);
    std::size_t k = 0;
    for (; k + 16 <= size; k += 16) {
#pragma GCC unroll 16
        for (int j = 0; j < 16; ++j) ++counts[j * pitch + bytes[k + j]];
    }
    for (; k < size; ++k) ++counts[k % 16 * pitch + bytes[k]];
    double sum = 0;
    for (std::size_t byte = 0; byte < sizeof(T); ++byte)
        sum += entropy(counts + byte * pitch, 256, copies, sizeof(T) * pitch);
    return sum;
}

template <class T>
double InformationScorer<T>::compressed_bytes(const FieldView<T>& block, Metric compressor, const Range& range) {
    if (!copy(block)) {
        const auto mean = static_cast<T>(Pencils<T>::mean(block));
        if (!std::isfinite(mean)) return 0;
        std::ranges::replace_if(
            values_, [&](T value) { return !block.is_valid(value); }, mean);
    }
    const std::size_t size = compressed_size(compressor, values_, block.box, range, compressed_);
    if (size == 0) throw LocalError(std::string(metric_names[static_cast<int>(compressor)]) + " failed on a block");
    return static_cast<double>(size);
}

template class InformationScorer<float>;
template class InformationScorer<double>;

}  // namespace detail
}  // namespace semigrid::insitu
