// A viewer as one HTML file that needs nothing else.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <type_traits>

#include <nlohmann/json.hpp>

#include <semigrid/io/output_file.hpp>

namespace semigrid::app {

/// Only rank 0's is used.
struct Page {
    std::string title;
    std::string name;     ///< the folder that has its page.html, main.js, other modules and style sheets
    nlohmann::json data;  ///< what pageData() gives the scripts
};

/// Bytes that are no UTF-8, as in a file name, become replacement characters.
std::string json_text(const nlohmann::json& value);

std::string html_of(const Page& page, bool served);

/// Collective.
void write_page(const Page& page, OutputFile& file);

nlohmann::json packed_bytes(std::span<const std::byte> bytes, const std::string& type, std::size_t width, bool quick);

/// Numbers for unpack() in bridge.js: {type, width, deflated, base64}. `quick` saves time rather than bytes.
template <class T>
nlohmann::json packed(std::span<const T> numbers, bool quick = false) {
    static_assert(std::is_floating_point_v<T> || sizeof(T) <= 4, "send wide integers as doubles");
    const char* const kind = std::is_floating_point_v<T> ? "Float" : (std::is_signed_v<T> ? "Int" : "Uint");
    return packed_bytes(std::as_bytes(numbers), kind + std::to_string(8 * sizeof(T)), sizeof(T), quick);
}

template <class Container>
nlohmann::json packed(const Container& numbers, bool quick = false) {
    using T = std::remove_cvref_t<decltype(*numbers.data())>;
    return packed(std::span<const T>(numbers.data(), numbers.size()), quick);
}

}  // namespace semigrid::app
