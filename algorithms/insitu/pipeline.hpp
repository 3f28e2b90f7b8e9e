// In situ visualization within a time budget, after Dorier et al., "Performance-Constrained In Situ Visualization of
// Atmospheric Simulations" (Inria RR-8855): score the blocks, reduce the dullest, redistribute, render, adapt.
#pragma once

#include <memory>
#include <optional>

#include <semigrid/algorithms/insitu/controller.hpp>
#include <semigrid/algorithms/insitu/metrics.hpp>
#include <semigrid/algorithms/insitu/redistribution.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid::insitu {

/// All ranks give the same.
struct Settings {
    Point block{16, 16, 16};
    /// An empty range means each step's own. A given one is also that of the colours.
    Scoring scoring{};
    Strategy strategy = Strategy::balanced;
    /// The percentage of blocks to reduce, rounded down to whole blocks, unless there is a target.
    double percent = 0;
    std::optional<double> target_seconds{};
    Control control = Control::steady;
};

/// The same on all ranks.
struct Step {
    /// Each is the slowest rank's.
    struct Seconds {
        double score, sort, redistribute, render, finish, total;
        double render_cpu;  ///< processor time, which is what counts when ranks share cores
    };

    Index number;
    double percent;
    Index reduced;
    Index drawn;  ///< the blocks that the renderer said it shows
    Index bytes_moved;
    Seconds seconds;
    bool out_of_reach;  ///< nothing was left to reduce, and the step still missed the target
};

/// Everything but the accessors is collective, and throws an Error on all ranks. A scoring function, and a renderer's
/// `cost` and `draw`, are called by several threads at once.
class Pipeline {
public:
    /// The ranks' subdomains must tile the domain. They need not be whole blocks, and may be empty.
    Pipeline(const Communicator& comm, const Point& domain, const Box& subdomain, Settings settings = {});
    Pipeline(Pipeline&&) noexcept;
    Pipeline& operator=(Pipeline&&) noexcept;
    ~Pipeline();

    /// Says where the points lie, for the steps from now on. All ranks give the same, for the whole domain. The field
    /// is then turned upright (see StepContext) before it is cut into blocks, which takes a copy unless the array's
    /// rows already run along an ascending x. Block ids, `grid` and the size of a block refer to the upright field.
    void set_coordinates(const Coordinates& coordinates);

    /// `field` has this rank's subdomain. It is only read, and not after the call. On several ranks it is copied once.
    template <class T>
    Step step(const FieldView<T>& field, Renderer& renderer);

    /// With the field's name, step number and time.
    template <class T>
    Step step(const FieldView<T>& field, Renderer& renderer, const Snapshot& snapshot);

    /// With a second field on the same points, which colours an isosurface. The first alone is scored.
    template <class T>
    Step step(const FieldView<T>& field, const FieldView<T>& second, Renderer& renderer, const Snapshot& snapshot);

    /// For an array with no ghost cells and no fill value.
    template <class T>
    Step step(const T* values, Renderer& renderer) {
        return step(FieldView<T>{values, subdomain()}, renderer);
    }

    /// The scores by block id, under any metric. No step is counted.
    template <class T>
    DenseVector<double> scores(const FieldView<T>& field, const Scoring& scoring);

    /// The same under each of several, for one exchange of the blocks' points and one search for the field's range.
    template <class T>
    std::vector<DenseVector<double>> scores_by_each(const FieldView<T>& field, std::span<const Scoring> scorings);

    /// This rank's subdomain of the upright field. It lasts until the next call that takes a field.
    template <class T>
    FieldView<T> upright(const FieldView<T>& field);

    /// Of the upright x, y and z.
    const Coordinates& coordinates() const;
    const BlockGrid& grid() const;
    const Box& subdomain() const;
    const Settings& settings() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace semigrid::insitu
