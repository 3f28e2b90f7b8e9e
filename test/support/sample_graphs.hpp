// Graphs on which orderings tend to go wrong.
#pragma once

#include <string>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

struct Sample {
    std::string name;
    Index order;
    std::vector<Edge> edges{};

    /// Adds a separate component in which joined(a, b) says which vertices a < b have an edge.
    template <class Joined>
    Sample& with(Index size, Joined joined) {
        for (Index a = 0; a < size; ++a) {
            for (Index b = a + 1; b < size; ++b) {
                if (joined(a, b)) edges.push_back({order + a, order + b});
            }
        }
        order += size;
        return *this;
    }
    Sample& with_mesh(Index width, Index height) {
        return with(width * height, [&](Index a, Index b) { return (b == a + 1 && b % width != 0) || b == a + width; });
    }
    Sample& shuffled() {
        const auto name_of = Random(order).permutation(order);
        for (Edge& edge : edges) edge = {name_of[edge.from], name_of[edge.to]};
        return *this;
    }
};

inline std::vector<Sample> sample_graphs() {
    std::vector<Sample> samples{
        {"no vertex", 0},
        {"one vertex", 1, {{0, 0}}},
        {"diagonal", 6, {{0, 0}, {3, 3}, {5, 5}}},
        {"one edge, given three times", 5, {{4, 1}, {1, 4}, {4, 1}}},
        Sample{"star", 0}.with(700, [](Index a, Index) { return a == 0; }).shuffled(),
        Sample{"complete", 0}.with(41, [](Index, Index) { return true; }),
        Sample{"even cycle", 0}.with(30, [](Index a, Index b) { return b == a + 1 || b - a == 29; }),
        Sample{"odd path", 0}.with_mesh(1, 601).shuffled(),
        Sample{"mesh with degree ties", 0}.with_mesh(37, 40),
        Sample{"mesh, path and isolated vertices", 9}.with_mesh(30, 30).with_mesh(1, 300).with_mesh(2, 2).shuffled(),
    };
    Sample islands{"many components", 3};
    for (Index k = 0; k < 150; ++k) islands.with_mesh(k % 4 + 1, k % 3 + 2);
    samples.push_back(islands.with_mesh(25, 25).shuffled());
    for (const Index edges : {600, 1500, 9000}) {
        Random random(edges);
        Sample& sample = samples.emplace_back(Sample{"random, " + std::to_string(edges), 1300});
        for (Index k = 0; k < edges; ++k)
            sample.edges.push_back({random.below(1300), random.below(random.below(1300) + 1)});
    }
    return samples;
}

}  // namespace semigrid::test
