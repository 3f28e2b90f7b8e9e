#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <thread>

namespace semigrid {

/// A T for each thread that asks, be it OpenMP's or not.
template <class T>
class PerThread {
public:
    /// Makes the calling thread's T from `arguments` the first time.
    template <class... Arguments>
    T& mine(const Arguments&... arguments) {
        thread_local constinit Recent recent;
        if (recent.owner != id_) {
            const std::lock_guard lock(mutex_);
            recent = {id_, &all_.try_emplace(std::this_thread::get_id(), arguments...).first->second};
        }
        return *recent.value;
    }

    /// While no thread calls `mine`.
    template <class Visit>
    void for_each(Visit visit) {
        for (auto& entry : all_) visit(entry.second);
    }

private:
    struct Recent {
        std::uint64_t owner = 0;
        T* value = nullptr;
    };
    static inline std::atomic<std::uint64_t> instances = 0;

    std::uint64_t id_ = ++instances;  // an address could be reused by a later instance
    std::mutex mutex_;
    std::map<std::thread::id, T> all_;
};

}  // namespace semigrid
