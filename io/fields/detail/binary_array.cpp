#include <semigrid/io/fields/detail/binary_array.hpp>

#include <fcntl.h>

#include <bit>
#include <cstring>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::insitu::detail {
namespace {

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

template <class T>
void read_slab(const BinaryArray& array, const Slab& slab, T* values) {
    const std::string& path = array.path;
    const NumberType type = array.type;
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC), path);
    if (!file.is_open()) throw_errno(path, "open");
    Index first = 0;
    const std::vector<SlabAxis> axes = axes_of(array, slab, first);
    const SlabAxis& run = axes.front();
    const bool direct =
        type.kind == NumberType::real && type.bytes == sizeof(T) && run.file_stride == 1 && run.result_stride == 1;
    Buffer<char> stored;
    const auto read_run = [&](Index from, Index count, T* to) {
        const auto size = static_cast<std::size_t>(((count - 1) * run.file_stride + 1) * type.bytes);
        stored.resize(direct ? 0 : size);
        char* const bytes = direct ? reinterpret_cast<char*>(to) : stored.data();
        if (file.read(bytes, size, array.offset + from * type.bytes) != size)
            throw LocalError(path + ": the file has become shorter");
        if (direct && !type.is_swapped()) return;
        with_loader(type, [&](auto load) {
            for (Index k = 0; k < count; ++k)
                to[k * run.result_stride] = static_cast<T>(load(bytes + k * run.file_stride * type.bytes));
        });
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

}  // namespace

void BinaryArray::read(const Slab& slab, Reals values) const {
    std::visit([&](auto* to) { read_slab(*this, slab, to); }, values);
}

}  // namespace semigrid::insitu::detail
