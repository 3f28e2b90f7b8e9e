#include <semigrid/apps/viewers/viewer_options.hpp>

#include <algorithm>
#include <filesystem>

#include <semigrid/apps/viewers/assets.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {

Options ViewerOptions::options() {
    return {
        {"--serve", &serves, "", "Serve the page on this machine's loopback, with all detail, until interrupted"},
        {"--port", &port, "N", "The port to serve on; by default any free one"},
        {"--page-limit", &page_megabytes, "MB", "A standalone page leaves detail out to stay below this (default 20)"}};
}

void ViewerOptions::check(const std::optional<std::string>& output) const {
    require_usage(serves != output.has_value(), "give either -o or --serve");
    require_usage(serves || is_page_name(*output), "-o must end in .html");
    require_usage(!port || serves, "--port goes with --serve");
    require_usage(!port || (*port >= 0 && *port <= 65535), "--port must be from 0 to 65535");
    require_usage(page_megabytes >= 1 && page_megabytes <= 500, "--page-limit must be from 1 to 500");
    if (std::ranges::none_of(assets(), [](const Asset& asset) { return asset.name == "d3.js"; }))
        throw Error("this build has no pages: install d3 version 5 (Debian: node-d3), and build again");
#ifndef SEMIGRID_HAS_HTTPLIB
    if (serves)
        throw Error("this build cannot serve: install cpp-httplib (Debian: libcpp-httplib-dev), and build again");
#endif
}

std::size_t ViewerOptions::data_bytes() const {
    double bytes = page_megabytes * 1e6 - 1e4;
    for (const Asset& asset : assets()) bytes -= static_cast<double>(asset.text.size()) * 4 / 3;
    return static_cast<std::size_t>(std::max(bytes, 0.0));
}

bool is_page_name(const std::string& path) {
    const std::string extension = lower_case(std::filesystem::path(path).extension().string());
    return extension == ".html" || extension == ".htm";
}

}  // namespace semigrid::app
