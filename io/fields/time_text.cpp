#include <semigrid/io/fields/time_text.hpp>

#include <fmt/core.h>

#include <charconv>

#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/ticks.hpp>

namespace semigrid::insitu {
namespace {

enum class Calendar : std::uint8_t { standard, gregorian, julian, no_leap, all_leap, days_360 };

std::optional<Calendar> calendar_named(const std::string& name) {
    if (name.empty() || name == "standard" || name == "gregorian") return Calendar::standard;
    if (name == "proleptic_gregorian") return Calendar::gregorian;
    if (name == "julian") return Calendar::julian;
    if (name == "noleap" || name == "365_day") return Calendar::no_leap;
    if (name == "all_leap" || name == "366_day") return Calendar::all_leap;
    if (name == "360_day") return Calendar::days_360;
    return std::nullopt;
}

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

struct Date {
    Index year, month, day;
};

Index floor_quotient(Index a, Index b) { return a / b - int{a % b < 0}; }

/// Days are counted from 0001-01-01. The standard calendar is the Julian one up to October 1582.
Index day_number(const Date& date, Calendar calendar) {
    if (calendar == Calendar::standard) {
        constexpr Index julian_head_start = 2;
        const bool is_julian = 10000 * date.year + 100 * date.month + date.day < 1582'10'15;
        return is_julian ? day_number(date, Calendar::julian) - julian_head_start
                         : day_number(date, Calendar::gregorian);
    }
    if (calendar == Calendar::days_360) return 360 * (date.year - 1) + 30 * (date.month - 1) + date.day - 1;
    const Index februaries = date.year - int{date.month <= 2};
    Index leap_days = calendar == Calendar::all_leap ? februaries : 0;
    if (calendar == Calendar::julian || calendar == Calendar::gregorian) leap_days = floor_quotient(februaries, 4);
    if (calendar == Calendar::gregorian) leap_days += floor_quotient(februaries, 400) - floor_quotient(februaries, 100);
    constexpr std::array days_before{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    return 365 * (date.year - 1) + leap_days + days_before[date.month - 1] + date.day - 1;
}

Date date_of(Index number, Calendar calendar) {
    Date date{std::min(floor_quotient(number, 360), floor_quotient(number, 366)), 1, 1};
    while (day_number({date.year + 1, 1, 1}, calendar) <= number) ++date.year;
    while (date.month < 12 && day_number({date.year, date.month + 1, 1}, calendar) <= number) ++date.month;
    date.day += number - day_number(date, calendar);
    if (calendar == Calendar::standard && date.year == 1582 && date.month == 10 && date.day > 4) date.day += 10;
    return date;
}

struct Epoch {
    Date date{0, 1, 1};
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
    Date& date = epoch.date;
    if (!take("", date.year)) return std::nullopt;
    if (take("-", date.month)) take("-", date.day);
    std::array<Index, 3> clock{};
    if (take(" T", clock[0]) && take(":", clock[1])) take(":", clock[2]);
    if (date.year > 999999 || date.month < 1 || date.month > 12 || date.day > 31 || std::ranges::max(clock) > 60)
        return std::nullopt;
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

std::optional<std::string> as_date(double time, const std::string& units, const std::string& calendar_name) {
    constexpr std::string_view since = " since ";
    const std::size_t at = lower_case(units).find(since);
    if (at == std::string::npos) return std::nullopt;
    const double unit = seconds_in(lower_case(units.substr(0, at)));
    const auto calendar = calendar_named(lower_case(calendar_name));
    const auto epoch = parse_epoch(std::string_view(units).substr(at + since.size()));
    if (unit == 0 || !calendar || !epoch || !(std::abs(time * unit) < 1e13)) return std::nullopt;
    // A time in days or hours is seldom meant to the millisecond.
    const double exact = time * unit + epoch->seconds;
    const Index milliseconds = unit > 60 ? 1000 * std::llround(exact) : std::llround(1000 * exact);
    const Index days = floor_quotient(milliseconds, 86'400'000);
    const Index of_day = milliseconds - days * 86'400'000;
    const Date date = date_of(day_number(epoch->date, *calendar) + days, *calendar);
    std::string text = fmt::format("{:04}-{:02}-{:02} {:02}:{:02}", date.year, date.month, date.day, of_day / 3'600'000,
                                   of_day / 60'000 % 60);
    if (of_day % 60'000 != 0) text += fmt::format(":{:02}", of_day / 1000 % 60);
    if (of_day % 1000 != 0) text += fmt::format(".{:03}", of_day % 1000);
    return text + epoch->zone;
}

}  // namespace

std::string time_text(const Snapshot& snapshot) {
    if (!snapshot.time) return "";
    const std::string& units = snapshot.time_units;
    return as_date(*snapshot.time, units, snapshot.calendar)
        .value_or("t = " + number_text(*snapshot.time, 10) + (units.empty() ? "" : " ") + units);
}

}  // namespace semigrid::insitu
