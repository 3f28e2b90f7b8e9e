#include <semigrid/apps/viewers/page.hpp>

#include <fmt/format.h>
#include <zlib.h>

#include <semigrid/apps/viewers/assets.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid::app {
namespace {

/// No "</script>" or "<!--" in a user's text can end the element that holds it.
std::string script_safe(const nlohmann::json& value) { return with_replaced(json_text(value), {{'<', "\\u003c"}}); }

std::string script_url(const Asset& script) {
    return "data:text/javascript;charset=utf-8;base64," +
           base64(fmt::format("{}\n//# sourceURL={}", script.text, script.name));
}

}  // namespace

std::string json_text(const nlohmann::json& value) {
    return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string html_of(const Page& page, bool served) {
    std::string style;
    std::string body;
    std::string d3;
    nlohmann::json modules = nlohmann::json::object();
    for (const Asset& asset : assets()) {
        if (asset.name == "d3.js") d3 = script_url(asset);
        if (!asset.name.starts_with("shared/") && !asset.name.starts_with(page.name + "/")) continue;
        if (asset.name.ends_with(".css")) style += asset.text;
        if (asset.name.ends_with(".html")) body += asset.text;
        if (asset.name.ends_with(".js")) modules[std::string(asset.name)] = script_url(asset);
    }
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en" data-served="{}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' data:; script-src-attr 'none'; style-src 'unsafe-inline'; img-src data: blob:; worker-src data: blob:; connect-src {}; base-uri 'none'; form-action 'none'">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}</style>
<script type="importmap">{}</script>
</head>
<body>
{}<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="page-data">{}</script>
<script src="{}"></script>
<script type="module">import "{}/main.js";</script>
</body>
</html>
)",
                       served, served ? "'self'" : "'none'", with_replaced(page.title, {{'&', "&amp;"}, {'<', "&lt;"}}),
                       style, script_safe({{"imports", modules}}), body, script_safe(page.data), d3, page.name);
}

void write_page(const Page& page, OutputFile& file) {
    file.append_once(on_rank_0(file.communicator(), [&] { return html_of(page, false); }));
}

nlohmann::json packed_bytes(std::span<const std::byte> bytes, const std::string& type, std::size_t width, bool quick) {
    // The first bytes of all numbers, then the second: the slowly changing ones then make long runs.
    std::string planes(bytes.size(), '\0');
    const std::size_t count = bytes.size() / width;
    for (std::size_t plane = 0; plane < width; ++plane) {
        for (std::size_t k = 0; k < count; ++k) planes[plane * count + k] = static_cast<char>(bytes[k * width + plane]);
    }
    uLongf size = compressBound(planes.size());
    Buffer<char> small(size);  // only the part that is written takes memory
    const bool deflated =
        compress2(reinterpret_cast<Bytef*>(small.data()), &size, reinterpret_cast<const Bytef*>(planes.data()),
                  planes.size(), quick ? 1 : 6) == Z_OK;
    if (deflated) planes.assign(small.data(), size);
    return {{"type", type}, {"width", width}, {"deflated", deflated}, {"base64", base64(planes)}};
}

}  // namespace semigrid::app
