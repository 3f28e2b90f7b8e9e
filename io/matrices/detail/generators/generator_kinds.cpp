#include <semigrid/io/matrices/detail/generators/generator_kinds.hpp>

#include <bit>
#include <vector>

#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {
namespace {

Index product(std::initializer_list<Index> factors) {
    Index result = 1;
    for (const Index factor : factors) {
        if (__builtin_mul_overflow(result, factor, &result) || result > Index{1} << 62)
            throw LocalError("the matrix is beyond the limit of 2^62 rows or entries");
    }
    return result;
}

/// The steps to the neighbours with higher numbers.
std::vector<std::array<Index, 3>> forward_steps(const Stencil& stencil) {
    std::vector<std::array<Index, 3>> steps;
    for (Index code = 14; code < 27; ++code) {
        const std::array<Index, 3> step{code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
        bool fits = stencil.diagonals || std::abs(step[0]) + std::abs(step[1]) + std::abs(step[2]) == 1;
        for (std::size_t axis = 0; axis < 3; ++axis) fits &= step[axis] == 0 || stencil.sides[axis] > 1;
        if (fits) steps.push_back(step);
    }
    return steps;
}

}  // namespace

Generator stencil_generator(const Stencil& stencil) {
    const auto steps = forward_steps(stencil);
    const auto& sides = stencil.sides;
    const Index unknowns = stencil.unknowns;
    const Index rows = product({sides[0], sides[1], sides[2], stencil.copies, unknowns});
    const Index stored = product({rows, std::ssize(steps) + 1, unknowns});
    const auto diagonal = static_cast<double>((2 * std::ssize(steps) + 1) * unknowns);
    const auto emit = [=](Index begin, Index end, Buffer<Entry>& entries) {
        for (Index column = begin; column < end; ++column) {
            const Index point = column / unknowns;
            const std::array<Index, 3> at{point % sides[0], point / sides[0] % sides[1],
                                          point / sides[0] / sides[1] % sides[2]};
            for (Index row = column; row < (point + 1) * unknowns; ++row)
                entries.push_back({row, column, row == column ? diagonal : -1});
            for (const auto& step : steps) {
                bool inside = true;
                for (std::size_t axis = 0; axis < 3; ++axis)
                    inside &= at[axis] + step[axis] >= 0 && at[axis] + step[axis] < sides[axis];
                const Index neighbour = point + step[0] + sides[0] * (step[1] + sides[1] * step[2]);
                for (Index k = 0; inside && k < unknowns; ++k)
                    entries.push_back({neighbour * unknowns + k, column, -1});
            }
        }
    };
    return {{rows, rows, Field::real, Symmetry::symmetric, stored}, rows, emit};
}

Generator banded_generator(Index order, Index half_width) {
    const Index length = std::min(half_width, order - 1) + 1;
    const auto diagonal = static_cast<double>(2 * length - 1);
    // An item is one place in the band, so that a very wide band still comes in small batches.
    const auto emit = [=](Index begin, Index end, Buffer<Entry>& entries) {
        entries.resize(static_cast<std::size_t>(end - begin));
        Entry* entry = entries.data();
        for (Index column = begin / length; column * length < end; ++column) {
            const Index first = column + std::max<Index>(begin - column * length, 0);
            const Index stop = std::min(order, column + std::min(length, end - column * length));
            for (Index row = first; row < stop; ++row) *entry++ = {row, column, row == column ? diagonal : -1};
        }
        entries.resize(static_cast<std::size_t>(entry - entries.data()));
    };
    const Index places = product({order, length});
    return {{order, order, Field::real, Symmetry::symmetric, places - length * (length - 1) / 2}, places, emit};
}

Generator rmat_generator(int scale, Index edges_per_vertex, std::uint64_t seed) {
    const Index order = Index{1} << scale;
    const Index edges = product({order, edges_per_vertex});
    const auto emit = [=](Index begin, Index end, Buffer<Entry>& entries) {
        constexpr auto share = [](double probability) { return static_cast<std::uint64_t>(probability * 65536); };
        for (Index edge = begin; edge < end; ++edge) {
            Index row = 0;
            Index column = 0;
            std::uint64_t random = mix(seed, static_cast<std::uint64_t>(edge));
            for (int level = 0; level < scale; ++level) {
                if (level % 4 == 0) random = mix(random);
                const std::uint64_t draw = random >> (16 * (level % 4)) & 0xffff;
                row = 2 * row + static_cast<Index>(draw >= share(0.76));
                column =
                    2 * column + static_cast<Index>((draw >= share(0.57) && draw < share(0.76)) || draw >= share(0.95));
            }
            entries.push_back({std::max(row, column), std::min(row, column)});
        }
    };
    return {{order, order, Field::integer, Symmetry::symmetric, edges}, edges, emit};
}

Shuffle::Shuffle(Index size, std::uint64_t seed) : size_(static_cast<std::uint64_t>(size)) {
    const int bits = std::max(2, static_cast<int>(std::bit_width(size_ - 1)));
    low_bits_ = bits / 2;
    high_bits_ = bits - low_bits_;
    for (std::size_t round = 0; round < keys_.size(); ++round) keys_[round] = mix(~seed, round);
}

Index Shuffle::operator()(Index index) const {
    auto value = static_cast<std::uint64_t>(index);
    do {
        std::uint64_t low = value & ((std::uint64_t{1} << low_bits_) - 1);
        std::uint64_t high = value >> low_bits_;
        for (std::size_t round = 0; round < keys_.size(); round += 2) {
            high ^= mix(low ^ keys_[round]) >> (64 - high_bits_);
            low ^= mix(high ^ keys_[round + 1]) >> (64 - low_bits_);
        }
        value = high << low_bits_ | low;
    } while (value >= size_);
    return static_cast<Index>(value);
}

}  // namespace semigrid::detail
