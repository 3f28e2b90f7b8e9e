#include <fmt/format.h>

#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>
#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/primitives/permuted_source.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {
namespace {

constexpr std::string_view banner = "%%MatrixMarket matrix coordinate real general\n";

EntryMap read(const Scratch& scratch, const std::string& text) {
    return whole(*open_matrix_market(world(), scratch.write("a.mtx", text)));
}

/// The message is the same whether or not the values are wanted.
void check_refused(const Scratch& scratch, const std::string& text, const std::string& message) {
    CAPTURE(text.substr(0, 200));
    CHECK_THROWS_WITH(read(scratch, text), ContainsSubstring("a.mtx, " + message));
    const EntrySink pattern{.add = [](std::span<const Entry>, int) {}, .needs_values = false};
    CHECK_THROWS_WITH(open_matrix_market(world(), scratch.path("a.mtx"))->stream(pattern),
                      ContainsSubstring("a.mtx, " + message));
}

std::string widened(const std::string& text, std::size_t width, bool big_endian) {
    std::string wide;
    const auto put = [&](unsigned code) {
        for (std::size_t k = 0; k < width; ++k) wide += static_cast<char>(code >> 8 * (big_endian ? width - 1 - k : k));
    };
    put(0xfeff);
    for (const char c : text) put(static_cast<unsigned char>(c));
    return wide;
}

TEST_CASE("any spelling gives the clean file's entries and true line numbers, wherever the file is split") {
    const Scratch scratch;
    for (Index seed = 0; seed < 18; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const auto pick = [&](const std::vector<std::string>& choices) {
            return choices[random.below(std::ssize(choices))];
        };
        const Override blocks(&Tuning::text_block_bytes, static_cast<std::size_t>(1 + random.below(60)));
        const Override rounds(&Tuning::text_round_bytes, 50 + random.below(200));
        const std::string newline = std::array{"\n", "\r\n", "\r"}.at(seed % 3);
        std::vector<std::string> lines{
            pick({"%%MatrixMarket matrix coordinate real general", " %matrixmarket  MATRIX\tCoordinate Real General "}),
            "% note", "", "9 7 30"};
        EntryMap expected;
        for (int k = 0; k < 30; ++k) {
            const Index row = random.below(9);
            const Index column = random.below(7);
            expected[{row, column}] += 150;
            if (random.below(4) == 0) lines.push_back(pick({"", " \t", "% 1 1 1", "# x"}));
            lines.push_back(fmt::format("{0}{2}{5}{1}{3}{1}{4}{6}", pick({"", "  "}),
                                        pick({" ", "\t", "   ", ",", "; "}), row + 1, column + 1,
                                        pick({"150", "+150.", "1.5e2", "1.5D+02", ".15E+003", "0.15+003", "0x96",
                                              "150.000000000000000000000000000"}),
                                        pick({"", "", ".0"}), pick({"", " ", " % why"})));
        }
        const auto encoded = [&] {
            std::string text;
            for (const std::string& line : lines) text += (text.empty() ? "" : newline) + line;
            if (seed % 2 == 0) text += newline;
            const Index encoding = seed / 3;
            return encoding == 0   ? text
                   : encoding == 1 ? "\xef\xbb\xbf" + text
                                   : widened(text, encoding == 5 ? 4 : 2, encoding == 3);
        };
        on_one_and_many_threads([&] { CHECK(read(scratch, encoded()) == expected); });
        const Index bad = 4 + random.below(std::ssize(lines) - 5);
        lines[bad] = "1 1 oops";
        lines.back() = "0 0 0";
        on_one_and_many_threads(
            [&] { check_refused(scratch, encoded(), fmt::format("line {}: the value 'oops'", bad + 1)); });
    }
}

TEST_CASE("every format and symmetry reads as its general form") {
    const Scratch scratch;
    const auto check = [&](const std::string& text, const EntryMap& expected) {
        CAPTURE(text);
        on_one_and_many_threads([&] { CHECK(read(scratch, "%%MatrixMarket matrix " + text) == expected); });
    };
    check("array real general\n2 3\n1\n2\n0\n4\n5\n6\n",
          {{{0, 0}, 1}, {{1, 0}, 2}, {{1, 1}, 4}, {{0, 2}, 5}, {{1, 2}, 6}});
    check("array integer symmetric\n2 2\n1\n2\n3\n", {{{0, 0}, 1}, {{1, 0}, 2}, {{0, 1}, 2}, {{1, 1}, 3}});
    check("array real skew-symmetric\n3 3\n1\n2\n3\n",
          {{{1, 0}, 1}, {{2, 0}, 2}, {{2, 1}, 3}, {{0, 1}, -1}, {{0, 2}, -2}, {{1, 2}, -3}});
    check("array complex hermitian\n2 2\n1 0\n2 5\n3 0\n",
          {{{0, 0}, 1}, {{1, 0}, {2, 5}}, {{0, 1}, {2, -5}}, {{1, 1}, 3}});
    check("array real general\n0 4\n", {});
    check("coordinate pattern symmetric\n3 3 2\n3 1\n2 2\n", {{{2, 0}, 1}, {{0, 2}, 1}, {{1, 1}, 1}});
    check("coordinate complex skew-symmetric\n2 2 1\n1 2 3 -4\n", {{{0, 1}, {3, -4}}, {{1, 0}, {-3, 4}}});
    check("coordinate real skew-symmetric\n2 2 1\n1 1 5\n", {{{0, 0}, 5}});
    check("coordinate real general\n2 2 1\n1 2 0\n", {{{0, 1}, 0}});
    check(
        "coordinate integer general\n4611686018427387904 5000000000 2\n4611686018427387904 4999999999 -7\n123456789012 "
        "12345678 3\n",
        {{{(Index{1} << 62) - 1, 4999999998}, -7}, {{123456789011, 12345677}, 3}});
}

TEST_CASE("bad files are refused at their line") {
    const Scratch scratch;
    const std::string head = std::string(banner) + "3 3 2\n1 1 1\n";
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {head + "0 1 1\n", "line 4: the row index is 0"},
             {head + "1 4 1\n", "line 4: the column index 4 is outside"},
             {head + "1.5 1 1\n", "line 4: the row index '1.5' is not a whole number"},
             {head + "99999999999999999999 1 1\n", "line 4: the row index '99999999999999999999' is too large"},
             {head + "1 2 1,5\n", "line 4: the value '1,5' is not a number; write a decimal point"},
             {head + "1 2 1e999\n", "line 4: '1e999' is too large"},
             {head + "1 2 1e\n", "line 4: the value '1e'"},
             {head + "1 2 1-2\n", "line 4: the value '1-2'"},
             {head + "1 2\n", "line 4: by the banner an entry is 'row column value'"},
             {head + "1 2 3 4\n", "line 4: by the banner"},
             {head + "1 2 \033[2J\n", "line 4: the value '\\x1b[2J'"},
             {head + "1 2 " + std::string(std::size_t{2} << 20, '1'), "line 4: the line is longer"},
             {head, "line 3: the file ends after 1 of the 2 entries"},
             {head + "2 2 1\n\n3 3 1\n1 2 1\n", "line 6: line 2 declares 2 entries"},
             {std::string(banner) + "3 3 4000000000000\n1 1 1\n", "line 3: the file ends after 1 of the 4000000000000"},
             {std::string(banner) + "3 -3 0\n", "line 2: the number of columns is -3"},
             {std::string(banner), "line 1: the file ends before its size line"},
             {"1 2 3\n", "line 1: this is not a Matrix Market file"},
             {"%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", "line 2: the matrix is 2 x 3"},

             {"%%MatrixMarket matrix array real general\n1 2\n1\n2\n3\n", "line 5: line 2 declares 2"}}) {
        check_refused(scratch, text, message);
    }
    CHECK_THROWS_WITH(read(scratch, ""), ContainsSubstring("the file is empty"));
    CHECK_THROWS_WITH(open_matrix_market(world(), scratch.path("")), ContainsSubstring("folder"));
    CHECK_THROWS_WITH(open_matrix_market(world(), scratch.path("none")),
                      ContainsSubstring("none: cannot open: No such file"));
}

TEST_CASE("a written file is sorted, summed, exact, and in the lower triangle") {
    const Scratch scratch;
    const auto rewritten = [&](const std::string& text, const std::vector<Index>& order) {
        const auto source =
            open_matrix_market(world(), scratch.write("a.mtx", "%%MatrixMarket matrix coordinate " + text));
        PermutedSource permuted(*source, spread(Layout(world_grid(), std::ssize(order)), order));
        OutputFile file(world(), scratch.path("b.mtx"));
        write_matrix_market(permuted, file);
        file.commit();
        return scratch.read("b.mtx").substr(33);
    };
    CHECK(rewritten("real general\n2 2 4\n2 2 0.1\n1 2 5e-324\n2 2 0.2\n1 1 -1.7976931348623157e308\n", {1, 0}) ==
          "real general\n2 2 3\n1 1 0.30000000000000004\n2 1 5e-324\n2 2 -1.7976931348623157e+308\n");
    CHECK(rewritten("integer skew-symmetric\n2 2 1\n2 1 9007199254740993\n", {1, 0}) ==
          "integer skew-symmetric\n2 2 1\n2 1 -9007199254740993\n");
    CHECK(rewritten("complex hermitian\n2 2 1\n2 1 1 2\n", {1, 0}) == "complex hermitian\n2 2 1\n2 1 1 -2\n");
    CHECK(rewritten("pattern general\n2 2 2\n2 1\n2 1\n", {0, 1}) == "integer general\n2 2 1\n2 1 2\n");
    CHECK(rewritten("integer general\n1 1 1\n1 1 2.5\n", {0}) == "real general\n1 1 1\n1 1 2.5\n");
    CHECK_THROWS_WITH(rewritten("integer general\n1 1 2\n1 1 9223372036854775807\n1 1 1\n", {0}),
                      ContainsSubstring("64-bit"));
}

TEST_CASE("an output that is not committed leaves the earlier file and nothing else") {
    const Scratch scratch;
    scratch.write("kept", "earlier");
    OutputFile(world(), scratch.path("kept")).append_once("later");
    CHECK(scratch.count_files() == 1);
    CHECK(scratch.read("kept") == "earlier");
    CHECK_THROWS_WITH(OutputFile(world(), scratch.path("no/such/folder")), ContainsSubstring("folder: cannot write"));
}

TEST_CASE("permutation files round-trip, and bad ones are refused at their line") {
    const Scratch scratch;
    const auto load = [&](const std::string& text, PermutationFormat format = {}) {
        return whole(read_permutation(world_grid(), scratch.write("p", text), 3, format));
    };
    const std::vector<Index> order{2, 0, 1};
    for (const auto& [text, format] :
         std::vector<std::pair<std::string, PermutationFormat>>{{"3\n1\n2\n", {}},
                                                                {"2\n0\n1\n", {true, false}},
                                                                {"2\n3\n1\n", {false, true}},
                                                                {"1\n2\n0\n", {true, true}}}) {
        OutputFile file(world(), scratch.path("q"));
        write_permutation(spread(Layout(world_grid(), 3), order), file, format);
        file.commit();
        CHECK(scratch.read("q") == text);
        CHECK(load(text, format) == order);
    }
    CHECK(load("order\r\n# made by hand\r\n3.0e0\r\n\r\n1, 2") == order);
    CHECK_THROWS_WITH(load("1\n\n3\n1\n"), ContainsSubstring("p, line 4: the index 1 is repeated from line 1"));
    CHECK_THROWS_WITH(load("1\n2\n"), ContainsSubstring("p, line 2: the file ends after 2 indices, and 3 are needed"));
    CHECK_THROWS_WITH(load("1\n2\n3\n4\n5\n"), ContainsSubstring("p, line 4: 3 indices are needed"));
    CHECK_THROWS_WITH(load("1\n0\n3\n"), ContainsSubstring("p, line 3: the index 3 is outside 0 to 2"));
    CHECK_THROWS_WITH(load("1\nx\n2\n"), ContainsSubstring("p, line 2: the index 'x' is not a number"));
}

}  // namespace
}  // namespace semigrid::test
