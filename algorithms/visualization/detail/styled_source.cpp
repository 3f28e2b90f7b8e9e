#include <semigrid/algorithms/visualization/detail/styled_source.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <semigrid/algorithms/visualization/detail/finite.hpp>
#include <semigrid/primitives/rounds.hpp>

namespace semigrid::detail {

void StyledSource::stream(const EntrySink& sink) {
    const Colouring& colouring = options_.colouring;
    const bool needs_values =
        options_.function || !options_.ranges.empty() || (colouring.category_of && colouring.needs_values);
    const bool complex = original().shape().field == Field::complex;
    const auto fault = [&](const Entry& a, std::string_view cause) {
        return LocalError(fmt::format("{}: the entry in row {}, column {} {}", name(), a.row + 1, a.column + 1, cause));
    };
    const auto style = [&](std::span<const Entry> entries, auto weight_of, Buffer<Entry>& shown) {
        for (const Entry& a : entries) {
            const double weight = std::abs(weight_of(a));
            if (needs_values && !all_finite(a.real, a.imag, weight))
                throw fault(a, "is NaN or infinite; only the pattern can be drawn");
            const Entry plain{a.row, a.column, needs_values && complex ? std::hypot(a.real, a.imag) : a.real};
            const auto keeps = [&](const ValueRange& range) { return range.keeps(plain.real); };
            if (weight == 0 || !std::all_of(options_.ranges.begin(), options_.ranges.end(), keeps)) continue;
            const int category = colouring.category_of ? colouring.category_of(plain) : 0;
            if (category < 0 || category >= std::max<Index>(1, std::ssize(colouring.names)))
                throw fault(a, "is given a category that has no name");
            shown.push_back({a.row, a.column, weight, 0, category});
        }
    };

    const EntrySink next =
        !colouring.category_of_row ? sink : edited_in_rounds(communicator(), sink, [&](Round& round) {
            look_up(round, &Entry::row, *colouring.category_of_row, &Entry::integer);
        });
    const auto add = [&](std::span<const Entry> entries, int thread) {
        entries_read += std::ssize(entries);
        Buffer<Entry> shown;
        shown.reserve(entries.size());
        if (options_.function) {
            options_.function->with([&](auto function) { style(entries, function, shown); });
        } else {
            style(
                entries, [](const Entry&) { return 1.0; }, shown);
        }
        next.add(shown, thread);
    };
    stream_mirrored(original(), {add, next.flush, needs_values});
}

}  // namespace semigrid::detail
