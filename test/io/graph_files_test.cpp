#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("a file of numbers is a METIS graph or an edge list by its content, and is refused if it may be either") {
    const Scratch scratch;
    const auto format_of = [&](const std::string& name, const std::string& text) {
        return open_matrix(world(), scratch.write(name, text))->format();
    };
    CHECK(format_of("a.txt", "3 2\n2\n1 3\n2\n") == "METIS graph");
    CHECK(format_of("a.graph", "1 2\n3 2\n") == "edge list, with vertices from 1");
    CHECK(format_of("a.txt", "3 2 1\n1 1 1\n2 2 1\n") == "edge list, with vertices from 1");
    CHECK_THROWS_WITH(format_of("a.MTX.txt", "3 2 1\n1 1 1\n2 2 1\n"),
                      ContainsSubstring("line 1: this looks like the size"));
    CHECK_THROWS_WITH(format_of("a.txt", "3 2\n2\n1 3\n2\n1\n"), ContainsSubstring("as a METIS header this promises"));
    CHECK_THROWS_WITH(format_of("a.txt", "3 4\n1 2\n2 3\n3 1\n1 3\n"),
                      ContainsSubstring("line 1: this may be an edge"));
}

TEST_CASE("a METIS graph's blank lines are vertices, on other threads than it was opened with too") {
    const Scratch scratch;
    const std::string path = scratch.write("a.graph", "7 3\n\n4\n% no vertex\n\n2 7\n\n7\n4 6\n");
    const EntryMap expected{{{1, 3}, 1}, {{3, 1}, 1}, {{3, 6}, 1}, {{6, 3}, 1}, {{5, 6}, 1}, {{6, 5}, 1}};
    std::vector<std::unique_ptr<EntrySource>> sources;
    on_one_and_many_threads([&] { sources.push_back(open_matrix(world(), path)); });
    on_one_and_many_threads([&] {
        for (const auto& source : sources) CHECK(whole(*source) == expected);
    });
}

}  // namespace
}  // namespace semigrid::test
