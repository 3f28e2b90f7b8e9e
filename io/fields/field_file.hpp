// Fields in raw, NumPy, HDF5 and NetCDF files.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/field/coordinates.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu {

struct FieldFormat {
    /// Of an HDF5 or NetCDF file. It may be left out if the file has only one field.
    std::optional<std::string> dataset{};
    /// Whether a dataset's first axis is time. By default the CF conventions tell which is, or else its name, or
    /// else it is the first of four axes or an unlimited one.
    std::optional<bool> time_axis{};

    /// Whether the points will be drawn evenly, as they are stored. Otherwise coordinates that cannot be drawn are
    /// refused.
    bool as_stored = false;

    /// Of a raw file, in which x runs fastest: X, Y, and perhaps Z and steps. By default from a name such as
    /// a_128x128x41_float32.raw, like the type.
    std::vector<Index> dims{};
    /// float32, float64, or int or uint with 8, 16, 32 or 64.
    std::optional<std::string> type{};
    bool big_endian = false;

    /// A stored value that means "missing", beside those that the file declares.
    std::optional<double> fill{};
};

namespace detail {
struct FieldFile;
}

/// The steps of one or more files, in turn. Everything but the accessors is collective. Each rank reads its own part,
/// unless only rank 0 can see the file.
class FieldSeries {
public:
    /// Throws unless all files have one variable, of one size.
    FieldSeries(const Communicator& comm, const std::vector<std::string>& paths, const FieldFormat& format = {});

    const Point& domain() const { return domain_; }
    Index steps() const { return steps_; }

    /// Whether float holds every value exactly.
    bool single_precision() const { return single_precision_; }

    /// The field's name, and its units if it has any.
    const std::string& label() const { return label_; }

    /// For Pipeline::set_coordinates. `domain` and `read` have the axes as they are stored, fastest first.
    const Coordinates& coordinates(Index step) const;

    /// The step's time, if the file has one, and no name or number.
    Snapshot snapshot(Index step) const;

    /// What was unusual in the files, each with the first file that it concerns.
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// Reads only `box`, which may differ from rank to rank. Missing values become NaN, and packed ones are unpacked.
    template <class T>
    void read(Index step, const Box& box, Buffer<T>& values) const;

private:
    /// The file that has a step, and its number there.
    std::pair<const detail::FieldFile*, Index> locate(Index step) const;

    Communicator comm_;
    std::vector<std::shared_ptr<const detail::FieldFile>> files_;
    Point domain_{};
    Index steps_ = 0;
    bool single_precision_ = true;
    std::string label_;
    std::vector<std::string> warnings_;
};

}  // namespace semigrid::insitu
