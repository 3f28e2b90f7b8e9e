#include <semigrid/io/network/profile.hpp>

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <mutex>
#include <set>

#include <semigrid/io/matrices/detail/preamble.hpp>
#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

using Words = std::vector<std::string_view>;

class ProfileReader {
public:
    explicit ProfileReader(std::optional<Index> machine_ranks)
        : limit_(std::min(machine_ranks.value_or(detail::most_ranks), detail::most_ranks)),
          whose_(machine_ranks ? "the machine" : "the limit") {}

    Traffic read(const std::string& path) {
        if (std::filesystem::is_directory(path)) {
            read_monitoring_folder(path);
        } else if (const detail::TextFile file(MPI_COMM_SELF, path); detail::mentions(file, "%matrixmarket")) {
            read_matrix(*open_matrix_market(MPI_COMM_SELF, path));
        } else if (detail::read_preamble(file).boeing_type_line) {
            read_matrix(*open_matrix(MPI_COMM_SELF, path));
        } else if (detail::mentions(file, "# point to point")) {
            throw LocalError(path + ": this is one rank's monitoring file; give the folder that holds them all");
        } else {
            detail::for_each_line(file, [&](std::string_view line, Index) { read_row(line); });
        }
        if (flows_.empty()) throw LocalError(path + ": the profile has no line of 'source destination bytes'");
        return merged();
    }

private:
    void add(Flow flow) {
        constexpr Index most_bytes = Index{1} << 56;
        if (flow.bytes < 0) throw BadLine(fmt::format("the size {} is negative", flow.bytes));
        if (flow.bytes > most_bytes - total_) throw BadLine("the sizes add up to more than the limit of 2^56 bytes");
        total_ += flow.bytes;
        ranks_ = std::max({ranks_, flow.source + 1, flow.destination + 1});
        flows_.push_back(flow);
    }

    int rank_in(std::string_view field) const { return detail::parse_below(field, "the rank", limit_, whose_); }

    /// A line above the data is no data if it has under two numbers, whatever separates them.
    bool is_heading(std::string line) {
        if (!flows_.empty() || has_header_ || ++titles_ > 4) return false;
        std::replace_if(
            line.begin(), line.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
        const Words& words = fields_.split(line);
        return std::count_if(words.begin(), words.end(), [](auto word) { return try_number(word).has_value(); }) < 2 &&
               !words.empty() && !try_number(words.front());
    }

    void read_row(std::string_view line) {
        if (fields_.split(line).empty()) return;
        if (flows_.empty() && is_heading(std::string(line))) {
            std::string names(line);
            if (names.find_first_of(",;\t") != std::string::npos) std::erase(names, ' ');  // as in "source rank"
            return read_header(fields_.split(names));
        }
        const Words& words = flows_.empty() ? fields_.split(line) : fields_.last();
        if (width_ == 0) width_ = words.size();
        if (words.size() != width_ || width_ < 3 || (!has_header_ && width_ > 4)) {
            throw BadLine(
                fmt::format("a line is 'source destination bytes [hops]', alike throughout, but this one has {} fields",
                            words.size()));
        }
        Flow flow{rank_in(words[columns_[0]]), rank_in(words[columns_[1]]),
                  parse_integer(words[columns_[2]], "the size")};
        if (columns_[3] < width_)
            flow.recorded_hops =
                detail::parse_below(words[columns_[3]], "the hop count", detail::most_vertices, "the limit");
        add(flow);
    }

    /// A line of words above the data is a header if it names the three columns, in any order, and otherwise a title.
    void read_header(const Words& words) {
        static const std::array<std::set<std::string_view>, 4> names{
            {{"source", "src", "from", "sender", "sourcerank", "srcrank"},
             {"destination", "dest", "dst", "to", "target", "receiver", "destinationrank", "destrank", "dstrank"},
             {"bytes", "size", "volume", "totalbytes", "bytessent", "sizebytes", "messagesize"},
             {"hops", "hopcount"}}};
        std::array<std::size_t, 4> found{};
        found.fill(words.size());
        for (std::size_t k = 0; k < words.size(); ++k) {
            std::string name = lower_case(words[k]);
            std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
            for (std::size_t column = 0; column < names.size(); ++column) {
                if (names[column].contains(name)) found[column] = k;
            }
        }
        if (std::max({found[0], found[1], found[2]}) < words.size()) {
            columns_ = found;
            width_ = words.size();
            has_header_ = true;
        } else if (found[0] < words.size() && found[1] < words.size() && words.size() <= 4 &&
                   (found[0] != 0 || found[1] != 1)) {
            throw BadLine("the header has no column 'bytes'");
        }
    }

    void read_matrix(EntrySource& source) {
        require_square(source);
        if (source.shape().rows > limit_)
            throw LocalError(fmt::format("{}: its {} ranks are beyond {}, which has {}", source.name(),
                                         source.shape().rows, whose_, limit_));
        ranks_ = static_cast<int>(source.shape().rows);
        std::mutex mutex;
        stream_mirrored(source, {[&](std::span<const Entry> entries, int) {
                            const std::lock_guard lock(mutex);
                            for (const Entry& a : entries) {
                                const auto failure = failure_of([&] {
                                    if (a.imag != 0 || a.real != std::trunc(a.real) || std::abs(a.real) > 0x1p62)
                                        throw BadLine("the value is no number of bytes");
                                    const Index bytes =
                                        source.shape().field == Field::integer ? a.integer : static_cast<Index>(a.real);
                                    add({static_cast<int>(a.row), static_cast<int>(a.column), bytes});
                                });
                                if (failure)
                                    throw LocalError(fmt::format("{}, row {}, column {}: {}", source.name(), a.row + 1,
                                                                 a.column + 1, *failure));
                            }
                        }});
    }

    /// PREFIX.RANK.prof. The E lines are the user's messages and the I lines those of collectives; C counts those
    /// again.
    void read_monitoring_folder(const std::string& path) {
        std::set<std::filesystem::path> files;
        for (const auto& entry : std::filesystem::directory_iterator(path)) {
            if (entry.path().extension() == ".prof" && !entry.path().filename().string().starts_with('.'))
                files.insert(entry.path());
        }
        if (files.empty()) throw LocalError(path + ": the folder has no Open MPI monitoring files (NAME.RANK.prof)");
        const std::string prefix = files.begin()->stem().stem();
        if (std::ssize(files) > limit_)
            throw LocalError(
                fmt::format("{}: its {} ranks are beyond {}, which has {}", path, files.size(), whose_, limit_));
        for (std::size_t rank = 0; rank < files.size(); ++rank) {
            const auto file = std::filesystem::path(path) / fmt::format("{}.{}.prof", prefix, rank);
            if (!files.contains(file))
                throw LocalError(fmt::format("{}: {} is missing, or the folder has the files of several runs", path,
                                             file.filename().string()));
            detail::for_each_line(detail::TextFile(MPI_COMM_SELF, file), [&](std::string_view line, Index) {
                if (!line.starts_with("E\t") && !line.starts_with("I\t") && !line.starts_with("E ") &&
                    !line.starts_with("I "))
                    return;
                const Words& words = fields_.split(line.substr(0, line.find(',')));
                if (words.size() < 5 || words[4] != "bytes")
                    throw BadLine("the line is not 'E source destination N bytes ...'");
                add({rank_in(words[1]), rank_in(words[2]), parse_integer(words[3], "the size")});
            });
        }
        if (ranks_ > std::ssize(files))
            throw LocalError(fmt::format("{}: the file of rank {} is missing", path, ranks_ - 1));
        ranks_ = static_cast<int>(files.size());
    }

    Traffic merged() {
        const auto pair_of = [](const Flow& flow) { return std::pair(flow.source, flow.destination); };
        std::stable_sort(flows_.begin(), flows_.end(),
                         [&](const Flow& a, const Flow& b) { return pair_of(a) < pair_of(b); });
        Traffic traffic{{}, ranks_};
        for (const Flow& flow : flows_) {
            if (!traffic.flows.empty() && pair_of(traffic.flows.back()) == pair_of(flow)) {
                traffic.flows.back().bytes += flow.bytes;
            } else {
                traffic.flows.push_back(flow);
            }
        }
        return traffic;
    }

    Index limit_;
    std::string whose_;
    FieldSplitter fields_;
    std::vector<Flow> flows_;
    int ranks_ = 0;
    Index total_ = 0;
    int titles_ = 0;
    bool has_header_ = false;
    std::size_t width_ = 0;
    std::array<std::size_t, 4> columns_{0, 1, 2, 3};
};

}  // namespace

Traffic read_profile(const Communicator& comm, const std::string& path, std::optional<Index> machine_ranks) {
    return detail::on_each_rank(comm, path, [&] { return ProfileReader(machine_ranks).read(path); });
}

}  // namespace semigrid
