// Visualization files: B as the float32 dataset /B of an HDF5 file. docs/formats.md gives the layout.
#pragma once

#include <memory>
#include <string>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/containers/summaries.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// The owners write their tiles with parallel HDF5. Where a tile is empty, HDF5 is serial or the file is not shared,
/// they compress them and rank 0 writes. Collective; commit the file afterwards.
void write_visualization_file(const VisualizationMatrix& b, OutputFile& file);

/// The same, committed. Collective.
inline void write_visualization_file(const VisualizationMatrix& b, const std::string& path) {
    OutputFile file(b.comm, path);
    write_visualization_file(b, file);
    file.commit();
}

/// B's nonzeros as a stream. The ranks read it a tile at a time, so it need not fit in memory.
class VisualizationSource : public EntrySource {
public:
    virtual const VisualizationHeader& header() const = 0;
    std::optional<bool> may_repeat() const override { return false; }

    /// From now on, tiles with none of A's rows in [row_begin, row_end), or likewise of its columns, are not read.
    /// Every rank gives the same.
    virtual void skip_outside(Index row_begin, Index row_end, Index column_begin, Index column_end) = 0;
};

/// Throws if the file is cut off, not ours, or of a later layout. Collective.
std::unique_ptr<VisualizationSource> open_visualization_file(const Communicator& comm, const std::string& path,
                                                             Feedback feedback = {});

}  // namespace semigrid
