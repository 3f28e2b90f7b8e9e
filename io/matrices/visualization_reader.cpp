#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>

#include <semigrid/io/detail/hdf5.hpp>
#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/input_log.hpp>
#include <semigrid/io/matrices/detail/binary/visualization_layout.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/io/system_failure.hpp>

namespace semigrid {
namespace {

using detail::hdf5::Calls;
using detail::hdf5::Handle;
using Pair = std::array<hsize_t, 2>;

class TileReader : public VisualizationSource {
public:
    TileReader(const Communicator& comm, std::string path, Feedback feedback)
        : comm_(comm), path_(std::move(path)), feedback_(std::move(feedback)) {
        readers_ = detail::all_ranks_see(comm_, path_) ? comm_.size() : 1;
        agree(comm_, [&] {
            if (comm_.rank() < readers_) open();
        });
        header_ = {comm_.broadcast(header_.rows), comm_.broadcast(header_.columns), comm_.broadcast(header_.function),
                   comm_.broadcast(header_.entries)};
        shape_ = comm_.broadcast(shape_);
        tile_ = comm_.broadcast(tile_);
        is_listed_ = comm_.broadcast(is_listed_);
        end_ = shape_;
    }

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return path_; }
    Shape shape() const override { return {header_.rows.blocks(), header_.columns.blocks()}; }
    const VisualizationHeader& header() const override { return header_; }

    void skip_outside(Index row_begin, Index row_end, Index column_begin, Index column_end) override {
        const auto limit = [&](std::size_t axis, const BlockMap& map, Index begin, Index end) {
            end = std::min(end, map.size());
            const bool some = begin >= 0 && begin < end;
            begin_[axis] = some ? static_cast<hsize_t>(map.block_of(begin)) / tile_[axis] * tile_[axis] : 0;
            end_[axis] = some ? static_cast<hsize_t>(map.block_of(end - 1)) + 1 : 0;
        };
        limit(0, header_.rows, row_begin, row_end);
        limit(1, header_.columns, column_begin, column_end);
    }

    void stream(const EntrySink& sink) override {
        if (is_listed_) {
            std::vector<Pair> corners;
            std::ranges::copy_if(listed_, std::back_inserter(corners), [&](const Pair& corner) {
                return corner[0] >= begin_[0] && corner[0] < end_[0] && corner[1] >= begin_[1] && corner[1] < end_[1];
            });
            return stream_tiles(sink, comm_.broadcast(corners.size()), [&](hsize_t k) { return corners[k]; });
        }
        const hsize_t down = (end_[0] - begin_[0] + tile_[0] - 1) / tile_[0];
        const hsize_t across = (end_[1] - begin_[1] + tile_[1] - 1) / tile_[1];
        stream_tiles(sink, down * across, [&](hsize_t k) {
            return Pair{begin_[0] + k / across * tile_[0], begin_[1] + k % across * tile_[1]};
        });
    }

private:
    std::string damaged() const { return path_ + ": the HDF5 file is cut off or damaged"; }

    template <class CornerOf>
    void stream_tiles(const EntrySink& sink, hsize_t tiles, CornerOf corner_of) {
        const Calls h5(damaged());
        const hsize_t tiles_in_a_round = 256 * static_cast<hsize_t>(readers_);
        for (hsize_t first = 0; first < tiles; first += tiles_in_a_round) {
            const hsize_t end = std::min(tiles, first + tiles_in_a_round);
            agree(comm_, [&] {
                for (hsize_t k = first + comm_.rank(); k < end && comm_.rank() < readers_; k += readers_)
                    sink.add(read_tile(h5, corner_of(k)), 0);
            });
            sink.flush();
            feedback_.progress(static_cast<double>(end) / static_cast<double>(tiles));
        }
    }

    void open() {
        if (!std::ifstream(path_)) throw_errno(path_, "open");
        const Calls h5(damaged());
        const auto foreign = [&](std::string_view cause) {
            return LocalError(fmt::format("{}: this HDF5 file is not one that `vismat` wrote: {}", path_, cause));
        };
        file_ = h5.own(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        const Index file_version = h5.integer_attribute(file_, "layout_version").value_or(0);
        const bool has_b = h5.holds(file_, "B");
        if (has_b) dataset_ = h5.own(H5Oopen(file_, "B", H5P_DEFAULT));
        const Index version =
            std::max(file_version, has_b ? h5.integer_attribute(dataset_, "layout_version").value_or(0) : 0);
        if (version > detail::visualization_layout_version) {
            throw LocalError(fmt::format("{}: the file has layout version {}, and this semigrid reads up to {}", path_,
                                         version, detail::visualization_layout_version));
        }
        if (!has_b || H5Iget_type(dataset_) != H5I_DATASET) throw foreign("it has no dataset /B");
        const Handle space = h5.own(H5Dget_space(dataset_));
        if (H5Sget_simple_extent_ndims(space) != 2 || H5Tget_class(h5.own(H5Dget_type(dataset_))) != H5T_FLOAT) {
            throw foreign("/B is not a two-dimensional array of floats");
        }
        h5.check(H5Sget_simple_extent_dims(space, shape_.data(), nullptr));
        const auto rows = h5.integer_attribute(dataset_, "rows");
        const auto columns = h5.integer_attribute(dataset_, "cols");
        const auto function = h5.text_attribute(dataset_, "function");
        if (version < 1 || !rows || !columns || !function)
            throw foreign("/B lacks the attribute layout_version, rows, cols or function");
        if (Wide{shape_[0]} * shape_[1] > Wide{1} << 40) throw foreign("/B has more than 2^40 elements");
        try {
            header_ = {{*rows, static_cast<Index>(shape_[0])},
                       {*columns, static_cast<Index>(shape_[1])},
                       *function,
                       h5.integer_attribute(dataset_, "entries").value_or(0)};
        } catch (const Error& error) {
            throw foreign(error.what());
        }
        choose_tile(h5);
        is_listed_ = skips_unwritten_ && read_chunk_list(h5);
    }

    /// Tiles are the file's chunks, whatever a tool such as h5repack has made of them.
    void choose_tile(const Calls& h5) {
        constexpr hsize_t largest_tile = hsize_t{1} << 22;
        const Handle layout = h5.own(H5Dget_create_plist(dataset_));
        float fill = 0;
        Pair chunk{};
        if (H5Pget_layout(layout) != H5D_CHUNKED || H5Pget_chunk(layout, 2, chunk.data()) != 2 ||
            chunk[0] * chunk[1] > largest_tile)
            return;
        tile_ = chunk;
        skips_unwritten_ = H5Pget_fill_value(layout, H5T_NATIVE_FLOAT, &fill) >= 0 && fill == 0;
    }

    /// False if there is none, or another program has since added chunks or cut them in another way.
    bool read_chunk_list(const Calls& h5) {
        if (!h5.holds(file_, detail::chunk_list_name)) return false;
        const Handle list = h5.own(H5Oopen(file_, detail::chunk_list_name, H5P_DEFAULT));
        if (H5Iget_type(list) != H5I_DATASET) return false;
        hsize_t chunks = 0;
        h5.check(H5Dget_num_chunks(dataset_, h5.own(H5Dget_space(dataset_)), &chunks));
        if (static_cast<hsize_t>(H5Sget_simple_extent_npoints(h5.own(H5Dget_space(list)))) != 2 * chunks) return false;
        listed_.resize(chunks);
        h5.check(H5Dread(list, H5T_NATIVE_HSIZE, H5S_ALL, H5S_ALL, H5P_DEFAULT, listed_.data()));
        const auto is_chunk = [&](const Pair& corner) {
            return corner[0] < shape_[0] && corner[1] < shape_[1] && corner[0] % tile_[0] == 0 &&
                   corner[1] % tile_[1] == 0 && stored_bytes(corner) > 0;
        };
        return std::ranges::adjacent_find(listed_, std::greater_equal{}) == listed_.end() &&
               std::ranges::all_of(listed_, is_chunk);
    }

    /// 0 if the chunk was never written. The most if HDF5 cannot tell, so that reading the chunk finds the fault.
    hsize_t stored_bytes(const Pair& corner) const {
        hsize_t bytes = 0;
        const herr_t status = H5Dget_chunk_storage_size(dataset_, corner.data(), &bytes);
        if (status >= 0) return bytes;
        // HDF5 1.10 fails the same way on an unwritten chunk as on a broken index; only the reason differs.
        const bool unwritten = detail::hdf5::last_reason().find("not allocated") != std::string::npos;
        return unwritten ? 0 : std::numeric_limits<hsize_t>::max();
    }

    Buffer<Entry> read_tile(const Calls& h5, const Pair& corner) const {
        Buffer<Entry> nonzeros;
        if (skips_unwritten_ && stored_bytes(corner) == 0) return nonzeros;

        const Pair size{std::min(tile_[0], shape_[0] - corner[0]), std::min(tile_[1], shape_[1] - corner[1])};
        const Handle in_file = h5.own(H5Dget_space(dataset_));
        h5.check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, corner.data(), nullptr, size.data(), nullptr));
        Buffer<float> values(size[0] * size[1], 0);
        h5.check(H5Dread(dataset_, H5T_NATIVE_FLOAT, h5.own(H5Screate_simple(2, size.data(), nullptr)), in_file,
                         H5P_DEFAULT, values.data()));
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (values[k] != 0)
                nonzeros.push_back({static_cast<Index>(corner[0] + k / size[1]),
                                    static_cast<Index>(corner[1] + k % size[1]), values[k]});
        }
        return nonzeros;
    }

    Communicator comm_;
    std::string path_;
    Feedback feedback_;
    int readers_ = 1;
    Handle file_;
    Handle dataset_;
    VisualizationHeader header_;
    Pair shape_{};
    Pair tile_{256, 1024};
    bool skips_unwritten_ = false;
    bool is_listed_ = false;
    std::vector<Pair> listed_;
    Pair begin_{};
    Pair end_{};
};

}  // namespace

std::unique_ptr<VisualizationSource> open_visualization_file(const Communicator& comm, const std::string& path,
                                                             Feedback feedback) {
    InputLog::note(path);
    return std::make_unique<TileReader>(comm, path, std::move(feedback));
}

}  // namespace semigrid
