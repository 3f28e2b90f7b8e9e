#include <semigrid/apps/viewers/listener.hpp>

#include <fmt/format.h>
#include <httplib.h>

#include <charconv>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <random>
#include <thread>
#include <utility>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::app {
namespace {

std::string random_token() {
    std::random_device device("/dev/urandom");
    return fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
}

/// Its time does not tell how much of a guess was right.
bool is_token(const std::string& guess, const std::string& token) {
    if (guess.size() != token.size()) return false;
    int difference = 0;
    for (std::size_t k = 0; k < token.size(); ++k) difference |= guess[k] ^ token[k];
    return difference == 0;
}

/// Another site's name can be made to lead here. The port is free, since a tunnel may have its own.
bool is_local(const std::string& host) {
    const std::size_t last = host.find_last_not_of("0123456789");
    const std::string name = last != std::string::npos && host[last] == ':' ? host.substr(0, last) : host;
    return name == "localhost" || name == "127.0.0.1" || name == "[::1]";
}

/// The library would unpack, and read without limit, a body of unstated length.
bool is_bounded(const httplib::Request& request) {
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding")) return false;
    const std::string length = request.get_header_value("Content-Length");
    std::size_t bytes = 0;
    const auto parsed = std::from_chars(length.data(), length.data() + length.size(), bytes);
    return request.method == "GET" || (parsed.ec == std::errc{} && bytes <= Listener::max_request_bytes);
}

std::optional<Reply> objection(const httplib::Request& request, const std::string& token) {
    if (!is_local(request.get_header_value("Host"))) return Reply{403, R"({"error":"the host must be localhost"})"};
    if (!is_token(request.get_param_value("token"), token))
        return Reply{403, R"({"error":"open the whole address that semigrid printed, with its token"})"};
    if (!is_bounded(request)) return Reply{413, R"({"error":"a request must be plain, and state at most 8 MiB"})"};
    return std::nullopt;
}

void send(Reply reply, httplib::Response& response, const char* type = "application/json; charset=utf-8") {
    response.status = reply.status;
    // With a provider the library does not compress, which on the loopback takes longer than it saves.
    const auto text = std::make_shared<std::string>(std::move(reply.json));
    response.set_content_provider(text->size(), type,
                                  [text](std::size_t at, std::size_t size, httplib::DataSink& sink) {
                                      return sink.write(text->data() + at, size);
                                  });
}

}  // namespace

struct Listener::State {
    httplib::Server server;
    std::thread thread;
    std::string token = random_token();
    int port = 0;
    std::mutex turn;  // held by the one connection that is being answered
    std::mutex mutex;
    std::condition_variable changed;
    std::optional<Request> request;
    std::optional<Reply> reply;
    bool closing = false;

    Reply ask(Request question) {
        const std::lock_guard mine(turn);
        std::unique_lock lock(mutex);
        request = std::move(question);
        changed.notify_all();
        changed.wait(lock, [&] { return reply || closing; });
        return std::exchange(reply, std::nullopt).value_or(Reply{500, R"({"error":"semigrid has stopped"})"});
    }
};

Listener::Listener(int port, std::string html) : state_(std::make_unique<State>()) {
    State& state = *state_;
    httplib::Server& server = state.server;
    server.new_task_queue = [] { return new httplib::ThreadPool(8); };
    server.set_payload_max_length(max_request_bytes);
    server.set_keep_alive_max_count(1);  // so the unread body of a refused request is never taken for the next
    server.set_tcp_nodelay(true);
    server.set_socket_options([](socket_t socket) {  // not the library's SO_REUSEPORT, which lets two servers share
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    server.set_default_headers({{"Cache-Control", "no-store"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"X-Frame-Options", "DENY"},
                                {"Accept-Ranges", "none"}});
    server.set_pre_routing_handler([&state](const httplib::Request& request, httplib::Response& response) {
        // The library applies ranges to any reply, unchecked, and has no switch for it.
        const_cast<httplib::Request&>(request).ranges.clear();
        const auto refusal = objection(request, state.token);
        if (refusal) send(*refusal, response);
        return refusal ? httplib::Server::HandlerResponse::Handled : httplib::Server::HandlerResponse::Unhandled;
    });
    server.Get("/", [html = std::move(html)](const httplib::Request&, httplib::Response& response) {
        send({200, html}, response, "text/html; charset=utf-8");
    });
    server.Post("/api/([a-z0-9_-]{1,40})", [&state](const httplib::Request& request, httplib::Response& response) {
        send(state.ask({request.matches[1], request.body}), response);
    });
    state.port =
        port == 0 ? server.bind_to_any_port("127.0.0.1") : (server.bind_to_port("127.0.0.1", port) ? port : -1);
    if (state.port < 0) throw LocalError(fmt::format("cannot listen on port {}: it is in use, or not allowed", port));
    state.thread = std::thread([&server] { server.listen_after_bind(); });
    while (!server.is_running()) std::this_thread::yield();  // stop() does nothing before that
}

Listener::~Listener() {
    {
        const std::lock_guard lock(state_->mutex);
        state_->closing = true;
    }
    state_->changed.notify_all();
    state_->server.stop();
    state_->thread.join();
}

int Listener::port() const { return state_->port; }

std::string Listener::url() const { return fmt::format("http://127.0.0.1:{}/?token={}", port(), state_->token); }

Request Listener::next() {
    std::unique_lock lock(state_->mutex);
    state_->changed.wait(lock, [&] { return state_->request.has_value(); });
    return *std::exchange(state_->request, std::nullopt);
}

void Listener::reply(Reply reply) {
    const std::lock_guard lock(state_->mutex);
    state_->reply = std::move(reply);
    state_->changed.notify_all();
}

}  // namespace semigrid::app
