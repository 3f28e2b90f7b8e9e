#include <semigrid/io/network/profile.hpp>

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/preamble.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/network/detail/file_kind.hpp>
#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/tables/detail/remarks.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

using detail::FileKind;
using detail::FlowLists;
using detail::RankLimit;

Flow flow_of(const Entry& entry, Field field) {
    if (entry.imag != 0 || entry.real != std::trunc(entry.real) ||
        std::abs(entry.real) > (field == Field::integer ? 0x1p62 : 0x1p53))
        throw BadLine("the value is no number of bytes");
    return {static_cast<int>(entry.row), static_cast<int>(entry.column),
            field == Field::integer ? entry.integer : static_cast<Index>(entry.real)};
}

Traffic read_matrix_profile(EntrySource& source, const RankLimit& limit) {
    require_square(source);
    const Shape shape = source.shape();
    limit.require(shape.rows, source.name());
    FlowLists lists(static_cast<std::size_t>(omp_get_max_threads()));
    lists[0].ranks = static_cast<int>(shape.rows);
    const auto add = [&](std::span<const Entry> entries, int thread) {
        for (const Entry& entry : entries) {
            try {
                lists[thread].add(flow_of(entry, shape.field));
            } catch (const BadLine& bad) {
                throw LocalError(fmt::format("{}, row {}, column {}: {}", source.name(), entry.row + 1,
                                             entry.column + 1, bad.what()));
            }
        }
    };
    stream_mirrored(source, {add});
    return share_out(source.communicator(), std::move(lists), source.name());
}

/// The .otf2 file that `path` is, or that its folder holds. Empty if there is none.
std::string trace_anchor(const Communicator& comm, const std::string& path, bool is_folder) {
    if (!is_folder) return path.ends_with(".otf2") ? path : "";
    return from_rank_0(comm, [&] {
        std::string anchor;
        for (const auto& entry : std::filesystem::directory_iterator(path)) {
            if (entry.path().extension() != ".otf2" || entry.path().filename().string().starts_with('.')) continue;
            if (!anchor.empty()) throw LocalError(path + ": the folder has several traces; give one's .otf2 file");
            anchor = entry.path();
        }
        return anchor;
    });
}

/// Nothing for a table, whose reader tells the two kinds apart.
std::optional<ProfileFormat> format_of_profile(const detail::TextFile& file) {
    const auto [kind, description] = detail::recognize(file);
    if (kind == FileKind::monitoring) return ProfileFormat::monitoring;
    if (kind == FileKind::matrix_market) return ProfileFormat::matrix;
    if (kind != FileKind::unknown)
        throw Error(
            fmt::format("{}: this is no profile that can be read; it seems to be {}", file.name(), description));
    return detail::read_preamble(file).boeing_type_line ? std::optional(ProfileFormat::matrix) : std::nullopt;
}

Traffic read_table(detail::TextFile file, const ProfileOptions& options, const RankLimit& limit,
                   const Feedback& feedback) {
    const Communicator comm = file.communicator();
    const std::string name = file.name();
    const detail::TableHead head = detail::read_table_head(file);
    const std::optional<detail::Table> table = detail::find_table(head, options.columns);
    const bool is_open = !options.format && options.columns.empty();
    // Open MPI's profile2mat calls its tables so.
    if (options.format == ProfileFormat::dense || (is_open && (row_of_labels(head) || name.ends_with(".mat"))))
        return read_matrix_profile(*detail::open_dense_table(std::move(file), head, feedback), limit);
    if (head.rows.empty()) return detail::share_out(comm, {}, name);
    if (!table)
        throw Error(
            at_line(file, head.rows[0].line, "this is no profile: a line is 'source destination bytes [hops]'"));
    if (is_open && is_table_of_values(file, *table, detail::flow_list))
        return read_matrix_profile(*open_presumed_dense_table(std::move(file), head, *table, feedback), limit);
    const bool is_undirected = says_undirected(file, *table, detail::flow_list.name, options.format.has_value());
    FlowLists lists = read_pairs(file, *table, choose_columns(file, *table, detail::flow_list, options.columns), limit);
    lists.emplace_back().ranks = options.least_ranks;
    Traffic share = share_out(comm, std::move(lists), name);
    return is_undirected ? detail::mirrored(comm, share, name) : std::move(share);
}

}  // namespace

Profile read_profile(const Communicator& comm, const std::string& path, const ProfileOptions& options,
                     const Feedback& feedback) {
    const auto of_recording = [&](detail::Recording recording) {
        return count_traffic(comm, std::move(recording), options.kinds, path);
    };
    const RankLimit limit(options.machine_ranks);
    std::optional<ProfileFormat> format = options.format;
    std::error_code no_such_path;
    const bool is_folder = comm.broadcast(std::filesystem::is_directory(path, no_such_path));
    const std::string anchor = trace_anchor(comm, path, is_folder);
    if (format == ProfileFormat::otf2 || (!format && !anchor.empty()))
        return of_recording(read_otf2(comm, anchor.empty() ? path : anchor, limit));
    if (is_folder && (!format || format == ProfileFormat::monitoring))
        return of_recording(read_monitoring_folder(comm, path, limit));
    if (format != ProfileFormat::matrix) {
        detail::TextFile file(comm, path);
        if (!format) format = format_of_profile(file);
        if (format == ProfileFormat::monitoring) return of_recording(read_joined_monitoring(file, limit));
        if (format != ProfileFormat::matrix) return {read_table(std::move(file), options, limit, feedback), "all"};
    }
    const ReadOptions reading{.format = options.matrix_format, .keep_ids = true, .columns = options.columns};
    return {read_matrix_profile(*open_matrix_as(comm, path, reading, feedback), limit), "all"};
}

}  // namespace semigrid
