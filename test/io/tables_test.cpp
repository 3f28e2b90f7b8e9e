#include <fmt/format.h>

#include <semigrid/io/matrices/detail/graphs/vertex_numbering.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>
#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {
namespace {

struct TableCase {
    std::string text;
    std::string outcome;    // "rows x columns: row,column=value ...", from 0; or a part of the error
    std::string warning{};  // a part of it; empty if there must be none
    ReadOptions options{};
};

void check_tables(const std::vector<TableCase>& cases) {
    const Scratch scratch;
    for (const TableCase& table : cases) {
        CAPTURE(table.text);
        std::string warnings;
        std::string found;
        try {
            const auto source = open_matrix_as(world(), scratch.write("a", table.text), table.options,
                                               {[&](const std::string& warning) { warnings += warning + '\n'; }});
            const EntryMap entries = whole(*source);
            found = fmt::format("{}x{}:", source->shape().rows, source->shape().columns);
            for (const auto& [place, value] : entries)
                found += fmt::format(" {},{}={}", place.first, place.second, value.real());
            CHECK(found == table.outcome);
            CHECK_THAT(warnings, ContainsSubstring(table.warning));
            CHECK(warnings.empty() == table.warning.empty());
        } catch (const Error& error) {
            CHECK_THAT(error.what(), ContainsSubstring(table.outcome));
        }
    }
}

TEST_CASE("the columns of an edge table are found by their headings", "[tables]") {
    const std::string weighted = "3x3: 0,2=5 2,1=7";
    const std::string plain = "3x3: 0,2=1 2,1=1";
    check_tables({
        {"weight,source,target\n5,1,3\n7,3,2\n", weighted},
        {"My roads\n\nTo Node;From Node;Name;Weight\n3;1;\"High; St\";5\n2;3;;7\n;;;\n", weighted},
        {"My three roads\n1 3 5\n3 2 7\n", weighted},
        {",u,v\n0,1,3\n1,3,2\n", plain},
        {"\"\",\"V1\",\"V2\"\n\"1\",1,3\n\"2\",3,2\n\"3\",3,2\n", "3x3: 0,2=1 2,1=2"},
        {"\"from\" \"to\"\n\"1\" 1 3\n\"2\" 3 2\n", plain},
        {"# id source target\n1 1 3\n2 3 2\n", plain},
        {"user,item,rating\n1,3,5\n3,2,7\n", weighted},
        {"source,target,t\n1,3,5\n3,2,7\n", "the column 't' may hold the weight"},
        {"# paper reference year\n1 3 1999\n3 2 2004\n", "the column 3 has the 'year'"},
        {"Id,Label\n1,Ann\n2,Bob\n3,Cy\n", "does not say which column is the source"},
        {"source,target,time,weight\n1,3,99,5\n3,2,99,7\n", weighted},
        {"source,target,label,day\n1,3,#1 road,2020-01-01\n3,2,\"a \"\"b\"\"\",2020-01-02\n", plain},
        {"source,target\n1,3\nsource,target\n3,2\n", plain},
        {"1,3,main road\n3,2,\"Elm, North\"\n", plain},
        {"1 3 5 main road\n3 2 7 lane\n", weighted},
        {"1 3 {'w': {'weight': 1}, 'a': \"'weight': 2\", 'weight': 5}\n3 2 {'weight': np.float64(7.0)}\n", weighted},
        {"% asym positive\n1 3 5 1200000000\n3 2 7 1200000001\n", weighted},
        {"id,u,v\n1,1,3\n2,3,2\nTotal,4,5\n", "line 4: the edge id 'Total'"},
        {"from,to\nnode,node\n1,3\n3,2\n", "line 2: the vertex 'node' is not a number"},
        {"1;3;0,5\n3;2;1,5\n", "line 1: the weight '0,5' is not a number; write a decimal point"},
        {"1 3 0,5\n3 2 1,5\n", "line 1: the weight '0,5' is not a number"},
        {"source,target,weight\n1,3,5\n3,2,\n", "line 3: the weight is missing"},
        {"source,target,cost\n1,3,$5\n3,2,$7\n", "line 2: the weight '$5' is not a number"},
        {"source,target,kind\n1,3,a\n3,x,b\n2,1,c\n", "line 3: the vertex 'x' is not a number"},
        {"kind,source,target\na,1,3\nb,c,3,2\n", "line 3: each row needs 3 cells"},
        {"source,target,note\n1,3,\"two\nlines\"\n", "line 2: a quote is not closed"},
    });
}

TEST_CASE("a table with several readings is refused, and --columns settles it", "[tables]") {
    const std::string weighted = "3x3: 0,2=5 2,1=7";
    const std::vector<std::array<std::string, 3>> doubts{
        {"id,left,right,km\n1,1,3,5\n2,3,2,7\n", "line 1: the heading does not say", "left,right,km"},
        {"user,item,start,end\n1,3,5,8\n3,2,7,9\n", "'start' and 'end' may both hold the weight", "user,item,start"},
        {"source,target,year\n1,3,5\n3,2,7\n", "the column 'year' may hold the weight", "source,target,year"},
        {"# source target time\n1 3 5\n3 2 7\n", "the column 'time' may hold the weight", "1,2,3"},
        {"1 3 9 5\n3 2 9 7\n", "the columns 3 and 4 may both", "1,2,4"},
        {"9 1 3 4 5\n8 3 2 5 7\n", "no square matrix", "2,3,5"},
        {"from;to;weight\n1;3;5.000\n3;2;7.000\n", "may mark thousands", "from,to,weight"}};
    for (const auto& [text, doubt, columns] : doubts)
        check_tables({{text, doubt}, {text, "--columns"}, {text, weighted, "", {.columns = split(columns, ',')}}});
    check_tables({
        {"source,target,year\n1,3,5\n3,2,7\n", "3x3: 0,2=1 2,1=1", "", {.columns = {"1", "2"}}},
        {"source,target\n1,3\n",
         "--columns has 'km' twice, or the table has no such",
         "",
         {.columns = {"1", "2", "km"}}},
        {"label,from,to\na,1,3\n#2,1,1\nb,3,2\n", "line 3: this may be a comment, or an edge"},
    });
}

TEST_CASE("vertices may have names, or sparse ids", "[tables]") {
    const std::string path = "3x3: 0,1=1 1,2=1";
    std::string long_path;  // the first row's names come again only far below
    for (int k = 0; k < 300; ++k)
        long_path += fmt::format("n{} n{}\n", k % 150 * 2 + k / 150, k % 150 * 2 + k / 150 + 1);
    const Scratch scratch;
    CHECK(open_matrix(world(), scratch.write("long", long_path))->shape().rows == 301);
    check_tables({
        {"ann bob\nbob cy\n", path},
        {"a b\nb c\n", path},
        {"PAR1 TP53\nTP53 MDM2\n", path},
        {"source,target\n\"Lee, Ann\",C#\nC#,1234\n", path},
        {"New York\tSt. Louis\nSt. Louis\tLa Paz\n", path},
        {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", path},
        {"ann bob {'a': [1, 2], 'b': 3}\nbob cy {'a': 0, 'b': 3}\n", path},
        {"gene1\tgene2\nnan\tTP53\nTP53\t7\n", path},
        {"who,whom,times\nann,bob,2\nbob,cy,3\n", "3x3: 0,1=2 1,2=3"},
        {"who,whom\nann,bob\nbob,cy\n", "line 1: this may be a heading, or an edge"},
        {"who,whom\nann,bob\nbob,cy\n", path, "", {.columns = {"who", "whom"}}},
        {"who,whom\nann,bob\n", "4x4: 0,1=1 2,3=1", "", {.columns = {"1", "2"}}},
        {"ann,bob\n#cy,ann\nbob,cy\n", "line 2: this may be a comment"},
        {std::string("\xff\xfe\xe9\0 \0\xe8\0\n\0\xe8\0 \0\xea\0\n\0", 18), path},
        {"7 x\nx 07\n", path, "", {"names"}},
        {"ann bob\nbob cy\ncy dee\ndee ann\nNew York ann\n", "line 5: each row needs 2 cells"},
        {"ann likes bob\nbob likes cy\n", "three columns of names"},
        {"ann likes bob\nbob likes cy\n", path, "", {.columns = {"1", "3"}}},
        {"ann,17\nbob,3\n", "is not a number; if the vertices are names"},
        {"This is no matrix,\nand no list of edges either.\nIndeed\n", "no matrix file that semigrid knows"},
        {"u v\n-5 40\n40 9000000000000000000\n", path, "", {"", true}},
        {"% bip x\n10 7\n30 5\n", "2x2: 0,1=1 1,0=1", "", {"", true}},
        {"from to\n1 500\n", "only about 2 occur; give --renumber"},
        {"from to\n1 500\n", "500x500: 0,499=1", "", {.keep_ids = true}},
    });
}

TEST_CASE("a table of values is told from a list of edges", "[tables]") {
    const std::string small = "2x2: 0,1=3 1,0=4";
    const std::string five = "0,0,0,0,1\n0,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0\n2,0,0,0,0\n";
    const std::string either = "give --input-format dense or --input-format edges";
    check_tables({
        {",ann,bob\nann,0,3\nbob,4,0\n", small},
        {"\"x\" \"y\"\n\"x\" 0 3\n\"y\" 4 0\n", small},
        {"0 3\n4 0\n", small, "", {"dense"}},
        {",p,q\n0,0,3\n1,4,0\n", either},
        {",p,q\n0,0,3\n1,4,0\n", small, "", {"dense"}},
        {"0 2\n1 0\n", "3x3: 0,2=1 1,0=1"},
        {"1 2 3\n2 1 3\n3 3 1\n", either},
        {"0,1,2\n2,1,0\n1,2,1\n0,1,2\n", either},
        {"0 -1 0\n0 0 0\n0 0 2\n", "3x3: 0,1=-1 2,2=2"},
        {"V1,V2,V3,V4,V5\n" + five, "5x5: 0,4=1 4,0=2"},
        {"0,1,2,3,4\n" + five, "5x5: 0,4=1 4,0=2"},
        {"0.5 0 0 0 0 0\n0 0 0 0 0 1\n", "2x6: 0,0=0.5 1,5=1"},
        {"n/a,0,0,0,1\n" + five.substr(10), "line 1: the field 'n/a' is not a number"},
        {",0,0,0,1\n" + five.substr(10), "line 1: this may be a title", "", {"dense"}},
        {"1 2 3\n4 5\n", "line 2: as a dense table this needs 3 values", "", {"dense"}},
    });
}

TEST_CASE("what says that it is undirected is mirrored, and equal mirror entries count once", "[tables]") {
    const std::string path = "3x3: 0,1=5 1,0=5 1,2=7 2,1=7";
    const std::string skew = "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 2\n";
    const Override rounds(&Tuning::text_round_bytes, GENERATE(8, 1 << 20));
    check_tables({
        {"# Undirected graph: g.txt\n1 2 5\n3 2 7\n", path},
        {"# Directed graph (each unordered pair is saved once)\n1 2 5\n3 2 7\n", "3x3: 0,1=5 2,1=7"},
        {"Source,Target,Type,Weight\n1,2,Undirected,5\n2,1,Undirected,5\n2,3,Undirected,7\n", path},
        {"Source,Target,Type\n1,2,Undirected\n2,3,Directed\n", "line 3: some edges are directed"},
        {"Source,Target,Weight,Direction\n1,2,5,undirected\n3,2,7,Undirected\n", path},
        {"source,target,weight,directed\n1,2,5,False\n3,2,7,False\n", path},
        {"source,target,weight,directed\n1,2,5,0\n3,2,7,1\n", "line 3: some edges are directed"},
        {"% symmetric\n3 3 2\n2 1 5\n3 2 7\n", path, "banner"},
        {"% sym positive\n1 2 2\n3 2 7\n1 2 3\n2 1 5\n", path},
        {"% sym positive\n1 2 5\n3 2 7\n2 3 6\n", "disagree at row 3, column 2"},
        {skew + "2 1 4\n1 2 -4\n", "2x2: 0,1=-4 1,0=4"},
        {skew + "2 1 4\n1 2 4\n", "disagree at row 2, column 1"},
    });
}

TEST_CASE("a remark on the edges' direction is read as its words mean, or refused", "[tables]") {
    const std::string edges = "\n1 2 5\n3 2 7\n";
    const std::string as_listed = "3x3: 0,1=5 2,1=7";
    std::vector<TableCase> cases;
    for (const char* remark : {"# Undirected graph, no self loops", "# undirected, not weighted", "# directed: false",
                               "# directed=False weighted=True", "# is_directed 0", "# not a directed graph",
                               "A symmetric matrix with its non-zero entries", "# undirected graph with no loops"})
        cases.push_back({remark + edges, "3x3: 0,1=5 1,0=5 1,2=7 2,1=7"});
    for (const char* remark : {"# symmetric: no", "# symmetric = 0, weighted = 1", "% not symmetric", "# non-Hermitian",
                               "# directed, not undirected", "# directed: true", "# unsymmetric"})
        cases.push_back({remark + edges, as_listed});
    for (const char* remark : {"# anti-symmetric", "# skew-symmetric", "# Hermitian", "# not quite symmetric",
                               "# the undirected form of a directed graph", "# symmetric=no weighted=yes"}) {
        cases.push_back({remark + edges, "line 1: this may mean that each line also stands for its mirror image"});
        cases.push_back({remark + edges, as_listed, "", {"edges"}});
    }
    check_tables(cases);
}

TEST_CASE("what is nearly Matrix Market is read only where the counts confirm it", "[tables]") {
    const std::string real = "%%MatrixMarket matrix coordinate real general\n";
    const std::string matrix = "2x2: 0,0=4 1,0=5";
    check_tables({
        {"2 2 2\n1 1 4\n2 1 5\n", matrix, "banner"},
        {"2 2 3\n1 1 4\n2 1 5\n", "declares 3 entries and 2 lines follow"},
        {"%%MatrixMarket matrix coordinate\n2 2 2\n1 1 4\n2 1 5\n", matrix, "banner"},
        {real + "% 2 2 2\n1 1 4\n2 1 5\n", matrix, "line 2: this comment is taken as the size line"},
        {real + "% 3 3 3\n2 2 2\n1 1 4\n2 1 5\n", matrix},
        {real + "% 2 2 3\n1 1 4\n2 1 5\n", "line 4: the row index 2"},
        {real + "2 2 2\n1 1 4\n2 1 5\n2\n7\n8\n", matrix, "line 5: passing over what follows"},
        {real + "2 2 2\n1 1 4\n2 1 5\n7\n", "line 5: by the banner"},
        {real + "2 2 2\n1 1 4\n7\n8\n2 1 5\n", "line 4: by the banner"},
        {real + "%%AMGX diagonal\n2 2 1\n2 1 5\n7\n8\n", "line 2: AmgX's files"},
    });
}

TEST_CASE("DIMACS graphs and hypre files are read, and other kinds refused by name", "[tables]") {
    check_tables({
        {"c x\np edge 3 1\nn 1 5\ne 1 2\n", "3x3: 0,1=1 1,0=1"},
        {"p edge 2 1\ne 1 2\ne 2 1\n", "2x2: 0,1=1 1,0=1"},
        {"p min 2 1\na 1 2 0 9 4\n", "2x2: 0,1=4"},
        {"p sp 2 2\na 1 2 7\n", "line 1: this declares 2 edges, but 1 follow"},
        {"p sp 2 1\na 1 3 7\n", "line 2: the vertex 3"},
        {"p cnf 2 1\n1 -2 0\n", "SAT"},
        {"1 2 1 2\n1 2 4\n2 1 5\n", "2x2: 0,1=4 1,0=5"},
        {"0 1 0 1\n0 0 4\n1 2 5\n", "line 3: the column 2 is outside"},
        {"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Arcs\n1 2\n", "Pajek"},
        {"3 9\n1 2 9\n4 5 6 7\n8 9 1\n", "hypergraph"},
        {"3 9\n1 2\n4 5\n8 9\n", "hypergraph"},
        {"3 9\n1 2\n4 5\n8 9\n", "9x9: 0,1=1 2,8=1 3,4=1 7,8=1", "", {"edges"}},
        {"graph\n[\n  node\n", "GML"},
        {"Graph\n1 2\n", "2x2: 0,1=1"},
        {"digraph G {\na -> b\n}\n", "Graphviz"},
        {"<?xml version=\"1.0\"?>\n", "GraphML"},
        {"3 2\n1 2 1\n2 3 1\n", "numbers of vertices and edges"},
        {"4 3\n1 2\n2 3\n3 4\n", "numbers of vertices and edges"},
        {std::string("\0\x12\x7b\x4e\0\0\0\0", 8), "PETSc vector"},
    });
}

TEST_CASE("names and ids get the numbers that a serial reader gives, even if their hashes collide", "[tables]") {
    const Scratch scratch;
    const Override blocks(&Tuning::text_block_bytes, 50);
    const Override rounds(&Tuning::text_round_bytes, 300);
    const Override few_keys(&Tuning::name_key_bits, 8);
    for (const std::string prefix : {"", "a rather long name "}) {
        Random random(5);
        std::vector<std::array<Index, 2>> edges(100);
        std::vector<Index> ids;
        std::string text = "source,target\n";
        for (auto& edge : edges) {
            for (Index& id : edge) {
                id = 1000003 * random.below(36);
                if (std::ranges::count(ids, id) == 0) ids.push_back(id);
            }
            text += fmt::format("{0}{1},{0}{2}\n", prefix, edge[0], edge[1]);
        }
        if (prefix.empty()) std::ranges::sort(ids);
        EntryMap expected;
        const auto number_of = [&](Index id) { return std::ranges::find(ids, id) - ids.begin(); };
        for (const auto& [source, target] : edges) expected[{number_of(source), number_of(target)}] += 1;
        std::vector<Index> backwards;
        std::string lines;
        for (Index row = std::ssize(ids) - 1; row >= 0; --row) {
            backwards.push_back(row);
            lines += fmt::format("{}{}\n", prefix, ids[row]);
        }
        on_one_and_many_threads([&] {
            const auto source = open_matrix_as(world(), scratch.write("a", text), {.renumber = true});
            CHECK(whole(*source) == expected);
            OutputFile file(world(), scratch.path("ids"));
            write_ids(*source, spread(Layout(world_grid(), std::ssize(ids)), backwards), file);
            file.commit();
            CHECK(scratch.read("ids") == lines);
        });
    }
}

}  // namespace
}  // namespace semigrid::test
