// Moving a vertex past one other changes only what those two bring in. So the gain of each longer move follows from the
// one before in a few operations, and a whole scan costs its length.
#include <semigrid/algorithms/ordering/detail/serial/front.hpp>

namespace semigrid::detail {
namespace {

class Exchanges {
public:
    Exchanges(const FrontProblem& problem, const Order& order, Trial& trial)
        : problem_(problem),
          trial_(trial),
          position_(positions_in(order)),
          bringer_(problem.row_weight.size(), nobody) {
        for (const Slot vertex : order) {
            Step& step = steps_.emplace_back(Step{vertex, problem.weight(vertex), 0});
            for (const Slot row : problem.rows_of[vertex]) {
                if (bringer_[row] != nobody) continue;
                bringer_[row] = vertex;
                step.brought += problem.row_weight[row];
            }
        }
        trial_.work += 2 * pass_cost(problem.rows_of);
    }

    /// Gives the gain.
    Index pass(Index until) {
        const auto count = static_cast<Slot>(steps_.size());
        Index gain = 0;
        for (Slot from = count - 1; from >= 0 && trial_.has_work_until(until); --from) gain += move_later(from);
        for (Slot from = 0; from < count && trial_.has_work_until(until); ++from) gain += move_earlier(from);
        return gain;
    }

    Order order() const {
        Order order(steps_.size());
        std::ranges::transform(steps_, order.begin(), &Step::vertex);
        return order;
    }

private:
    static constexpr Slot nobody = -1;
    static constexpr Slot longest_move = 1000;
    static constexpr Index hopeless_loss = 200;  // a scan that has lost this much seldom recovers

    struct Step {
        Slot vertex;
        Slot weight;
        Slot brought;  // the weight of the rows that it is the first to bring in
    };

    /// A row of the moving vertex, and the position of the first other vertex that has it.
    struct Handover {
        Slot position;
        Slot row;
        bool operator<(const Handover& other) const {
            return position != other.position ? position < other.position : row < other.row;
        }
    };

    /// Of equal gains it takes the longest move, even with no gain: drifting along a plateau opens other moves.
    struct Best {
        Index gain;
        Slot position;

        void consider(Index other_gain, Slot other_position) {
            if (other_gain >= gain) *this = {other_gain, other_position};
        }
    };

    Index move_later(Slot from) {
        const Step mover = steps_[from];
        if (mover.brought == 0) return 0;
        const auto count = static_cast<Slot>(steps_.size());
        handovers_.clear();
        for (const Slot row : problem_.rows_of[mover.vertex]) {
            if (bringer_[row] != mover.vertex) continue;
            Slot second = count;
            for (const Slot other : problem_.vertices_of[row])
                second = std::min(second, other == mover.vertex ? count : position_[other]);
            handovers_.push_back({second, row});
            trial_.work += 10 + std::ssize(problem_.vertices_of[row]);
        }
        std::sort(handovers_.begin(), handovers_.end());

        Best best{0, from};
        Index gain = 0;
        Index delayed = mover.brought;
        Slot to = from + 1;
        const Slot end = from + 1 + std::min(count - from - 1, longest_move);
        for (const Handover& handover : handovers_) {
            for (const Slot stop = std::min(handover.position, end); to < stop; ++to) {
                gain += delayed * steps_[to].weight - Index{mover.weight} * steps_[to].brought;
                best.consider(gain, to);
            }
            delayed -= problem_.row_weight[handover.row];
        }
        trial_.work += 30 + std::ssize(problem_.rows_of[mover.vertex]) + (to - from);
        for (const Handover& handover : handovers_) {
            if (handover.position <= best.position) hand_over(handover.row, from, handover.position);
        }
        move(from, best.position);
        return best.gain;
    }

    Index move_earlier(Slot from) {
        const Step mover = steps_[from];
        const Slot end = from - 1 - std::min(from, longest_move);
        handovers_.clear();
        for (const Slot row : problem_.rows_of[mover.vertex]) {
            const Slot first = position_[bringer_[row]];
            if (first < from && first > end) handovers_.push_back({first, row});
        }
        std::sort(handovers_.rbegin(), handovers_.rend());

        Best best{0, from};
        Index gain = 0;
        Index advanced = mover.brought;
        Slot to = from - 1;
        const Index hopeless = -hopeless_loss * Index{mover.weight} * mover.weight;
        for (auto handover = handovers_.begin(); to > end && gain >= hopeless; --to) {
            Index taken_over = 0;
            for (; handover != handovers_.end() && handover->position == to; ++handover)
                taken_over += problem_.row_weight[handover->row];
            gain += mover.weight * (steps_[to].brought - taken_over) - advanced * steps_[to].weight;
            advanced += taken_over;
            best.consider(gain, to);
        }
        trial_.work += 30 + 8 * std::ssize(problem_.rows_of[mover.vertex]) + 2 * Index{from - to};
        for (const Handover& handover : handovers_) {
            if (handover.position >= best.position) hand_over(handover.row, handover.position, from);
        }
        move(from, best.position);
        return best.gain;
    }

    void hand_over(Slot row, Slot from, Slot to) {
        steps_[from].brought -= problem_.row_weight[row];
        steps_[to].brought += problem_.row_weight[row];
        bringer_[row] = steps_[to].vertex;
    }

    void move(Slot from, Slot to) {
        const Step mover = steps_[from];
        const Slot direction = to > from ? 1 : -1;
        for (Slot k = from; k != to; k += direction) {
            steps_[k] = steps_[k + direction];
            position_[steps_[k].vertex] = k;
        }
        steps_[to] = mover;
        position_[mover.vertex] = to;
        trial_.work += std::abs(to - from);
    }

    const FrontProblem& problem_;
    Trial& trial_;
    std::vector<Step> steps_;
    std::vector<Slot> position_;
    std::vector<Slot> bringer_;  // of each row
    std::vector<Handover> handovers_;
};

}  // namespace

void exchange_vertices(const FrontProblem& problem, Order& order, Trial& trial, Index until) {
    Exchanges exchanges(problem, order, trial);
    constexpr Index least_share = 50;  // of the gain so far, for which another pass is worth making
    Index total = 0;
    for (Index gain = 1; gain > total / least_share && trial.has_work_until(until); total += gain)
        gain = exchanges.pass(until);
    order = exchanges.order();
}

}  // namespace semigrid::detail
