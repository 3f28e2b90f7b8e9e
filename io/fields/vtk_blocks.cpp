#include <fmt/format.h>
#include <omp.h>

#include <bit>

#include <semigrid/io/fields/detail/step_path.hpp>
#include <semigrid/io/fields/step_files.hpp>
#include <semigrid/io/output_file.hpp>

namespace semigrid::insitu {
namespace {

/// One file that all ranks write: a piece each in the XML, and its arrays in the raw data that follow.
class VtkBlocks : public Renderer {
public:
    VtkBlocks(std::string folder, const Vector& spacing) : folder_(std::move(folder)), spacing_(spacing) {}

    void set_context(const StepContext& context) override { context_ = context; }

    void begin(const Scene& scene) override {
        drawn_.assign(omp_get_max_threads(), {});
        domain_ = scene.domain;
    }

    void draw(const Block& block, int thread) override { drawn_[thread].push_back(block); }

    void end(const Scene& scene) override {
        const std::string& field = context_.snapshot.field;
        OutputFile file(scene.comm,
                        detail::step_path(scene, folder_,
                                          field.empty() ? "blocks" : detail::file_name_of(field) + "_blocks", "vtu"));
        std::vector<std::string> arrays(array_count, std::string(8, '\0'));
        Counts counts;
        agree(scene.comm, [&] {
            std::vector<const Block*> blocks;
            for (const auto& some : drawn_) {
                for (const Block& block : some) blocks.push_back(&block);
            }
            std::ranges::sort(blocks, {}, &Block::id);
            for (const Block* block : blocks) add(*block, scene, arrays, counts);
        });
        drawn_.clear();
        Index bytes = 0;
        for (std::string& array : arrays) {
            const std::uint64_t size = array.size() - 8;
            std::memcpy(array.data(), &size, 8);
            bytes += std::ssize(array);
        }
        Index offset = scene.comm.sum_before(bytes);
        auto next = [&, k = 0](const char* name, const char* type, int components = 1) mutable {
            return fmt::format(
                R"(<DataArray Name="{}" type="{}" NumberOfComponents="{}" format="appended" offset="{}"/>)", name, type,
                components, std::exchange(offset, offset + std::ssize(arrays[k++])));
        };
        std::string piece =
            fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", counts.points, counts.cells);
        piece += "<PointData Scalars=\"value\">" + next("value", scene.single_precision ? "Float32" : "Float64");
        piece += "</PointData>\n<CellData>" + next("block", "Int32");
        piece += next("reduced", "UInt8");
        piece += next("rank", "Int32");
        piece += "</CellData>\n<Points>" + next("points", has_positions() ? "Float64" : "Float32", 3);
        piece += "</Points>\n<Cells>" + next("connectivity", "Int32");
        piece += next("offsets", "Int64");
        piece += next("types", "UInt8") + "</Cells>\n</Piece>\n";
        if (counts.cells == 0) piece.clear();
        file.append_once(fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{}Endian" header_type="UInt64">
<UnstructuredGrid>
{})",
                                     std::endian::native == std::endian::big ? "Big" : "Little", time_element()));
        file.append({&piece, 1});
        file.append_once("</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_");
        file.append(arrays);
        file.append_once("\n</AppendedData>\n</VTKFile>\n");
        file.commit();
    }

private:
    enum Array : int { value, block_id, reduced, rank, points, connectivity, offsets, types, array_count };
    struct Counts {
        Index points = 0;
        Index cells = 0;
    };

    /// Those of a map projection need more digits than a float has.
    bool has_positions() const {
        return std::ranges::any_of(context_.coordinates,
                                   [](const Coordinate& axis) { return !axis.positions.empty(); });
    }

    double position_of(int axis, Index point) const {
        const Coordinate& coordinate = context_.coordinates[axis];
        if (coordinate.positions.empty()) return spacing_[axis] * static_cast<double>(point);
        return coordinate.down ? -coordinate.positions[point] : coordinate.positions[point];
    }

    /// ParaView takes a file's time from an array of this name.
    std::string time_element() const {
        if (!context_.snapshot.time) return "";
        return fmt::format(R"(<FieldData><DataArray Name="TimeValue" type="Float64" NumberOfTuples="1" format="ascii">)"
                           "{}</DataArray></FieldData>\n",
                           *context_.snapshot.time);
    }

    /// The cells from the block's first points up to its upper neighbours'.
    void add(const Block& block, const Scene& scene, std::vector<std::string>& arrays, Counts& counts) const {
        const auto put = [&](Array array, auto number) {
            arrays[array].append(reinterpret_cast<const char*>(&number), sizeof number);
        };
        Box sites;
        std::vector<Index> corners{0};
        for (int axis = 0; axis < 3; ++axis) {
            const std::vector<Index>& at = block.axes[axis];
            sites.begin[axis] = std::ranges::lower_bound(at, block.box.begin[axis]) - at.begin();
            sites.end[axis] = std::ranges::upper_bound(at, block.box.end[axis]) - at.begin();
        }
        Box cells = sites;
        const Point strides{1, sites.size(0), sites.size(0) * sites.size(1)};
        for (int axis = 0; axis < 3; ++axis) {
            if (domain_.end[axis] == 1) continue;
            --cells.end[axis];
            for (const Index corner : std::vector(corners)) corners.push_back(corner + strides[axis]);
        }
        if (cells.empty()) return;
        if (counts.points + sites.points() >= Index{1} << 31)
            throw LocalError("a rank has more than 2^31 points for VTK");
        for (Index k = 0; k < sites.points(); ++k) {
            const Point site = sites.point(k);
            const double found = block.at(site[0], site[1], site[2]);
            if (scene.single_precision) {
                put(value, static_cast<float>(found));
            } else {
                put(value, found);
            }
            for (int axis = 0; axis < 3; ++axis) {
                const double position = position_of(axis, block.axes[axis][site[axis]]);
                if (has_positions()) {
                    put(points, position);
                } else {
                    put(points, static_cast<float>(position));
                }
            }
        }
        for (Index k = 0; k < cells.points(); ++k) {
            const Index first = counts.points + sites.number_of(cells.point(k));
            for (const Index corner : corners) put(connectivity, static_cast<std::int32_t>(first + corner));
            ++counts.cells;
            put(offsets, counts.cells * std::ssize(corners));
            constexpr std::array<std::uint8_t, 4> vertex_line_pixel_voxel{1, 3, 8, 11};
            put(types, vertex_line_pixel_voxel[std::countr_zero(corners.size())]);
            put(block_id, static_cast<std::int32_t>(block.id));
            put(reduced, std::uint8_t{block.is_reduced()});
            put(rank, std::int32_t{scene.comm.rank()});
        }
        counts.points += sites.points();
    }

    std::string folder_;
    Vector spacing_;
    StepContext context_;
    Box domain_;
    std::vector<std::vector<Block>> drawn_;
};

}  // namespace

std::unique_ptr<Renderer> vtk_blocks(std::string folder, const Vector& spacing) {
    return std::make_unique<VtkBlocks>(std::move(folder), spacing);
}

}  // namespace semigrid::insitu
