#include <semigrid/io/matrices/detail/binary/number_array.hpp>

#include <algorithm>
#include <cstring>

namespace semigrid::detail {
namespace {

template <class Bits>
Bits load_bits(const char* at, bool swapped) {
    Bits bits{};
    std::memcpy(&bits, at, sizeof bits);
    return swapped ? static_cast<Bits>(__builtin_bswap64(bits) >> (64 - 8 * sizeof bits)) : bits;
}

Index load_integer(const char* at, const NumberType& type) {
    const auto widened = [&]<class Bits>(Bits bits) -> Index {
        const int spare = 64 - 8 * sizeof bits;
        return type.kind == NumberType::unsigned_integer ? static_cast<Index>(bits)
                                                         : static_cast<Index>(std::uint64_t{bits} << spare) >> spare;
    };
    switch (type.bytes) {
        case 1:
            return widened(load_bits<std::uint8_t>(at, false));
        case 2:
            return widened(load_bits<std::uint16_t>(at, type.is_swapped()));
        case 4:
            return widened(load_bits<std::uint32_t>(at, type.is_swapped()));
        default:
            return widened(load_bits<std::uint64_t>(at, type.is_swapped()));
    }
}

double load_real(const char* at, int bytes, bool swapped) {
    if (bytes == 4) return std::bit_cast<float>(load_bits<std::uint32_t>(at, swapped));
    return std::bit_cast<double>(load_bits<std::uint64_t>(at, swapped));
}

Buffer<char> fetched(const NumberArray& array, Index first, Index count) {
    Buffer<char> bytes(count * array.type.bytes);
    if (count > 0) array.fetch(first, count, bytes.data());
    return bytes;
}

}  // namespace

Buffer<Index> NumberArray::integers(Index first, Index count) const {
    const Buffer<char> bytes = fetched(*this, first, count);
    Buffer<Index> numbers(count);
    for (Index k = 0; k < count; ++k) numbers[k] = load_integer(&bytes[k * type.bytes], type);
    return numbers;
}

void NumberArray::put_values(Index first, std::span<Entry> entries) const {
    const Buffer<char> bytes = fetched(*this, first, std::ssize(entries));
    const int part_bytes = type.kind == NumberType::complex ? type.bytes / 2 : type.bytes;
    for (const char* at = bytes.data(); Entry & entry : entries) {
        if (type.is_integer()) {
            entry.integer = load_integer(at, type);
            entry.real = static_cast<double>(entry.integer);
        } else {
            entry.real = load_real(at, part_bytes, type.is_swapped());
            if (type.kind == NumberType::complex)
                entry.imag = load_real(at + part_bytes, part_bytes, type.is_swapped());
        }
        at += type.bytes;
    }
}

NumberArray array_in_file(std::shared_ptr<const InputFile> file, Index offset, NumberType type, Index size) {
    return {type, size, [file = std::move(file), offset, type](Index first, Index count, char* bytes) {
                file->read(offset + first * type.bytes, count * type.bytes, bytes);
            }};
}

}  // namespace semigrid::detail
