// One file of a series. It is open only while it is read, so a series may have any number. Failures are LocalErrors.
#pragma once

#include <semigrid/io/fields/field_file.hpp>

namespace semigrid::insitu::detail {

class FieldFile {
public:
    FieldFile() = default;
    FieldFile(const FieldFile&) = delete;
    FieldFile& operator=(const FieldFile&) = delete;
    virtual ~FieldFile() = default;

    /// The values as they are stored.
    virtual void read(Index step, const Box& box, float* values) const = 0;
    virtual void read(Index step, const Box& box, double* values) const = 0;

    Point domain{1, 1, 1};
    Index steps = 1;
    bool fits_float = false;
    bool stores_float = false;
    std::string label;
    std::vector<double> fills;
    Range valid{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    double wrap = 0;  // what a negative value lacks, where unsigned numbers are stored as signed ones
    double scale = 1;
    double offset = 0;
};

std::unique_ptr<FieldFile> open_raw_field(const std::string& path, Index bytes, const FieldFormat& format);
std::unique_ptr<FieldFile> open_hdf5_field(const std::string& path, const FieldFormat& format);

}  // namespace semigrid::insitu::detail
