#include <semigrid/io/network/detail/file_kind.hpp>

#include <array>

#include <semigrid/io/detail/foreign_formats.hpp>
#include <semigrid/io/matrices/detail/market/market_header.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>

namespace semigrid::detail {
namespace {

/// The start of a file, in lower case.
class Head {
public:
    explicit Head(const TextFile& file) : text_(static_cast<std::size_t>(std::min<Index>(file.size(), 1 << 16)), '\0') {
        file.read(0, text_.size(), text_.data());
        text_ = lower_case(text_);
        std::replace(text_.begin(), text_.end(), '\r', '\n');
        for (const std::string& line : split(text_, '\n')) {
            if (std::vector<std::string> words = words_of(line); !words.empty()) lines_.push_back(std::move(words));
        }
    }

    bool has(std::string_view text) const { return text_.find(text) != std::string::npos; }

    /// Comments and blank lines do not count, here and below.
    bool starts_with(std::string_view text) const { return !lines_.empty() && lines_[0][0].starts_with(text); }

    /// Whether a line begins with `key`, and `sign` follows it.
    bool sets(const std::string& key, char sign) const {
        return any_line([&](const Words& words) {
            return (words[0] + (words.size() > 1 ? words[1] : "")).starts_with(key + sign);
        });
    }

    bool includes_a_file() const {
        return any_line([](const Words& words) { return words.size() == 2 && words[0] == "include"; });
    }

    bool lists_infiniband_devices() const {
        return any_line([](const Words& words) {
            const bool is_device = words[0] == "switch" || words[0] == "ca" || words[0] == "hca";
            return is_device && words.size() == 3 && has_digits_only(words[1]) && words[2].starts_with('"');
        });
    }

    bool starts_with_monitored_bytes() const {
        return !lines_.empty() && lines_[0].size() >= 5 && lines_[0][0].size() == 1 && lines_[0][4] == "bytes";
    }

    /// A version, the numbers of vertices and arcs, and then a base and three flags.
    bool is_scotch_graph() const {
        return lines_.size() >= 3 && lines_[0] == Words{"0"} && lines_[1].size() == 2 && lines_[2].size() == 2 &&
               has_digits_only(lines_[2][1]) && lines_[2][1].size() <= 3;
    }

    bool is_scotch_target() const {
        constexpr std::array kinds{"cmplt", "deco", "hcub", "mesh2d", "mesh3d", "tleaf", "torus2d", "torus3d"};
        return !lines_.empty() && std::ranges::count(kinds, lines_[0][0]) > 0;
    }

    bool has_one_name_a_line() const {
        return !lines_.empty() && !any_line([](const Words& words) {
            const bool has_columns = words[0].find_first_of(",;") < words[0].find('[');
            return words.size() > 1 || has_columns || std::isalpha(static_cast<unsigned char>(words[0][0])) == 0;
        });
    }

private:
    using Words = std::vector<std::string>;

    static bool has_digits_only(const std::string& word) {
        return word.find_first_not_of("0123456789") == std::string::npos;
    }

    template <class Test>
    bool any_line(Test test) const {
        return std::ranges::any_of(lines_, test);
    }

    std::string text_;
    std::vector<Words> lines_;
};

std::optional<std::string> foreign_text(const Head& head) {
    if (head.has("@ mpip")) return "an mpiP report, which does not say who sent to whom";
    if (head.has("craypat/")) return "a CrayPat report";
    if (head.has("templated_functions")) return "a TAU profile";
    if (head.sets("nodename", '=') || head.sets("clustername", '=')) return "slurm.conf, or a list of Slurm's nodes";
    if (head.has("==(") && head.has("linkup")) return "the output of iblinkinfo; ibnetdiscover's can be read";
    if (head.starts_with("rank") && head.has(" slot=")) return "an Open MPI rankfile, which goes with --mapping";
    if (head.is_scotch_graph()) return "a Scotch graph, which Scotch's gcv can convert";
    if (head.is_scotch_target()) return "a Scotch target architecture";
    if (head.has_one_name_a_line()) return "a list of hosts, which goes with --hosts or --mapping";
    return std::nullopt;
}

Recognition recognize_head(const TextFile& file) {
    const Head head(file);
    const std::string& name = file.name();
    if (name.ends_with(".cubex")) return {FileKind::foreign, "a Cube profile; record a trace with Score-P instead"};
    if (head.has(std::string_view("\0", 1))) {
        const bool is_trace = name.ends_with(".evt") || name.ends_with(".def");
        return {FileKind::binary, is_trace ? "a part of an OTF2 trace; give its .otf2 file" : "a binary file"};
    }
    if (market_banner_in(file.head())) return {FileKind::matrix_market, "a matrix"};
    if (head.has("# point to point") || head.starts_with_monitored_bytes())
        return {FileKind::monitoring, "a profile from Open MPI's monitoring"};
    if (head.starts_with("hop") && head.has("->") && head.has("[")) return {FileKind::routes, "a route file"};
    if (head.has("topology:") && (head.starts_with("-") || head.sets("topology", ':')))
        return {FileKind::yaml_topology, "Slurm's topology.yaml"};
    if (head.lists_infiniband_devices()) return {FileKind::infiniband_topology, "the output of ibnetdiscover"};
    const bool has_switches = head.sets("switchname", '=') || head.sets("blockname", '=') || head.sets("ringname", '=');
    if (const auto format = foreign_format(file.head())) return {FileKind::foreign, std::string(format->what)};
    if (const auto what = foreign_text(head); what && !has_switches) return {FileKind::foreign, *what};
    if (has_switches || head.includes_a_file() || head.has("switchname"))
        return {FileKind::slurm_topology, "a Slurm topology"};
    return {};
}

}  // namespace

Recognition recognize(const TextFile& file) {
    const Communicator& comm = file.communicator();
    const Recognition found = on_rank_0(comm, [&] { return recognize_head(file); });
    return {comm.broadcast(found.kind), comm.broadcast(found.description)};
}

}  // namespace semigrid::detail
