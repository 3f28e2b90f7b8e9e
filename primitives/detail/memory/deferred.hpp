#pragma once

#include <functional>
#include <mutex>
#include <utility>

namespace semigrid::detail {

/// A value that is made when it is first asked for, by whichever thread asks.
template <class T>
class Deferred {
public:
    explicit Deferred(std::function<T()> make) : make_(std::move(make)) {}

    const T& get() {
        const std::lock_guard lock(mutex_);
        if (make_) value_ = make_();
        make_ = nullptr;
        return value_;
    }

private:
    std::mutex mutex_;
    std::function<T()> make_;
    T value_{};
};

}  // namespace semigrid::detail
