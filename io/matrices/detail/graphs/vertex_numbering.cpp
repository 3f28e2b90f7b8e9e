#include <semigrid/io/matrices/detail/graphs/vertex_numbering.hpp>

#include <algorithm>
#include <cstring>

#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/splitters.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

template <class T, class RankOf>
Parcels<T> send_questions(const Communicator& comm, std::span<const T> questions, RankOf rank_of) {
    return exchange(comm, pack(
                              questions.size(), comm.size(), [&](std::size_t k) { return rank_of(questions[k]); },
                              [&](std::size_t k) { return questions[k]; }));
}

/// Sends back one answer for each question that came, and gives this rank's in the order in which it asked.
template <class T, class RankOf>
Buffer<Index> send_answers(const Communicator& comm, Parcels<Index> answers, std::span<const T> questions,
                           RankOf rank_of) {
    answers = exchange(comm, std::move(answers));
    Buffer<Index> in_order(questions.size());
    for (std::size_t k = 0; k < questions.size(); ++k)
        in_order[k] = answers.items[answers.offsets[rank_of(questions[k])]++];
    return in_order;
}

/// answer(question), as the rank that `rank_of` names works it out.
template <class RankOf, class Answer>
Buffer<Index> ask(const Communicator& comm, std::span<const Index> questions, RankOf rank_of, Answer answer) {
    Parcels<Index> came = send_questions(comm, questions, rank_of);
    parallel_for(came.items.size(), [&](std::size_t k) { came.items[k] = answer(came.items[k]); });
    return send_answers(comm, std::move(came), questions, rank_of);
}

Parcels<char> joined(std::vector<std::string> texts) {
    Parcels<char> parcels{{}, {0}};
    for (std::string& text : texts) {
        parcels.items.append(std::exchange(text, {}));
        parcels.offsets.push_back(parcels.items.size());
    }
    return parcels;
}

/// Moves `at` past the line's end.
std::string_view take_name(const Parcels<char>& lines, std::size_t& at) {
    const char* const begin = lines.items.data() + at;
    const std::string_view name(begin, std::find(begin, lines.items.end(), '\n'));
    at += name.size() + 1;
    return name;
}

}  // namespace

Index key_of_name(std::string_view name, std::uint64_t seed) {
    std::uint64_t hash = mix(seed, name.size());
    for (std::size_t at = 0; at < name.size(); at += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, name.data() + at, std::min<std::size_t>(8, name.size() - at));
        hash = mix(hash ^ word);
    }
    return static_cast<Index>(hash >> (64 - tuning().name_key_bits));
}

std::size_t VertexSet::slot_of(Index key) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = mix(key) & mask;
    while (slots_[slot] >= 0 && vertices[slots_[slot]].key != key) slot = (slot + 1) & mask;
    return slot;
}

std::string_view VertexSet::name_of(Index position) const {
    const std::size_t begin = position == 0 ? 0 : vertices[position - 1].name_end;
    return std::string_view(names_).substr(begin, vertices[position].name_end - begin);
}

void VertexSet::add(Index key, Index place, std::string_view name) {
    if (2 * vertices.size() >= slots_.size()) {
        slots_ = Buffer<Index>(std::max<std::size_t>(2 * slots_.size(), 64), -1);
        for (Index k = 0; k < std::ssize(vertices); ++k) slots_[slot_of(vertices[k].key)] = k;
    }
    Index& position = slots_[slot_of(key)];
    if (position < 0) {
        position = std::ssize(vertices);
        names_ += name;
        vertices.push_back({key, place, names_.size()});
    } else {
        vertices[position].place = std::min(vertices[position].place, place);
        has_collision |= !name.empty() && name_of(position) != name;
    }
}

VertexNumbering::VertexNumbering(const Communicator& comm, std::vector<VertexSet> seen, bool has_names)
    : comm_(comm), has_names_(has_names) {
    seen.resize(comm_.all_reduce<Max>(seen.size()));
    for (VertexSet& lane : seen) {
        has_collision_ |= lane.has_collision;
        collect(std::exchange(lane, {}));
    }
    has_collision_ = comm_.all_reduce<Or>(has_collision_ || owned_.has_collision);
    number_by_place();
}

/// By the hash's high bits, since the table takes the low ones.
int VertexNumbering::owner_of(Index key) const { return static_cast<int>(Wide{mix(key)} * comm_.size() >> 64); }

void VertexNumbering::collect(const VertexSet& seen) {
    using Vertex = VertexSet::Vertex;
    std::vector<std::string> names(comm_.size());
    for (Index k = 0; k < std::ssize(seen.vertices) && has_names_; ++k)
        names[owner_of(seen.vertices[k].key)].append(seen.name_of(k)).push_back('\n');
    const Parcels<char> lines = exchange(comm_, joined(std::move(names)));
    const auto came = send_questions<Vertex>(comm_, seen.vertices, [&](const Vertex& v) { return owner_of(v.key); });
    agree(comm_, [&] {
        for (std::size_t at = 0; const Vertex& vertex : came.items)
            owned_.add(vertex.key, vertex.place, has_names_ ? take_name(lines, at) : "");
    });
}

void VertexNumbering::number_by_place() {
    using Vertex = VertexSet::Vertex;
    const std::span<const Vertex> mine = owned_.vertices;
    const auto sorter_of =
        splitters_among(comm_, mine, [](const Vertex& a, const Vertex& b) { return a.place < b.place; });
    const Parcels<Vertex> came = send_questions(comm_, mine, sorter_of);
    first_numbers_ = {0};
    for (const Index count : comm_.all_gather(std::ssize(came.items)))
        first_numbers_.push_back(first_numbers_.back() + count);
    std::vector<std::pair<Index, std::size_t>> by_place(came.items.size());
    for (std::size_t k = 0; k < by_place.size(); ++k) by_place[k] = {came.items[k].place, k};
    std::ranges::sort(by_place);
    Parcels<Index> answers{Buffer<Index>(by_place.size()), came.offsets};
    for (const auto& [place, k] : by_place) {
        answers.items[k] = first_numbers_[comm_.rank()] + std::ssize(keys_by_number_);
        keys_by_number_.push_back(came.items[k].key);
    }
    numbers_ = send_answers(comm_, std::move(answers), mine, sorter_of);
}

void VertexNumbering::apply(Round& round, Index Entry::*end, const std::string& file_name) const {
    Buffer<Index> keys;
    for (const Buffer<Entry>& entries : round) {
        for (const Entry& entry : entries) keys.push_back(entry.*end);
    }
    const Buffer<Index> numbers = ask(
        comm_, keys, [&](Index key) { return owner_of(key); },
        [&](Index key) {
            const Index position = owned_.find(key);
            return position < 0 ? -1 : numbers_[position];
        });
    if (comm_.all_reduce<Or>(std::ranges::count(numbers, -1) > 0))
        throw Error(file_name + ": the file changed while it was read");
    const Index* next = numbers.data();
    for (Buffer<Entry>& entries : round) {
        for (Entry& entry : entries) entry.*end = *next++;
    }
}

std::string VertexNumbering::lines_for(std::span<const Index> numbers) const {
    const Buffer<Index> keys = ask(
        comm_, numbers,
        [&](Index number) {
            return static_cast<int>(std::ranges::upper_bound(first_numbers_, number) - first_numbers_.begin()) - 1;
        },
        [&](Index number) { return keys_by_number_[number - first_numbers_[comm_.rank()]]; });
    std::string text;
    if (!has_names_) {
        for (const Index id : keys) text.append(std::to_string(id)).push_back('\n');
        return text;
    }
    const Parcels<Index> came = send_questions<Index>(comm_, keys, [&](Index key) { return owner_of(key); });
    std::vector<std::string> names(comm_.size());
    for (std::size_t rank = 0; rank < names.size(); ++rank) {
        for (const Index key : came[rank]) names[rank].append(owned_.name_of(owned_.find(key))).push_back('\n');
    }
    Parcels<char> lines = exchange(comm_, joined(std::move(names)));
    for (const Index key : keys) text.append(take_name(lines, lines.offsets[owner_of(key)])).push_back('\n');
    return text;
}

}  // namespace semigrid::detail
