#include <semigrid/io/text/detail/integer_list.hpp>

#include <fmt/format.h>

#include <numeric>

#include <semigrid/io/text/detail/plain_numbers.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// The end of a title or a column heading: up to two lines that begin with a letter and are no number.
LineMark after_title(const TextFile& file) {
    Index line_count = 0;
    Index last_title = 0;
    int titles = 0;
    FieldSplitter splitter;
    read_lines(file, [&](std::string_view line) {
        ++line_count;
        if (lower_case(line).find("%matrixmarket") != std::string::npos)
            throw BadLine("this is a Matrix Market file, not a list of numbers");
        const auto& fields = splitter.split(line);
        if (fields.empty()) return true;
        if (fields[0].empty() || std::isalpha(static_cast<unsigned char>(fields[0][0])) == 0 || try_number(fields[0]))
            return false;
        last_title = line_count;
        return ++titles < 2;
    });
    return end_of_lines(file, last_title);
}

}  // namespace

IntegerList read_integer_list(const TextFile& file, std::string_view what) {
    LineScan scan(file, from_rank_0(file.communicator(), [&] { return after_title(file); }));
    struct alignas(64) Lane {
        Buffer<Indexed<Index>> found;  // value and line
    };
    std::vector<Lane> lanes(static_cast<std::size_t>(scan.lanes()));
    scan.run([&](int lane, std::string_view block, Index& lines) {
        for (FieldSplitter fields; !block.empty(); ++lines) {
            const std::string_view line = take_line(block);
            if (Index value = 0; plain::read_unsigned(line.data(), value) == line.data() + line.size()) {
                lanes[lane].found.push_back({value, lines});
            } else {
                for (const std::string_view field : fields.split(line))
                    lanes[lane].found.push_back({parse_integer(field, what), lines});
            }
        }
    });
    IntegerList list;
    for (int lane = 0; lane < scan.lanes(); ++lane) {
        for (const auto& [value, line] : lanes[lane].found) {
            list.values.push_back(value);
            list.lines.push_back(scan.first_line(lane) + line);
        }
    }
    list.before = file.communicator().sum_before(static_cast<Index>(list.values.size()));
    list.total = file.communicator().all_reduce<Plus>(static_cast<Index>(list.values.size()));
    list.last_line = scan.last_line();
    return list;
}

Buffer<Index> IntegerList::places() const {
    Buffer<Index> all(values.size());
    std::iota(all.begin(), all.end(), before);
    return all;
}

void require_length(const TextFile& file, const IntegerList& list, Index length, std::string_view what) {
    agree(file.communicator(), [&] {
        if (length >= list.before && length - list.before < std::ssize(list.values)) {
            throw LocalError(
                at_line(file, list.lines[static_cast<std::size_t>(length - list.before)],
                        fmt::format("{} {} are needed, but they go on here, to {} in all", length, what, list.total)));
        }
    });
    if (list.total < length) {
        throw Error(at_line(file, list.last_line,
                            fmt::format("the file ends after {} {}, and {} are needed", list.total, what, length)));
    }
}

}  // namespace semigrid::detail
