// What HYPRE_IJMatrixPrint writes: a file NAME.00000, NAME.00001, ... for each of its ranks. A file starts with its
// first and last row and its first and last column, and then has 'row column value' for each entry of those rows.
#include <fmt/format.h>

#include <filesystem>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/detail/number_line.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr std::size_t hypre_digits = 5;

/// Where a name has the number of its piece, at its end or before an extension such as .gz.
std::optional<std::size_t> piece_number_at(const std::string& name) {
    for (std::size_t end = name.size(), tries = 0; tries < 2 && end != std::string::npos && end > hypre_digits;
         ++tries) {
        const std::size_t at = end - hypre_digits;
        if (name[at - 1] == '.' && name.find_first_not_of("0123456789", at) >= end) return at;
        end = name.rfind('.');
    }
    return std::nullopt;
}

/// The rows and the columns of one piece, or of several in a row.
struct HypreRanges {
    std::array<Index, 2> begin{};
    std::array<Index, 2> end{};
};

class HyprePiece {
public:
    explicit HyprePiece(std::shared_ptr<const TextFile> file) : file_(std::move(file)), lines_(*file_) {
        if (!use_next_line([&](const std::vector<Number>& numbers, std::string_view) { read_header(numbers); }))
            throw LocalError(file_->name() + ": the hypre file has no header");
    }

    /// Appends an entry, and says whether there was one. `all` are the ranges of the whole set.
    bool read(const HypreRanges& all, Buffer<Entry>& entries) {
        return use_next_line([&](const std::vector<Number>& numbers, std::string_view line) {
            entries.push_back(entry_of(numbers, line, all));
        });
    }

    HypreRanges ranges;

private:
    /// The next that has numbers, if there is one.
    template <class Use>
    bool use_next_line(Use use) {
        try {
            while (const auto line = lines_.next()) {
                const std::vector<Number>& numbers = numbers_.read(*line);
                if (numbers.empty()) continue;
                use(numbers, *line);
                return true;
            }
            return false;
        } catch (const BadLine& bad) {
            lines_.refuse(bad.what());
        }
    }

    void read_header(const std::vector<Number>& numbers) {
        for (const int k : {0, 1}) {
            const Index first = numbers.size() == 4 ? numbers[2 * k].integer.value_or(-1) : -1;
            const Index last = numbers.size() == 4 ? numbers[2 * k + 1].integer.value_or(-2) : -2;
            if (first < 0 || last < first - 1 || last > largest_vertex)
                throw BadLine("a hypre IJ file starts with its first and last row, and its first and last column");
            ranges.begin[k] = first;
            ranges.end[k] = last + 1;
        }
    }

    Entry entry_of(const std::vector<Number>& numbers, std::string_view line, const HypreRanges& all) const {
        if (numbers.size() != 3)
            throw BadLine("an entry of a hypre IJ file is 'row column value', not " + in_quotes(line));
        const Index row = numbers[0].integer.value_or(-1);
        const Index column = numbers[1].integer.value_or(-1);
        if (row < ranges.begin[0] || row >= ranges.end[0]) {
            throw BadLine(fmt::format("the row {} is outside this hypre file's {} to {}", numbers[0].value,
                                      ranges.begin[0], ranges.end[0] - 1));
        }
        if (column < all.begin[1] || column >= all.end[1]) {
            throw BadLine(
                fmt::format("the column {} is outside the {} to {} of the hypre files; is one of the set missing?",
                            numbers[1].value, all.begin[1], all.end[1] - 1));
        }
        return {row - all.begin[0], column - all.begin[1], numbers[2].value};
    }

    std::shared_ptr<const TextFile> file_;
    LineCursor lines_;
    NumberLine numbers_;
};

/// Each rank reads some of the files.
class HypreSource : public EntrySource {
public:
    HypreSource(TextFile given, bool is_asked_for, Feedback feedback)
        : given_(std::make_shared<const TextFile>(std::move(given))),
          comm_(given_->communicator()),
          feedback_(std::move(feedback)),
          number_at_(piece_number_at(given_->name())) {
        count_pieces();
        const int readers = pieces_ > 1 && all_ranks_see(comm_, path_of(0)) ? comm_.size() : 1;
        std::tie(first_, end_) = part_to_read(comm_, readers, pieces_);
        join_ranges();
        if (ranges_.begin[0] > 1 && !number_at_ && !is_asked_for) {
            throw Error(
                fmt::format("{}: its rows start at {}, so it seems to be one hypre file of a set; give the set under "
                            "its names NAME.00000 and so on, or --input-format hypre to read this file alone",
                            name(), ranges_.begin[0]));
        }
    }

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return given_->name(); }
    std::string format() const override {
        return fmt::format("hypre IJ, in {} file{}", pieces_, pieces_ == 1 ? "" : "s");
    }

    Shape shape() const override {
        constexpr Index usual_line = 32;
        return {ranges_.end[0] - ranges_.begin[0], ranges_.end[1] - ranges_.begin[1], Field::real, Symmetry::general,
                characters_ / usual_line};
    }

    void stream(const EntrySink& sink) override {
        std::optional<HyprePiece> piece;
        Index next = first_;
        stream_in_batches(*this, sink, feedback_, [&](Buffer<Entry>& entries) {
            while (entries.size() < 512 && (piece || next < end_)) {
                if (!piece) piece.emplace(open(next++));
                if (!piece->read(ranges_, entries)) piece.reset();
            }
            return static_cast<Index>(entries.size());
        });
    }

private:
    std::string path_of(Index piece) const {
        return name().replace(number_at_.value_or(0), hypre_digits, fmt::format("{:05}", piece));
    }

    std::shared_ptr<const TextFile> open(Index piece) const {
        return pieces_ == 1 ? given_ : std::make_shared<const TextFile>(MPI_COMM_SELF, path_of(piece));
    }

    void count_pieces() {
        if (!number_at_) return;
        on_rank_0(comm_, [&] {
            const auto is_there = [&](Index piece) { return std::filesystem::exists(path_of(piece)); };
            for (pieces_ = 0; is_there(pieces_);) ++pieces_;
            if (pieces_ <= std::stoll(name().substr(*number_at_, hypre_digits)) || is_there(pieces_ + 1))
                throw LocalError(fmt::format("{}: {} of this set of hypre files is missing", name(), path_of(pieces_)));
        });
        pieces_ = comm_.broadcast(pieces_);
    }

    /// A piece with no rows may say anything of where they would be.
    void join(HypreRanges& all, const HypreRanges& next, Index piece) const {
        for (const int k : {0, 1}) {
            if (next.begin[k] == next.end[k]) continue;
            if (all.begin[k] == all.end[k]) all.begin[k] = all.end[k] = next.begin[k];
            const bool all_have_every_column = k == 1 && next.begin[k] == all.begin[k] && next.end[k] == all.end[k];
            if (next.begin[k] != all.end[k] && !all_have_every_column) {
                throw LocalError(
                    fmt::format("{}: its {} start at {}, and those before end at {}; is it of another set?",
                                path_of(piece), k == 0 ? "rows" : "columns", next.begin[k], all.end[k] - 1));
            }
            all.end[k] = next.end[k];
        }
    }

    void join_ranges() {
        HypreRanges mine;
        agree(comm_, [&] {
            for (Index piece = first_; piece < end_; ++piece) {
                const auto file = open(piece);
                characters_ += file->size();
                join(mine, HyprePiece(file).ranges, piece);
            }
        });
        characters_ = comm_.all_reduce<Plus>(characters_);
        const std::vector<HypreRanges> all = comm_.all_gather(mine);
        const std::vector<Index> firsts = comm_.all_gather(first_);
        agree(comm_, [&] {
            for (std::size_t rank = 0; rank < all.size(); ++rank) join(ranges_, all[rank], firsts[rank]);
        });
    }

    std::shared_ptr<const TextFile> given_;
    Communicator comm_;
    Feedback feedback_;
    std::optional<std::size_t> number_at_;
    Index pieces_ = 1;
    Index first_ = 0;
    Index end_ = 0;
    Index characters_ = 0;
    HypreRanges ranges_;
};

}  // namespace

bool is_named_like_hypre(const std::string& name) { return piece_number_at(name).has_value(); }

std::unique_ptr<EntrySource> open_hypre(TextFile file, bool is_asked_for, Feedback feedback) {
    return std::make_unique<HypreSource>(std::move(file), is_asked_for, std::move(feedback));
}

}  // namespace semigrid::detail
