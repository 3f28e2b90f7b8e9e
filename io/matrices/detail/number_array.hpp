// An array of binary numbers in a file or in memory, read a stretch at a time.
#pragma once

#include <bit>
#include <functional>
#include <memory>
#include <span>

#include <semigrid/io/detail/input_file.hpp>
#include <semigrid/primitives/containers/buffer.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

struct NumberType {
    char kind = 'i';  // as NumPy has it: i, u, f or c
    int bytes = 8;
    bool big_endian = std::endian::native == std::endian::big;

    bool is_integer() const { return kind == 'i' || kind == 'u'; }
    bool is_supported() const;
    Field field() const { return is_integer() ? Field::integer : kind == 'f' ? Field::real : Field::complex; }
};

struct NumberArray {
    NumberType type{};
    Index size = 0;
    std::function<void(Index first, Index count, char* bytes)> fetch{};

    /// An unsigned number from 2^63 on comes out negative. The type must be an integer.
    Buffer<Index> integers(Index first, Index count) const;

    /// Sets each entry's value.
    void put_values(Index first, std::span<Entry> entries) const;
};

/// The numbers from `offset` on. The caller has checked that the file holds them.
NumberArray array_in_file(std::shared_ptr<const InputFile> file, Index offset, NumberType type, Index size);

}  // namespace semigrid::detail
