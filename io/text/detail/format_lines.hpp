// Lines of numbers, formatted by all threads.
#pragma once

#include <charconv>
#include <string_view>
#include <vector>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

inline constexpr std::size_t longest_field = 32;

/// Writes the shortest spelling that reads back as `value`, and a separator.
template <class T>
char* put_field(char* at, T value, char separator = ' ') {
    at = std::to_chars(at, at + longest_field - 1, value).ptr;
    *at = separator;
    return at + 1;
}

/// Appends `count` lines from this rank. put_line(k, at) puts up to eight fields and returns their end. Collective.
template <class PutLine>
void append_lines(OutputFile& file, std::size_t count, PutLine put_line) {
    constexpr std::size_t lines_in_a_piece = 8192;
    std::vector<std::string> pieces((count + lines_in_a_piece - 1) / lines_in_a_piece);
    agree(file.communicator(), [&] {
        parallel_tasks(pieces.size(), threads_for(count, lines_in_a_piece), [&](std::size_t piece, int) {
            Buffer<char> text(lines_in_a_piece * 8 * longest_field);
            char* at = text.data();
            for (std::size_t k = piece * lines_in_a_piece; k < std::min(count, (piece + 1) * lines_in_a_piece); ++k) {
                at = put_line(k, at);
                at[-1] = '\n';
            }
            pieces[piece].assign(text.data(), at);
        });
    });
    file.append(pieces);
}

}  // namespace semigrid::detail
