#include <semigrid/primitives/parallel/measurement.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <omp.h>
#include <sys/resource.h>

namespace semigrid {
namespace {

struct OverRanks {
    static PrimitiveCost add(const PrimitiveCost& a, const PrimitiveCost& b) {
        return {Counter::combined<Max>(a.greatest, b.greatest), Counter::combined<Plus>(a.sum, b.sum)};
    }
};

}  // namespace

std::vector<std::pair<std::string, std::variant<Index, double>>> PrimitiveCost::figures() const {
    return {{"calls", greatest.calls},
            {"compute_seconds", greatest.compute_seconds},
            {"communication_seconds", greatest.communication_seconds},
            {"collectives", greatest.collectives},
            {"bytes", sum.bytes},
            {"max_rank_bytes", greatest.bytes},
            {"messages", sum.messages},
            {"max_rank_messages", greatest.messages},
            {"work", sum.work},
            {"max_rank_work", greatest.work}};
}

PrimitiveCosts costs_over(const Communicator& comm, const Counters& mine) {
    PrimitiveCosts costs;
    for (std::size_t k = 0; k < costs.size(); ++k) costs[k] = {mine[k], mine[k]};
    return comm.all_reduce<Elementwise<OverRanks>>(costs);
}

Index peak_memory_bytes(const Communicator& comm) {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return comm.all_reduce<Max>(Index{usage.ru_maxrss} * 1024);
}

Measurement measure(const Communicator& comm, const std::function<void()>& work) {
    comm.barrier();
    Counters earlier = std::exchange(detail::ledger.counters, {});
    const double started = wall_seconds();
    work();
    const double seconds = wall_seconds() - started;
    const Counters mine = counters();
    const Measurement measured{comm.all_reduce<Max>(seconds), comm.size(), comm.all_reduce<Max>(omp_get_max_threads()),
                               peak_memory_bytes(comm), costs_over(comm, mine)};
    detail::ledger.counters = earlier += mine;
    return measured;
}

std::string Measurement::json() const {
    std::vector<std::string> lines;
    for (std::size_t k = 0; k < primitives.size(); ++k) {
        std::vector<std::string> members;
        for (const auto& [name, figure] : primitives[k].figures())
            members.push_back('"' + name + std::visit([](auto value) { return fmt::format("\": {}", value); }, figure));
        lines.push_back(fmt::format("    \"{}\": {{{}}}", primitive_names[k], fmt::join(members, ", ")));
    }
    return fmt::format(R"({{
  "ranks": {},
  "threads": {},
  "max_rank_memory_bytes": {},
  "seconds": {{"work": {}}},
  "measured": ["work"],
  "primitives": {{
{}
  }}
}}
)",
                       ranks, threads, max_rank_memory_bytes, seconds, fmt::join(lines, ",\n"));
}

}  // namespace semigrid
