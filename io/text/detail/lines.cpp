#include <semigrid/io/text/detail/lines.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr std::size_t padding = 32;
constexpr auto npos = std::string_view::npos;

}  // namespace

std::string at_line(const TextFile& file, Index line, std::string_view cause) {
    return fmt::format("{}, line {}: {}", file.name(), line, cause);
}

std::string_view LineReader::load(Index offset, std::size_t count) {
    const auto left = static_cast<std::size_t>(file_->size() - offset);
    count = std::min(count, left);
    text_.clear();
    text_.resize(count + 1 + padding);
    std::fill(text_.begin() + count, text_.end(), '\n');
    // One unit more shows whether a carriage return at the end belongs to a CRLF.
    file_->read(offset, std::min(count + 1, left), text_.data());
    const std::string_view text(text_.data(), count);
    for (std::size_t at = text.find('\r'); at != npos; at = text.find('\r', at + 1)) {
        if (text_[at + 1] != '\n') text_[at] = '\n';
    }
    return count == left && !text.ends_with('\n') ? std::string_view(text_.data(), count + 1) : text;
}

void LineReader::skip_partial_line() {
    for (Index offset = position_ - 1; offset >= 0 && position_ < end_;) {
        const std::string_view text = load(offset, std::min<std::size_t>(tuning().text_block_bytes, 4096));
        const std::size_t newline = text.find('\n');
        offset += static_cast<Index>(newline == npos ? text.size() : newline + 1);
        position_ = offset;
        if (newline != npos) break;
    }
    at_line_start_ = true;
}

std::string_view LineReader::next() {
    if (!at_line_start_) skip_partial_line();
    if (position_ >= end_) return {};
    const auto wanted = static_cast<std::size_t>(end_ - position_);
    for (std::size_t count = std::min(tuning().text_block_bytes, wanted + 256);;
         count = std::min(2 * count, longest_ + 1)) {
        const std::string_view text = load(position_, count);
        std::size_t last = text.find('\n', wanted - 1);
        if (last == npos) last = text.rfind('\n');
        if (last != npos) {
            position_ += static_cast<Index>(last + 1);
            return text.substr(0, last + 1);
        }
        if (count > longest_) {
            throw BadLine(text.find('\0') != npos
                              ? "the file is binary here, not text"
                              : fmt::format("the line is longer than the limit of {} characters", longest_));
        }
    }
}

std::optional<std::string_view> LineCursor::next() {
    ++lines_;
    if (block_.empty()) block_ = reader_.next();
    if (!block_.empty()) return take_line(block_);
    --lines_;
    return std::nullopt;
}

LineMark read_lines(const TextFile& file, const std::function<bool(std::string_view)>& visit, LineMark start,
                    std::size_t longest) {
    LineCursor lines(file, start, longest);
    try {
        for (auto line = lines.next(); line && visit(*line);) line = lines.next();
    } catch (const BadLine& bad) {
        lines.refuse(bad.what());
    }
    return lines.mark();
}

LineMark end_of_lines(const TextFile& file, Index count) {
    if (count == 0) return {};
    return read_lines(
        file, [&](std::string_view) { return --count > 0; }, {}, longest_graph_line);
}

LineScan::LineScan(const TextFile& file, LineMark start, std::size_t longest)
    : file_(file), start_(start), longest_(longest) {
    const auto [begin, end] = part_to_read(file.communicator(), file.readers(), file.size() - start.offset);
    const Index share = end - begin;
    const int lanes = threads_for(static_cast<std::size_t>(share), tuning().text_block_bytes);
    for (int lane = 0; lane <= lanes; ++lane) bounds_.push_back(start.offset + begin + part_begin(share, lane, lanes));
}

void LineScan::run(const Parse& parse, const std::function<void(double)>& between_rounds) {
    struct alignas(64) Lane {
        LineReader reader;
        Index lines = 0;
        std::optional<std::string> bad_line{};
        std::optional<std::string> failure{};
    };
    std::vector<Lane> state;
    state.reserve(bounds_.size());
    for (int lane = 0; lane < lanes(); ++lane)
        state.push_back({LineReader(file_, bounds_[lane], bounds_[lane + 1], longest_)});
    const auto advance = [&](int number, Index goal) {
        Lane& lane = state[number];
        if (lane.bad_line || lane.failure) return;
        lane.failure = failure_of([&] {
            try {
                while (lane.reader.position() < goal) {
                    if (const std::string_view block = lane.reader.next(); !block.empty())
                        parse(number, block, lane.lines);
                }
            } catch (const BadLine& bad) {
                lane.bad_line = bad.what();
            }
        });
    };

    const Communicator& comm = file_.communicator();
    const Index rounds = comm.all_reduce<Max>(bounds_[1] - bounds_[0]) / tuning().text_round_bytes + 1;
    for (Index round = 1; round <= rounds; ++round) {
        parallel_parts(state.size(), lanes(), [&](int lane, std::size_t, std::size_t) {
            advance(lane, bounds_[lane] + part_begin(bounds_[lane + 1] - bounds_[lane], round, rounds));
        });
        between_rounds(static_cast<double>(round) / static_cast<double>(rounds));
    }

    // All lanes before the first that failed were read to their end, so its line number is true.
    Index lines = 0;
    for (const Lane& lane : state) lines += lane.lines;
    last_line_ = start_.lines + comm.all_reduce<Plus>(lines);
    first_lines_ = {start_.lines + comm.sum_before(lines) + 1};
    agree(comm, [&] {
        for (const Lane& lane : state) {
            if (lane.bad_line) throw LocalError(at_line(file_, first_lines_.back() + lane.lines, *lane.bad_line));
            if (lane.failure) throw LocalError(*lane.failure);
            first_lines_.push_back(first_lines_.back() + lane.lines);
        }
    });
}

}  // namespace semigrid::detail
