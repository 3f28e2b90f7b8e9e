#include <semigrid/algorithms/ordering/detail/serial/front.hpp>

namespace semigrid::detail {
namespace {

/// A heap of vertices by (cost, vertex), in which a cost can be lowered.
class CandidateQueue {
public:
    explicit CandidateQueue(Slot vertices) : place_(vertices, absent) {}

    bool empty() const { return heap_.empty(); }
    bool was_taken(Slot vertex) const { return place_[vertex] == taken; }

    /// Adds the vertex, or lowers its cost.
    void offer(Slot vertex, Index cost) {
        if (place_[vertex] == absent) {
            place_[vertex] = static_cast<Slot>(heap_.size());
            heap_.emplace_back();
        }
        const Entry entry{cost, vertex};
        Slot place = place_[vertex];
        for (; place > 0 && entry < heap_[parent(place)]; place = parent(place)) put(place, heap_[parent(place)]);
        put(place, entry);
    }

    Slot take_least() {
        const Slot least = heap_.front().second;
        const Entry last = heap_.back();
        heap_.pop_back();
        const auto size = static_cast<Slot>(heap_.size());
        Slot place = 0;
        for (Slot first = 1; first < size; first = arity * place + 1) {
            const auto child = std::min_element(heap_.begin() + first, heap_.begin() + std::min(first + arity, size));
            if (last < *child) break;
            put(place, *child);
            place = static_cast<Slot>(child - heap_.begin());
        }
        if (size > 0) put(place, last);
        place_[least] = taken;
        return least;
    }

private:
    using Entry = std::pair<Index, Slot>;
    static constexpr Slot arity = 4;
    static constexpr Slot absent = -1;
    static constexpr Slot taken = -2;

    static Slot parent(Slot place) { return (place - 1) / arity; }

    void put(Slot place, Entry entry) {
        heap_[place] = entry;
        place_[entry.second] = place;
    }

    std::vector<Entry> heap_;
    std::vector<Slot> place_;
};

}  // namespace

Order sloan_order(const FrontProblem& problem, const std::vector<double>& guide, double growth, bool may_jump,
                  Trial& trial) {
    const Slot vertices = problem.rows_of.count();
    const Order guided = order_by(guide);
    std::vector<Index> would_enter(vertices);
    for (Slot vertex = 0; vertex < vertices; ++vertex) {
        for (const Slot row : problem.rows_of[vertex]) would_enter[vertex] += problem.row_weight[row];
    }
    CandidateQueue candidates(vertices);
    const auto offer = [&](Slot vertex) {
        if (candidates.was_taken(vertex)) return;
        // A vertex that brings in nothing can only shrink the front, so it goes first (Reid and Scott).
        const double cost =
            would_enter[vertex] == 0 ? -1 : guide[vertex] + growth * static_cast<double>(would_enter[vertex]);
        candidates.offer(vertex, static_cast<Index>(cost));
    };
    std::vector<char> has_entered(problem.row_weight.size());
    Order order;
    order.reserve(vertices);
    for (Slot due = 0; std::ssize(order) < vertices;) {
        while (candidates.empty() || (may_jump && due <= std::ssize(order))) offer(guided[due++]);
        order.push_back(candidates.take_least());
        for (const Slot row : problem.rows_of[order.back()]) {
            if (std::exchange(has_entered[row], 1) != 0) continue;
            for (const Slot vertex : problem.vertices_of[row]) {
                would_enter[vertex] -= problem.row_weight[row];
                offer(vertex);
            }
        }
    }
    trial.work += 8 * std::ssize(problem.rows_of.items) + 130 * Index{vertices};
    return order;
}

}  // namespace semigrid::detail
