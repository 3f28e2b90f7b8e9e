#include <semigrid/io/matrices/detail/graphs/vertex_numbering.hpp>

#include <algorithm>
#include <cstring>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/threads.hpp>
#include <semigrid/primitives/sortperm.hpp>

namespace semigrid::detail {
namespace {

template <class T, class RankOf>
Parcels<T> send_questions(const Communicator& comm, std::span<const T> questions, RankOf rank_of) {
    return exchange(comm, pack(
                              questions.size(), comm.size(), [&](std::size_t k) { return rank_of(questions[k]); },
                              [&](std::size_t k) { return questions[k]; }));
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
    const Layout layout = Layout::in_runs(comm_, std::ssize(owned_.vertices));
    const DenseVector<Index> numbers = sortperm(View(layout, [&](Slot k) { return owned_.vertices[k].place; }));
    numbers_ = Buffer<Index>(numbers.local());
    const DenseVector<Index> keys(View(layout, [&](Slot k) { return owned_.vertices[k].key; }));
    scatter(keys_by_number_.emplace(layout), numbers.local(), keys.local());
}

void VertexNumbering::apply(Round& round, Index Entry::*end, const std::string& file_name) const {
    Buffer<Index> keys;
    for (const Buffer<Entry>& entries : round) {
        for (const Entry& entry : entries) keys.push_back(entry.*end);
    }
    Parcels<Index> asked = send_questions<Index>(comm_, keys, [&](Index key) { return owner_of(key); });
    parallel_for(asked.items.size(), [&](std::size_t k) {
        const Index position = owned_.find(asked.items[k]);
        asked.items[k] = position < 0 ? -1 : numbers_[position];
    });
    Parcels<Index> numbers = exchange(comm_, std::move(asked));
    if (comm_.all_reduce<Or>(std::ranges::count(numbers.items, -1) > 0))
        throw Error(file_name + ": the file changed while it was read");
    for (Buffer<Entry>& entries : round) {
        for (Entry& entry : entries) entry.*end = numbers.items[numbers.offsets[owner_of(entry.*end)]++];
    }
}

std::string VertexNumbering::lines_for(std::span<const Index> numbers) const {
    const Buffer<Index> keys = gather(keys_by_number_.value(), numbers);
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
