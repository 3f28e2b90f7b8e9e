#include <semigrid/io/fields/detail/foreign_formats.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::insitu::detail {
namespace {

constexpr const char* convert_it = "save the field as NetCDF, HDF5, .npy or raw values";
constexpr const char* unpack_it = "unpack it first, since each rank reads its own part";
constexpr std::size_t anywhere = std::string_view::npos;

struct Signature {
    std::string_view bytes;
    std::size_t offset;
    const char* format;
    const char* advice = convert_it;
};

[[noreturn]] void refuse_as(const std::string& path, const char* format, const char* advice) {
    throw LocalError(fmt::format("{}: this is {}, which semigrid does not read as a field; {}", path, format, advice));
}

}  // namespace

void refuse_foreign_format(const std::string& path, std::string_view head) {
    using namespace std::string_view_literals;
    static constexpr std::array signatures{
        Signature{"<VTKFile", anywhere, "a VTK XML file"},
        Signature{"# vtk DataFile", 0, "a legacy VTK file"},
        Signature{"<Xdmf", anywhere, "an XDMF description", "give the HDF5 or raw file that it names"},
        Signature{"GRIB", 0, "a GRIB file", "convert it with `grib_to_netcdf` or `cdo -f nc copy`"},
        Signature{"BUFR", 0, "a BUFR file"},
        Signature{"\x0e\x03\x13\x01", 0, "an HDF4 file", "convert it with `h4toh5`"},
        Signature{"II*\0"sv, 0, "a TIFF image"},
        Signature{"MM\0*"sv, 0, "a TIFF image"},
        Signature{"II+\0"sv, 0, "a TIFF image"},
        Signature{"\x89PNG", 0, "a PNG image"},
        Signature{"\xff\xd8\xff", 0, "a JPEG image"},
        Signature{"SIMPLE  =", 0, "a FITS file"},
        Signature{"NRRD0", 0, "a NRRD file"},
        Signature{"ObjectType", 0, "a MetaImage header", "give the raw file that it names, with --dims and --dtype"},
        Signature{"n+1\0"sv, 344, "a NIfTI file"},
        Signature{"n+2\0"sv, 4, "a NIfTI file"},
        Signature{"DICM", 128, "a DICOM file"},
        Signature{"MAP ", 208, "an MRC map"},
        Signature{"MATLAB 5.0", 0, "a MATLAB 5 file", "save it with -v7.3, which is HDF5"},
        Signature{"#!TDV", 0, "a Tecplot file"},
        Signature{"ADIOS-BP", 0, "an ADIOS BP file"},
        Signature{"FoamFile", anywhere, "an OpenFOAM file"},
        Signature{"%%MatrixMarket", 0, "a Matrix Market file", "`semigrid spy` draws a matrix"},
        Signature{"netcdf ", 0, "NetCDF's text form, CDL", "convert it with `ncgen -b`"},
        Signature{"version https://git-lfs", 0, "a Git LFS pointer", "fetch the file with `git lfs pull`"},
        Signature{"<html", anywhere, "an HTML page", "the download may have failed"},
        Signature{"PK\x03\x04", 0, "a zip archive, as NumPy's .npz is", unpack_it},
        Signature{"\x1f\x8b", 0, "a gzip file", unpack_it},
        Signature{"BZh", 0, "a bzip2 file", unpack_it},
        Signature{"\xfd"
                  "7zXZ",
                  0, "an xz file", unpack_it},
        Signature{"\x28\xb5\x2f\xfd", 0, "a Zstandard file", unpack_it},
        Signature{"ustar", 257, "a tar archive", unpack_it}};
    for (const Signature& signature : signatures) {
        const bool found = signature.offset == anywhere
                               ? head.find(signature.bytes) != std::string_view::npos
                               : head.substr(std::min(signature.offset, head.size())).starts_with(signature.bytes);
        if (found) refuse_as(path, signature.format, signature.advice);
    }
    const auto is_text = [](char c) { return (c >= ' ' && c <= '~') || c == '\t' || c == '\r' || c == '\n'; };
    if (head.find('\n') != std::string_view::npos && std::ranges::all_of(head, is_text))
        refuse_as(path, "a text file", convert_it);
}

void refuse_foreign_folder(const std::string& path) {
    const auto holds = [&](const char* name) {
        std::error_code ignored;
        return std::filesystem::exists(std::filesystem::path(path) / name, ignored);
    };
    if (holds(".zgroup") || holds(".zarray") || holds("zarr.json")) refuse_as(path, "a Zarr store", convert_it);
    if (holds("md.idx")) refuse_as(path, "an ADIOS BP folder", convert_it);
}

}  // namespace semigrid::insitu::detail
