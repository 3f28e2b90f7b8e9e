#include <fmt/format.h>

#include <array>

#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/text/detail/format_lines.hpp>
#include <semigrid/primitives/sorted_entries.hpp>

namespace semigrid {

std::string_view name_of(Field field) {
    constexpr std::array names{"pattern", "integer", "real", "complex"};
    return names.at(static_cast<std::size_t>(field));
}

std::string_view name_of(Symmetry symmetry) {
    constexpr std::array names{"general", "symmetric", "skew-symmetric", "hermitian"};
    return names.at(static_cast<std::size_t>(symmetry));
}

void write_matrix_market(EntrySource& source, OutputFile& file) {
    const SortedEntries sorted = sorted_entries(source);
    Shape shape = source.shape();
    std::visit(
        [&]<class T>(const Buffer<Triple<T>>& entries) {
            const Index count = source.communicator().all_reduce<Plus>(static_cast<Index>(entries.size()));
            const auto is_repeated = [](const Triple<T>& entry) { return entry.value != T{1}; };
            if (shape.field == Field::pattern &&
                source.communicator().all_reduce<Or>(std::ranges::any_of(entries, is_repeated)))
                shape.field = Field::integer;
            // SciPy and others refuse a Hermitian matrix that is not complex, and for them it is the same as symmetric.
            const bool plainly_symmetric = shape.symmetry == Symmetry::hermitian && shape.field != Field::complex;
            file.append_once(fmt::format("%%MatrixMarket matrix coordinate {} {}\n{} {} {}\n", name_of(shape.field),
                                         name_of(plainly_symmetric ? Symmetry::symmetric : shape.symmetry), shape.rows,
                                         shape.columns, count));
            detail::append_lines(file, entries.size(), [&](std::size_t k, char* at) {
                at = detail::put_field(at, entries[k].row + 1);
                at = detail::put_field(at, entries[k].column + 1);
                if constexpr (std::is_same_v<T, std::complex<double>>) {
                    return detail::put_field(detail::put_field(at, entries[k].value.real()), entries[k].value.imag());
                } else {
                    return shape.field == Field::pattern ? at : detail::put_field(at, entries[k].value);
                }
            });
        },
        sorted);
}

}  // namespace semigrid
