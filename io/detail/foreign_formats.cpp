#include <semigrid/io/detail/foreign_formats.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using namespace std::string_view_literals;

struct Signature {
    std::string_view start;
    ForeignFormat format;
    std::size_t offset = 0;
};

constexpr std::string_view unpack_it = "unpack it first";
constexpr std::string_view download_it = "download the file itself";
constexpr std::string_view give_the_data = "give the file that it was drawn from";

constexpr auto binary_signatures = std::to_array<Signature>({
    {"\x89HDF", {"an HDF5 file", "`insitu` reads a field from one, and `spy` what `vismat` wrote"}},
    {"CDF", {"a NetCDF file"}},
    {"\x0e\x03\x13\x01", {"an HDF4 file", "convert it with `h4toh5`"}},
    {"GRIB", {"a GRIB file", "convert it with `grib_to_netcdf` or `cdo -f nc copy`"}},
    {"BUFR", {"a BUFR file"}},
    {"n+1\0"sv, {"a NIfTI file"}, 344},
    {"n+2\0"sv, {"a NIfTI file"}, 4},
    {"DICM", {"a DICOM file"}, 128},
    {"MAP ", {"an MRC map"}, 208},
    {"MATLAB 5.0", {"a MATLAB 5 file", "save it with -v7.3, which is HDF5"}},
    {"#!TDV", {"a Tecplot file"}},
    {"ADIOS-BP", {"an ADIOS BP file"}},
    {"II*\0"sv, {"a TIFF image"}},
    {"MM\0*"sv, {"a TIFF image"}},
    {"II+\0"sv, {"a TIFF image"}},
    {"\x89PNG", {"a PNG picture", give_the_data}},
    {"\xff\xd8\xff", {"a JPEG picture", give_the_data}},
    {"PAR1", {"a Parquet table", "save it as CSV"}},
    {"\xd0\xcf\x11\xe0", {"an Excel workbook", "save the sheet as CSV"}},
    {"X\n\0\0\0"sv, {"an R object"}},
    {"\x80\x02", {"a Python pickle"}},
    {"\x80\x03", {"a Python pickle"}},
    {"\x80\x04", {"a Python pickle"}},
    {"\x80\x05", {"a Python pickle"}},
    {"\0\x12\x7b\x4e"sv, {"a PETSc vector", "a file with a matrix must start with the matrix"}},
    {"\0\x12\x7b\x4e"sv, {"a PETSc vector", "a file with a matrix must start with the matrix"}, 4},
    {"7z\xbc\xaf", {"a 7-Zip archive", unpack_it}},
    {"Rar!\x1a", {"a RAR archive", unpack_it}},
    {"PK\x03\x04", {"a zip archive, as NumPy's .npz is", unpack_it}},
    {"\x1f\x8b", {"a gzip file", unpack_it}},
    {"BZh", {"a bzip2 file", unpack_it}},
    {"\xfd\x37zXZ", {"an xz file", unpack_it}},
    {"\x28\xb5\x2f\xfd", {"a Zstandard file", unpack_it}},
    {"ustar", {"a tar archive", unpack_it}, 257},
});

/// How a line near the top starts, in lower case and without blanks. The first that fits counts.
constexpr auto text_signatures = std::to_array<Signature>({
    {"versionhttps://git-lfs", {"a Git LFS pointer", "fetch the file with `git lfs pull`"}},
    {"%pdf-", {"a PDF document", give_the_data}},
    {"<!doctypehtml", {"an HTML web page", download_it}},
    {"<html", {"an HTML web page", download_it}},
    {"<vtkfile", {"a VTK XML file"}},
    {"<xdmf", {"an XDMF description", "give the HDF5 or raw file that it names"}},
    {"<ipm_job", {"an IPM profile"}},
    {"<graphml", {"GraphML"}},
    {"<gexf", {"GEXF"}},
    {"<?xml", {"XML, such as GraphML or GEXF"}},
    {"*vertices", {"a Pajek network"}},
    {"*network", {"a Pajek network"}},
    {"graph[", {"GML"}},
    {"creator\"", {"GML"}},
    {"{\"", {"JSON"}},
    {"[{", {"JSON"}},
    {"[[", {"JSON, or an array as a program prints it"}},
    {"nodedef>", {"a GDF graph"}},
    {"dln=", {"a UCINET DL file"}},
    {"adjacencygraph", {"a graph in the format of PBBS and Ligra"}},
    {"$meshformat", {"a Gmsh mesh"}},
    {"matobject:", {"PETSc's text view of a matrix", "write it with a binary viewer"}},
    {"%matobject:", {"PETSc's view of a matrix for MATLAB", "write it with a binary viewer"}},
    {"#createdbyoctave", {"Octave's own text format", "save it with -v7"}},
    {"#type:sparse", {"Octave's own text format", "save it with -v7"}},
    {"#type:matrix", {"Octave's own text format", "save it with -v7"}},
    {"@relation", {"an ARFF data set"}},
    {"#vtkdatafile", {"a legacy VTK file"}},
    {"simple=", {"a FITS file"}},
    {"nrrd000", {"a NRRD file"}},
    {"objecttype=", {"a MetaImage header", "give the raw file that it names, with --dims and --dtype"}},
    {"foamfile", {"an OpenFOAM file"}},
    {"%%matrixmarket", {"a Matrix Market file", "`semigrid spy` draws a matrix"}},
});

/// Up to the third that is no comment, or up to one of numbers.
std::vector<std::string> top_lines(std::string_view head) {
    std::vector<std::string> lines;
    int others = 0;
    for (std::string line : split(with_replaced(lower_case(head), {{'\r', "\n"}, {' ', ""}, {'\t', ""}}), '\n')) {
        if (line.empty()) continue;
        if (others == 3 || (line[0] >= '0' && line[0] <= '9')) break;
        others += line.find_first_of("%#/\\|") == 0 ? 0 : 1;
        lines.push_back(std::move(line));
    }
    return lines;
}

std::optional<ForeignFormat> foreign_text(const std::vector<std::string>& lines) {
    for (const Signature& signature : text_signatures) {
        if (std::ranges::any_of(lines, [&](const std::string& line) { return line.starts_with(signature.start); }))
            return signature.format;
    }
    for (const std::string& line : lines) {
        if (line == "[" && &line != &lines.front()) return {{"GML"}};
        if (line == "{" || line == "[") return {{"JSON, or an array as a program prints it"}};
        if (!line.ends_with('{') || line.starts_with('#') || line.starts_with('%')) continue;
        if (line.starts_with("netcdf")) return {{"NetCDF's text form, CDL", "convert it with `ncgen -b`"}};
        if (line.find("graph") != std::string::npos) return {{"a Graphviz graph"}};
    }
    return std::nullopt;
}

}  // namespace

std::string ForeignFormat::describe(std::string_view usual_remedy) const {
    return fmt::format("this is {}: {}", what, remedy.empty() ? usual_remedy : remedy);
}

std::optional<ForeignFormat> foreign_format(std::string_view head) {
    // A vertex may be called PAR1, so those signatures count only where the bytes are no text.
    const bool is_binary = std::ranges::any_of(head, [](char c) { return c >= 0 && c < '\t'; });
    for (const Signature& signature : binary_signatures) {
        const bool needs_binary = std::ranges::all_of(signature.start, [](char c) { return c >= ' '; });
        if ((is_binary || !needs_binary) &&
            head.substr(std::min(signature.offset, head.size())).starts_with(signature.start))
            return signature.format;
    }
    return foreign_text(top_lines(head));
}

}  // namespace semigrid::detail
