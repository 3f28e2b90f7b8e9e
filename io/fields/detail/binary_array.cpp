#include <semigrid/io/fields/detail/binary_array.hpp>

#include <fcntl.h>

#include <bit>
#include <cstring>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::insitu::detail {
namespace {

template <class Stored>
double stored_value(const char* bytes) {
    Stored value{};
    std::memcpy(&value, bytes, sizeof value);
    return static_cast<double>(value);
}

/// IEEE 754's binary16.
double half_value(const char* bytes) {
    const auto bits = static_cast<int>(stored_value<std::uint16_t>(bytes));
    const int exponent = bits >> 10 & 31;
    const int fraction = bits & 1023;
    if (exponent == 31) return std::numeric_limits<double>::quiet_NaN();  // an infinity is missing too
    const double magnitude = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 != 0 ? -magnitude : magnitude;
}

auto value_reader(const NumberType& type) {
    constexpr std::array reals{half_value, half_value, stored_value<float>, stored_value<double>};
    constexpr std::array signeds{stored_value<std::int8_t>, stored_value<std::int16_t>, stored_value<std::int32_t>,
                                 stored_value<std::int64_t>};
    constexpr std::array unsigneds{stored_value<std::uint8_t>, stored_value<std::uint16_t>, stored_value<std::uint32_t>,
                                   stored_value<std::uint64_t>};
    return std::array{reals, signeds, unsigneds}[type.kind][std::countr_zero(static_cast<unsigned>(type.bytes))];
}

struct SlabAxis {
    Index count;
    Index file_stride;
    Index result_stride;
};

/// Fastest in the file first, with those of one value left out, and those merged that follow on in both orders.
std::vector<SlabAxis> axes_of(const BinaryArray& array, const Slab& slab, Index& first) {
    const std::size_t rank = array.shape.size();
    std::vector<Index> result_strides(rank, 1);
    for (std::size_t k = rank - 1; k > 0; --k) result_strides[k - 1] = result_strides[k] * slab.count[k];
    std::vector<SlabAxis> axes{{1, 1, 1}};
    Index file_stride = 1;
    for (std::size_t n = 0; n < rank; ++n) {
        const std::size_t k = array.first_axis_fastest ? n : rank - 1 - n;
        const SlabAxis axis{slab.count[k], file_stride, result_strides[k]};
        first += slab.begin[k] * file_stride;
        file_stride *= array.shape[k];
        SlabAxis& last = axes.back();
        if (axis.count == 1) continue;
        if (last.count == 1 && axis.file_stride <= 64) {
            last = axis;  // a few values between those that are wanted cost less than a read for each
        } else if (axis.file_stride == last.count * last.file_stride &&
                   axis.result_stride == last.count * last.result_stride) {
            last.count *= axis.count;
        } else {
            axes.push_back(axis);
        }
    }
    return axes;
}

}  // namespace

template <class T>
void BinaryArray::read(const Slab& slab, T* values) const {
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC), path);
    if (!file.is_open()) throw_errno(path, "open");
    Index first = 0;
    const std::vector<SlabAxis> axes = axes_of(*this, slab, first);
    const SlabAxis& run = axes.front();
    const bool swapped = type.is_swapped();
    const bool direct =
        type.kind == NumberType::real && type.bytes == sizeof(T) && run.file_stride == 1 && run.result_stride == 1;
    const auto value_at = value_reader(type);
    Buffer<char> stored;
    const auto read_run = [&](Index from, Index count, T* to) {
        const auto size = static_cast<std::size_t>(((count - 1) * run.file_stride + 1) * type.bytes);
        stored.resize(direct ? 0 : size);
        char* const bytes = direct ? reinterpret_cast<char*>(to) : stored.data();
        if (file.read(bytes, size, offset + from * type.bytes) != size)
            throw LocalError(path + ": the file has become shorter");
        for (Index k = 0; k < count && (swapped || !direct); ++k) {
            char* const value = bytes + k * run.file_stride * type.bytes;
            if (swapped) std::reverse(value, value + type.bytes);
            if (!direct) to[k * run.result_stride] = static_cast<T>(value_at(value));
        }
    };
    constexpr Index longest_run = 1 << 16;
    Index runs = 1;
    for (const SlabAxis& axis : std::span(axes).subspan(1)) runs *= axis.count;
    for (Index number = 0; number < runs; ++number) {
        Index from = first;
        T* to = values;
        for (Index rest = number; const SlabAxis& axis : std::span(axes).subspan(1)) {
            from += rest % axis.count * axis.file_stride;
            to += rest % axis.count * axis.result_stride;
            rest /= axis.count;
        }
        for (Index done = 0; done < run.count; done += longest_run)
            read_run(from + done * run.file_stride, std::min(longest_run, run.count - done),
                     to + done * run.result_stride);
    }
}

template void BinaryArray::read(const Slab&, float*) const;
template void BinaryArray::read(const Slab&, double*) const;

}  // namespace semigrid::insitu::detail
