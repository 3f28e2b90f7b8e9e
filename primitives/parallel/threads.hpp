// OpenMP regions that fork only when the work pays for it. `work` runs on several threads at once and must not
// communicate. If it throws, the first exception is rethrown once all threads are done.
#pragma once

#include <omp.h>

#include <algorithm>
#include <cstddef>
#include <exception>
#include <utility>

#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// What a call throws that was asked to stop.
class Stopped : public LocalError {
public:
    Stopped() : LocalError("the call was asked to stop") {}
};

/// Until the end of its scope, this thread's calls throw Stopped soon after the flag is no longer 0. A signal handler
/// may set it. It is for work on one rank, since no other rank hears of it.
class StopScope {
public:
    explicit StopScope(const volatile int* flag) : before_(std::exchange(watched, flag)) {}
    StopScope(const StopScope&) = delete;
    StopScope& operator=(const StopScope&) = delete;
    ~StopScope() { watched = before_; }

    static const volatile int* flag() { return watched; }

private:
    static inline thread_local constinit const volatile int* watched = nullptr;
    const volatile int* before_;
};

inline void throw_if_stopped() {
    if (StopScope::flag() != nullptr && *StopScope::flag() != 0) throw Stopped();
}

namespace detail {

/// Keeps the first exception thrown inside an OpenMP region, to be rethrown after it.
class FirstException {
public:
    template <class Work>
    void guard(Work&& work) noexcept {
        try {
            const StopScope stops(stop_);
            throw_if_stopped();
            work();
        } catch (...) {
#pragma omp critical(semigrid_first_exception)
            if (!first_) first_ = std::current_exception();
        }
    }
    void rethrow() const {
        if (first_) std::rethrow_exception(first_);
    }

private:
    const volatile int* stop_ = StopScope::flag();
    std::exception_ptr first_;
};

}  // namespace detail

/// How many threads a new region would get: one, inside another region.
inline int max_threads() { return omp_in_parallel() != 0 ? 1 : omp_get_max_threads(); }

/// How many threads to use so that each gets at least `grain` units of work.
inline int threads_for(std::size_t work, std::size_t grain) {
    if (tuning().always_use_threads) return max_threads();
    if (work < 2 * grain) return 1;
    return static_cast<int>(std::min(work / grain, static_cast<std::size_t>(max_threads())));
}

/// Where part `part` of `parts` nearly equal parts of [0, count) begins.
template <class Count>
Count part_begin(Count count, std::size_t part, std::size_t parts) {
    return static_cast<Count>(static_cast<Wide>(count) * part / parts);
}

/// Calls work(task, thread) for each task in [0, tasks); free threads take the next one.
template <class Work>
void parallel_tasks(std::size_t tasks, int threads, Work&& work) {
    if (threads <= 1) {
        for (std::size_t task = 0; task < tasks; ++task) work(task, 0);
        return;
    }
    detail::FirstException failure;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (std::size_t task = 0; task < tasks; ++task) failure.guard([&] { work(task, omp_get_thread_num()); });
    failure.rethrow();
}

/// Calls work(part, begin, end) for `parts` consecutive parts of [0, count), a thread each.
template <class Work>
void parallel_parts(std::size_t count, int parts, Work&& work) {
    if (parts <= 1) return work(0, std::size_t{0}, count);
    detail::FirstException failure;
#pragma omp parallel for schedule(static, 1) num_threads(parts)
    for (int part = 0; part < parts; ++part) {
        failure.guard([&] { work(part, part_begin(count, part, parts), part_begin(count, part + 1, parts)); });
    }
    failure.rethrow();
}

/// Work that costs a few cycles an element pays for a thread from this many elements on.
inline constexpr std::size_t elementwise_grain = std::size_t{1} << 15;

/// Calls work(k) for each k in [0, count), where a call costs a few cycles.
template <class Work>
void parallel_for(std::size_t count, Work&& work) {
    parallel_parts(count, threads_for(count, elementwise_grain), [&](int, std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) work(k);
    });
}

}  // namespace semigrid
