// The thresholds at which the library changes its method. Tests pass in others, to reach on small inputs the code for
// large ones. They are no promise to users.
#pragma once

#include <cstddef>
#include <utility>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

struct Tuning {
    bool always_use_threads = false;
    int widest_vector_bits = 512;

    /// Longer arrays travel in several messages, since MPI's counts are int.
    std::size_t message_bytes_limit = std::size_t{1} << 30;
    /// An array of up to this many bytes travels in one message with its header.
    std::size_t short_array_bytes = 8000;
    /// From this many ranks on, an all-to-all sends no header straight to each.
    int collective_headers_from = 32;
    /// In such an all-to-all, an array of up to this many bytes is relayed with its header.
    std::size_t relayed_array_bytes = std::size_t{1} << 17;
    /// Up to this many ranks, a message to each costs less than a second round.
    int direct_routing_limit = 16;
    /// A long scatter goes in batches, whose buffers stay in the cache and are used again.
    std::size_t scatter_batch = 30000;

    /// Rows stay in runs, and ranks exchange with their neighbours alone, if up to this share of the entries leave a
    /// run.
    double most_leaving_share = 1.0 / 3;
    /// A sweep over such rows gives its levels keys of up to this many bits.
    int key_bits = 63;

    /// Up to this many records, one rank sorts them all sooner than the ranks could agree on buckets.
    Index few_records = 1024;
    /// Up to this many records in a grid row or column, ranking them takes less time than two more rounds.
    Index ranked_records = 2048;

    /// Making a copy of a block by rows costs about this many products.
    int products_before_a_copy = 16;
    /// A product of matrices goes in stages if a rank would otherwise fetch more bytes than this.
    double product_stage_bytes = 256e6;

    /// A rank holds up to this many bytes of a stream whose repeats are merged, and less if it has little memory.
    double held_repeats_bytes = 8e9;

    /// A thread reads this many bytes of text at a time, and a rank this many between two rounds.
    std::size_t text_block_bytes = std::size_t{256} << 10;
    Index text_round_bytes = Index{4} << 20;
    /// Of the hash that stands for a vertex's name.
    int name_key_bits = 64;

    /// A component that takes up to this many nanoseconds a pass is searched whole on one rank. Unlike the others, it
    /// changes a result: that of `best_ordering`.
    Index largest_serial_component = Index{1} << 21;
};

/// Puts a Tuning in force until the end of its scope. Make the same on all ranks, while no other call is running.
class TuningScope {
public:
    explicit TuningScope(const Tuning& chosen) : before_(std::exchange(in_force, chosen)) {}
    TuningScope(const TuningScope&) = delete;
    TuningScope& operator=(const TuningScope&) = delete;
    ~TuningScope() { in_force = before_; }

    static const Tuning& current() { return in_force; }

private:
    static inline constinit Tuning in_force{};
    Tuning before_;
};

inline const Tuning& tuning() { return TuningScope::current(); }

}  // namespace semigrid
