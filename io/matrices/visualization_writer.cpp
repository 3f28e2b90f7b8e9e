#include <fcntl.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <filesystem>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/detail/hdf5.hpp>
#include <semigrid/io/matrices/detail/binary/visualization_layout.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

using detail::hdf5::Handle;
using Pair = std::array<hsize_t, 2>;
using Nonzeros = std::span<const Indexed<float>>;

constexpr int compression_level = 1;

/// Cuts sorted nonzeros where part_of(key) changes.
template <class PartOf>
std::vector<Nonzeros> split_by(Nonzeros nonzeros, PartOf part_of) {
    std::vector<Nonzeros> parts;
    while (!nonzeros.empty()) {
        const Index part = part_of(nonzeros.front().index);
        const auto end = std::partition_point(nonzeros.begin(), nonzeros.end(),
                                              [&](const auto& b) { return part_of(b.index) == part; });
        parts.emplace_back(nonzeros.begin(), end);
        nonzeros = {end, nonzeros.end()};
    }
    return parts;
}

std::vector<Nonzeros> tiles_of(Nonzeros nonzeros) {
    return split_by(nonzeros, [](Index key) { return key / Tiling::area; });
}

/// Sets aside the file's first `bytes`, or where the file system cannot, checks that it has them. Sets errno.
bool reserve(const std::string& path, Index bytes) {
    const detail::Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC), path);
    if (fallocate(file.number(), 0, 0, bytes) == 0) return true;
    if (errno != EOPNOTSUPP) return false;
    std::error_code unknown;
    const bool fits = std::filesystem::space(path, unknown).available >=
                      static_cast<std::uintmax_t>(std::max<Index>(bytes - file.size(), 0));
    errno = ENOSPC;
    return fits;
}

/// Open MPI 4 builds a name from the path in a buffer of 256 characters, and ROMIO takes what precedes a colon for the
/// name of a file system.
[[maybe_unused]] bool suits_mpi_io(const std::string& path) {
    return path.size() <= 200 && path.find(':') == std::string::npos;
}

class Writer {
public:
    Writer(const VisualizationMatrix& b, const OutputFile& target)
        : b_(b),
          target_(target),
          comm_(b.comm),
          tiling_(b.tiling()),
          h5_(target.path() + ": cannot write"),
          shape_{static_cast<hsize_t>(b.header.rows.blocks()), static_cast<hsize_t>(b.header.columns.blocks())},
          chunk_{std::min<hsize_t>(Tiling::side, shape_[0]), std::min<hsize_t>(Tiling::side, shape_[1])},
          chunks_in_use_(comm_.all_reduce<Plus>(std::ssize(tiles_of(b.nonzeros)))) {
        if (target.partial_path().empty())
            throw Error(target.path() + ": an HDF5 file cannot go to a pipe or a device");
        const bool together = owners_write(target.partial_path());
        agree(comm_, [&] {
            if (!together && comm_.rank() == 0) make_room(0);
            if (together || comm_.rank() == 0) create(target.partial_path(), together);
        });
        // A rank writes one strip a round, which bounds its memory.
        const auto strips = split_by(b.nonzeros, [&](Index key) { return tiling_.strip(key); });
        const std::size_t rounds = comm_.all_reduce<Max>(strips.size());
        for (std::size_t round = 0; round < rounds; ++round) {
            const auto tiles = tiles_of(round < strips.size() ? strips[round] : Nonzeros{});
            if (together) {
                write_together(tiles);
            } else {
                write_through_rank_0(tiles);
            }
        }
        agree(comm_, [&] {
            if (has_empty_chunks() && comm_.rank() == 0) list_chunks();
            h5_.check(dataset_.close());
            const bool trims = !together && comm_.rank() == 0;
            if (trims) h5_.check(H5Fflush(file_, H5F_SCOPE_LOCAL));
            const Index size = trims ? file_size() : 0;
            h5_.check(file_.close());
            if (trims) std::filesystem::resize_file(target.partial_path(), size);
        });
    }

private:
    bool has_empty_chunks() const { return chunks_in_use_ < tiling_.tiles(); }

    Index file_size() const {
        hsize_t bytes = 0;
        if (file_ >= 0) h5_.check(H5Fget_filesize(file_, &bytes));
        return static_cast<Index>(bytes);
    }

    /// HDF5 1.10 crashes at exit after a file has failed to close, so room runs out here and not inside it.
    void make_room(std::size_t bytes) const {
        const Index metadata = 96 * chunks_in_use_ + 65536;
        if (!reserve(target_.partial_path(), file_size() + static_cast<Index>(bytes) + metadata))
            throw_errno(target_.path(), "write");
    }

    bool owners_write([[maybe_unused]] const std::string& path) const {
#ifdef H5_HAVE_PARALLEL
        if (!target_.is_shared() || !suits_mpi_io(path)) return false;
        // Parallel HDF5 writes out every chunk, empty or not, when it makes the dataset, and every rank indexes them.
        constexpr Index most_tiles = Index{1} << 20;
        if (has_empty_chunks() || tiling_.tiles() == 0 || tiling_.tiles() > most_tiles) return false;
        if (comm_.size() == 1) return false;
        // A write that fails on some ranks hangs it. One writer fails cleanly, so it takes over if room may run out.
        const Index most_bytes = 8 * comm_.all_reduce<Plus>(std::ssize(b_.nonzeros)) + 1024 * (tiling_.tiles() + 64);
        return comm_.broadcast(comm_.rank() == 0 && reserve(path, most_bytes));
#else
        return false;
#endif
    }

    void create(const std::string& path, [[maybe_unused]] bool together) {
        const Handle access = h5_.own(H5Pcreate(H5P_FILE_ACCESS));
#ifdef H5_HAVE_PARALLEL
        if (together) {
            h5_.check(H5Pset_fapl_mpio(access, comm_.mpi(), MPI_INFO_NULL));
            // HDF5 1.10 can deadlock if it flushes metadata amid a compressed parallel write, so it is all kept to the
            // end.
            H5AC_cache_config_t cache{};
            cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
            h5_.check(H5Pget_mdc_config(access, &cache));
            cache.set_initial_size = true;
            cache.initial_size = cache.min_size = cache.max_size = std::size_t{128} << 20;
            cache.dirty_bytes_threshold = std::size_t{32} << 20;
            cache.metadata_write_strategy = H5AC_METADATA_WRITE_STRATEGY__PROCESS_0_ONLY;
            h5_.check(H5Pset_mdc_config(access, &cache));
        }
#endif
        h5_.check(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
        file_ = h5_.own(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
        const Handle layout = h5_.own(H5Pcreate(H5P_DATASET_CREATE));
        h5_.check(H5Pset_obj_track_times(layout, false));
        if (tiling_.tiles() > 0) {
            h5_.check(H5Pset_chunk(layout, 2, chunk_.data()));
            h5_.check(H5Pset_deflate(layout, compression_level));
        }
        // A fixed shape's index has a slot for every chunk. One that may grow gets a tree of those that are written.
        constexpr Pair unlimited{H5S_UNLIMITED, H5S_UNLIMITED};
        const Handle space =
            h5_.own(H5Screate_simple(2, shape_.data(), has_empty_chunks() ? unlimited.data() : nullptr));
        dataset_ = h5_.own(H5Dcreate2(file_, "B", H5T_IEEE_F32LE, space, H5P_DEFAULT, layout, H5P_DEFAULT));
        h5_.write_attribute(file_, "layout_version", detail::visualization_layout_version);
        h5_.write_attribute(dataset_, "layout_version", detail::visualization_layout_version);
        h5_.write_attribute(dataset_, "rows", b_.header.rows.size());
        h5_.write_attribute(dataset_, "cols", b_.header.columns.size());
        h5_.write_attribute(dataset_, "entries", b_.header.entries);
        h5_.write_attribute(dataset_, "function", b_.header.function);
    }

    /// HDF5 1.10 cannot go through a dataset's chunks in linear time, so the file names them.
    void list_chunks() {
        std::ranges::sort(written_);
        const Pair shape{written_.size(), 2};
        const Handle layout = h5_.own(H5Pcreate(H5P_DATASET_CREATE));
        h5_.check(H5Pset_obj_track_times(layout, false));
        Handle list =
            h5_.own(H5Dcreate2(file_, detail::chunk_list_name, H5T_STD_U64LE,
                               h5_.own(H5Screate_simple(2, shape.data(), nullptr)), H5P_DEFAULT, layout, H5P_DEFAULT));
        h5_.check(H5Dwrite(list, H5T_NATIVE_HSIZE, H5S_ALL, H5S_ALL, H5P_DEFAULT, written_.data()));
        h5_.check(list.close());
    }

    Pair corner_of(Nonzeros tile) const {
        const Index first = tile.front().index / Tiling::area * Tiling::area;
        return {static_cast<hsize_t>(tiling_.row(first)), static_cast<hsize_t>(tiling_.column(first))};
    }

    static void fill(Nonzeros tile, float* corner, std::size_t row_length) {
        for (const auto& [value, key] : tile)
            corner[key % Tiling::area / Tiling::side * row_length + key % Tiling::side] = value;
    }

    /// The tiles of a strip lie side by side, so their selection reads as one array of rows.
    void write_together([[maybe_unused]] const std::vector<Nonzeros>& tiles) const {
#ifdef H5_HAVE_PARALLEL
        Handle in_file;
        Handle in_memory;
        Handle transfer;
        Buffer<float> values;
        agree(comm_, [&] {
            in_file = h5_.own(H5Dget_space(dataset_));
            h5_.check(H5Sselect_none(in_file));
            Pair extent{0, 0};
            for (const Nonzeros tile : tiles) {
                const Pair corner = corner_of(tile);
                const Pair size{std::min(chunk_[0], shape_[0] - corner[0]), std::min(chunk_[1], shape_[1] - corner[1])};
                h5_.check(H5Sselect_hyperslab(in_file, H5S_SELECT_OR, corner.data(), nullptr, size.data(), nullptr));
                extent = {size[0], extent[1] + size[1]};
            }
            values = Buffer<float>(extent[0] * extent[1] + 1, 0);
            for (std::size_t k = 0; k < tiles.size(); ++k) fill(tiles[k], values.data() + k * chunk_[1], extent[1]);
            in_memory = h5_.own(H5Screate_simple(2, tiles.empty() ? chunk_.data() : extent.data(), nullptr));
            if (tiles.empty()) h5_.check(H5Sselect_none(in_memory));
            transfer = h5_.own(H5Pcreate(H5P_DATASET_XFER));
            h5_.check(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
        });
        agree(comm_,
              [&] { h5_.check(H5Dwrite(dataset_, H5T_NATIVE_FLOAT, in_memory, in_file, transfer, values.data())); });
#endif
    }

    struct ChunkHeader {
        Pair corner;
        std::size_t bytes;
    };

    /// A header, and the chunk as HDF5's deflate filter would store it.
    Buffer<Bytef> compressed(Nonzeros tile) const {
        Buffer<float> values(chunk_[0] * chunk_[1], 0);
        fill(tile, values.data(), chunk_[1]);
        if constexpr (std::endian::native == std::endian::big) {
            for (float& value : values)
                value = std::bit_cast<float>(__builtin_bswap32(std::bit_cast<std::uint32_t>(value)));
        }
        uLongf bytes = compressBound(values.size() * sizeof(float));
        Buffer<Bytef> packed(sizeof(ChunkHeader) + bytes);
        if (compress2(packed.data() + sizeof(ChunkHeader), &bytes, reinterpret_cast<const Bytef*>(values.data()),
                      values.size() * sizeof(float), compression_level) != Z_OK) {
            throw std::bad_alloc();
        }
        const ChunkHeader header{corner_of(tile), bytes};
        std::memcpy(packed.data(), &header, sizeof(header));
        packed.resize(sizeof(header) + bytes);
        return packed;
    }

    void write_through_rank_0(const std::vector<Nonzeros>& tiles) {
        Buffer<Bytef> mine;
        agree(comm_, [&] {
            std::vector<Buffer<Bytef>> chunks(tiles.size());
            parallel_tasks(tiles.size(), threads_for(tiles.size(), 1),
                           [&](std::size_t k, int) { chunks[k] = compressed(tiles[k]); });
            for (const auto& chunk : chunks) mine.append(chunk);
        });
        in_turn_on_rank_0<Bytef>(comm_, mine, [&](std::span<const Bytef> rest) {
            make_room(rest.size());
            for (ChunkHeader header{}; !rest.empty(); rest = rest.subspan(sizeof(header) + header.bytes)) {
                std::memcpy(&header, rest.data(), sizeof(header));
                h5_.check(H5Dwrite_chunk(dataset_, H5P_DEFAULT, 0, header.corner.data(), header.bytes,
                                         rest.data() + sizeof(header)));
                written_.push_back(header.corner);
            }
        });
    }

    const VisualizationMatrix& b_;
    const OutputFile& target_;
    const Communicator& comm_;
    Tiling tiling_;
    detail::hdf5::Calls h5_;
    Pair shape_;
    Pair chunk_;
    Index chunks_in_use_;
    std::vector<Pair> written_;  // the corners of the chunks that rank 0 wrote
    Handle file_;
    Handle dataset_;
};

}  // namespace

void write_visualization_file(const VisualizationMatrix& b, OutputFile& file) { const Writer writer(b, file); }

}  // namespace semigrid
