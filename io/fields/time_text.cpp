#include <semigrid/io/fields/time_text.hpp>

#include <fmt/format.h>

#include <charconv>
#include <chrono>

#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu {
namespace {

/// 0 for the others. A month or a year has no one length.
double seconds_in(std::string unit) {
    if (unit.size() > 2 && unit.back() == 's') unit.pop_back();
    if (unit == "day" || unit == "d") return 86400;
    if (unit == "hour" || unit == "hr" || unit == "h") return 3600;
    if (unit == "minute" || unit == "min") return 60;
    if (unit == "second" || unit == "sec" || unit == "s") return 1;
    if (unit == "millisecond" || unit == "msec" || unit == "ms") return 1e-3;
    if (unit == "microsecond") return 1e-6;
    return unit == "nanosecond" ? 1e-9 : 0;
}

struct Epoch {
    std::chrono::sys_days day;
    double seconds = 0;
    std::string zone;
};

/// Such as "1900-1-1", "2006-01-20T00:50:08Z" or "1992-10-8 15:15:42.5 -6:00".
std::optional<Epoch> parse_epoch(std::string_view text) {
    const auto take = [&](std::string_view separators, Index& number) {
        const std::size_t start = separators.empty() ? 0 : text.find_first_not_of(separators);
        if ((start == 0 && !separators.empty()) || start >= text.size() || text[start] == '-') return false;
        const auto [end, error] = std::from_chars(text.data() + start, text.data() + text.size(), number);
        if (error == std::errc{}) text.remove_prefix(end - text.data());
        return error == std::errc{};
    };
    Epoch epoch;
    Index year = 0;
    Index month = 1;
    Index day = 1;
    if (!take("", year)) return std::nullopt;
    if (take("-", month)) take("-", day);
    std::array<Index, 3> clock{};
    if (take(" T_", clock[0]) && take(":", clock[1])) take(":", clock[2]);
    if (year > 9999 || month > 12 || day > 31 || std::ranges::max(clock) > 60) return std::nullopt;
    const auto date = std::chrono::year(static_cast<int>(year)) / static_cast<int>(month) / static_cast<int>(day);
    if (!date.ok()) return std::nullopt;
    epoch.day = date;
    epoch.seconds = static_cast<double>(3600 * clock[0] + 60 * clock[1] + clock[2]);
    if (text.starts_with('.')) {
        text.remove_prefix(1);
        for (double worth = 0.1; !text.empty() && text[0] >= '0' && text[0] <= '9'; worth /= 10, text.remove_prefix(1))
            epoch.seconds += worth * (text[0] - '0');
    }
    const bool is_universal = text.find_first_not_of(" +-0:ZUTCGM") == std::string_view::npos;
    if (!is_universal) epoch.zone = ' ' + std::string(text.substr(text.find_first_not_of(' ')));
    return epoch;
}

std::optional<std::string> as_date(double time, const std::string& units, const std::string& calendar) {
    using namespace std::chrono;
    constexpr std::string_view since = " since ";
    const std::size_t at = lower_case(units).find(since);
    if (at == std::string::npos) return std::nullopt;
    const double unit = seconds_in(lower_case(units.substr(0, at)));
    const auto epoch = parse_epoch(std::string_view(units).substr(at + since.size()));
    if (unit == 0 || !epoch || !(std::abs(time * unit) < 1e11)) return std::nullopt;
    // A time in days or hours is seldom meant to the millisecond.
    const double exact = time * unit + epoch->seconds;
    const auto moment = epoch->day + milliseconds(unit > 60 ? 1000 * std::llround(exact) : std::llround(1000 * exact));
    const sys_days day = floor<days>(moment);

    // The standard calendar is the Julian one before October 1582.
    const bool is_standard = calendar.empty() || calendar == "standard" || calendar == "gregorian";
    if (calendar != "proleptic_gregorian" && !(is_standard && std::min(day, epoch->day) >= sys_days(1582y / 10 / 15)))
        return std::nullopt;
    const year_month_day date(day);
    const hh_mm_ss clock(moment - day);
    std::string text = fmt::format("{:04}-{:02}-{:02} {:02}:{:02}", int{date.year()}, unsigned{date.month()},
                                   unsigned{date.day()}, clock.hours().count(), clock.minutes().count());
    if (clock.seconds() + clock.subseconds() != 0s) text += fmt::format(":{:02}", clock.seconds().count());
    if (clock.subseconds() != 0s) text += fmt::format(".{:03}", clock.subseconds().count());
    return text + epoch->zone;
}

}  // namespace

std::string time_text(const Snapshot& snapshot) {
    if (!snapshot.time) return "";
    const std::string& units = snapshot.time_units;
    return as_date(*snapshot.time, units, lower_case(snapshot.calendar))
        .value_or("t = " + number_text(*snapshot.time, 10) + (units.empty() ? "" : " ") + units);
}

}  // namespace semigrid::insitu
