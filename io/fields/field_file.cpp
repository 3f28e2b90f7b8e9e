#include <semigrid/io/fields/field_file.hpp>

#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/fields/detail/formats.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::insitu {
namespace {

std::unique_ptr<detail::FieldFile> open_field(const std::string& path, const FieldFormat& format) {
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), path);
    if (!file.is_open()) throw_errno(path, "open");
    if (!std::filesystem::is_regular_file(path)) throw LocalError(path + ": a field must be a regular file");
    const auto has = [&](std::string_view signature, Index offset = 0) {
        std::string found(signature.size(), '\0');
        return file.read(found.data(), found.size(), offset) == found.size() && found == signature;
    };
    // HDF5 may have a user's block in front, of 512 bytes or twice that, and so on.
    for (Index offset = 0; offset < file.size(); offset = std::max<Index>(2 * offset, 512)) {
        if (has("\x89HDF\r\n\x1a\n", offset)) return detail::open_hdf5_field(path, format);
    }
    if (format.dataset || path.ends_with(".nc")) {
        throw LocalError(path + (has("CDF") ? ": this is classic NetCDF; convert it with `nccopy -k nc4`"
                                            : ": this is no HDF5 or NetCDF-4 file, so it has no datasets"));
    }
    if (has("\x93NUMPY")) throw LocalError(path + ": this is a NumPy file; save the array with its tofile() instead");
    if (path.ends_with(".gz") && has("\x1f\x8b"))
        throw LocalError(path + ": unpack it first, since each rank reads its own part");
    return detail::open_raw_field(path, file.size(), format);
}

}  // namespace

FieldSeries::FieldSeries(const Communicator& comm, const std::vector<std::string>& paths, const FieldFormat& format)
    : comm_(comm) {
    if (paths.empty()) throw Error("a series of fields needs a file");
    agree(comm_, [&] {
        for (const std::string& path : paths) {
            std::unique_ptr<detail::FieldFile> file = open_field(path, format);
            if (files_.empty()) {
                domain_ = file->domain;
                label_ = file->label;
            }
            if (file->domain != domain_) {
                throw LocalError(fmt::format("{}: this field has {} points, but that of {} has {}", path,
                                             fmt::join(file->domain, "x"), paths[0], fmt::join(domain_, "x")));
            }
            if (format.fill) file->fills.push_back(*format.fill);
            for (double& fill : file->fills) fill = file->stores_float ? static_cast<float>(fill) : fill;
            steps_ += file->steps;
            single_precision_ &= file->fits_float;
            files_.push_back(std::move(file));
        }
    });
}

template <class T>
void FieldSeries::read(Index step, const Box& box, Buffer<T>& values) const {
    if (step < 0 || step >= steps_) throw Error(fmt::format("no step {} in a series of {}", step, steps_));
    const bool grows = static_cast<std::size_t>(box.points()) > values.size();
    if (comm_.all_reduce<Or>(grows)) require_memory(comm_, 1.0 * sizeof(T) * box.points(), label_);
    agree(comm_, [&] {
        values.resize(box.points());
        if (box.empty()) return;
        if (box.overlap({{}, domain_}) != box) throw LocalError(label_ + ": the box to read leaves the field");
        auto found = files_.begin();
        for (; step >= (*found)->steps; ++found) step -= (*found)->steps;
        const detail::FieldFile& file = **found;
        file.read(step, box, values.data());
        const bool packed = file.scale != 1 || file.offset != 0;
        for (T& value : values) {
            const bool is_fill = std::ranges::count(file.fills, value) > 0;
            if (value < 0) value += static_cast<T>(file.wrap);
            if (is_fill || value < file.valid.low || value > file.valid.high) {
                value = std::numeric_limits<T>::quiet_NaN();
            } else if (packed) {
                value = static_cast<T>(value * file.scale + file.offset);
            }
        }
    });
}

template void FieldSeries::read(Index, const Box&, Buffer<float>&) const;
template void FieldSeries::read(Index, const Box&, Buffer<double>&) const;

}  // namespace semigrid::insitu
