// One file of a series. It is open only while it is read, so a series may have any number. Failures are LocalErrors.
#pragma once

#include <functional>

#include <semigrid/io/fields/detail/binary_array.hpp>
#include <semigrid/io/fields/detail/encoding.hpp>
#include <semigrid/io/fields/field_file.hpp>

namespace semigrid::insitu::detail {

struct FieldFile {
    /// The values as they are stored. Empty on a rank that does not see the file.
    std::function<void(Index step, const Box& box, Reals values)> read;

    template <class T>
    void read_decoded(Index step, const Box& box, Buffer<T>& values) const {
        values.resize(box.points());
        read(step, box, values.data());
        encoding.decode(std::span<T>(values));
    }

    Point domain{1, 1, 1};
    Index steps = 1;
    std::string label;
    bool is_named = false;  // the label is the variable's, and not made from the file's name
    Encoding encoding;
    Coordinates coordinates;
    std::vector<double> times;  // one for each step, or none
    std::string time_units;
    std::string calendar;
    std::vector<std::string> warnings;
    bool is_relayed = false;  // only rank 0 can read it
};

FieldFile open_raw_field(const std::string& path, Index bytes, const FieldFormat& format);
FieldFile open_npy_field(const std::string& path, const FieldFormat& format);

/// A NetCDF-4 file is read through netCDF, if this build has it.
FieldFile open_hdf5_field(const std::string& path, const FieldFormat& format);

}  // namespace semigrid::insitu::detail
