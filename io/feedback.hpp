#pragma once

#include <functional>
#include <string>

namespace semigrid {

/// How a reader tells its caller what is not an error. Both are called on every rank, with the same arguments, on
/// the thread that called the reader. It communicates afterwards, so they must throw on all ranks or on none.
struct Feedback {
    std::function<void(const std::string& message)> warn = [](const std::string&) {};
    std::function<void(double fraction)> progress = [](double) {};
};

}  // namespace semigrid
