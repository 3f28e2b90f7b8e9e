#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::app {

/// A command's result, as text for people and as one JSON object for scripts.
class Report {
public:
    /// A dot in a key nests it, and a number between dots indexes an array: "seconds.read", "links.0.load".
    template <class T>
    void set(std::string key, const T& value) {
        if constexpr (std::same_as<T, bool> || std::floating_point<T>) {
            values_.emplace_back(std::move(key), value);
        } else if constexpr (std::integral<T>) {
            values_.emplace_back(std::move(key), static_cast<Index>(value));
        } else {
            values_.emplace_back(std::move(key), std::string(value));
        }
    }

    /// Makes `key` an array even if nothing is put in it.
    void start_array(std::string key) { values_.emplace_back(std::move(key), std::monostate{}); }

    /// One line of the text: a label, and beside it a value.
    void say(std::string_view label, std::string_view value);

    void say(std::string_view line) { text_.append(line).append("\n"); }

    const std::string& text() const { return text_; }
    std::string json() const;

private:
    std::vector<std::pair<std::string, std::variant<std::monostate, bool, Index, double, std::string>>> values_;
    std::string text_;
};

}  // namespace semigrid::app
