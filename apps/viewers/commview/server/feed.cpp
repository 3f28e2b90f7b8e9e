#include <semigrid/apps/viewers/commview/server/feed.hpp>

#include <fmt/format.h>

#include <filesystem>

#include <semigrid/apps/viewers/commview/server/places.hpp>
#include <semigrid/apps/viewers/commview/server/shown_pairs.hpp>

namespace semigrid::app {
namespace {

using nlohmann::json;

constexpr Index most_pairs = Index{1} << 21;  // a browser draws more too slowly
constexpr Index most_slack = 8;
constexpr double most_seconds = 60;

json packed_doubles(const std::vector<Index>& numbers) {
    return packed(std::vector<double>(numbers.begin(), numbers.end()));
}

json machine_json(const Study& study) {
    const Topology& topology = study.topology();
    // A link's far end relative to its near one repeats all over a regular machine, and so packs well.
    std::vector<int> degrees;
    std::vector<int> steps;
    for (int vertex = 0; vertex < topology.vertices(); ++vertex) {
        degrees.push_back(static_cast<int>(topology.neighbours(vertex).size()));
        for (const int next : topology.neighbours(vertex)) steps.push_back(next - vertex);
    }
    json dimensions = json::array();
    for (const auto& [name, of_vertex] : places_of(topology))
        dimensions.push_back({{"name", name}, {"coordinates", packed(of_vertex)}});
    json labels = json::object();
    for (const auto& [vertex, name] : study.names()) labels[std::to_string(vertex)] = name;
    const bool learnt = !topology.coordinates.empty();
    return {{"name", learnt ? "recorded links" : std::filesystem::path(topology.name).filename().string()},
            {"nodes", topology.nodes},
            {"kind", learnt ? "learnt" : (topology.labels.empty() ? "numbered" : "named")},
            {"labels", labels},
            {"dimensions", dimensions},
            {"degrees", packed(degrees)},
            {"steps", packed(steps)}};
}

std::string last_component(const std::string& path) {
    const std::filesystem::path whole(path);
    return (whole.has_filename() ? whole : whole.parent_path()).filename().string();
}

/// The page's reader has no use for the folders that its writer keeps files in.
std::string without_folders(std::string sentence) {
    for (std::size_t slash = sentence.rfind('/'); slash != std::string::npos; slash = sentence.rfind('/')) {
        const std::size_t word = sentence.find_last_of(' ', slash) + 1;
        sentence.erase(word, slash + 1 - word);
    }
    return sentence;
}

/// What the figures rest on, besides the files.
json assumptions_json(const Study& study) {
    const Run& run = study.run();
    json warnings = json::array();
    for (const std::string& warning : run.warnings) warnings.push_back(without_folders(warning));
    return {{"modelled", run.modelled_routes},
            {"leaving", std::ranges::count_if(study.given().routes, [](const auto& path) { return path.size() > 1; })},
            {"dimensionOrder", study.topology().is_lattice() ? json(run.dimension_order) : json()},
            {"inferred", run.topology_is_inferred},
            {"warnings", warnings}};
}

Index integer_in(const json& request, const char* field, Index most) {
    const json& value = request.at(field);
    if (!value.is_number_integer() || value.get<Index>() < 0 || value.get<Index>() > most)
        throw Error(fmt::format("{} must be a whole number from 0 to {}", field, most));
    return value;
}

}  // namespace

Feed::Feed(Study study, std::size_t room) : study_(std::move(study)), room_(room) {
    const Run& run = study_.run();
    data_ = {{"name", last_component(run.profile)},
             {"machine", machine_json(study_)},
             {"pairs", run.traffic.flows.size()},
             {"totalBytes", study_.given().congestion.bytes},
             {"hasSizes", run.has_sizes},
             {"recorded", run.recorded},
             {"assumptions", assumptions_json(study_)},
             {"formats", json::array()},
             {"suggestions", json::array()}};
    for (const MappingFormat format : study_.mapping_formats())
        data_["formats"].push_back(mapping_format_names.at(static_cast<std::size_t>(format)));
    for (Index count = std::min(std::ssize(run.traffic.flows), most_pairs);;) {
        show_pairs(count);
        const std::size_t size = json_text(data_).size();
        if (size <= room_) return;
        if (count == 0) throw Error("the machine alone is too large for the page; raise --page-limit, or use --serve");
        const double share = 0.9 * static_cast<double>(room_) / static_cast<double>(size);
        count = static_cast<Index>(share * static_cast<double>(count));
    }
}

void Feed::show_pairs(Index count) {
    const std::vector<Flow>& flows = study_.run().traffic.flows;
    auto [shown, for_links] = pairs_to_show(study_, count);
    shown_ = std::move(shown);
    std::vector<int> sources;
    std::vector<int> destinations;
    std::vector<Index> bytes;
    double sum = 0;
    for (const Index k : shown_) {
        sources.push_back(flows[k].source);
        destinations.push_back(flows[k].destination);
        bytes.push_back(flows[k].bytes);
        sum += static_cast<double>(flows[k].bytes);
    }
    data_.update({{"sources", packed(sources)},
                  {"destinations", packed(destinations)},
                  {"bytes", packed_doubles(bytes)},
                  {"given", version_json(study_.given())},
                  {"leftOut", json::array()}});
    if (shown_.size() == flows.size()) return;
    const std::string others = for_links > 0 ? fmt::format(" and {} lighter ones over heavy links", for_links) : "";
    leave_out(fmt::format("The page has the heaviest {} of {} pairs{}, with {:.1f}% of the bytes.", count - for_links,
                          flows.size(), others,
                          100 * sum / std::max(1.0, static_cast<double>(study_.given().congestion.bytes))));
    leave_out("Totals and link loads count all pairs; degrees and senders only these.");
}

/// A route is its length, and for each hop which of the vertex's links it takes.
json Feed::version_json(const Version& version) const {
    const Topology& topology = study_.topology();
    std::vector<int> lengths;
    std::vector<int> ports;
    for (const Index k : shown_) {
        const std::vector<int>& route = version.routes[k];
        lengths.push_back(static_cast<int>(route.size()) - 1);
        for (std::size_t step = 1; step < route.size(); ++step)
            ports.push_back(topology.link(route[step - 1], route[step]) - topology.link_begin[route[step - 1]]);
    }
    Index hops = 0;
    for (const auto& route : version.routes) hops += std::ssize(route) - 1;
    return {{"number", version.number},
            {"mapping", packed(version.mapping)},
            {"lengths", packed(lengths)},
            {"ports", packed(ports)},
            {"loads", packed_doubles(version.congestion.link_load)},
            {"hops", hops},
            {"hopBytes", version.congestion.hop_bytes},
            {"maxLoad", version.congestion.max_link_load}};
}

json Feed::suggestion_json(const Suggestion& suggestion) const {
    json result{{"kind", suggestion.gain ? "routes" : "mapping"},
                {"version", suggestion.version != nullptr ? version_json(*suggestion.version) : json()},
                {"stoppedEarly", suggestion.stopped_early}};
    if (const auto& gain = suggestion.gain) {
        result["gain"] = {{"selected", gain->selected},
                          {"rerouted", gain->rerouted},
                          {"lighter", gain->lighter},
                          {"meanPercent", gain->mean_reduction_percent},
                          {"maxPercent", gain->max_reduction_percent},
                          {"maxBytes", gain->max_reduction_bytes}};
    }
    return result;
}

/// `format` is "routes", or one for mappings.
json Feed::file_json(const Version& version, const std::string& format) const {
    const auto file = [](const std::string& name, const std::string& text, const std::vector<std::string>& launch) {
        const std::span bytes(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
        return json{{"name", name}, {"text", packed(bytes)}, {"launch", launch}};
    };
    if (format == "routes") return file("routes.txt", study_.routes_file(version), {});
    const auto chosen = named<MappingFormat>(mapping_format_names, format);
    if (std::ranges::count(study_.mapping_formats(), chosen) == 0)
        throw Error("this run's mapping cannot be written as " + format);
    const MappingWriter writer = study_.mapping_writer(chosen);
    const std::string name = chosen == MappingFormat::cray    ? "MPICH_RANK_ORDER"
                             : chosen == MappingFormat::plain ? "mapping.txt"
                                                              : "mapping-" + format + ".txt";
    return file(name, writer.text(version.mapping), writer.launch_lines(name));
}

void Feed::offer(const std::string& title, const Suggestion& suggestion) {
    json offered = suggestion_json(suggestion);
    offered["title"] = title;
    if (suggestion.version != nullptr) {
        std::vector<std::string> formats;
        if (!suggestion.gain) formats = data_["formats"].get<std::vector<std::string>>();
        if (formats.empty()) formats = {"routes"};
        for (const std::string& format : formats) offered["files"][format] = file_json(*suggestion.version, format);
    }
    constexpr std::size_t room_for_sentences = 1000;
    const std::size_t taken = json_text(data_).size() + room_for_sentences;
    if (taken + json_text(offered).size() > room_) {
        offered.erase("files");
        const bool fits = taken + json_text(offered).size() <= room_;
        leave_out(fmt::format("There was no room for {}the suggestion \"{}\".", fits ? "the file of " : "", title));
        if (!fits) return;
    }
    data_["suggestions"].push_back(std::move(offered));
}

void Feed::suggest_beforehand(const SearchBudget& remapping) {
    if (!left_out().empty()) return leave_out("There was no room for suggestions.");
    const Version& given = study_.given();
    // A count of routes bounds the work, where a time would make the page depend on the ranks. Off a lattice, each
    // search may visit the whole machine.
    const Index most_routes =
        study_.topology().is_lattice() ? most_pairs : (Index{1} << 30) / std::max(study_.topology().links(), 1);
    const auto reroute = [&](double percent, Minimize criterion, int slack) {
        return study_.reroute(given, {study_.top_routes_by_load(given, percent), criterion, slack, most_routes});
    };
    offer("Reroute the top 5% by load", reroute(5, Minimize::load, 0));
    offer("Reroute the top 5%, 2 hops longer", reroute(5, Minimize::load, 2));
    offer("Reroute everything", reroute(100, Minimize::load, 0));
    if (study_.run().recorded) {  // only recorded routes can be longer than they need be
        const Suggestion shorter = reroute(100, Minimize::length, 0);
        if (shorter.gain->hops_saved > 0) offer("Shorten every route", shorter);
    }
    try {
        offer("Remap all ranks", study_.remap(given, {.budget = remapping}));
    } catch (const Error& beyond_its_limits) {
        leave_out(fmt::format("No mapping is suggested: {}.", beyond_its_limits.what()));
    }
}

/// Null selects everything. Otherwise hexadecimal digit k has, from its lowest bit, the page's pairs 4k to 4k + 3.
std::vector<Index> Feed::selection_in(const json& request, const Version& version) const {
    if (request.at("selection").is_null()) return study_.top_routes_by_load(version, 100);
    constexpr std::string_view digits = "0123456789abcdef";
    const auto& mask = request.at("selection").get_ref<const std::string&>();
    if (mask.size() != (shown_.size() + 3) / 4 || mask.find_first_not_of(digits) != std::string::npos)
        throw Error("selection must have one hexadecimal digit for each four pairs");
    std::vector<Index> flows;
    for (std::size_t k = 0; k < shown_.size(); ++k) {
        const std::size_t digit = digits.find(mask[k / 4]);
        const bool selected = (digit >> (k % 4) & 1) != 0;
        if (selected && version.routes[shown_[k]].size() > 1) flows.push_back(shown_[k]);
    }
    if (flows.empty()) throw Error("no selected route leaves its node");
    return flows;
}

json Feed::answer(const std::string& route, const json& request) {
    const Version& version = study_.version(integer_in(request, "version", std::numeric_limits<int>::max()));
    if (route == "file") return file_json(version, request.at("format"));
    const double seconds = request.at("seconds");
    if (!(seconds > 0 && seconds <= most_seconds))
        throw Error(fmt::format("seconds must be above 0 and at most {}", most_seconds));
    if (route == "reroute") {
        const auto criterion = named<Minimize>(std::array{"load", "length"}, request.at("minimize"));
        const auto slack = static_cast<int>(integer_in(request, "slack", most_slack));
        return suggestion_json(study_.reroute(
            version,
            {.flows = selection_in(request, version), .criterion = criterion, .slack = slack, .seconds = seconds}));
    }
    if (route != "remap") throw Error("there is no such request");
    RemapOptions options{named<RemapMethod>(remap_method_names, request.at("method")), {.seconds = seconds}};
    if (options.method == RemapMethod::exact || options.method == RemapMethod::random) {
        options.selected_flows = selection_in(request, version);
    } else if (!request.at("selection").is_null()) {
        throw Error("a selection goes with the method exact or random");
    }
    return suggestion_json(study_.remap(version, options));
}

}  // namespace semigrid::app
