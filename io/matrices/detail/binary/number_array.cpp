#include <semigrid/io/matrices/detail/binary/number_array.hpp>

#include <algorithm>
#include <cstring>

namespace semigrid::detail {
namespace {

Buffer<char> fetched(const NumberArray& array, Index first, Index count) {
    Buffer<char> bytes(count * array.type.bytes);
    if (count > 0) array.fetch(first, count, bytes.data());
    return bytes;
}

}  // namespace

Buffer<Index> NumberArray::integers(Index first, Index count) const {
    const Buffer<char> bytes = fetched(*this, first, count);
    Buffer<Index> numbers(count);
    with_loader(type, [&](auto load) {
        for (Index k = 0; k < count; ++k) numbers[k] = static_cast<Index>(load(&bytes[k * type.bytes]));
    });
    return numbers;
}

void NumberArray::put_values(Index first, std::span<Entry> entries) const {
    const Buffer<char> bytes = fetched(*this, first, std::ssize(entries));
    with_loader(type, [&](auto load) {
        for (const char* at = bytes.data(); Entry & entry : entries) {
            entry.real = static_cast<double>(load(at));
            if constexpr (std::integral<decltype(load(at))>) entry.integer = static_cast<Index>(load(at));
            if (type.kind == NumberType::complex) entry.imag = static_cast<double>(load(at + type.bytes / 2));
            at += type.bytes;
        }
    });
}

NumberArray array_in_file(std::shared_ptr<const InputFile> file, Index offset, NumberType type, Index size) {
    return {type, size, [file = std::move(file), offset, type](Index first, Index count, char* bytes) {
                file->read(offset + first * type.bytes, count * type.bytes, bytes);
            }};
}

}  // namespace semigrid::detail
