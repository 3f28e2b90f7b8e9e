// A matrix as a stream of entries, so that a consumer need not store it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

enum class Field : std::uint8_t { pattern, integer, real, complex };
enum class Symmetry : std::uint8_t { general, symmetric, skew, hermitian };

struct Shape {
    Index rows = 0;
    Index columns = 0;
    Field field = Field::real;
    Symmetry symmetry = Symmetry::general;
    Index stored = 0;  ///< about how many entries the stream has, on all ranks together
};

/// Indices are 0-based. A pattern's entries are 1.
struct Entry {
    Index row;
    Index column;
    double real = 1;
    double imag = 0;
    std::int64_t integer = 1;  ///< the exact value, where the field is integer
};

/// The entry that `entry` implies across the diagonal.
inline Entry mirror(const Entry& entry, Symmetry symmetry) {
    if (symmetry == Symmetry::skew) return {entry.column, entry.row, -entry.real, -entry.imag, -entry.integer};
    return {entry.column, entry.row, entry.real, symmetry == Symmetry::hermitian ? -entry.imag : entry.imag,
            entry.integer};
}

struct EntrySink {
    /// Called by several threads at once, each with its own `thread` below omp_get_max_threads(). May throw.
    std::function<void(std::span<const Entry> entries, int thread)> add;
    /// Called on all ranks together, while no `add` runs, every few megabytes and at the end. May communicate.
    std::function<void()> flush = [] {};
    /// If false, the entries' values may be left out.
    bool needs_values = true;
};

/// Yields each stored entry once, on some rank and thread, in no set order. A position may come more than once.
/// Unless the shape is general, an entry off the diagonal also stands for its mirror image.
class EntrySource {
public:
    EntrySource() = default;
    EntrySource(const EntrySource&) = delete;
    EntrySource& operator=(const EntrySource&) = delete;
    virtual ~EntrySource() = default;

    virtual const Communicator& communicator() const = 0;

    /// What to call the matrix in messages.
    virtual std::string name() const = 0;

    /// How a file was understood, such as "METIS graph". Empty for what is no file.
    virtual std::string format() const { return {}; }

    /// After `stream`, an integer field has become real if a value turned out not to be an integer.
    virtual Shape shape() const = 0;

    /// Collective, and may be called again. Throws an Error on all ranks if the input or the sink fails.
    virtual void stream(const EntrySink& sink) = 0;

    /// Whether a position may have come twice, up to the last flush or the end. Nothing if the source does not know.
    virtual std::optional<bool> may_repeat() const { return std::nullopt; }
};

/// Streams the source with every mirror image spelt out. Collective.
void stream_mirrored(EntrySource& source, const EntrySink& sink);

/// Throws an Error that gives the shape, unless it is square.
void require_square(const EntrySource& source);

}  // namespace semigrid
