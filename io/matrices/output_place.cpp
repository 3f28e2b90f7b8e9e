#include <semigrid/io/matrices/output_place.hpp>

#include <fstream>

#include <semigrid/io/detail/archive_choice.hpp>
#include <semigrid/io/matrices/detail/market/market_header.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

/// Empty for anything but a regular file, since reading would empty a pipe.
std::string first_bytes_of(const std::string& path) {
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return {};
    std::string head(1 << 16, '\0');
    head.resize(std::ifstream(path).read(head.data(), std::ssize(head)).gcount());
    return head;
}

}  // namespace

bool has_matrix_name(std::string_view path) {
    return detail::has_matrix_extension(path) || lower_case(path).ends_with(".npy");
}

bool is_place_of_a_matrix(const std::string& path) {
    return has_matrix_name(path) || detail::market_banner_in(first_bytes_of(path).substr(0, 80));
}

bool holds_more_than_a_list(const std::string& path) {
    const std::string head = first_bytes_of(path);
    const auto is_row = [](std::string_view line) {
        line = trimmed(line);
        return line.find_first_of(" \t,;|") != std::string_view::npos && line[0] != '#' && line[0] != '%';
    };
    return head.find('\0') != std::string::npos || std::ranges::count_if(split(head, '\n'), is_row) > 1;
}

}  // namespace semigrid
