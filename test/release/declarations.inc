// Written by record_declarations.py.
#include "checks.hpp"

#include <semigrid/algorithms/insitu/controller.hpp>
#include <semigrid/algorithms/insitu/marching_cubes.hpp>
#include <semigrid/algorithms/insitu/metrics.hpp>
#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/algorithms/insitu/redistribution.hpp>
#include <semigrid/algorithms/insitu/renderers.hpp>
#include <semigrid/algorithms/insitu/survey.hpp>
#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/algorithms/network/quadratic_assignment.hpp>
#include <semigrid/algorithms/network/remap.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/algorithms/network/search_budget.hpp>
#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/components.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/algorithms/ordering/peripheral.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/algorithms/ordering/wavefront.hpp>
#include <semigrid/algorithms/totals.hpp>
#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/algorithms/visualization/arrangement.hpp>
#include <semigrid/algorithms/visualization/colouring.hpp>
#include <semigrid/algorithms/visualization/combblas_adapter.hpp>
#include <semigrid/algorithms/visualization/entry_index.hpp>
#include <semigrid/algorithms/visualization/rasterize.hpp>
#include <semigrid/algorithms/visualization/resolution.hpp>
#include <semigrid/algorithms/visualization/tally.hpp>
#include <semigrid/algorithms/visualization/visual_function.hpp>
#include <semigrid/io/feedback.hpp>
#include <semigrid/io/fields/field_file.hpp>
#include <semigrid/io/fields/step_files.hpp>
#include <semigrid/io/generators.hpp>
#include <semigrid/io/group_file.hpp>
#include <semigrid/io/matrix_market.hpp>
#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/io/open_matrix.hpp>
#include <semigrid/io/output_file.hpp>
#include <semigrid/io/permutation_file.hpp>
#include <semigrid/io/pictures/field_figures.hpp>
#include <semigrid/io/pictures/figure.hpp>
#include <semigrid/io/pictures/plot.hpp>
#include <semigrid/io/pictures/spy_figure.hpp>
#include <semigrid/io/visualization_file.hpp>
#include <semigrid/primitives/block_map.hpp>
#include <semigrid/primitives/buffer.hpp>
#include <semigrid/primitives/build_matrix.hpp>
#include <semigrid/primitives/combblas.hpp>
#include <semigrid/primitives/communicator.hpp>
#include <semigrid/primitives/counters.hpp>
#include <semigrid/primitives/csr_source.hpp>
#include <semigrid/primitives/dense_vector.hpp>
#include <semigrid/primitives/entry_stream.hpp>
#include <semigrid/primitives/exchange.hpp>
#include <semigrid/primitives/field.hpp>
#include <semigrid/primitives/graph.hpp>
#include <semigrid/primitives/grid.hpp>
#include <semigrid/primitives/ind.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/labels.hpp>
#include <semigrid/primitives/layout.hpp>
#include <semigrid/primitives/least_unset.hpp>
#include <semigrid/primitives/machine.hpp>
#include <semigrid/primitives/matrix.hpp>
#include <semigrid/primitives/matrix_builder.hpp>
#include <semigrid/primitives/network.hpp>
#include <semigrid/primitives/permuted_source.hpp>
#include <semigrid/primitives/primitives.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>
#include <semigrid/primitives/renderer.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/shipment.hpp>
#include <semigrid/primitives/sorted_entries.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/sparse_vector.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/summaries.hpp>
#include <semigrid/primitives/types.hpp>
#include <semigrid/semirings/concepts.hpp>
#include <semigrid/semirings/exact_sum.hpp>
#include <semigrid/semirings/monoids.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid::insitu {
void uses_algorithms_insitu_controller_hpp() {
    static_assert(static_cast<int>(Control::steady) == 0);
    static_assert(static_cast<int>(Control::paper) == 1);
    {
        using Self = Controller;
        using Work [[maybe_unused]] = Self::Work;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::same_as<Self::Work, std::function<double (double)>>);
        (void)Self({a<double>()}, a<insitu::Control>());
        (void)Self({a<double>()});
        GIVES((a<Self&>().percent(a<const insitu::Controller::Work&>())), double);
        GIVES((a<Self&>().percent()), double);
        GIVES((a<Self&>().observe({a<double>()})), void);
    }
}
}

namespace semigrid::insitu {
void uses_algorithms_insitu_marching_cubes_hpp() {
    {
        using Self = Vertex;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::position)>(), a<decltype(Self::gradient)>());
        BRACES(FIELD(position), FIELD(gradient));
        TYPE_OF(Self::position, insitu::Vector);
        TYPE_OF(Self::gradient, insitu::Vector);
    }
    static_assert(std::same_as<Triangle, std::array<Vertex, 3>>);
    GIVES((triangulate(a<const insitu::Block&>(), {a<double>()}, a<const std::function<void (const Triangle&)>&>())), void);
}
}

namespace semigrid::insitu {
void uses_algorithms_insitu_metrics_hpp() {
    static_assert(static_cast<int>(Metric::range) == 0);
    static_assert(static_cast<int>(Metric::var) == 1);
    static_assert(static_cast<int>(Metric::trilin) == 2);
    static_assert(static_cast<int>(Metric::itl) == 3);
    static_assert(static_cast<int>(Metric::lea) == 4);
    static_assert(static_cast<int>(Metric::fpzip) == 5);
    static_assert(static_cast<int>(Metric::zfp) == 6);
    static_assert(static_cast<int>(Metric::lz) == 7);
    static_assert(static_cast<int>(Metric::random) == 8);
    (void)metric_names;
    GIVES((is_available(a<insitu::Metric>())), bool);
    {
        using Self = Scoring;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::metric)>(), a<decltype(Self::function)>(), a<decltype(Self::bins)>(), a<decltype(Self::range)>(), a<decltype(Self::seed)>());
        BRACES(FIELD(metric), FIELD(function), FIELD(bins), FIELD(range), FIELD(seed));
        TYPE_OF(Self::metric, insitu::Metric);
        TYPE_OF(Self::function, std::function<double (const Block&)>);
        TYPE_OF(Self::bins, int);
        TYPE_OF(Self::range, insitu::Range);
        TYPE_OF(Self::seed, std::uint64_t);
    }
}
}

namespace semigrid::insitu {
void uses_algorithms_insitu_pipeline_hpp() {
    {
        using Self = Settings;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::block)>(), a<decltype(Self::scoring)>(), a<decltype(Self::strategy)>(), a<decltype(Self::percent)>(), a<decltype(Self::target_seconds)>(), a<decltype(Self::control)>());
        BRACES(FIELD(block), FIELD(scoring), FIELD(strategy), FIELD(percent), FIELD(target_seconds), FIELD(control));
        TYPE_OF(Self::block, insitu::Point);
        TYPE_OF(Self::scoring, insitu::Scoring);
        TYPE_OF(Self::strategy, insitu::Strategy);
        TYPE_OF(Self::percent, double);
        TYPE_OF(Self::target_seconds, std::optional<double>);
        TYPE_OF(Self::control, insitu::Control);
    }
    {
        using Self = Step;
        using Seconds [[maybe_unused]] = Self::Seconds;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::number)>(), a<decltype(Self::percent)>(), a<decltype(Self::reduced)>(), a<decltype(Self::drawn)>(), a<decltype(Self::bytes_moved)>(), a<decltype(Self::seconds)>(), a<decltype(Self::out_of_reach)>());
        BRACES(FIELD(number), FIELD(percent), FIELD(reduced), FIELD(drawn), FIELD(bytes_moved), FIELD(seconds), FIELD(out_of_reach));
        {
            using Self = Seconds;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::score)>(), a<decltype(Self::sort)>(), a<decltype(Self::redistribute)>(), a<decltype(Self::render)>(), a<decltype(Self::finish)>(), a<decltype(Self::total)>(), a<decltype(Self::render_cpu)>());
            BRACES(FIELD(score), FIELD(sort), FIELD(redistribute), FIELD(render), FIELD(finish), FIELD(total), FIELD(render_cpu));
            TYPE_OF(Self::score, double);
            TYPE_OF(Self::sort, double);
            TYPE_OF(Self::redistribute, double);
            TYPE_OF(Self::render, double);
            TYPE_OF(Self::finish, double);
            TYPE_OF(Self::total, double);
            TYPE_OF(Self::render_cpu, double);
        }
        TYPE_OF(Self::number, Index);
        TYPE_OF(Self::percent, double);
        TYPE_OF(Self::reduced, Index);
        TYPE_OF(Self::drawn, Index);
        TYPE_OF(Self::bytes_moved, Index);
        TYPE_OF(Self::seconds, insitu::Step::Seconds);
        TYPE_OF(Self::out_of_reach, bool);
    }
    {
        using Self = Pipeline;
        HAS(move_constructible);
        HAS(move_assignable);
        (void)Self(a<const Communicator&>(), a<const insitu::Point&>(), a<const insitu::Box&>(), a<insitu::Settings>());
        (void)Self(a<const Communicator&>(), a<const insitu::Point&>(), a<const insitu::Box&>());
        (void)Self(a<insitu::Pipeline&&>());
        GIVES((a<Self&>().operator=(a<insitu::Pipeline&&>())), insitu::Pipeline&);
        GIVES((a<const Self&>().grid()), const insitu::BlockGrid&);
        GIVES((a<const Self&>().subdomain()), const insitu::Box&);
        GIVES((a<const Self&>().settings()), const insitu::Settings&);
    }
}
}

namespace semigrid::insitu {
void uses_algorithms_insitu_redistribution_hpp() {
    static_assert(static_cast<int>(Strategy::none) == 0);
    static_assert(static_cast<int>(Strategy::shuffle) == 1);
    static_assert(static_cast<int>(Strategy::round_robin) == 2);
    static_assert(static_cast<int>(Strategy::balanced) == 3);
    {
        using Self = Load;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::cost)>(), a<decltype(Self::bytes)>());
        BRACES(FIELD(cost), FIELD(bytes));
        TYPE_OF(Self::cost, double);
        TYPE_OF(Self::bytes, double);
    }
    GIVES((balance(a<const Communicator&>(), a<std::span<const Load>>())), std::vector<int>);
}
}

namespace semigrid::insitu {
void uses_algorithms_insitu_renderers_hpp() {
    {
        using Self = Picture;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::azimuth)>(), a<decltype(Self::elevation)>(), a<decltype(Self::spacing)>());
        BRACES(FIELD(width), FIELD(height), FIELD(azimuth), FIELD(elevation), FIELD(spacing));
        TYPE_OF(Self::width, int);
        TYPE_OF(Self::height, int);
        TYPE_OF(Self::azimuth, double);
        TYPE_OF(Self::elevation, double);
        TYPE_OF(Self::spacing, insitu::Vector);
    }
    GIVES((isosurface(a<std::optional<double>>(), a<insitu::FrameSink>(), a<const insitu::Picture&>())), std::unique_ptr<Renderer>);
    GIVES((isosurface(a<std::optional<double>>(), a<insitu::FrameSink>())), std::unique_ptr<Renderer>);
    {
        using Self = Opacity;
        using Shows [[maybe_unused]] = Self::Shows;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::shows)>(), a<decltype(Self::density)>());
        BRACES(FIELD(shows), FIELD(density));
        static_assert(static_cast<int>(Self::Shows::high) == 0);
        static_assert(static_cast<int>(Self::Shows::low) == 1);
        static_assert(static_cast<int>(Self::Shows::both) == 2);
        TYPE_OF(Self::shows, insitu::Opacity::Shows);
        TYPE_OF(Self::density, double);
    }
    GIVES((volume(a<insitu::FrameSink>(), a<const insitu::Picture&>(), a<const insitu::Opacity&>())), std::unique_ptr<Renderer>);
    GIVES((volume(a<insitu::FrameSink>())), std::unique_ptr<Renderer>);
    GIVES((slice({a<int>()}, a<std::optional<Index>>(), a<insitu::FrameSink>(), a<const insitu::Picture&>())), std::unique_ptr<Renderer>);
    GIVES((slice({a<int>()}, a<std::optional<Index>>(), a<insitu::FrameSink>())), std::unique_ptr<Renderer>);
    GIVES((together(a<std::vector<std::unique_ptr<Renderer>>>())), std::unique_ptr<Renderer>);
}
}

namespace semigrid {
void uses_algorithms_network_congestion_hpp() {
    {
        using Self = Congestion;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::bytes)>(), a<decltype(Self::hop_bytes)>(), a<decltype(Self::max_link_load)>(), a<decltype(Self::link_load)>());
        BRACES(FIELD(bytes), FIELD(hop_bytes), FIELD(max_link_load), FIELD(link_load));
        TYPE_OF(Self::bytes, Index);
        TYPE_OF(Self::hop_bytes, Index);
        TYPE_OF(Self::max_link_load, Index);
        TYPE_OF(Self::link_load, std::vector<Index>);
    }
    GIVES((congestion(a<const Grid&>(), a<const Topology&>(), a<const Traffic&>(), a<const Routes&>())), Congestion);
    static_assert(static_cast<int>(RouteMetric::load) == 0);
    static_assert(static_cast<int>(RouteMetric::length) == 1);
    static_assert(static_cast<int>(RouteMetric::bytes) == 2);
    static_assert(static_cast<int>(RouteMetric::hop_bytes) == 3);
    GIVES((measure_routes(a<RouteMetric>(), a<const Topology&>(), a<const Traffic&>(), a<const Routes&>(), a<const Congestion&>())), std::vector<Index>);
    GIVES((highest(a<const std::vector<Index>&>(), {a<Index>()})), std::vector<Index>);
    GIVES((top_routes({a<double>()}, a<RouteMetric>(), a<const Topology&>(), a<const Traffic&>(), a<const Routes&>(), a<const Congestion&>())), std::vector<Index>);
    {
        using Self = Degree;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::in)>(), a<decltype(Self::out)>());
        BRACES(FIELD(in), FIELD(out));
        TYPE_OF(Self::in, Index);
        TYPE_OF(Self::out, Index);
    }
    GIVES((route_degrees(a<const Topology&>(), a<const Routes&>())), std::vector<Degree>);
}
}

namespace semigrid {
void uses_algorithms_network_quadratic_assignment_hpp() {
    {
        using Self = AssignmentProblem;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::size)>(), a<decltype(Self::flow)>(), a<decltype(Self::distance)>());
        BRACES(FIELD(size), FIELD(flow), FIELD(distance));
        TYPE_OF(Self::size, int);
        TYPE_OF(Self::flow, std::vector<double>);
        TYPE_OF(Self::distance, std::vector<double>);
        GIVES((a<const Self&>().cost(a<const std::vector<int>&>())), double);
    }
    GIVES((solve_assignment(a<const Communicator&>(), a<const AssignmentProblem&>(), a<const SearchBudget&>())), std::vector<int>);
}
}

namespace semigrid {
void uses_algorithms_network_remap_hpp() {
    static_assert(static_cast<int>(RemapMethod::anneal) == 0);
    static_assert(static_cast<int>(RemapMethod::memetic) == 1);
    static_assert(static_cast<int>(RemapMethod::exact) == 2);
    static_assert(static_cast<int>(RemapMethod::random) == 3);
    (void)remap_method_names;
    {
        using Self = RemapOptions;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::method)>(), a<decltype(Self::budget)>(), a<decltype(Self::selected_flows)>());
        BRACES(FIELD(method), FIELD(budget), FIELD(selected_flows));
        TYPE_OF(Self::method, RemapMethod);
        TYPE_OF(Self::budget, SearchBudget);
        TYPE_OF(Self::selected_flows, std::vector<Index>);
    }
    GIVES((remap(a<const Communicator&>(), a<const Topology&>(), a<const Traffic&>(), a<const Mapping&>(), a<const RemapOptions&>())), Mapping);
    GIVES((remap(a<const Communicator&>(), a<const Topology&>(), a<const Traffic&>(), a<const Mapping&>())), Mapping);
}
}

namespace semigrid {
void uses_algorithms_network_reroute_hpp() {
    static_assert(static_cast<int>(Minimize::load) == 0);
    static_assert(static_cast<int>(Minimize::length) == 1);
    {
        using Self = RouteCost;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::length)>(), a<decltype(Self::load)>());
        BRACES(FIELD(length), FIELD(load));
        TYPE_OF(Self::length, Index);
        TYPE_OF(Self::load, Index);
    }
    {
        using Self = RouteChange;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::before)>(), a<decltype(Self::after)>());
        BRACES(FIELD(before), FIELD(after));
        TYPE_OF(Self::before, RouteCost);
        TYPE_OF(Self::after, RouteCost);
    }
    {
        using Self = Rerouter;
        HAS(copy_constructible);
        HAS(move_constructible);
        (void)Self(a<const Topology&>(), a<std::span<const Index>>());
        GIVES((a<Self&>().improve(a<std::vector<int>&>(), {a<Index>()}, a<Minimize>(), {a<int>()})), RouteChange);
        GIVES((a<Self&>().improve(a<std::vector<int>&>(), {a<Index>()}, a<Minimize>())), RouteChange);
        GIVES((a<const Self&>().link_load()), std::span<const Index>);
    }
    GIVES((reroute(a<const Topology&>(), a<const Traffic&>(), a<Routes&>(), a<const Congestion&>(), a<std::span<const Index>>(), a<Minimize>(), {a<int>()}, a<const std::function<bool (Index)>&>())), std::vector<RouteChange>);
    GIVES((reroute(a<const Topology&>(), a<const Traffic&>(), a<Routes&>(), a<const Congestion&>(), a<std::span<const Index>>(), a<Minimize>())), std::vector<RouteChange>);
    {
        using Self = RerouteGain;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::selected)>(), a<decltype(Self::rerouted)>(), a<decltype(Self::lighter)>(), a<decltype(Self::hops_saved)>(), a<decltype(Self::max_reduction_bytes)>(), a<decltype(Self::mean_reduction_percent)>(), a<decltype(Self::max_reduction_percent)>());
        BRACES(FIELD(selected), FIELD(rerouted), FIELD(lighter), FIELD(hops_saved), FIELD(max_reduction_bytes), FIELD(mean_reduction_percent), FIELD(max_reduction_percent));
        TYPE_OF(Self::selected, Index);
        TYPE_OF(Self::rerouted, Index);
        TYPE_OF(Self::lighter, Index);
        TYPE_OF(Self::hops_saved, Index);
        TYPE_OF(Self::max_reduction_bytes, Index);
        TYPE_OF(Self::mean_reduction_percent, double);
        TYPE_OF(Self::max_reduction_percent, double);
    }
    GIVES((gain_of(a<std::span<const RouteChange>>())), RerouteGain);
}
}

namespace semigrid {
void uses_algorithms_network_routing_hpp() {
    GIVES((route_traffic(a<const Topology&>(), a<const Traffic&>(), a<const Mapping&>(), a<const std::string&>(), a<Routes>())), Routes);
    GIVES((route_traffic(a<const Topology&>(), a<const Traffic&>(), a<const Mapping&>())), Routes);
    GIVES((consecutive_mapping({a<int>()}, {a<int>()})), Mapping);
    GIVES((hops_along(a<const Topology::Dimension&>(), {a<int>()}, {a<int>()})), int);
}
}

namespace semigrid {
void uses_algorithms_network_search_budget_hpp() {
    {
        using Self = SearchBudget;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::seconds)>(), a<decltype(Self::steps)>(), a<decltype(Self::seed)>(), a<decltype(Self::progress)>());
        BRACES(FIELD(seconds), FIELD(steps), FIELD(seed), FIELD(progress));
        TYPE_OF(Self::seconds, double);
        TYPE_OF(Self::steps, std::optional<Index>);
        TYPE_OF(Self::seed, std::uint64_t);
        TYPE_OF(Self::progress, std::function<void (double)>);
    }
}
}

namespace semigrid {
void uses_algorithms_ordering_best_hpp() {
    static_assert(static_cast<int>(Objective::bandwidth) == 0);
    static_assert(static_cast<int>(Objective::profile) == 1);
    GIVES((best_ordering(a<const Graph&>(), a<Objective>(), a<const Shipping&>())), Ordering);
    GIVES((best_ordering(a<const Graph&>(), a<Objective>())), Ordering);
}
}

namespace semigrid {
void uses_algorithms_ordering_components_hpp() {
    GIVES((connected_components(a<const Graph&>())), DenseVector<Index>);
    GIVES((count_components(a<const Graph&>())), Index);
}
}

namespace semigrid {
void uses_algorithms_ordering_envelope_hpp() {
    {
        using Self = Envelope;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::bandwidth)>(), a<decltype(Self::profile)>());
        BRACES(FIELD(bandwidth), FIELD(profile));
        TYPE_OF(Self::bandwidth, Index);
        TYPE_OF(Self::profile, Index);
    }
    GIVES((envelope(a<const Graph&>())), Envelope);
    GIVES((envelope(a<const Graph&>(), a<const DenseVector<Index>&>())), Envelope);
}
}

namespace semigrid {
void uses_algorithms_ordering_ordering_hpp() {
    {
        using Self = Shipping;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::patience)>(), a<decltype(Self::limit)>());
        BRACES(FIELD(patience), FIELD(limit));
        TYPE_OF(Self::patience, Index);
        TYPE_OF(Self::limit, Index);
    }
    {
        using Self = Ordering;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::permutation)>(), a<decltype(Self::components)>());
        BRACES(FIELD(permutation), FIELD(components));
        TYPE_OF(Self::permutation, DenseVector<Index>);
        TYPE_OF(Self::components, Index);
    }
}
}

namespace semigrid {
void uses_algorithms_ordering_peripheral_hpp() {
    {
        using Self = Peripheral;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::vertex)>(), a<decltype(Self::eccentricity)>(), a<decltype(Self::component_size)>());
        BRACES(FIELD(vertex), FIELD(eccentricity), FIELD(component_size));
        TYPE_OF(Self::vertex, Index);
        TYPE_OF(Self::eccentricity, Index);
        TYPE_OF(Self::component_size, Index);
    }
    GIVES((pseudo_peripheral(a<const Graph&>(), a<std::optional<Index>>(), a<const Shipping&>())), Peripheral);
    GIVES((pseudo_peripheral(a<const Graph&>())), Peripheral);
}
}

namespace semigrid {
void uses_algorithms_ordering_rcm_hpp() {
    GIVES((rcm(a<const Graph&>(), a<const Shipping&>())), Ordering);
    GIVES((rcm(a<const Graph&>())), Ordering);
}
}

namespace semigrid {
void uses_algorithms_ordering_wavefront_hpp() {
    static_assert(static_cast<int>(Triangle::lower) == 0);
    static_assert(static_cast<int>(Triangle::upper) == 1);
    {
        using Self = Wavefronts;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::level)>(), a<decltype(Self::permutation)>(), a<decltype(Self::levels)>(), a<decltype(Self::widest)>());
        BRACES(FIELD(level), FIELD(permutation), FIELD(levels), FIELD(widest));
        TYPE_OF(Self::level, DenseVector<Index>);
        TYPE_OF(Self::permutation, DenseVector<Index>);
        TYPE_OF(Self::levels, Index);
        TYPE_OF(Self::widest, Index);
    }
    GIVES((wavefronts(a<const Grid&>(), a<EntrySource&>(), a<Triangle>(), a<const Shipping&>())), Wavefronts);
    GIVES((wavefronts(a<const Grid&>(), a<EntrySource&>())), Wavefronts);
}
}

namespace semigrid {
void uses_algorithms_totals_hpp() {
    {
        using Self = Totals;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::entries)>(), a<decltype(Self::abs_sum)>());
        BRACES(FIELD(entries), FIELD(abs_sum));
        TYPE_OF(Self::entries, Index);
        TYPE_OF(Self::abs_sum, double);
    }
    GIVES((totals(a<EntrySource&>())), Totals);
}
}

namespace semigrid {
void uses_algorithms_visualization_acquisition_hpp() {
    {
        using Self = Acquisition;
        (void)Self(a<const Communicator&>(), {a<Index>()}, {a<Index>()}, a<Resolution>(), a<VisualFunction>());
        (void)Self(a<const Communicator&>(), {a<Index>()}, {a<Index>()}, a<Resolution>());
        GIVES((a<Self&>().add({a<Index>()}, {a<Index>()}, a<std::complex<double>>())), void);
        GIVES((a<Self&>().add({a<Index>()}, {a<Index>()})), void);
        GIVES((a<Self&>().add(a<std::span<const Entry>>())), void);
        GIVES((a<Self&>().add(a<std::span<const Triple<double>>>())), void);
        GIVES((a<Self&>().finish()), VisualizationMatrix);
    }
    GIVES((acquire(a<EntrySource&>(), a<Resolution>(), a<const VisualFunction&>())), VisualizationMatrix);
    GIVES((acquire(a<EntrySource&>(), a<Resolution>())), VisualizationMatrix);
}
}

namespace semigrid {
void uses_algorithms_visualization_arrangement_hpp() {
    {
        using Self = Arrangement;
        using Local [[maybe_unused]] = Self::Local;
        using Row [[maybe_unused]] = Self::Row;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::column_places)>(), a<decltype(Self::column_of)>(), a<decltype(Self::values)>(), a<decltype(Self::bandwidth)>());
        BRACES(FIELD(rows), FIELD(column_places), FIELD(column_of), FIELD(values), FIELD(bandwidth));
        static_assert(std::same_as<Self::Local, EntryIndex::Local>);
        {
            using Self = Row;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::place)>(), a<decltype(Self::local)>(), a<decltype(Self::begin)>(), a<decltype(Self::diagonal_begin)>(), a<decltype(Self::diagonal_end)>(), a<decltype(Self::end)>());
            BRACES(FIELD(place), FIELD(local), FIELD(begin), FIELD(diagonal_begin), FIELD(diagonal_end), FIELD(end));
            TYPE_OF(Self::place, Index);
            TYPE_OF(Self::local, Arrangement::Local);
            TYPE_OF(Self::begin, Arrangement::Local);
            TYPE_OF(Self::diagonal_begin, Arrangement::Local);
            TYPE_OF(Self::diagonal_end, Arrangement::Local);
            TYPE_OF(Self::end, Arrangement::Local);
        }
        TYPE_OF(Self::rows, Buffer<Arrangement::Row>);
        TYPE_OF(Self::column_places, Buffer<Index>);
        TYPE_OF(Self::column_of, Buffer<Arrangement::Local>);
        TYPE_OF(Self::values, Buffer<double>);
        TYPE_OF(Self::bandwidth, Index);
        GIVES((a<const Self&>().rows_between({a<Index>()}, {a<Index>()})), std::span<const Row>);
    }
    GIVES((places_of(a<const Buffer<Index>&>(), a<const DenseVector<Index>*>())), Buffer<Index>);
    GIVES((arrange(a<const EntryIndex&>(), a<const DenseVector<Index>*>(), a<const DenseVector<Index>*>())), Arrangement);
    GIVES((arrange(a<const EntryIndex&>())), Arrangement);
}
}

namespace semigrid {
void uses_algorithms_visualization_colouring_hpp() {
    {
        using Self = Colouring;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::names)>(), a<decltype(Self::category_of)>(), a<decltype(Self::category_of_row)>(), a<decltype(Self::needs_values)>());
        BRACES(FIELD(names), FIELD(category_of), FIELD(category_of_row), FIELD(needs_values));
        TYPE_OF(Self::names, std::vector<std::string>);
        TYPE_OF(Self::category_of, std::function<int (const Entry&)>);
        TYPE_OF(Self::category_of_row, std::shared_ptr<const DenseVector<Index>>);
        TYPE_OF(Self::needs_values, bool);
    }
    GIVES((by_triangle()), Colouring);
    GIVES((by_value(a<const std::vector<double>&>())), Colouring);
    GIVES((by_group(a<const DenseVector<Index>&>(), {a<int>()})), Colouring);
    GIVES((by_group(a<const DenseVector<Index>&>())), Colouring);
    {
        using Self = ValueRange;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::low)>(), a<decltype(Self::high)>(), a<decltype(Self::inside)>());
        BRACES(FIELD(low), FIELD(high), FIELD(inside));
        TYPE_OF(Self::low, double);
        TYPE_OF(Self::high, double);
        TYPE_OF(Self::inside, bool);
        GIVES((a<const Self&>().keeps({a<double>()})), bool);
    }
}
}

namespace semigrid {
void uses_algorithms_visualization_entry_index_hpp() {
    {
        using Self = EntryIndex;
        using Local [[maybe_unused]] = Self::Local;
        using Piece [[maybe_unused]] = Self::Piece;
        static_assert(std::derived_from<Self, EntrySource>);
        static_assert(std::same_as<Self::Local, std::uint32_t>);
        {
            using Self = Piece;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::rows)>(), a<decltype(Self::starts)>(), a<decltype(Self::columns)>(), a<decltype(Self::column_of)>(), a<decltype(Self::values)>(), a<decltype(Self::complex_values)>());
            BRACES(FIELD(rows), FIELD(starts), FIELD(columns), FIELD(column_of), FIELD(values), FIELD(complex_values));
            TYPE_OF(Self::rows, Buffer<Index>);
            TYPE_OF(Self::starts, Buffer<std::size_t>);
            TYPE_OF(Self::columns, Buffer<Index>);
            TYPE_OF(Self::column_of, Buffer<EntryIndex::Local>);
            TYPE_OF(Self::values, Buffer<double>);
            TYPE_OF(Self::complex_values, Buffer<std::complex<double>>);
            GIVES((a<const Self&>().value({a<std::size_t>()})), std::complex<double>);
        }
        (void)Self(a<EntrySource&>());
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<const Self&>().name()), std::string);
        GIVES((a<const Self&>().shape()), Shape);
        GIVES((a<Self&>().stream(a<const EntrySink&>())), void);
        GIVES((a<const Self&>().piece()), const EntryIndex::Piece&);
        GIVES((a<const Self&>().on_rank_0()), std::unique_ptr<EntryIndex>);
    }
    {
        using Self = ValueSpan;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::lowest)>(), a<decltype(Self::highest)>(), a<decltype(Self::least_magnitude)>(), a<decltype(Self::not_finite)>());
        BRACES(FIELD(lowest), FIELD(highest), FIELD(least_magnitude), FIELD(not_finite));
        TYPE_OF(Self::lowest, double);
        TYPE_OF(Self::highest, double);
        TYPE_OF(Self::least_magnitude, double);
        TYPE_OF(Self::not_finite, Index);
    }
    GIVES((value_span(a<const EntryIndex&>())), ValueSpan);
}
}

namespace semigrid {
void uses_algorithms_visualization_rasterize_hpp() {
    {
        using Self = Window;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::begin)>(), a<decltype(Self::end)>());
        BRACES(FIELD(begin), FIELD(end));
        TYPE_OF(Self::begin, Index);
        TYPE_OF(Self::end, Index);
    }
    {
        using Self = RasterOptions;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::every)>(), a<decltype(Self::row_permutation)>(), a<decltype(Self::column_permutation)>(), a<decltype(Self::function)>(), a<decltype(Self::ranges)>(), a<decltype(Self::colouring)>(), a<decltype(Self::pixels)>(), a<decltype(Self::mark_pixels)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(every), FIELD(row_permutation), FIELD(column_permutation), FIELD(function), FIELD(ranges), FIELD(colouring), FIELD(pixels), FIELD(mark_pixels));
        TYPE_OF(Self::rows, Window);
        TYPE_OF(Self::columns, Window);
        TYPE_OF(Self::every, Index);
        TYPE_OF(Self::row_permutation, const DenseVector<Index>*);
        TYPE_OF(Self::column_permutation, const DenseVector<Index>*);
        TYPE_OF(Self::function, std::optional<VisualFunction>);
        TYPE_OF(Self::ranges, std::vector<ValueRange>);
        TYPE_OF(Self::colouring, Colouring);
        TYPE_OF(Self::pixels, int);
        TYPE_OF(Self::mark_pixels, int);
    }
    GIVES((rasterize(a<EntrySource&>(), a<const RasterOptions&>())), Raster);
    GIVES((rasterize(a<EntrySource&>())), Raster);
    GIVES((rasterize(a<EntrySource&>(), a<const VisualizationHeader&>(), a<const RasterOptions&>())), Raster);
    GIVES((rasterize(a<EntrySource&>(), a<const VisualizationHeader&>())), Raster);
}
}

namespace semigrid {
void uses_algorithms_visualization_resolution_hpp() {
    {
        using Self = Resolution;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>());
        BRACES(FIELD(rows), FIELD(columns));
        TYPE_OF(Self::rows, Index);
        TYPE_OF(Self::columns, Index);
        GIVES((Self::standard({a<Index>()}, {a<Index>()})), Resolution);
        GIVES((Self::with_rows({a<Index>()}, {a<Index>()}, {a<Index>()})), Resolution);
        GIVES((Self::with_file_size({a<Index>()}, {a<Index>()}, {a<Index>()})), Resolution);
    }
}
}

namespace semigrid {
void uses_algorithms_visualization_tally_hpp() {
    {
        using Self = Cut;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::begin)>(), a<decltype(Self::end)>(), a<decltype(Self::step)>());
        BRACES(FIELD(begin), FIELD(end), FIELD(step));
        (void)Self::most_cells;
        TYPE_OF(Self::begin, Index);
        TYPE_OF(Self::end, Index);
        TYPE_OF(Self::step, Index);
        GIVES((a<const Self&>().cells()), Index);
        GIVES((a<const Self&>().cell_of({a<Index>()})), Index);
        GIVES((a<const Self&>().first({a<Index>()})), Index);
    }
    static_assert(static_cast<int>(Part::whole) == 0);
    static_assert(static_cast<int>(Part::lower) == 1);
    static_assert(static_cast<int>(Part::upper) == 2);
    {
        using Self = TallyOptions;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::every)>(), a<decltype(Self::part)>(), a<decltype(Self::ranges)>(), a<decltype(Self::function)>(), a<decltype(Self::blocks)>(), a<decltype(Self::by_triangle)>(), a<decltype(Self::bounds)>(), a<decltype(Self::category_of_row)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(every), FIELD(part), FIELD(ranges), FIELD(function), FIELD(blocks), FIELD(by_triangle), FIELD(bounds), FIELD(category_of_row));
        (void)Self::most_categories;
        TYPE_OF(Self::rows, Cut);
        TYPE_OF(Self::columns, Cut);
        TYPE_OF(Self::every, Index);
        TYPE_OF(Self::part, Part);
        TYPE_OF(Self::ranges, std::vector<ValueRange>);
        TYPE_OF(Self::function, std::optional<VisualFunction>);
        TYPE_OF(Self::blocks, const VisualizationHeader*);
        TYPE_OF(Self::by_triangle, bool);
        TYPE_OF(Self::bounds, std::vector<double>);
        TYPE_OF(Self::category_of_row, const Buffer<std::uint8_t>*);
    }
    {
        using Self = TalliedCell;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::cell)>(), a<decltype(Self::entries)>(), a<decltype(Self::weight)>(), a<decltype(Self::category)>());
        BRACES(FIELD(cell), FIELD(entries), FIELD(weight), FIELD(category));
        TYPE_OF(Self::cell, Index);
        TYPE_OF(Self::entries, Index);
        TYPE_OF(Self::weight, double);
        TYPE_OF(Self::category, int);
    }
    GIVES((tally(a<const EntryIndex&>(), a<const Arrangement&>(), a<const TallyOptions&>())), Buffer<TalliedCell>);
    GIVES((entries_within(a<const EntryIndex&>(), a<const Arrangement&>(), a<const Cut&>(), a<const Cut&>())), Buffer<Indexed<Entry>>);
}
}

namespace semigrid {
void uses_algorithms_visualization_visual_function_hpp() {
    {
        using Self = VisualFunction;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<std::string>());
        (void)Self();
        (void)Self(a<std::string>(), a<std::function<double (std::complex<double>)>>());
        GIVES((a<const Self&>().name()), const std::string&);
    }
}
}

namespace semigrid {
void uses_io_feedback_hpp() {
    {
        using Self = Feedback;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::warn)>(), a<decltype(Self::progress)>());
        BRACES(FIELD(warn), FIELD(progress));
        TYPE_OF(Self::warn, std::function<void (const std::string&)>);
        TYPE_OF(Self::progress, std::function<void (double)>);
    }
}
}

namespace semigrid::insitu {
void uses_io_fields_field_file_hpp() {
    {
        using Self = FieldFormat;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::dataset)>(), a<decltype(Self::time_axis)>(), a<decltype(Self::dims)>(), a<decltype(Self::type)>(), a<decltype(Self::big_endian)>(), a<decltype(Self::fill)>());
        BRACES(FIELD(dataset), FIELD(time_axis), FIELD(dims), FIELD(type), FIELD(big_endian), FIELD(fill));
        TYPE_OF(Self::dataset, std::optional<std::string>);
        TYPE_OF(Self::time_axis, std::optional<bool>);
        TYPE_OF(Self::dims, std::vector<Index>);
        TYPE_OF(Self::type, std::optional<std::string>);
        TYPE_OF(Self::big_endian, bool);
        TYPE_OF(Self::fill, std::optional<double>);
    }
    {
        using Self = FieldSeries;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Communicator&>(), a<const std::vector<std::string>&>(), a<const insitu::FieldFormat&>());
        (void)Self(a<const Communicator&>(), a<const std::vector<std::string>&>());
        GIVES((a<const Self&>().domain()), const insitu::Point&);
        GIVES((a<const Self&>().steps()), Index);
        GIVES((a<const Self&>().single_precision()), bool);
        GIVES((a<const Self&>().label()), const std::string&);
    }
}
}

namespace semigrid::insitu {
void uses_io_fields_step_files_hpp() {
    GIVES((png_frames(a<std::string>(), a<std::string>(), a<std::string>())), insitu::FrameSink);
    GIVES((png_frames(a<std::string>(), a<std::string>())), insitu::FrameSink);
    GIVES((vtk_blocks(a<std::string>(), a<const insitu::Vector&>())), std::unique_ptr<Renderer>);
    GIVES((vtk_blocks(a<std::string>())), std::unique_ptr<Renderer>);
    GIVES((make_folder(a<const Communicator&>(), a<const std::string&>())), void);
}
}

namespace semigrid {
void uses_io_generators_hpp() {
    GIVES((is_generator_spec(a<std::string_view>())), bool);
    GIVES((open_generator(a<const Communicator&>(), a<const std::string&>(), a<Feedback>())), std::unique_ptr<EntrySource>);
    GIVES((open_generator(a<const Communicator&>(), a<const std::string&>())), std::unique_ptr<EntrySource>);
    GIVES((generator_help()), std::string);
}
}

namespace semigrid {
void uses_io_group_file_hpp() {
    GIVES((read_groups(a<const Grid&>(), a<const std::string&>(), {a<Index>()})), DenseVector<Index>);
}
}

namespace semigrid {
void uses_io_matrix_market_hpp() {
    GIVES((open_matrix_market(a<const Communicator&>(), a<const std::string&>(), a<Feedback>())), std::unique_ptr<EntrySource>);
    GIVES((open_matrix_market(a<const Communicator&>(), a<const std::string&>())), std::unique_ptr<EntrySource>);
    GIVES((write_matrix_market(a<EntrySource&>(), a<OutputFile&>())), void);
    GIVES((name_of(a<Field>())), std::string_view);
    GIVES((name_of(a<Symmetry>())), std::string_view);
}
}

namespace semigrid {
void uses_io_network_mapping_file_hpp() {
    GIVES((read_mapping(a<const Communicator&>(), a<const std::string&>(), a<const Topology&>())), Mapping);
    GIVES((read_host_names(a<const Communicator&>(), a<const std::string&>())), std::vector<std::string>);
    static_assert(static_cast<int>(MappingFormat::plain) == 0);
    static_assert(static_cast<int>(MappingFormat::cray) == 1);
    static_assert(static_cast<int>(MappingFormat::openmpi) == 2);
    static_assert(static_cast<int>(MappingFormat::slurm) == 3);
    static_assert(static_cast<int>(MappingFormat::bgq) == 4);
    (void)mapping_format_names;
    {
        using Self = MappingWriter;
        HAS(copy_constructible);
        HAS(move_constructible);
        (void)Self(a<MappingFormat>(), a<const Topology&>(), a<const Mapping&>(), a<std::vector<std::string>>());
        (void)Self(a<MappingFormat>(), a<const Topology&>(), a<const Mapping&>());
        GIVES((a<const Self&>().text(a<const Mapping&>())), std::string);
        GIVES((a<const Self&>().write(a<const Mapping&>(), a<OutputFile&>())), void);
        GIVES((a<const Self&>().launch_lines(a<const std::string&>())), std::vector<std::string>);
    }
}
}

namespace semigrid {
void uses_io_network_profile_hpp() {
    GIVES((read_profile(a<const Communicator&>(), a<const std::string&>(), a<std::optional<Index>>())), Traffic);
    GIVES((read_profile(a<const Communicator&>(), a<const std::string&>())), Traffic);
}
}

namespace semigrid {
void uses_io_network_route_file_hpp() {
    {
        using Self = RouteFile;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Communicator&>(), a<const std::string&>());
        GIVES((Self::recognizes(a<const Communicator&>(), a<const std::string&>())), bool);
        GIVES((a<const Self&>().traffic()), Traffic);
        GIVES((a<const Self&>().learn_topology()), Topology);
        GIVES((a<const Self&>().ranks_per_node(a<const Topology&>())), std::optional<int>);
        GIVES((a<const Self&>().place_ranks(a<const Topology&>(), a<Mapping&>())), void);
        GIVES((a<const Self&>().unfinished()), Index);
        GIVES((a<const Self&>().is_cut_short(a<const Topology&>())), bool);
        GIVES((a<const Self&>().routes(a<const Topology&>(), a<const Traffic&>(), a<const Mapping&>())), Routes);
    }
    GIVES((routes_text(a<const Topology&>(), a<const Traffic&>(), a<const Routes&>(), {a<int>()})), std::string);
    GIVES((write_routes(a<const Topology&>(), a<const Traffic&>(), a<const Routes&>(), {a<int>()}, a<OutputFile&>())), void);
}
}

namespace semigrid {
void uses_io_network_topology_hpp() {
    GIVES((open_topology(a<const Communicator&>(), a<const std::string&>())), Topology);
    GIVES((is_topology_spec(a<const std::string&>())), bool);
    GIVES((lattice_topology(a<const std::vector<Topology::Dimension>&>())), Topology);
}
}

namespace semigrid {
void uses_io_open_matrix_hpp() {
    GIVES((open_matrix(a<const Communicator&>(), a<const std::string&>(), a<Feedback>())), std::unique_ptr<EntrySource>);
    GIVES((open_matrix(a<const Communicator&>(), a<const std::string&>())), std::unique_ptr<EntrySource>);
    GIVES((is_hdf5_file(a<const Communicator&>(), a<const std::string&>())), bool);
}
}

namespace semigrid {
void uses_io_output_file_hpp() {
    {
        using Self = OutputFile;
        (void)Self(a<const Communicator&>(), a<std::string>());
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<const Self&>().path()), const std::string&);
        GIVES((a<const Self&>().partial_path()), const std::string&);
        GIVES((a<Self&>().append(a<std::span<const std::string>>())), void);
        GIVES((a<Self&>().append_once(a<std::string>())), void);
        GIVES((a<Self&>().commit()), void);
    }
    GIVES((remove_partial_files()), void);
}
}

namespace semigrid {
void uses_io_permutation_file_hpp() {
    {
        using Self = PermutationFormat;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::zero_based)>(), a<decltype(Self::inverse)>());
        BRACES(FIELD(zero_based), FIELD(inverse));
        TYPE_OF(Self::zero_based, bool);
        TYPE_OF(Self::inverse, bool);
    }
    GIVES((read_permutation(a<const Grid&>(), a<const std::string&>(), {a<Index>()}, a<PermutationFormat>())), DenseVector<Index>);
    GIVES((read_permutation(a<const Grid&>(), a<const std::string&>(), {a<Index>()})), DenseVector<Index>);
    GIVES((write_permutation(a<const DenseVector<Index>&>(), a<OutputFile&>(), a<PermutationFormat>())), void);
    GIVES((write_permutation(a<const DenseVector<Index>&>(), a<OutputFile&>())), void);
}
}

namespace semigrid::insitu {
void uses_io_pictures_field_figures_hpp() {
    GIVES((frame_figure(a<const insitu::Frame&>(), a<const std::string&>(), {a<Index>()})), Figure);
    GIVES((time_figure(a<std::span<const double>>(), a<std::span<const double>>(), a<std::optional<double>>())), Figure);
    GIVES((survey_figure(a<const insitu::Survey&>(), a<const std::string&>())), Figure);
}
}

namespace semigrid {
void uses_io_pictures_figure_hpp() {
    static_assert(std::same_as<Colour, std::uint32_t>);
    {
        using Self = Figure;
        using Box [[maybe_unused]] = Self::Box;
        using Line [[maybe_unused]] = Self::Line;
        using Anchor [[maybe_unused]] = Self::Anchor;
        using Text [[maybe_unused]] = Self::Text;
        using Image [[maybe_unused]] = Self::Image;
        using Shape [[maybe_unused]] = Self::Shape;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::title)>(), a<decltype(Self::shapes)>());
        BRACES(FIELD(width), FIELD(height), FIELD(title), FIELD(shapes));
        {
            using Self = Box;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x)>(), a<decltype(Self::y)>(), a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::colour)>());
            BRACES(FIELD(x), FIELD(y), FIELD(width), FIELD(height), FIELD(colour));
            TYPE_OF(Self::x, double);
            TYPE_OF(Self::y, double);
            TYPE_OF(Self::width, double);
            TYPE_OF(Self::height, double);
            TYPE_OF(Self::colour, Colour);
        }
        {
            using Self = Line;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x0)>(), a<decltype(Self::y0)>(), a<decltype(Self::x1)>(), a<decltype(Self::y1)>(), a<decltype(Self::colour)>(), a<decltype(Self::width)>());
            BRACES(FIELD(x0), FIELD(y0), FIELD(x1), FIELD(y1), FIELD(colour), FIELD(width));
            TYPE_OF(Self::x0, double);
            TYPE_OF(Self::y0, double);
            TYPE_OF(Self::x1, double);
            TYPE_OF(Self::y1, double);
            TYPE_OF(Self::colour, Colour);
            TYPE_OF(Self::width, double);
        }
        static_assert(static_cast<int>(Self::Anchor::start) == 0);
        static_assert(static_cast<int>(Self::Anchor::middle) == 1);
        static_assert(static_cast<int>(Self::Anchor::end) == 2);
        {
            using Self = Text;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x)>(), a<decltype(Self::y)>(), a<decltype(Self::text)>(), a<decltype(Self::size)>(), a<decltype(Self::anchor)>(), a<decltype(Self::upward)>(), a<decltype(Self::colour)>());
            BRACES(FIELD(x), FIELD(y), FIELD(text), FIELD(size), FIELD(anchor), FIELD(upward), FIELD(colour));
            TYPE_OF(Self::x, double);
            TYPE_OF(Self::y, double);
            TYPE_OF(Self::text, std::string);
            TYPE_OF(Self::size, double);
            TYPE_OF(Self::anchor, Figure::Anchor);
            TYPE_OF(Self::upward, bool);
            TYPE_OF(Self::colour, Colour);
        }
        {
            using Self = Image;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x)>(), a<decltype(Self::y)>(), a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::pixels)>());
            BRACES(FIELD(x), FIELD(y), FIELD(width), FIELD(height), FIELD(pixels));
            TYPE_OF(Self::x, int);
            TYPE_OF(Self::y, int);
            TYPE_OF(Self::width, int);
            TYPE_OF(Self::height, int);
            TYPE_OF(Self::pixels, std::vector<Colour>);
        }
        static_assert(std::same_as<Self::Shape, std::variant<Box, Line, Text, Image>>);
        TYPE_OF(Self::width, int);
        TYPE_OF(Self::height, int);
        TYPE_OF(Self::title, std::string);
        TYPE_OF(Self::shapes, std::vector<Shape>);
    }
    GIVES((is_picture_name(a<const std::string&>())), bool);
    GIVES((write_figure(a<const Figure&>(), a<OutputFile&>())), void);
}
}

namespace semigrid {
void uses_io_pictures_plot_hpp() {
    {
        using Self = Plot;
        HAS(copy_constructible);
        HAS(move_constructible);
        (void)Self(a<Figure&>(), a<const Raster&>(), {a<int>()}, {a<int>()});
        GIVES((a<const Self&>().raster()), const Raster&);
        GIVES((a<Self&>().figure()), Figure&);
        GIVES((a<const Self&>().x({a<double>()})), double);
        GIVES((a<const Self&>().y({a<double>()})), double);
        GIVES((a<Self&>().line({a<double>()}, {a<double>()}, {a<double>()}, {a<double>()}, {a<Colour>()}, {a<double>()})), void);
        GIVES((a<Self&>().line({a<double>()}, {a<double>()}, {a<double>()}, {a<double>()})), void);
        GIVES((a<Self&>().box({a<double>()}, {a<double>()}, {a<double>()}, {a<double>()}, {a<Colour>()}, {a<double>()})), void);
        GIVES((a<Self&>().box({a<double>()}, {a<double>()}, {a<double>()}, {a<double>()})), void);
        GIVES((a<Self&>().text({a<double>()}, {a<double>()}, a<std::string>(), {a<Colour>()})), void);
        GIVES((a<Self&>().text({a<double>()}, {a<double>()}, a<std::string>())), void);
        GIVES((a<Self&>().row_line({a<Index>()}, {a<Colour>()})), void);
        GIVES((a<Self&>().column_line({a<Index>()}, {a<Colour>()})), void);
        GIVES((Self::pixels_before(a<const Raster::Axis&>(), {a<Index>()}, {a<double>()})), double);
    }
}
}

namespace semigrid {
void uses_io_pictures_spy_figure_hpp() {
    {
        using Self = Panel;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::raster)>(), a<decltype(Self::title)>(), a<decltype(Self::subtitle)>(), a<decltype(Self::grid)>(), a<decltype(Self::row_lines)>(), a<decltype(Self::column_lines)>(), a<decltype(Self::overlay)>());
        BRACES(FIELD(raster), FIELD(title), FIELD(subtitle), FIELD(grid), FIELD(row_lines), FIELD(column_lines), FIELD(overlay));
        TYPE_OF(Self::raster, Raster);
        TYPE_OF(Self::title, std::string);
        TYPE_OF(Self::subtitle, std::string);
        TYPE_OF(Self::grid, Index);
        TYPE_OF(Self::row_lines, std::vector<Index>);
        TYPE_OF(Self::column_lines, std::vector<Index>);
        TYPE_OF(Self::overlay, std::function<void (Plot&)>);
    }
    static_assert(static_cast<int>(Scale::automatic) == 0);
    static_assert(static_cast<int>(Scale::linear) == 1);
    static_assert(static_cast<int>(Scale::logarithmic) == 2);
    GIVES((spy_figure(a<std::span<const Panel>>(), a<Scale>())), Figure);
    GIVES((spy_figure(a<std::span<const Panel>>())), Figure);
}
}

namespace semigrid {
void uses_io_visualization_file_hpp() {
    GIVES((write_visualization_file(a<const VisualizationMatrix&>(), a<OutputFile&>())), void);
    GIVES((write_visualization_file(a<const VisualizationMatrix&>(), a<const std::string&>())), void);
    {
        using Self = VisualizationSource;
        static_assert(std::derived_from<Self, EntrySource>);
        GIVES((a<const Self&>().header()), const VisualizationHeader&);
        GIVES((a<Self&>().skip_outside({a<Index>()}, {a<Index>()}, {a<Index>()}, {a<Index>()})), void);
        struct Least : Self {
            const Communicator& communicator() const override;
            std::string name() const override;
            Shape shape() const override;
            void stream(const EntrySink&) override;
            const VisualizationHeader& header() const override;
            void skip_outside(Index, Index, Index, Index) override;
        };
        static_assert(!std::is_abstract_v<Least>);
        struct Most : Self {
            const Communicator& communicator() const override;
            std::string name() const override;
            std::string format() const override;
            Shape shape() const override;
            void stream(const EntrySink&) override;
            const VisualizationHeader& header() const override;
            void skip_outside(Index, Index, Index, Index) override;
        };
    }
    GIVES((open_visualization_file(a<const Communicator&>(), a<const std::string&>(), a<Feedback>())), std::unique_ptr<VisualizationSource>);
    GIVES((open_visualization_file(a<const Communicator&>(), a<const std::string&>())), std::unique_ptr<VisualizationSource>);
}
}

namespace semigrid {
void uses_primitives_block_map_hpp() {
    {
        using Self = BlockMap;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self();
        (void)Self({a<Index>()}, {a<Index>()});
        GIVES((a<const Self&>().size()), Index);
        GIVES((a<const Self&>().blocks()), Index);
        GIVES((a<const Self&>().block_of({a<Index>()})), Index);
        GIVES((a<const Self&>().begin({a<Index>()})), Index);
        GIVES((a<const Self&>().length({a<Index>()})), Index);
    }
}
}

namespace semigrid {
void uses_primitives_buffer_hpp() {
    {
        using T = double;
        using Self = Buffer<T>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self();
        (void)Self({a<std::size_t>()});
        (void)Self({a<std::size_t>()}, a<const T&>());
        (void)Self(a<std::span<const T>>());
        (void)Self(a<const Buffer<T>&>());
        (void)Self(a<Buffer<T>&&>());
        GIVES((a<Self&>().operator=(a<Buffer<T>>())), Buffer<T>&);
        GIVES((a<const Self&>().size()), std::size_t);
        GIVES((a<const Self&>().empty()), bool);
        GIVES((a<Self&>().data()), T*);
        GIVES((a<const Self&>().data()), const T*);
        GIVES((a<Self&>().begin()), T*);
        GIVES((a<const Self&>().begin()), const T*);
        GIVES((a<Self&>().end()), T*);
        GIVES((a<const Self&>().end()), const T*);
        GIVES((a<Self&>().operator[]({a<std::size_t>()})), T&);
        GIVES((a<const Self&>().operator[]({a<std::size_t>()})), const T&);
        GIVES((a<Self&>().reserve({a<std::size_t>()})), void);
        GIVES((a<Self&>().resize({a<std::size_t>()})), void);
        GIVES((a<Self&>().clear()), void);
        GIVES((a<Self&>().push_back(a<T>())), void);
        GIVES((a<Self&>().append(a<std::span<const T>>())), void);
        GIVES((a<Self&>().swap(a<Buffer<T>&>())), void);
    }
}
}

namespace semigrid {
void uses_primitives_communicator_hpp() {
    {
        using Self = Communicator;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<MPI_Comm>());
        GIVES((a<const Self&>().mpi()), MPI_Comm);
        GIVES((a<const Self&>().rank()), int);
        GIVES((a<const Self&>().size()), int);
        GIVES((a<const Self&>().split({a<int>()})), Communicator);
        GIVES((a<const Self&>().node()), Communicator);
        GIVES((a<const Self&>().barrier()), void);
        GIVES((a<const Self&>().sum_before({a<Index>()})), Index);
        GIVES((a<const Self&>().broadcast(a<std::string>(), {a<int>()})), std::string);
        GIVES((a<const Self&>().broadcast(a<std::string>())), std::string);
        GIVES((a<const Self&>().first_message(a<const std::optional<std::string>&>())), std::optional<std::string>);
    }
    GIVES((agree(a<const Communicator&>(), a<const std::function<void ()>&>())), void);
}
}

namespace semigrid {
void uses_primitives_counters_hpp() {
    static_assert(static_cast<int>(Primitive::ind) == 0);
    static_assert(static_cast<int>(Primitive::select) == 1);
    static_assert(static_cast<int>(Primitive::set) == 2);
    static_assert(static_cast<int>(Primitive::spmspv) == 3);
    static_assert(static_cast<int>(Primitive::reduce) == 4);
    static_assert(static_cast<int>(Primitive::sortperm) == 5);
    static_assert(static_cast<int>(Primitive::other) == 6);
    (void)primitive_names;
    {
        using Self = Counter;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::calls)>(), a<decltype(Self::work)>(), a<decltype(Self::compute_seconds)>(), a<decltype(Self::communication_seconds)>(), a<decltype(Self::bytes)>(), a<decltype(Self::messages)>(), a<decltype(Self::collectives)>());
        BRACES(FIELD(calls), FIELD(work), FIELD(compute_seconds), FIELD(communication_seconds), FIELD(bytes), FIELD(messages), FIELD(collectives));
        TYPE_OF(Self::calls, std::int64_t);
        TYPE_OF(Self::work, std::int64_t);
        TYPE_OF(Self::compute_seconds, double);
        TYPE_OF(Self::communication_seconds, double);
        TYPE_OF(Self::bytes, std::int64_t);
        TYPE_OF(Self::messages, std::int64_t);
        TYPE_OF(Self::collectives, std::int64_t);
    }
    static_assert(std::same_as<Counters, std::array<Counter, primitive_names.size()>>);
    GIVES((counters()), Counters);
    GIVES((reset_counters()), void);
}
}

namespace semigrid {
void uses_primitives_csr_source_hpp() {
    {
        using I = int;
        using Self = CsrRows<I>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::offsets)>(), a<decltype(Self::indices)>(), a<decltype(Self::values)>(), a<decltype(Self::base)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(offsets), FIELD(indices), FIELD(values), FIELD(base));
        TYPE_OF(Self::rows, Index);
        TYPE_OF(Self::columns, Index);
        TYPE_OF(Self::offsets, const I*);
        TYPE_OF(Self::indices, const I*);
        TYPE_OF(Self::values, const double*);
        TYPE_OF(Self::base, Index);
    }
    {
        using I = int;
        using Self = CsrSource<I>;
        static_assert(std::derived_from<Self, EntrySource>);
        (void)Self(a<const Communicator&>(), a<const CsrRows<I>&>());
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<const Self&>().name()), std::string);
        GIVES((a<const Self&>().shape()), Shape);
        GIVES((a<Self&>().stream(a<const EntrySink&>())), void);
    }
}
}

namespace semigrid {
void uses_primitives_dense_vector_hpp() {
    {
        using T = double;
        using Self = DenseVector<T>;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Layout&>());
        (void)Self(a<const Layout&>(), a<const T&>());
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<Self&>().operator[]({a<Slot>()})), T&);
        GIVES((a<const Self&>().operator[]({a<Slot>()})), const T&);
        GIVES((a<Self&>().local()), std::span<T>);
        GIVES((a<const Self&>().local()), std::span<const T>);
    }
    {
        using Compute = double (*)(Slot);
        using Self = View<Compute>;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Layout&>(), a<Compute>());
        GIVES((a<const Self&>().layout()), const Layout&);
        (void)a<const Self&>().operator[]({a<Slot>()});
    }
    {
        using Self = Indices;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Layout&>());
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<const Self&>().operator[]({a<Slot>()})), Index);
    }
}
}

namespace semigrid {
void uses_primitives_entry_stream_hpp() {
    static_assert(static_cast<int>(Field::pattern) == 0);
    static_assert(static_cast<int>(Field::integer) == 1);
    static_assert(static_cast<int>(Field::real) == 2);
    static_assert(static_cast<int>(Field::complex) == 3);
    static_assert(static_cast<int>(Symmetry::general) == 0);
    static_assert(static_cast<int>(Symmetry::symmetric) == 1);
    static_assert(static_cast<int>(Symmetry::skew) == 2);
    static_assert(static_cast<int>(Symmetry::hermitian) == 3);
    {
        using Self = Shape;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::field)>(), a<decltype(Self::symmetry)>(), a<decltype(Self::stored)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(field), FIELD(symmetry), FIELD(stored));
        TYPE_OF(Self::rows, Index);
        TYPE_OF(Self::columns, Index);
        TYPE_OF(Self::field, Field);
        TYPE_OF(Self::symmetry, Symmetry);
        TYPE_OF(Self::stored, Index);
    }
    {
        using Self = Entry;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::row)>(), a<decltype(Self::column)>(), a<decltype(Self::real)>(), a<decltype(Self::imag)>(), a<decltype(Self::integer)>());
        BRACES(FIELD(row), FIELD(column), FIELD(real), FIELD(imag), FIELD(integer));
        TYPE_OF(Self::row, Index);
        TYPE_OF(Self::column, Index);
        TYPE_OF(Self::real, double);
        TYPE_OF(Self::imag, double);
        TYPE_OF(Self::integer, std::int64_t);
    }
    GIVES((mirror(a<const Entry&>(), a<Symmetry>())), Entry);
    {
        using Self = EntrySink;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::add)>(), a<decltype(Self::flush)>(), a<decltype(Self::needs_values)>());
        BRACES(FIELD(add), FIELD(flush), FIELD(needs_values));
        TYPE_OF(Self::add, std::function<void (std::span<const Entry>, int)>);
        TYPE_OF(Self::flush, std::function<void ()>);
        TYPE_OF(Self::needs_values, bool);
    }
    {
        using Self = EntrySource;
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<const Self&>().name()), std::string);
        GIVES((a<const Self&>().format()), std::string);
        GIVES((a<const Self&>().shape()), Shape);
        GIVES((a<Self&>().stream(a<const EntrySink&>())), void);
        struct Least : Self {
            const Communicator& communicator() const override;
            std::string name() const override;
            Shape shape() const override;
            void stream(const EntrySink&) override;
        };
        static_assert(!std::is_abstract_v<Least>);
        struct Most : Self {
            const Communicator& communicator() const override;
            std::string name() const override;
            std::string format() const override;
            Shape shape() const override;
            void stream(const EntrySink&) override;
        };
    }
    GIVES((stream_mirrored(a<EntrySource&>(), a<const EntrySink&>())), void);
    GIVES((require_square(a<const EntrySource&>())), void);
}
}

namespace semigrid {
void uses_primitives_exchange_hpp() {
    {
        using T = double;
        using Self = Parcels<T>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::items)>(), a<decltype(Self::offsets)>());
        BRACES(FIELD(items), FIELD(offsets));
        TYPE_OF(Self::items, Buffer<T>);
        TYPE_OF(Self::offsets, std::vector<std::size_t>);
        GIVES((a<const Self&>().count()), std::size_t);
        GIVES((a<const Self&>().operator[]({a<std::size_t>()})), std::span<const T>);
    }
}
}

namespace semigrid::insitu {
void uses_primitives_field_hpp() {
    static_assert(std::same_as<Point, std::array<Index, 3>>);
    static_assert(std::same_as<Vector, std::array<double, 3>>);
    {
        using Self = Box;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::begin)>(), a<decltype(Self::end)>());
        BRACES(FIELD(begin), FIELD(end));
        TYPE_OF(Self::begin, insitu::Point);
        TYPE_OF(Self::end, insitu::Point);
        GIVES((a<const Self&>().size({a<int>()})), Index);
        GIVES((a<const Self&>().points()), Index);
        GIVES((a<const Self&>().empty()), bool);
        GIVES((a<const Self&>().operator==(a<const insitu::Box&>())), bool);
        GIVES((a<const Self&>().overlap(a<const insitu::Box&>())), insitu::Box);
        GIVES((a<const Self&>().grown({a<Index>()}, {a<Index>()})), insitu::Box);
        GIVES((a<const Self&>().number_of(a<const insitu::Point&>())), Index);
        GIVES((a<const Self&>().point({a<Index>()})), insitu::Point);
    }
    {
        using Self = Range;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::low)>(), a<decltype(Self::high)>());
        BRACES(FIELD(low), FIELD(high));
        TYPE_OF(Self::low, double);
        TYPE_OF(Self::high, double);
        GIVES((a<const Self&>().empty()), bool);
        GIVES((a<const Self&>().width()), double);
        GIVES((a<const Self&>().with(a<const insitu::Range&>())), insitu::Range);
    }
    {
        using T = double;
        using Self = FieldView<T>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::first)>(), a<decltype(Self::box)>(), a<decltype(Self::y_stride)>(), a<decltype(Self::z_stride)>(), a<decltype(Self::fill)>());
        BRACES(FIELD(first), FIELD(box), FIELD(y_stride), FIELD(z_stride), FIELD(fill));
        TYPE_OF(Self::first, const T*);
        TYPE_OF(Self::box, insitu::Box);
        TYPE_OF(Self::y_stride, Index);
        TYPE_OF(Self::z_stride, Index);
        TYPE_OF(Self::fill, T);
        GIVES((a<const Self&>().at(a<const insitu::Point&>())), const T*);
        GIVES((a<const Self&>().part(a<const insitu::Box&>())), FieldView<T>);
        GIVES((a<const Self&>().is_valid(a<T>())), bool);
    }
    {
        using Self = BlockGrid;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const insitu::Point&>(), a<const insitu::Point&>());
        GIVES((a<const Self&>().domain()), const insitu::Box&);
        GIVES((a<const Self&>().block_size()), const insitu::Point&);
        GIVES((a<const Self&>().blocks()), const insitu::Box&);
        GIVES((a<const Self&>().count()), Index);
        GIVES((a<const Self&>().points_of(a<const insitu::Box&>())), insitu::Box);
        GIVES((a<const Self&>().points_of({a<Index>()})), insitu::Box);
        GIVES((a<const Self&>().blocks_starting_in(a<const insitu::Box&>())), insitu::Box);
        GIVES((a<const Self&>().share({a<int>()}, {a<int>()})), insitu::Box);
    }
}
}

namespace semigrid {
void uses_primitives_graph_hpp() {
    {
        using Self = Edge;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::from)>(), a<decltype(Self::to)>());
        BRACES(FIELD(from), FIELD(to));
        TYPE_OF(Self::from, Index);
        TYPE_OF(Self::to, Index);
    }
    {
        using Self = Graph;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Matrix<bool>>);
        (void)Self(a<const Grid&>(), a<EntrySource&>());
        (void)Self(a<const Grid&>(), {a<Index>()}, a<std::span<const Edge>>());
        GIVES((a<const Self&>().vertices()), const Layout&);
    }
    {
        using Self = Degrees;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Graph&>());
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<const Self&>().operator[]({a<Slot>()})), std::uint32_t);
    }
}
}

namespace semigrid {
void uses_primitives_grid_hpp() {
    {
        using Self = Grid;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Communicator&>());
        (void)Self(a<const std::shared_ptr<combblas::CommGrid>&>());
        GIVES((Self::of_this_rank()), Grid);
        GIVES((a<const Self&>().world()), const Communicator&);
        GIVES((a<const Self&>().team()), const Communicator&);
        GIVES((a<const Self&>().has_onlookers()), bool);
        GIVES((a<const Self&>().combblas()), const std::shared_ptr<combblas::CommGrid>&);
        GIVES((a<const Self&>().side()), int);
        GIVES((a<const Self&>().size()), int);
        GIVES((a<const Self&>().rank()), int);
        GIVES((a<const Self&>().is_member()), bool);
        GIVES((a<const Self&>().row()), int);
        GIVES((a<const Self&>().column()), int);
        GIVES((a<const Self&>().operator==(a<const Grid&>())), bool);
    }
}
}

namespace semigrid {
void uses_primitives_indexing_hpp() {
    GIVES((invert(a<const DenseVector<Index>&>(), a<const Layout&>())), DenseVector<Index>);
}
}

namespace semigrid {
void uses_primitives_labels_hpp() {
    {
        using T = double;
        using Self = Labels<T>;
        using Checkpoint [[maybe_unused]] = Self::Checkpoint;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Layout&>());
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<const Self&>().contains({a<Slot>()})), bool);
        GIVES((a<const Self&>().checkpoint()), Self::Checkpoint);
        GIVES((a<const Self&>().since(a<Self::Checkpoint>())), SparseVector<T>);
        GIVES((a<const Self&>().since()), SparseVector<T>);
        GIVES((a<const Self&>().dense(a<const T&>())), DenseVector<T>);
        GIVES((a<Self&>().rollback(a<Self::Checkpoint>())), void);
        GIVES((a<Self&>().rollback()), void);
    }
    {
        using T = double;
        using Self = Unset<T>;
        HAS(copy_constructible);
        HAS(move_constructible);
        BRACES(a<decltype(Self::labels)>());
        BRACES(FIELD(labels));
        TYPE_OF(Self::labels, const Labels<T>&);
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<const Self&>().operator[]({a<Slot>()})), bool);
    }
}
}

namespace semigrid {
void uses_primitives_layout_hpp() {
    static_assert(static_cast<int>(Distribution::blocks) == 0);
    static_assert(static_cast<int>(Distribution::dealt) == 1);
    {
        using Self = Location;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rank)>(), a<decltype(Self::slot)>());
        BRACES(FIELD(rank), FIELD(slot));
        TYPE_OF(Self::rank, int);
        TYPE_OF(Self::slot, Slot);
    }
    {
        using Self = Layout;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Grid&>(), {a<Index>()}, a<Distribution>());
        (void)Self(a<const Grid&>(), {a<Index>()});
        GIVES((a<const Self&>().grid()), const Grid&);
        GIVES((a<const Self&>().size()), Index);
        GIVES((a<const Self&>().distribution()), Distribution);
        GIVES((a<const Self&>().is_undivided()), bool);
        GIVES((a<const Self&>().local_size()), std::size_t);
        GIVES((a<const Self&>().index({a<Slot>()})), Index);
        GIVES((a<const Self&>().index(a<Location>())), Index);
        GIVES((a<const Self&>().locate({a<Index>()})), Location);
        GIVES((a<const Self&>().offset_in_block({a<int>()})), Slot);
        GIVES((a<const Self&>().block_size({a<int>()})), Slot);
        GIVES((a<const Self&>().piece_in_block({a<int>()}, {a<Slot>()})), int);
        GIVES((a<const Self&>().index_in_block({a<int>()}, {a<Slot>()})), Index);
        GIVES((a<const Self&>().locate_in_block({a<Index>()})), std::pair<int, Slot>);
        GIVES((a<const Self&>().operator==(a<const Layout&>())), bool);
    }
}
}

namespace semigrid {
void uses_primitives_least_unset_hpp() {
    {
        using Y = DenseVector<Index>;
        using T = double;
        using Self = LeastUnset<Y, T>;
        HAS(copy_constructible);
        HAS(move_constructible);
        (void)Self(a<const Y&>(), a<const Labels<T>&>());
        GIVES((a<Self&>().next()), std::optional<Index>);
    }
}
}

namespace semigrid {
void uses_primitives_machine_hpp() {
    GIVES((fair_thread_count(a<const Communicator&>())), int);
    GIVES((require_memory(a<const Communicator&>(), {a<double>()}, a<const std::string&>())), void);
}
}

namespace semigrid {
void uses_primitives_matrix_hpp() {
    {
        using T = double;
        using Self = Triple<T>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::row)>(), a<decltype(Self::column)>(), a<decltype(Self::value)>());
        BRACES(FIELD(row), FIELD(column), FIELD(value));
        TYPE_OF(Self::row, Index);
        TYPE_OF(Self::column, Index);
        TYPE_OF(Self::value, T);
    }
    {
        using T = double;
        using Self = Matrix<T>;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        GIVES((a<const Self&>().grid()), const Grid&);
        GIVES((a<const Self&>().rows()), const Layout&);
        GIVES((a<const Self&>().columns()), const Layout&);
        GIVES((a<const Self&>().entries()), Index);
        GIVES((a<const Self&>().local_entries()), Index);
        GIVES((a<Self&>().local_values()), std::span<T>);
        GIVES((a<const Self&>().combblas()), const CombBlasMatrix<T>&);
    }
}
}

namespace semigrid {
void uses_primitives_matrix_builder_hpp() {
    {
        using T = double;
        using M = Plus;
        using Self = MatrixBuilder<T, M>;
        (void)Self(a<const Layout&>(), a<const Layout&>());
        GIVES((a<Self&>().add(a<std::span<const Triple<T>>>(), {a<int>()})), void);
        GIVES((a<Self&>().add(a<std::span<const Triple<T>>>())), void);
        GIVES((a<Self&>().add({a<Index>()}, {a<Index>()}, a<const T&>())), void);
        GIVES((a<Self&>().flush()), void);
        GIVES((a<Self&>().finish()), Matrix<T>);
    }
}
}

namespace semigrid {
void uses_primitives_network_hpp() {
    {
        using Self = Topology;
        using Dimension [[maybe_unused]] = Self::Dimension;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::name)>(), a<decltype(Self::nodes)>(), a<decltype(Self::link_begin)>(), a<decltype(Self::link_end)>(), a<decltype(Self::dimensions)>(), a<decltype(Self::labels)>(), a<decltype(Self::coordinates)>());
        BRACES(FIELD(name), FIELD(nodes), FIELD(link_begin), FIELD(link_end), FIELD(dimensions), FIELD(labels), FIELD(coordinates));
        {
            using Self = Dimension;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::size)>(), a<decltype(Self::wraps)>());
            BRACES(FIELD(size), FIELD(wraps));
            TYPE_OF(Self::size, int);
            TYPE_OF(Self::wraps, bool);
        }
        TYPE_OF(Self::name, std::string);
        TYPE_OF(Self::nodes, int);
        TYPE_OF(Self::link_begin, std::vector<int>);
        TYPE_OF(Self::link_end, std::vector<int>);
        TYPE_OF(Self::dimensions, std::vector<Dimension>);
        TYPE_OF(Self::labels, std::vector<std::string>);
        TYPE_OF(Self::coordinates, std::vector<std::vector<int>>);
        GIVES((a<const Self&>().vertices()), int);
        GIVES((a<const Self&>().links()), int);
        GIVES((a<const Self&>().is_lattice()), bool);
        GIVES((a<const Self&>().forwards({a<int>()})), bool);
        GIVES((a<const Self&>().neighbours({a<int>()})), std::span<const int>);
        GIVES((a<const Self&>().link({a<int>()}, {a<int>()})), int);
        GIVES((a<const Self&>().coordinates_of({a<int>()})), std::vector<int>);
        GIVES((a<const Self&>().label({a<int>()})), std::string);
        GIVES((a<Self&>().connect({a<int>()}, a<std::vector<std::pair<int, int>>>())), void);
        GIVES((a<const Self&>().hops_from({a<int>()})), std::vector<int>);
    }
    {
        using Self = Flow;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::source)>(), a<decltype(Self::destination)>(), a<decltype(Self::bytes)>(), a<decltype(Self::recorded_hops)>());
        BRACES(FIELD(source), FIELD(destination), FIELD(bytes), FIELD(recorded_hops));
        TYPE_OF(Self::source, int);
        TYPE_OF(Self::destination, int);
        TYPE_OF(Self::bytes, Index);
        TYPE_OF(Self::recorded_hops, int);
    }
    {
        using Self = Traffic;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::flows)>(), a<decltype(Self::ranks)>());
        BRACES(FIELD(flows), FIELD(ranks));
        TYPE_OF(Self::flows, std::vector<Flow>);
        TYPE_OF(Self::ranks, int);
        GIVES((a<const Self&>().find({a<int>()}, {a<int>()})), Index);
    }
    static_assert(std::same_as<Mapping, std::vector<int>>);
    static_assert(std::same_as<Routes, std::vector<std::vector<int>>>);
}
}

namespace semigrid {
void uses_primitives_permuted_source_hpp() {
    {
        using Self = PermutedSource;
        static_assert(std::derived_from<Self, EntrySource>);
        (void)Self(a<EntrySource&>(), a<const DenseVector<Index>&>());
        (void)Self(a<EntrySource&>(), a<const DenseVector<Index>*>(), a<const DenseVector<Index>*>());
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<const Self&>().name()), std::string);
        GIVES((a<const Self&>().shape()), Shape);
        GIVES((a<Self&>().stream(a<const EntrySink&>())), void);
    }
}
}

namespace semigrid {
void uses_primitives_reduce_hpp() {
    GIVES((running_total(a<SparseVector<Index>>())), SparseVector<Index>);
}
}

namespace semigrid {
void uses_primitives_reduce_by_key_hpp() {
    {
        using M = Plus;
        using T = double;
        using Self = ReduceByKey<M, T>;
        (void)Self(a<const Communicator&>(), {a<Index>()});
        GIVES((a<const Self&>().communicator()), const Communicator&);
        GIVES((a<Self&>().add(a<std::span<const Indexed<T>>>())), void);
    }
}
}

namespace semigrid::insitu {
void uses_primitives_renderer_hpp() {
    {
        using Self = Block;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::id)>(), a<decltype(Self::box)>(), a<decltype(Self::reduced_around)>(), a<decltype(Self::axes)>(), a<decltype(Self::values)>());
        BRACES(FIELD(id), FIELD(box), FIELD(reduced_around), FIELD(axes), FIELD(values));
        TYPE_OF(Self::id, Index);
        TYPE_OF(Self::box, insitu::Box);
        TYPE_OF(Self::reduced_around, std::bitset<27>);
        TYPE_OF(Self::axes, std::array<std::vector<Index>, 3>);
        TYPE_OF(Self::values, std::vector<double>);
        GIVES((a<const Self&>().is_reduced()), bool);
        GIVES((a<const Self&>().at({a<std::size_t>()}, {a<std::size_t>()}, {a<std::size_t>()})), double);
    }
    {
        using Self = Scene;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::comm)>(), a<decltype(Self::domain)>(), a<decltype(Self::step)>(), a<decltype(Self::range)>(), a<decltype(Self::single_precision)>());
        BRACES(FIELD(comm), FIELD(domain), FIELD(step), FIELD(range), FIELD(single_precision));
        TYPE_OF(Self::comm, Communicator);
        TYPE_OF(Self::domain, insitu::Box);
        TYPE_OF(Self::step, Index);
        TYPE_OF(Self::range, insitu::Range);
        TYPE_OF(Self::single_precision, bool);
    }
    {
        using Self = Renderer;
        GIVES((a<Self&>().begin(a<const insitu::Scene&>())), void);
        GIVES((a<const Self&>().shows(a<const insitu::Box&>(), a<const insitu::Range&>())), bool);
        GIVES((a<const Self&>().cost(a<const insitu::Block&>())), double);
        GIVES((a<Self&>().draw(a<const insitu::Block&>(), {a<int>()})), void);
        GIVES((a<Self&>().end(a<const insitu::Scene&>())), void);
        struct Least : Self {
            void draw(const insitu::Block&, int) override;
        };
        static_assert(!std::is_abstract_v<Least>);
        struct Most : Self {
            void begin(const insitu::Scene&) override;
            bool shows(const insitu::Box&, const insitu::Range&) const override;
            double cost(const insitu::Block&) const override;
            void draw(const insitu::Block&, int) override;
            void end(const insitu::Scene&) override;
        };
    }
    {
        using Self = Frame;
        using Line [[maybe_unused]] = Self::Line;
        using Label [[maybe_unused]] = Self::Label;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::pixels)>(), a<decltype(Self::outline)>(), a<decltype(Self::labels)>(), a<decltype(Self::palette)>(), a<decltype(Self::scale)>(), a<decltype(Self::scale_name)>(), a<decltype(Self::caption)>());
        BRACES(FIELD(width), FIELD(height), FIELD(pixels), FIELD(outline), FIELD(labels), FIELD(palette), FIELD(scale), FIELD(scale_name), FIELD(caption));
        {
            using Self = Line;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x0)>(), a<decltype(Self::y0)>(), a<decltype(Self::x1)>(), a<decltype(Self::y1)>());
            BRACES(FIELD(x0), FIELD(y0), FIELD(x1), FIELD(y1));
            TYPE_OF(Self::x0, double);
            TYPE_OF(Self::y0, double);
            TYPE_OF(Self::x1, double);
            TYPE_OF(Self::y1, double);
        }
        {
            using Self = Label;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::x)>(), a<decltype(Self::y)>(), a<decltype(Self::text)>());
            BRACES(FIELD(x), FIELD(y), FIELD(text));
            TYPE_OF(Self::x, double);
            TYPE_OF(Self::y, double);
            TYPE_OF(Self::text, std::string);
        }
        TYPE_OF(Self::width, int);
        TYPE_OF(Self::height, int);
        TYPE_OF(Self::pixels, std::vector<std::uint32_t>);
        TYPE_OF(Self::outline, std::vector<Line>);
        TYPE_OF(Self::labels, std::vector<Label>);
        TYPE_OF(Self::palette, std::vector<std::uint32_t>);
        TYPE_OF(Self::scale, insitu::Range);
        TYPE_OF(Self::scale_name, std::string);
        TYPE_OF(Self::caption, std::string);
    }
    static_assert(std::same_as<FrameSink, std::function<void (const Scene&, const Frame&)>>);
    {
        using Self = Survey;
        using Map [[maybe_unused]] = Self::Map;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::domain)>(), a<decltype(Self::maps)>(), a<decltype(Self::correlations)>());
        BRACES(FIELD(domain), FIELD(maps), FIELD(correlations));
        {
            using Self = Map;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::name)>(), a<decltype(Self::width)>(), a<decltype(Self::height)>(), a<decltype(Self::cell)>(), a<decltype(Self::values)>());
            BRACES(FIELD(name), FIELD(width), FIELD(height), FIELD(cell), FIELD(values));
            TYPE_OF(Self::name, std::string);
            TYPE_OF(Self::width, Index);
            TYPE_OF(Self::height, Index);
            TYPE_OF(Self::cell, insitu::Vector);
            TYPE_OF(Self::values, std::vector<double>);
        }
        TYPE_OF(Self::domain, insitu::Box);
        TYPE_OF(Self::maps, std::vector<Map>);
        TYPE_OF(Self::correlations, std::vector<double>);
    }
}
}

namespace semigrid {
void uses_primitives_shipment_hpp() {
    {
        using Self = Shipment;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::graph)>(), a<decltype(Self::originals)>());
        BRACES(FIELD(graph), FIELD(originals));
        TYPE_OF(Self::graph, Graph);
        TYPE_OF(Self::originals, Buffer<Index>);
    }
    GIVES((ship(a<const Graph&>(), a<const SparseVector<int>&>())), Shipment);
}
}

namespace semigrid {
void uses_primitives_sorted_entries_hpp() {
    static_assert(std::same_as<SortedEntries, std::variant<Buffer<Triple<std::int64_t>>, Buffer<Triple<double>>, Buffer<Triple<std::complex<double>>>>>);
    GIVES((sorted_entries(a<EntrySource&>())), SortedEntries);
}
}

namespace semigrid {
void uses_primitives_sparse_vector_hpp() {
    {
        using T = double;
        using Self = SparseVector<T>;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self(a<const Layout&>());
        (void)Self(a<const Layout&>(), {a<Index>()}, a<const T&>());
        GIVES((a<const Self&>().layout()), const Layout&);
        GIVES((a<const Self&>().size()), Index);
        GIVES((a<const Self&>().empty()), bool);
        GIVES((a<const Self&>().slots()), std::span<const Slot>);
        GIVES((a<const Self&>().values()), std::span<const T>);
    }
}
}

namespace semigrid {
void uses_primitives_summaries_hpp() {
    {
        using Self = Tiling;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        (void)Self::side;
        (void)Self::area;
        (void)Self::tiles_in_a_strip;
        (void)Self({a<Index>()}, {a<Index>()});
        GIVES((a<const Self&>().tiles()), Index);
        GIVES((a<const Self&>().keys()), Index);
        GIVES((a<const Self&>().key({a<Index>()}, {a<Index>()})), Index);
        GIVES((a<const Self&>().row({a<Index>()})), Index);
        GIVES((a<const Self&>().column({a<Index>()})), Index);
        GIVES((a<const Self&>().strip({a<Index>()})), Index);
    }
    {
        using Self = VisualizationHeader;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::function)>(), a<decltype(Self::entries)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(function), FIELD(entries));
        TYPE_OF(Self::rows, BlockMap);
        TYPE_OF(Self::columns, BlockMap);
        TYPE_OF(Self::function, std::string);
        TYPE_OF(Self::entries, Index);
    }
    {
        using Self = VisualizationMatrix;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::comm)>(), a<decltype(Self::header)>(), a<decltype(Self::nonzeros)>());
        BRACES(FIELD(comm), FIELD(header), FIELD(nonzeros));
        TYPE_OF(Self::comm, Communicator);
        TYPE_OF(Self::header, VisualizationHeader);
        TYPE_OF(Self::nonzeros, Buffer<Indexed<float>>);
        GIVES((a<const Self&>().tiling()), Tiling);
    }
    {
        using Self = Raster;
        using Axis [[maybe_unused]] = Self::Axis;
        using Cell [[maybe_unused]] = Self::Cell;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::rows)>(), a<decltype(Self::columns)>(), a<decltype(Self::cells)>(), a<decltype(Self::categories)>(), a<decltype(Self::function)>(), a<decltype(Self::mark_pixels)>(), a<decltype(Self::entries)>());
        BRACES(FIELD(rows), FIELD(columns), FIELD(cells), FIELD(categories), FIELD(function), FIELD(mark_pixels), FIELD(entries));
        {
            using Self = Axis;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::edges)>(), a<decltype(Self::cell_pixels)>());
            BRACES(FIELD(edges), FIELD(cell_pixels));
            TYPE_OF(Self::edges, std::vector<Index>);
            TYPE_OF(Self::cell_pixels, int);
            GIVES((a<const Self&>().cells()), int);
            GIVES((a<const Self&>().pixels()), int);
        }
        {
            using Self = Cell;
            HAS(default_constructible);
            HAS(copy_constructible);
            HAS(move_constructible);
            HAS(copy_assignable);
            HAS(move_assignable);
            BRACES(a<decltype(Self::row)>(), a<decltype(Self::column)>(), a<decltype(Self::category)>(), a<decltype(Self::value)>());
            BRACES(FIELD(row), FIELD(column), FIELD(category), FIELD(value));
            TYPE_OF(Self::row, int);
            TYPE_OF(Self::column, int);
            TYPE_OF(Self::category, int);
            TYPE_OF(Self::value, double);
        }
        TYPE_OF(Self::rows, Raster::Axis);
        TYPE_OF(Self::columns, Raster::Axis);
        TYPE_OF(Self::cells, std::vector<Cell>);
        TYPE_OF(Self::categories, std::vector<std::string>);
        TYPE_OF(Self::function, std::string);
        TYPE_OF(Self::mark_pixels, int);
        TYPE_OF(Self::entries, Index);
    }
}
}

namespace semigrid {
void uses_primitives_types_hpp() {
    static_assert(std::same_as<Index, std::int64_t>);
    static_assert(std::same_as<Slot, std::int32_t>);
    {
        using Self = Error;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, std::runtime_error>);
    }
    {
        using Self = LocalError;
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, std::runtime_error>);
    }
    {
        using T = double;
        using Self = Indexed<T>;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        BRACES(a<decltype(Self::value)>(), a<decltype(Self::index)>());
        BRACES(FIELD(value), FIELD(index));
        TYPE_OF(Self::value, T);
        TYPE_OF(Self::index, Index);
    }
}
}

namespace semigrid {
void uses_semirings_exact_sum_hpp() {
    {
        using Self = ExactSum;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        GIVES((a<Self&>().add_magnitude({a<double>()})), void);
        GIVES((a<const Self&>().value()), double);
    }
}
}

namespace semigrid {
void uses_semirings_monoids_hpp() {
    {
        using Self = Plus;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
    }
    {
        using Self = Min;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
    }
    {
        using Self = Max;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
    }
    {
        using Self = Or;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        GIVES((Self::identity()), bool);
        GIVES((Self::add(a<bool>(), a<bool>())), bool);
    }
    {
        using Self = And;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        GIVES((Self::identity()), bool);
        GIVES((Self::add(a<bool>(), a<bool>())), bool);
    }
}
}

namespace semigrid {
void uses_semirings_semirings_hpp() {
    {
        using Self = Select2ndMin;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Min>);
        (void)Self::keeps_least_operand;
    }
    {
        using Self = PlusTimes;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Plus>);
    }
    {
        using Self = MinPlus;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Min>);
    }
    {
        using Self = MinMax;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Min>);
    }
    {
        using Self = OrAnd;
        HAS(default_constructible);
        HAS(copy_constructible);
        HAS(move_constructible);
        HAS(copy_assignable);
        HAS(move_assignable);
        static_assert(std::derived_from<Self, Or>);
    }
}
}
