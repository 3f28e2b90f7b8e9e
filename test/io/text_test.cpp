#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/spec.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/test/support/catch.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("text is split, quoted, grouped and encoded") {
    CHECK(split(",a,,b", ',') == std::vector<std::string>{"", "a", "", "b"});
    CHECK(split("", ',').size() == 1);
    CHECK(in_quotes("a\033b") == "'a\\x1bb'");
    CHECK(with_replaced("a<&", {{'<', "&lt;"}, {'&', "&amp;"}}) == "a&lt;&amp;");
    CHECK(with_commas(-123456) == "-123,456");
    CHECK(with_commas(1234567) == "1,234,567");
    CHECK(base64("f") == "Zg==");
    CHECK(base64("fo") == "Zm8=");
    CHECK(base64("foo\xff") == "Zm9v/w==");
}

TEST_CASE("fields and specs throw a LocalError at what they cannot read") {
    FieldSplitter splitter;
    CHECK(parse_integer(splitter.split("7; 1D2 # a comment").back(), "the size") == 100);
    CHECK_THROWS_AS(parse_integer("1.5", "the size"), LocalError);
    Spec spec("Mesh:4x5,seed=3,extra");
    CHECK(spec.sizes(2) == std::vector<Index>{4, 5});
    CHECK(spec.option("seed", 1) == 3);
    CHECK_THROWS_AS(spec.finish(), LocalError);
}

}  // namespace
}  // namespace semigrid::test
