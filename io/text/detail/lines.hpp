// Reading a text file by lines: one stretch of it, or all of it on every rank and thread with true line numbers.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <semigrid/io/text/detail/text_file.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::detail {

inline constexpr std::size_t longest_line = std::size_t{1} << 20;

/// A graph's line lists all the neighbours of a vertex, so it may be longer than those of other files.
inline constexpr std::size_t longest_graph_line = std::size_t{1} << 25;

inline constexpr Index no_line = Min::identity<Index>();

std::string at_line(const TextFile& file, Index line, std::string_view cause);

/// Yields the lines that start within [begin, end), in blocks.
class LineReader {
public:
    LineReader(const TextFile& file, Index begin, Index end, std::size_t longest = longest_line)
        : file_(&file), position_(begin), end_(end), longest_(longest) {}

    /// Whole lines, each ending in '\n' whatever the file has; empty at the end. 32 readable bytes follow.
    std::string_view next();

    /// The offset after the last block.
    Index position() const { return position_; }

private:
    std::string_view load(Index offset, std::size_t count);
    void skip_partial_line();

    const TextFile* file_;
    Index position_;
    Index end_;
    std::size_t longest_;
    bool at_line_start_ = false;
    Buffer<char> text_;
};

/// Takes the first line off a block, and gives it without its '\n'.
inline std::string_view take_line(std::string_view& block) {
    const std::string_view line = block.substr(0, block.find('\n'));
    block.remove_prefix(line.size() + 1);
    return line;
}

/// Where a line begins, and how many come before it.
struct LineMark {
    Index offset = 0;
    Index lines = 0;
};

/// One line after another, from `start` on. Use it on a rank that can read.
class LineCursor {
public:
    explicit LineCursor(const TextFile& file, LineMark start = {}, std::size_t longest = longest_line)
        : file_(&file), reader_(file, start.offset, file.size(), longest), lines_(start.lines) {}

    /// Nothing at the end. Throws BadLine at one that is too long.
    std::optional<std::string_view> next();

    /// Of the line after the last that was given.
    LineMark mark() const { return {std::min(file_->size(), reader_.position() - std::ssize(block_)), lines_}; }

    /// Whether that last one ends the file, and lacks its newline.
    bool is_cut_off() const { return block_.empty() && reader_.position() > file_->size(); }

    /// Throws a LocalError about it.
    [[noreturn]] void refuse(std::string_view cause) const { throw LocalError(at_line(*file_, lines_, cause)); }

private:
    const TextFile* file_;
    LineReader reader_;
    std::string_view block_;
    Index lines_;
};

/// Calls visit(line) from `start` until it returns false, and marks the line after that one.
/// A BadLine becomes a LocalError. Call it on a rank that can read.
LineMark read_lines(const TextFile& file, const std::function<bool(std::string_view)>& visit, LineMark start = {},
                    std::size_t longest = longest_line);

/// Marks the line after the first `count`. Call it on a rank that can read.
LineMark end_of_lines(const TextFile& file, Index count);

/// Splits a file from `start` on into lanes, one for each thread of each rank, in file order.
class LineScan {
public:
    /// Adds to `lines` as it finishes each line of the block, and may throw BadLine.
    using Parse = std::function<void(int lane, std::string_view block, Index& lines)>;

    LineScan(const TextFile& file, LineMark start, std::size_t longest = longest_line);

    int lanes() const { return static_cast<int>(bounds_.size()) - 1; }

    /// Calls between_rounds(fraction done) on all ranks together, every few megabytes and at the end.
    /// Throws the first failure in the file as an Error. Collective.
    void run(
        const Parse& parse, const std::function<void(double)>& between_rounds = [](double) {});

    /// The same with visit(lane, line, its number within the lane).
    template <class Visit>
    void for_each_line(Visit visit) {
        run([&](int lane, std::string_view block, Index& lines) {
            for (; !block.empty(); ++lines) visit(lane, take_line(block), lines);
        });
    }

    /// After `run`: the first line in the file that any lane has noted, by its number within that lane. Collective.
    template <class Lanes, class Noted>
    std::optional<Index> first_noted(const Lanes& lanes, Noted noted) const {
        Index first = no_line;
        for (int lane = 0; lane < this->lanes() && first == no_line; ++lane) {
            if (const Index line = std::invoke(noted, lanes[lane]); line != no_line) first = first_line(lane) + line;
        }
        first = file_.communicator().template all_reduce<Min>(first);
        return first != no_line ? std::optional(first) : std::nullopt;
    }

    /// After `run`: the number of a lane's first line, and of the file's last.
    Index first_line(int lane) const { return first_lines_[static_cast<std::size_t>(lane)]; }
    Index last_line() const { return last_line_; }

private:
    const TextFile& file_;
    LineMark start_;
    std::size_t longest_;
    std::vector<Index> bounds_;
    std::vector<Index> first_lines_;
    Index last_line_ = 0;
};

}  // namespace semigrid::detail
