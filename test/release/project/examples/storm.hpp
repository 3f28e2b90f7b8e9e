// A toy weather model: radar reflectivity in dBZ that is carried by a swirling wind, spreads, decays, and is fed by a
// storm that drifts and grows. Each rank has a slab of y, with a ghost plane on each side.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <vector>

class Storm {
public:
    const int nx, ny, nz;
    int y_begin = 0;
    int y_end = 0;

    /// Needs no more ranks than ny.
    Storm(MPI_Comm comm, int width, int height) : nx(width), ny(width), nz(height), comm_(comm) {
        MPI_Comm_rank(comm, &rank_);
        MPI_Comm_size(comm, &ranks_);
        y_begin = ny * rank_ / ranks_;
        y_end = ny * (rank_ + 1) / ranks_;
        dbz_.resize(static_cast<std::size_t>(y_end - y_begin + 2) * y_stride());
        next_ = dbz_;
    }

    /// x runs fastest, then z, then y.
    int y_stride() const { return nx * nz; }
    int z_stride() const { return nx; }
    const float* first() const { return dbz_.data() + y_stride(); }

    void advance() {
        exchange_ghosts();
        const float age = std::min(static_cast<float>(++steps_) / 60, 1.0F);
        const float radius = static_cast<float>(nx) * (0.07F + 0.13F * age);
#pragma omp parallel for
        for (int y = y_begin; y < y_end; ++y) {
            for (int z = 1; z < nz - 1; ++z) {
                for (int x = 1; x < nx - 1; ++x) {
                    const float east = (static_cast<float>(x) - static_cast<float>(nx) * (0.3F + 0.3F * age)) / radius;
                    const float north = (static_cast<float>(y) - static_cast<float>(ny) * (0.3F + 0.2F * age)) / radius;
                    const std::size_t k = static_cast<std::size_t>(y - y_begin + 1) * y_stride() + z * nx + x;
                    next_[k] = std::max(carried(k, east, north),
                                        source(east, north, static_cast<float>(z) / static_cast<float>(nz)));
                }
            }
        }
        dbz_.swap(next_);
    }

private:
    float carried(std::size_t k, float east, float north) const {
        const float swirl = 0.5F / (1 + east * east + north * north);
        const auto upwind = [&](float wind, std::size_t stride) {
            return std::abs(wind) * (dbz_[wind > 0 ? k - stride : k + stride] - dbz_[k]);
        };
        const float spread = 0.1F * (dbz_[k - nx] + dbz_[k + nx] - 2 * dbz_[k]);
        const float value = 0.93F * (dbz_[k] + upwind(-north * swirl, 1) + upwind(east * swirl, y_stride()) + spread);
        return value > 0.01F ? value : 0;
    }

    /// A column with spiral bands, that widens to an anvil.
    float source(float east, float north, float up) const {
        const float distance = std::sqrt(east * east + north * north) / (0.6F + 1.2F * up * up);
        if (distance > 1.6F) return 0;
        const float bands =
            std::sin(5 * std::atan2(north, east) + 9 * distance + 11 * up - 0.3F * static_cast<float>(steps_));
        return 70 * std::exp(-distance * distance * (1 + 0.35F * bands)) * std::min(1.0F, 5 * (0.95F - up));
    }

    void exchange_ghosts() {
        const int below = rank_ > 0 ? rank_ - 1 : MPI_PROC_NULL;
        const int above = rank_ + 1 < ranks_ ? rank_ + 1 : MPI_PROC_NULL;
        const auto plane = [&](int k) { return dbz_.data() + static_cast<std::size_t>(k) * y_stride(); };
        const int last = y_end - y_begin;
        MPI_Sendrecv(plane(1), y_stride(), MPI_FLOAT, below, 0, plane(last + 1), y_stride(), MPI_FLOAT, above, 0, comm_,
                     MPI_STATUS_IGNORE);
        MPI_Sendrecv(plane(last), y_stride(), MPI_FLOAT, above, 0, plane(0), y_stride(), MPI_FLOAT, below, 0, comm_,
                     MPI_STATUS_IGNORE);
    }

    MPI_Comm comm_;
    int rank_ = 0;
    int ranks_ = 1;
    int steps_ = 0;
    std::vector<float> dbz_;
    std::vector<float> next_;
};
