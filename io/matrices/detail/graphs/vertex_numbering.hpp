// Numbers 0, 1, 2, ... for vertices that a file calls by sparse ids or by names. No rank holds them all.
// A vertex is known by a key: its id, or a hash of its name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <semigrid/primitives/rounds.hpp>

namespace semigrid::detail {

Index key_of_name(std::string_view name, std::uint64_t seed);

/// Distinct vertices, in a hash table.
class VertexSet {
public:
    struct Vertex {
        Index key;
        Index place;           // vertices are numbered by the least place that each was given
        std::size_t name_end;  // in the names, which lie end to end
    };

    void add(Index key, Index place, std::string_view name = {});

    /// Its position among `vertices`, or -1.
    Index find(Index key) const { return slots_.empty() ? -1 : slots_[slot_of(key)]; }

    std::string_view name_of(Index position) const;

    Buffer<Vertex> vertices;
    bool has_collision = false;  // two names had one key

private:
    std::size_t slot_of(Index key) const;

    Buffer<Index> slots_;
    std::string names_;
};

/// Everything but the accessors is collective.
class VertexNumbering {
public:
    /// Places must differ from vertex to vertex.
    VertexNumbering(const Communicator& comm, std::vector<VertexSet> seen, bool has_names);

    /// Then the numbering is of no use; try other keys.
    bool has_collision() const { return has_collision_; }

    Index size() const { return keys_by_number_.value().layout().size(); }

    /// Replaces each entry's key by its number. Throws about `file_name` if one is unknown.
    void apply(Round& round, Index Entry::*end, const std::string& file_name) const;

    /// The ids or names of these numbers, a line each.
    std::string lines_for(std::span<const Index> numbers) const;

private:
    int owner_of(Index key) const;
    void collect(const VertexSet& seen);
    void number_by_place();

    Communicator comm_;
    bool has_names_;
    bool has_collision_ = false;
    VertexSet owned_;        // by the key's hash
    Buffer<Index> numbers_;  // of those
    std::optional<DenseVector<Index>> keys_by_number_;
};

}  // namespace semigrid::detail
