// What each primitive has cost this rank.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

namespace semigrid {

/// An operation on a matrix counts under its primitive, and a product of two under `multiply`. `other` is the rest:
/// element-wise maps, gathers, scatters, transposes and shipped components.
enum class Primitive : std::uint8_t { ind, select, set, spmspv, reduce, sortperm, multiply, other };

inline constexpr std::array<std::string_view, 8> primitive_names{"ind",    "select",   "set",      "spmspv",
                                                                 "reduce", "sortperm", "multiply", "other"};

struct Counter {
    std::int64_t calls = 0;
    std::int64_t work = 0;  ///< entries handled; for a product, matrix entries read
    double compute_seconds = 0;
    double communication_seconds = 0;
    std::int64_t bytes = 0;        ///< sent to other ranks
    std::int64_t messages = 0;     ///< sent to other ranks
    std::int64_t collectives = 0;  ///< rounds in which this rank waits for others

    /// Figure by figure, with a monoid.
    template <class M>
    static Counter combined(const Counter& a, const Counter& b) {
        return {M::add(a.calls, b.calls),
                M::add(a.work, b.work),
                M::add(a.compute_seconds, b.compute_seconds),
                M::add(a.communication_seconds, b.communication_seconds),
                M::add(a.bytes, b.bytes),
                M::add(a.messages, b.messages),
                M::add(a.collectives, b.collectives)};
    }
};

using Counters = std::array<Counter, primitive_names.size()>;

/// Adds what a later piece of work has cost.
Counters& operator+=(Counters& total, const Counters& more);

/// Seconds on a clock that never goes back. Only differences mean anything.
double wall_seconds();

namespace detail {

struct Ledger {
    Counters counters{};
    std::int64_t entries_shipped = 0;
    Counter* open = nullptr;  // the outermost primitive in progress
    std::uint32_t random_state = 1;
};

inline thread_local constinit Ledger ledger;

inline Counter& current_counter() { return ledger.open != nullptr ? *ledger.open : ledger.counters.back(); }

/// The least time between two readings of the clock.
double clock_overhead();

/// Books one call of a primitive. Reading the clock costs more than a call on a few entries, so a random one in
/// `sampling` of such calls is timed and stands for the rest.
class CallScope {
public:
    static constexpr std::size_t brief_entries = 128;
    static constexpr std::uint32_t sampling = 64;

    [[gnu::always_inline]] CallScope(Primitive primitive, std::size_t entries, bool communicates = false) {
        if (ledger.open != nullptr) return;
        counter_ = ledger.open = &ledger.counters[static_cast<std::size_t>(primitive)];
        ++counter_->calls;
        if (primitive != Primitive::spmspv && primitive != Primitive::multiply)
            counter_->work += static_cast<std::int64_t>(entries);
        if (communicates || entries > brief_entries || counter_->calls <= sampling) {
            start(1);
        } else if ((ledger.random_state = ledger.random_state * 1664525U + 1013904223U) < ~0U / sampling) {
            start(sampling);
        }
    }
    CallScope(const CallScope&) = delete;
    CallScope& operator=(const CallScope&) = delete;
    ~CallScope() {
        if (counter_ == nullptr) return;
        ledger.open = nullptr;
        if (weight_ != 0) stop();
    }

    /// A call within another counts as part of that one.
    bool is_outermost() const { return counter_ != nullptr; }

private:
    void start(std::uint32_t weight);
    void stop();

    Counter* counter_ = nullptr;
    std::uint32_t weight_ = 0;
    double started_ = 0;
    double communication_before_ = 0;
};

/// Books one round of communication to the primitive in progress.
class RoundScope {
public:
    RoundScope(std::size_t bytes, std::size_t messages);
    RoundScope(const RoundScope&) = delete;
    RoundScope& operator=(const RoundScope&) = delete;
    ~RoundScope();

private:
    double started_;
};

}  // namespace detail

/// PrimitiveScope(primitive, entries, communicates) books the time until it ends to a primitive, for a version of one's
/// own.
using PrimitiveScope = detail::CallScope;

/// The calling thread's counters since the last reset, in the order of `Primitive`. No communication.
inline Counters counters() { return detail::ledger.counters; }

/// How many of this rank's matrix entries have been shipped to fewer ranks since the last reset.
inline std::int64_t entries_shipped() { return detail::ledger.entries_shipped; }

/// Calls work(thread) on each of `threads` threads, where it may call primitives on grids of that thread's own. What
/// those cost counts as the calling thread's: the counts of all, and the seconds of the slowest.
void on_counted_threads(int threads, const std::function<void(int)>& work);

inline void reset_counters() {
    detail::ledger.counters = {};
    detail::ledger.entries_shipped = 0;
}

}  // namespace semigrid
