// There are no cracks because all blocks march through one and the same lattice of cells, in which each point of a
// reduced block is moved to that block's nearest corner. Where an edge is cut depends on its two ends alone. Between
// reduced blocks all cells but one collapse, and a cell that touches a whole block is left to the first such block.
#include <semigrid/algorithms/insitu/render/marching_cubes.hpp>

#include <utility>

namespace semigrid::insitu {
namespace {

/// Corner c of a cell is at (c & 1, c >> 1 & 1, c >> 2), and an edge is 8 times its lower corner plus its upper one.
using Loop = std::vector<int>;

/// The closed loops of cut edges, when the corners in `above` are above the value. A face is cut the same way from
/// both sides: each run of corners above is cut off by itself.
std::vector<Loop> loops_of(int above) {
    const auto is_above = [&](int corner) { return (above >> corner & 1) != 0; };
    std::array<int, 64> next{};
    for (int face = 0; face < 6; ++face) {
        const int base = (face % 2) << (face / 2);
        int u = 1 << (face / 2 + 1) % 3;
        int v = 1 << (face / 2 + 2) % 3;
        if (base == 0) std::swap(u, v);  // so that all faces turn the same way, seen from outside
        const std::array ring{base, base | u, base | u | v, base | v};
        const auto edge = [&](int k) {
            const auto [low, high] = std::minmax(ring[k % 4], ring[(k + 1) % 4]);
            return 8 * low + high;
        };
        for (int in = 0; in < 4; ++in) {
            if (is_above(ring[in]) || !is_above(ring[(in + 1) % 4])) continue;
            int out = in + 1;
            while (is_above(ring[(out + 1) % 4])) ++out;
            next[edge(in)] = edge(out);
        }
    }
    std::vector<Loop> loops;
    for (int start = 0; start < 64; ++start) {
        if (next[start] != 0) loops.emplace_back();
        for (int edge = start; next[edge] != 0; edge = std::exchange(next[edge], 0)) loops.back().push_back(edge);
    }
    return loops;
}

const std::array<std::vector<Loop>, 256>& cases() {
    static const auto table = [] {
        std::array<std::vector<Loop>, 256> all;
        for (int above = 0; above < 256; ++above) all[above] = loops_of(above);
        return all;
    }();
    return table;
}

/// A position in a block's lattice.
using Site = std::array<int, 3>;

class March {
public:
    March(const Block& block, double value, const std::array<std::span<const double>, 3>& places,
          const std::function<void(const Triangle&)>& emit)
        : block_(block), value_(value), places_(places), emit_(emit) {
        for (int axis = 0; axis < 3; ++axis) {
            const std::vector<Index>& at = block.axes[axis];
            size_[axis] = static_cast<int>(at.size());
            first_[axis] = at[0] < block.box.begin[axis] ? 1 : 0;
            last_[axis] = static_cast<int>(std::ranges::find(at, block.box.end[axis] - 1) - at.begin());
        }
        stride_ = {1, size_[0], size_[0] * size_[1]};
    }

    /// The cells fall in 27 groups: along each axis, the seam before the block, its inside, or the seam after it.
    void run() const {
        for (int group = 0; group < 27; ++group) {
            const Site side{group % 3 - 1, group / 3 % 3 - 1, group / 9 - 1};
            Site begin{};
            Site end{};
            for (int axis = 0; axis < 3; ++axis) {
                const std::array cuts{0, first_[axis], last_[axis], std::min(last_[axis] + 1, size_[axis] - 1)};
                begin[axis] = cuts[side[axis] + 1];
                end[axis] = cuts[side[axis] + 2];
            }
            bool mine = true;
            bool moved = false;
            for (int c = 1; c < 8; ++c) {
                const int other = 13 + (c & 1) * side[0] + (c >> 1 & 1) * 3 * side[1] + (c >> 2) * 9 * side[2];
                if (!block_.reduced_around[other] && (other < 13 || block_.is_reduced())) mine = false;
                moved |= block_.reduced_around[other] && !block_.is_reduced();
            }
            if (!mine) continue;
            if (moved) {
                march_moved(begin, end);
            } else {
                march_plain(begin, end);
            }
        }
    }

private:
    static Site corner_of(const Site& cell, int c) {
        return {cell[0] + (c & 1), cell[1] + (c >> 1 & 1), cell[2] + (c >> 2)};
    }
    const double* at(const Site& p) const { return &block_.values[p[0] + p[1] * stride_[1] + p[2] * stride_[2]]; }

    void march_plain(const Site& begin, const Site& end) const {
        for (int z = begin[2]; z < end[2]; ++z) {
            for (int y = begin[1]; y < end[1]; ++y) {
                const auto face = [row = at({0, y, z}), dy = stride_[1], dz = stride_[2], value = value_](int x) {
                    return int{row[x] >= value} | int{row[x + dy] >= value} << 2 | int{row[x + dz] >= value} << 4 |
                           int{row[x + dy + dz] >= value} << 6;
                };
                for (int x = begin[0], left = face(x); x < end[0]; ++x) {
                    const int right = face(x + 1);
                    const int above = left | right << 1;
                    if (above != 0 && above != 255) cut([cell = Site{x, y, z}](int c) { return corner_of(cell, c); });
                    left = right;
                }
            }
        }
    }

    void march_moved(const Site& begin, const Site& end) const {
        for (int z = begin[2]; z < end[2]; ++z) {
            for (int y = begin[1]; y < end[1]; ++y) {
                for (int x = begin[0]; x < end[0]; ++x) cut([&](int c) { return moved(corner_of({x, y, z}, c)); });
            }
        }
    }

    /// A neighbour's layer next to this block has that neighbour's corners at this block's own first and last sites.
    Site moved(const Site& p) const {
        int neighbour = 0;
        Site nearest = p;
        for (int axis = 2; axis >= 0; --axis) {
            const int side = p[axis] < first_[axis] ? 0 : (p[axis] > last_[axis] ? 2 : 1);
            neighbour = 3 * neighbour + side;
            if (side == 1) nearest[axis] = p[axis] - first_[axis] <= last_[axis] - p[axis] ? first_[axis] : last_[axis];
        }
        return block_.reduced_around[neighbour] ? nearest : p;
    }

    Vertex vertex_at(const Site& p) const {
        Vertex vertex{};
        const double* const centre = at(p);
        for (int axis = 0; axis < 3; ++axis) {
            const auto place = [&](int offset) {
                const Index point = block_.axes[axis][p[axis] + offset];
                return places_[axis].empty() ? static_cast<double>(point) : places_[axis][point];
            };
            const int step = stride_[axis];
            const int before = p[axis] > 0 && !std::isnan(centre[-step]) ? -1 : 0;
            const int after = p[axis] + 1 < size_[axis] && !std::isnan(centre[step]) ? 1 : 0;
            const double distance = before < after ? place(after) - place(before) : 1;
            vertex.position[axis] = place(0);
            vertex.gradient[axis] = (centre[after * step] - centre[before * step]) / distance;
        }
        return vertex;
    }

    template <class SiteOf>
    void cut(SiteOf site_of) const {
        std::array<Site, 8> sites{};
        std::array<double, 8> values{};
        int above = 0;
        for (int c = 0; c < 8; ++c) {
            sites[c] = site_of(c);
            values[c] = *at(sites[c]);
            if (std::isnan(values[c])) return;
            above |= int{values[c] >= value_} << c;
        }
        const auto crossing = [&](int edge) {
            Vertex vertex = vertex_at(sites[edge / 8]);
            const Vertex other = vertex_at(sites[edge % 8]);
            // Halves, so that the differences cannot overflow.
            const double from = values[edge / 8] / 2;
            const double to = values[edge % 8] / 2;
            const double share = (value_ / 2 - from) / (to - from);
            for (int axis = 0; axis < 3; ++axis) {
                vertex.position[axis] += share * (other.position[axis] - vertex.position[axis]);
                vertex.gradient[axis] += share * (other.gradient[axis] - vertex.gradient[axis]);
            }
            return vertex;
        };
        for (const Loop& loop : cases_[above]) {
            Triangle triangle{crossing(loop[0]), {}, crossing(loop[1])};
            for (std::size_t k = 2; k < loop.size(); ++k) {
                triangle[1] = std::exchange(triangle[2], crossing(loop[k]));
                emit_(triangle);
            }
        }
    }

    const Block& block_;
    double value_;
    std::array<std::span<const double>, 3> places_;
    const std::function<void(const Triangle&)>& emit_;
    const std::array<std::vector<Loop>, 256>& cases_ = cases();
    Site size_{};
    Site first_{};  // of the block's own points
    Site last_{};
    Site stride_{};
};

}  // namespace

void triangulate(const Block& block, double value, const std::function<void(const Triangle&)>& emit) {
    triangulate(block, value, {}, emit);
}

void triangulate(const Block& block, double value, const std::array<std::span<const double>, 3>& places,
                 const std::function<void(const Triangle&)>& emit) {
    March(block, value, places, emit).run();
}

}  // namespace semigrid::insitu
