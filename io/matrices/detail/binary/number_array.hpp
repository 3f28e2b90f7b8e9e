// An array of binary numbers in a file or in memory, read a stretch at a time.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include <semigrid/io/detail/input_file.hpp>
#include <semigrid/io/detail/number_type.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

struct NumberArray {
    NumberType type{NumberType::signed_integer};
    Index size = 0;
    std::function<void(Index first, Index count, char* bytes)> fetch{};

    Field field() const {
        return type.is_integer() ? Field::integer : type.kind == NumberType::real ? Field::real : Field::complex;
    }

    /// An unsigned number from 2^63 on comes out negative. The type must be an integer.
    Buffer<Index> integers(Index first, Index count) const;

    /// Sets each entry's value.
    void put_values(Index first, std::span<Entry> entries) const;
};

/// The numbers from `offset` on. The caller has checked that the file holds them.
NumberArray array_in_file(std::shared_ptr<const InputFile> file, Index offset, NumberType type, Index size);

}  // namespace semigrid::detail
