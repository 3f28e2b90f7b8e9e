#include <semigrid/io/matrices/detail/number_array.hpp>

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

bool is_swapped(const NumberType& type) { return type.big_endian != (std::endian::native == std::endian::big); }

Index load_integer(const char* at, const NumberType& type) {
    const auto widened = [&]<class Bits>(Bits bits) -> Index {
        const int spare = 64 - 8 * sizeof bits;
        return type.kind == 'u' ? static_cast<Index>(bits) : static_cast<Index>(std::uint64_t{bits} << spare) >> spare;
    };
    switch (type.bytes) {
        case 1:
            return widened(load_bits<std::uint8_t>(at, false));
        case 2:
            return widened(load_bits<std::uint16_t>(at, is_swapped(type)));
        case 4:
            return widened(load_bits<std::uint32_t>(at, is_swapped(type)));
        default:
            return widened(load_bits<std::uint64_t>(at, is_swapped(type)));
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

bool NumberType::is_supported() const {
    if (is_integer()) return bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;
    return kind == 'f' ? bytes == 4 || bytes == 8 : kind == 'c' && (bytes == 8 || bytes == 16);
}

Buffer<Index> NumberArray::integers(Index first, Index count) const {
    const Buffer<char> bytes = fetched(*this, first, count);
    Buffer<Index> numbers(count);
    for (Index k = 0; k < count; ++k) numbers[k] = load_integer(&bytes[k * type.bytes], type);
    return numbers;
}

void NumberArray::put_values(Index first, std::span<Entry> entries) const {
    const Buffer<char> bytes = fetched(*this, first, std::ssize(entries));
    const int part_bytes = type.kind == 'c' ? type.bytes / 2 : type.bytes;
    for (const char* at = bytes.data(); Entry & entry : entries) {
        if (type.is_integer()) {
            entry.integer = load_integer(at, type);
            entry.real = static_cast<double>(entry.integer);
        } else {
            entry.real = load_real(at, part_bytes, is_swapped(type));
            if (type.kind == 'c') entry.imag = load_real(at + part_bytes, part_bytes, is_swapped(type));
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
