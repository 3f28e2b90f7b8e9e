// Sample sort's choice of which rank sorts which records.
#pragma once

#include <algorithm>
#include <functional>
#include <span>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {

/// Records at equal steps from a random start, so that `population` of them on all ranks give about `samples`.
template <class Record>
std::vector<Record> draw_samples(std::span<const Record> records, Index population, Index samples, std::uint64_t seed) {
    const auto gap = static_cast<std::size_t>(std::max<Index>(population / samples, 1));
    std::vector<Record> drawn;
    for (std::size_t k = mix(seed) % gap; k < records.size(); k += gap) drawn.push_back(records[k]);
    return drawn;
}

/// A function from a record to one of some consecutive, nearly equal parts of the order.
template <class Record, class Less = std::less<>>
class Splitters {
public:
    /// The samples ascend. With none, all goes to the first part.
    Splitters(std::span<const Record> samples, int parts, Less less = {}) : less_(less) {
        for (int part = 1; part < parts && !samples.empty(); ++part)
            firsts_.push_back(samples[part_begin(samples.size(), part, parts)]);
    }

    /// std::upper_bound, with no branch on the data.
    int operator()(const Record& record) const {
        if (firsts_.empty()) return 0;
        std::size_t first = 0;
        for (std::size_t count = firsts_.size(); count > 1; count -= count / 2)
            first += static_cast<std::size_t>(!less_(record, firsts_[first + count / 2 - 1])) * (count / 2);
        return static_cast<int>(first) + static_cast<int>(!less_(record, firsts_[first]));
    }

private:
    Buffer<Record> firsts_;
    Less less_;
};

/// A part for each rank, of the records that they all hold. Collective.
template <class Record, class Less>
Splitters<Record, Less> splitters_among(const Communicator& comm, std::span<const Record> records, Less less) {
    constexpr Index samples_a_rank = 64;
    const Index population = comm.all_reduce<Plus>(std::ssize(records));
    auto samples = join_shares(comm, draw_samples(records, population, samples_a_rank * comm.size(), comm.rank()));
    std::sort(samples.begin(), samples.end(), less);
    return {samples, comm.size(), less};
}

}  // namespace semigrid
