#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/test/fuzz/readers.hpp>
#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

std::string mutated(std::string text, Random& random) {
    static const std::vector<std::string> pieces{"",
                                                 " ",
                                                 "\n",
                                                 "\r",
                                                 "0",
                                                 "1",
                                                 "-",
                                                 ",",
                                                 ".",
                                                 "e",
                                                 "%",
                                                 "(",
                                                 "[",
                                                 "nan",
                                                 std::string(1, '\0'),
                                                 "2147483648",
                                                 "9223372036854775807"};
    for (Index edits = 1 + random.below(2); edits > 0; --edits) {
        const auto at = static_cast<std::size_t>(random.below(std::ssize(text) + 1));
        const auto removed = static_cast<std::size_t>(random.below(10) == 0 ? 1000 : random.below(2));
        text.replace(at, removed, pieces[random.below(std::ssize(pieces))]);
    }
    return text;
}

TEST_CASE("a mutated input is read, or refused with an Error, alike on one rank and on all") {
    const Scratch scratch;
    const Grid alone = Grid::of_this_rank();
    Random random(8);
    for (const Reader& reader : readers()) {
        const auto outcome = [&](const Grid& grid, const std::string& path, const std::string& text) -> std::string {
            try {
                return std::to_string(reader.read(grid, path, text));
            } catch (const Error& error) {
                return std::string("refused: ") + error.what();
            }
        };
        for (const std::string& sample : reader.samples) {
            for (int round = 0; round < 12; ++round) {
                const std::string text = round == 0 ? sample : mutated(sample, random);
                CAPTURE(reader.name, text);
                const std::string path = scratch.write("input", text);
                const std::string expected = outcome(alone, path, text);
                if (round == 0) CHECK_THAT(expected, !StartsWith("refused"));
                const Override small_blocks(&Tuning::text_block_bytes, 7);
                CHECK(outcome(world_grid(), path, text) == expected);
            }
        }
    }
}

}  // namespace
}  // namespace semigrid::test
