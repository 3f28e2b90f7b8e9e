#include <semigrid/primitives/rounds.hpp>

#include <memory>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid {

EntrySink edited_in_rounds(const Communicator& comm, const EntrySink& sink, std::function<void(Round&)> edit) {
    const auto round = std::make_shared<Round>(static_cast<std::size_t>(max_threads()));
    const auto hold = [round](std::span<const Entry> entries, int thread) { (*round)[thread].append(entries); };
    const auto pass_on = [round, comm, &sink, edit = std::move(edit)] {
        edit(*round);
        agree(comm, [&] {
            parallel_parts(round->size(), static_cast<int>(round->size()), [&](int thread, std::size_t, std::size_t) {
                sink.add((*round)[thread], thread);
                (*round)[thread].clear();
            });
        });
        sink.flush();
    };
    return {hold, pass_on, sink.needs_values};
}

void look_up(Round& round, Index Entry::*index, const DenseVector<Index>& table, Index Entry::*result) {
    Buffer<Index> indices;
    for (const Buffer<Entry>& entries : round) {
        for (const Entry& entry : entries) indices.push_back(entry.*index);
    }
    const Buffer<Index> found = gather(table, indices);
    const Index* next = found.data();
    for (Buffer<Entry>& entries : round) {
        for (Entry& entry : entries) entry.*result = *next++;
    }
}

}  // namespace semigrid
