#include <semigrid/apps/cli/report.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace semigrid::app {

void Report::say(std::string_view label, std::string_view value) { say(fmt::format("{:<13} {}", label, value)); }

std::string Report::json() const {
    using Json = nlohmann::ordered_json;
    Json object = Json::object();
    for (const auto& [key, value] : values_) {
        std::string pointer = "/" + key;
        std::replace(pointer.begin(), pointer.end(), '.', '/');
        Json& target = object[Json::json_pointer(pointer)];
        std::visit(
            [&]<class T>(const T& held) {
                if constexpr (std::is_same_v<T, std::monostate>) {
                    target = Json::array();
                } else {
                    target = held;
                }
            },
            value);
    }
    // A file's name need not be UTF-8.
    return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace semigrid::app
