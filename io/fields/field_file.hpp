// FieldSplitter in raw files, and in HDF5 or NetCDF-4 datasets.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/containers/buffer.hpp>
#include <semigrid/primitives/model/field.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu {

struct FieldFormat {
    /// Of an HDF5 file. It may be left out if the file has only one dataset of 2 to 4 axes.
    std::optional<std::string> dataset{};
    /// Whether a dataset's first axis is time. By default it is if there are four, or if it is unlimited or so named.
    std::optional<bool> time_axis{};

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
class FieldFile;
}

/// The steps of one or more files, in turn. Everything but the accessors is collective.
class FieldSeries {
public:
    /// Throws unless all files have fields of one size.
    FieldSeries(const Communicator& comm, const std::vector<std::string>& paths, const FieldFormat& format = {});

    const Point& domain() const { return domain_; }
    Index steps() const { return steps_; }

    /// Whether float holds every value exactly.
    bool single_precision() const { return single_precision_; }

    /// The field's name, and its units if it has any.
    const std::string& label() const { return label_; }

    /// Reads only `box`, which may differ from rank to rank. Missing values become NaN, and packed ones are unpacked.
    template <class T>
    void read(Index step, const Box& box, Buffer<T>& values) const;

private:
    Communicator comm_;
    std::vector<std::shared_ptr<const detail::FieldFile>> files_;
    Point domain_{};
    Index steps_ = 0;
    bool single_precision_ = true;
    std::string label_;
};

}  // namespace semigrid::insitu
