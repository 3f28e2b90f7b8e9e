#pragma once

#include <memory>
#include <string>

namespace semigrid::app {

struct Request {
    std::string route;
    std::string body;
};

struct Reply {
    int status;
    std::string json;
};

/// An HTTP server on the loopback, with threads of its own. It gives the page, and passes POST /api/ROUTE to the thread
/// that may call MPI. A request needs the token and a local Host. No request names a file.
class Listener {
public:
    static constexpr std::size_t max_request_bytes = std::size_t{8} << 20;

    /// Port 0 is any free one. Throws a LocalError if the port cannot be had.
    Listener(int port, std::string html);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener();

    int port() const;
    std::string url() const;

    /// Waits for a request. Each needs its `reply` before the next.
    Request next();
    void reply(Reply reply);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace semigrid::app
