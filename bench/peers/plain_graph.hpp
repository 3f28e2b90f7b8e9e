// What the serial programs share: a fast reader with no checks, and the command line `PROGRAM MATRIX PERMUTATION`.
// They take clean coordinate files with fewer than 2^31 entries, and use nothing of semigrid.
#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace bench {

/// The pattern of A + Aᵀ without its diagonal, in CSR.
struct PlainGraph {
    std::vector<int> offsets;
    std::vector<int> targets;

    int size() const { return static_cast<int>(offsets.size()) - 1; }
    int degree(int vertex) const { return offsets[vertex + 1] - offsets[vertex]; }
    std::span<const int> neighbours(int vertex) const {
        return {targets.data() + offsets[vertex], targets.data() + offsets[vertex + 1]};
    }
};

class MappedText {
public:
    explicit MappedText(const char* path) {
        struct stat status {};
        const int file = open(path, O_RDONLY);
        if (file < 0 || fstat(file, &status) != 0) {
            std::perror(path);
            std::exit(1);
        }
        at_ = static_cast<const char*>(mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0));
        end_ = at_ + status.st_size;
    }
    char peek() const { return *at_; }
    void next_line() { at_ = static_cast<const char*>(std::memchr(at_, '\n', end_ - at_)) + 1; }
    int integer() {
        while (*at_ == ' ' || *at_ == '\t') ++at_;
        int value = 0;
        for (; at_ < end_ && *at_ >= '0'; ++at_) value = 10 * value + (*at_ - '0');
        return value;
    }

private:
    const char* at_;
    const char* end_;
};

inline PlainGraph read_plain_graph(const char* path) {
    MappedText text(path);
    while (text.peek() == '%') text.next_line();
    const std::array<int, 3> header{text.integer(), text.integer(), text.integer()};
    std::vector<std::array<int, 2>> pairs;
    pairs.reserve(header[2]);
    PlainGraph graph{std::vector<int>(header[0] + 1), {}};
    for (int line = 0; line < header[2]; ++line) {
        text.next_line();
        if (const std::array<int, 2> pair{text.integer() - 1, text.integer() - 1}; pair[0] != pair[1])
            pairs.push_back(pair);
    }
    for (const auto& pair : pairs) {
        ++graph.offsets[pair[0]];
        ++graph.offsets[pair[1]];
    }
    // Filling from the back leaves each offset at its row's start, and the rows of a sorted file sorted.
    std::inclusive_scan(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
    graph.targets.resize(2 * pairs.size());
    std::for_each(pairs.rbegin(), pairs.rend(), [&](const auto& pair) {
        graph.targets[--graph.offsets[pair[0]]] = pair[1];
        graph.targets[--graph.offsets[pair[1]]] = pair[0];
    });
    auto kept = graph.targets.begin();
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
        const auto row = std::span(graph.targets).subspan(graph.offsets[vertex], graph.degree(vertex));
        if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
        graph.offsets[vertex] = static_cast<int>(kept - graph.targets.begin());
        const auto distinct_end = std::unique(row.begin(), row.end());
        kept = &*kept == row.data() ? kept + (distinct_end - row.begin()) : std::copy(row.begin(), distinct_end, kept);
    }
    graph.offsets.back() = static_cast<int>(kept - graph.targets.begin());
    return graph;
}

inline double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// prepare(graph) builds the method's own structures, as part of reading; order(those) gives old indices by new row.
template <class Prepare, class Order>
int run_ordering_program(int argc, char** argv, Prepare prepare, Order order) {
    if (argc != 3) {
        std::fprintf(stderr, "usage: %s MATRIX PERMUTATION\n", argv[0]);
        return 2;
    }
    const double started = now();
    auto prepared = prepare(read_plain_graph(argv[1]));
    const double read = now();
    const auto permutation = order(prepared);
    const double ordered = now();
    std::string text;
    for (const auto index : permutation) (text += std::to_string(index + 1)) += '\n';
    std::FILE* const file = std::fopen(argv[2], "w");
    if (file == nullptr || std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fclose(file) != 0) {
        std::perror(argv[2]);
        return 1;
    }
    std::printf("{\"seconds\": {\"read\": %.6f, \"order\": %.6f, \"write\": %.6f}}\n", read - started, ordered - read,
                now() - ordered);
    return 0;
}

}  // namespace bench
