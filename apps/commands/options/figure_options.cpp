#include <semigrid/apps/commands/options/figure_options.hpp>

#include <semigrid/apps/cli/values.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

/// Takes the unit off the end of a text, and gives its millimetres; 0 if there is none.
double take_unit(std::string& text) {
    for (const auto& [unit, mm] : {std::pair("mm", 1.0), {"cm", 10.0}, {"in", 25.4}, {"pt", 25.4 / 72}}) {
        if (!text.ends_with(unit)) continue;
        text.resize(text.size() - 2);
        return mm;
    }
    return 0;
}

/// "85mm", "3.3x2.5in" or "85mm x 6cm", as a width and a height that may be 0.
std::vector<double> parse_millimetres(const std::string& text) {
    std::string plain = lower_case(text);
    std::erase(plain, ' ');
    std::vector<std::string> words = split(plain, 'x');
    const std::string wanted = "--size takes a width on paper, or a width and a height, such as 85mm or 3.3x2.5in";
    require_usage(words.size() <= 2, wanted);
    const double last_unit = take_unit(words.back());
    std::vector<double> lengths;
    for (std::string& word : words) {
        const double unit = &word == &words.back() ? 0 : take_unit(word);
        std::vector<double> numbers;
        failure_of([&] { numbers = parse_numbers(word, "--size"); });
        require_usage(numbers.size() == 1 && numbers[0] > 0, wanted);
        lengths.push_back(numbers[0] * (unit > 0 ? unit : last_unit));
    }
    lengths.resize(2);
    return lengths;
}

}  // namespace

Options FigureOptions::options(const std::string& size_help) {
    return {{"--size", &size_, "SIZE", size_help + "; or the whole figure on paper, as 85mm or 3.3x2.5in"},
            {"--font-size", &font_size_, "POINTS", "Of the text (default 8 on paper)"},
            {"--dpi", &dots_per_inch_, "N", "Dots per inch on paper (default 600 for matrices, 300 for fields)"},
            {"--black-and-white", &black_and_white_, "", "Use only black, white and greys"},
            {"--no-subtitle", &no_subtitle_, "", "Leave out the subtitle"},
            {"--no-colour-bar,--no-color-bar", &no_colour_bar_, "", "Leave out the colour bar"}};
}

bool FigureOptions::is_on_paper() const {
    std::string text = lower_case(size_.value_or(""));
    return take_unit(text) > 0;
}

bool FigureOptions::given() const {
    return size_ || dots_per_inch_ || font_size_ || black_and_white_ || no_subtitle_ || no_colour_bar_;
}

FigureStyle FigureOptions::style(double growth, double dots_per_inch) const {
    require_usage(!dots_per_inch_ || is_on_paper(), "--dpi goes with a --size on paper, such as 85mm");
    require_usage(!font_size_ || (*font_size_ >= 2 && *font_size_ <= 200), "--font-size must be from 2 to 200");
    FigureStyle style;
    if (is_on_paper()) {
        const std::vector<double> mm = parse_millimetres(size_.value_or(""));
        const auto failure = failure_of([&] {
            style = FigureStyle::on_paper(mm[0], mm[1], font_size_.value_or(8), dots_per_inch_.value_or(dots_per_inch));
        });
        if (failure) throw UsageError("--size, --dpi: " + *failure);
    } else {
        constexpr double screen_pixels_a_point = 96.0 / 72;
        style.text_pixels =
            font_size_ ? *font_size_ * screen_pixels_a_point : style.text_pixels * std::max(growth, 1.0);
    }
    style.black_and_white = black_and_white_;
    style.subtitle = !no_subtitle_;
    style.colour_bar = !no_colour_bar_;
    return style;
}

}  // namespace semigrid::app
