// A matrix that a binary file holds as a few arrays. The formats say where those are; this checks and streams them.
#pragma once

#include <array>
#include <optional>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/matrices/detail/binary/number_array.hpp>

namespace semigrid::detail {

struct ArrayMatrix {
    enum class Storage : std::uint8_t {
        pointers,     // `major` has where each row's entries start, and `minor` their columns
        lengths,      // `major` has how many entries each row has
        coordinates,  // `major` has each entry's row
        diagonals,    // `major` has each diagonal's offset; `values` has one after another, by column
        dense,        // by rows
    };

    Storage storage = Storage::pointers;
    bool transposed = false;  // rows and columns change places in the comments above
    Index rows = 0;
    Index columns = 0;
    NumberArray major{};
    NumberArray minor{};
    NumberArray values{};
    std::optional<NumberArray> imaginary_parts{};
    std::array<Index, 2> block{1, 1};    // with pointers, an index may stand for a dense block, stored by rows
    bool interleaves_diagonals = false;  // `values` has all of a column, and then the next
    bool is_real = false;                // though the values may be stored as integers
    bool has_spare_room = false;         // the arrays may go on after the last entry
};

struct ArrayOrigin {
    Communicator comm;
    std::string name;
    std::string format;
    int readers;  // the first this many ranks call `describe`, and share the rows
};

/// `describe` must not communicate. Collective.
std::unique_ptr<EntrySource> open_array_matrix(ArrayOrigin origin, const std::function<ArrayMatrix()>& describe,
                                               Feedback feedback);

}  // namespace semigrid::detail
