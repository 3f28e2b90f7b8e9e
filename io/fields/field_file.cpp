#include <semigrid/io/fields/field_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <set>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/detail/foreign_formats.hpp>
#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/fields/detail/dataset_store.hpp>
#include <semigrid/io/fields/detail/relayed_field.hpp>
#include <semigrid/io/input_log.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::insitu {
namespace {

[[noreturn]] void refuse_as(const std::string& path, const semigrid::detail::ForeignFormat& format) {
    throw LocalError(path + ": " + format.describe("save the field as NetCDF, HDF5, .npy or raw values"));
}

[[noreturn]] void refuse_folder(const std::string& path) {
    const auto holds = [&](const char* name) {
        std::error_code ignored;
        return std::filesystem::exists(std::filesystem::path(path) / name, ignored);
    };
    if (holds(".zgroup") || holds(".zarray") || holds("zarr.json")) refuse_as(path, {"a Zarr store"});
    if (holds("md.idx")) refuse_as(path, {"an ADIOS BP folder"});
    throw LocalError(path + ": a field must be a regular file");
}

detail::FieldFile open_field(const std::string& path, const FieldFormat& format) {
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), path);
    if (!file.is_open()) throw_errno(path, "open");
    if (!std::filesystem::is_regular_file(path)) refuse_folder(path);
    InputLog::note(path);
    const auto bytes_at = [&](Index offset, std::size_t count) {
        std::string bytes(count, '\0');
        bytes.resize(file.read(bytes.data(), count, offset));
        return bytes;
    };
    const auto through_netcdf = [&] {
        return detail::open_dataset_field(path, format, [path] { return detail::open_netcdf_store(path); });
    };
    // HDF5 may have a user's block in front, of 512 bytes or twice that, and so on.
    for (Index offset = 0; offset < file.size(); offset = std::max<Index>(2 * offset, 512)) {
        if (bytes_at(offset, 8) != "\x89HDF\r\n\x1a\n") continue;
#ifdef SEMIGRID_HDF5_THROUGH_NETCDF
        return through_netcdf();
#else
        return detail::open_hdf5_field(path, format);
#endif
    }
    const std::string head = bytes_at(0, 1024);
    if (head.starts_with("CDF\x01") || head.starts_with("CDF\x02") || head.starts_with("CDF\x05"))
        return through_netcdf();
    if (head.starts_with("\x93NUMPY")) return detail::open_npy_field(path, format);
    try {
        if (format.dataset || path.ends_with(".nc"))
            throw LocalError(path + ": this is no HDF5 or NetCDF file, so it has no datasets");
        return detail::open_raw_field(path, file.size(), format);
    } catch (const LocalError&) {
        // Raw values may begin with anything, so a signature counts only if they do not fit.
        if (const auto foreign = semigrid::detail::foreign_format(head)) refuse_as(path, *foreign);
        const auto is_text = [](char c) { return (c >= ' ' && c <= '~') || c == '\t' || c == '\r' || c == '\n'; };
        if (head.find('\n') != std::string::npos && std::ranges::all_of(head, is_text))
            refuse_as(path, {"a text file"});
        throw;
    }
}

}  // namespace

FieldSeries::FieldSeries(const Communicator& comm, const std::vector<std::string>& paths, const FieldFormat& format)
    : comm_(comm) {
    if (paths.empty()) throw Error("a series of fields needs a file");
    std::set<std::string> told;
    for (const std::string& path : paths) {
        const bool is_shared = semigrid::detail::all_ranks_see(comm_, path);
        const auto file = std::make_shared<detail::FieldFile>();
        agree(comm_, [&] {
            if (is_shared || comm_.rank() == 0) *file = open_field(path, format);
        });
        if (!is_shared) detail::describe_to_all(comm_, *file);
        if (files_.empty()) {
            domain_ = file->domain;
            label_ = file->label;
        }
        if (file->domain != domain_) {
            throw Error(fmt::format("{}: this field has {} points, but that of {} has {}", path,
                                    fmt::join(file->domain, "x"), paths[0], fmt::join(domain_, "x")));
        }
        if (file->is_named && !files_.empty() && files_[0]->is_named && file->label != label_) {
            throw Error(fmt::format("{}: its field is {}, but that of {} is {}; a series has one variable, in one unit",
                                    path, in_quotes(file->label), paths[0], in_quotes(label_)));
        }
        for (const std::string& warning : file->warnings) {
            if (told.insert(warning).second) warnings_.push_back(fmt::format("{}: {}", path, warning));
        }
        if (format.fill) file->encoding.add_fill(*format.fill);
        steps_ += file->steps;
        single_precision_ &= file->encoding.fits_float();
        files_.push_back(file);
    }
}

std::pair<const detail::FieldFile*, Index> FieldSeries::locate(Index step) const {
    if (step < 0 || step >= steps_) throw Error(fmt::format("no step {} in a series of {}", step, steps_));
    auto found = files_.begin();
    for (; step >= (*found)->steps; ++found) step -= (*found)->steps;
    return {found->get(), step};
}

const Coordinates& FieldSeries::coordinates(Index step) const { return locate(step).first->coordinates; }

Snapshot FieldSeries::snapshot(Index step) const {
    const auto [file, number] = locate(step);
    if (file->times.empty() || std::isnan(file->times[number])) return {};
    return {.time = file->times[number], .time_units = file->time_units, .calendar = file->calendar};
}

template <class T>
void FieldSeries::read(Index step, const Box& box, Buffer<T>& values) const {
    const std::pair<const detail::FieldFile*, Index> place = locate(step);
    const bool grows = static_cast<std::size_t>(box.points()) > values.size();
    if (comm_.all_reduce<Or>(grows)) require_memory(comm_, 1.0 * sizeof(T) * box.points(), label_);
    agree(comm_, [&] {
        values.resize(box.points());
        if (box.empty()) return;
        if (box.overlap({{}, domain_}) != box) throw LocalError(label_ + ": the box to read leaves the field");
        if (!place.first->is_relayed) place.first->read_decoded(place.second, box, values);
    });
    if (place.first->is_relayed) detail::read_through_rank_0(comm_, *place.first, place.second, box, values);
}

template void FieldSeries::read(Index, const Box&, Buffer<float>&) const;
template void FieldSeries::read(Index, const Box&, Buffer<double>&) const;

}  // namespace semigrid::insitu
