// A loop over each column's rows mispredicts at every column's end and at every new row, and each misprediction
// throws away the cache misses in flight. So rows pass through three loops that do not branch on the data: copy a
// batch of columns end to end, drop the rows already taken, and claim the rest.
#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <array>
#include <cstring>

#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr int batch = 256;
constexpr int lanes = 16;

struct Stage {
    alignas(64) std::array<Slot, 2 * batch + 2 * lanes> rows;
    alignas(64) std::array<Slot, 2 * batch + 2 * lanes> parents;
};

// Each drop_taken copies the staged rows that are clear in `taken`, with their parents, and counts them. It writes to
// another stage, since in place the processor would hold each load back for the stores before it.
struct Portable {
    static int drop_taken(const Stage& stage, int count, const Bitmap& taken, Stage& clear) {
        int kept = 0;
        for (int k = 0; k < count; ++k) {
            const Slot row = stage.rows[k];
            clear.rows[kept] = row;
            clear.parents[kept] = stage.parents[k];
            kept += static_cast<int>(!taken.test(row));
        }
        return kept;
    }
};

#if defined(__x86_64__)
// NOLINTBEGIN(portability-simd-intrinsics)
struct Avx512 {
    [[gnu::target("avx512f")]] static int drop_taken(const Stage& stage, int count, const Bitmap& taken, Stage& clear) {
        const __m512i ones = _mm512_set1_epi32(-1);
        int kept = 0;
        for (int k = 0; k < count; k += lanes) {
            const auto live = static_cast<__mmask16>((1U << std::min(lanes, count - k)) - 1);
            const __m512i rows = _mm512_load_si512(&stage.rows[k]);
            const __m512i parents = _mm512_load_si512(&stage.parents[k]);
            const __m512i words =
                _mm512_mask_i32gather_epi32(ones, live, _mm512_maskz_srli_epi32(live, rows, 5), taken.words(), 4);
            const __mmask16 keep =
                _mm512_mask_testn_epi32_mask(live, _mm512_maskz_rorv_epi32(live, words, rows), _mm512_set1_epi32(1));
            _mm512_storeu_si512(&clear.rows[kept], _mm512_maskz_compress_epi32(keep, rows));
            _mm512_storeu_si512(&clear.parents[kept], _mm512_maskz_compress_epi32(keep, parents));
            kept += std::popcount(keep);
        }
        return kept;
    }
};

struct Avx2 {
    /// For each set of lanes, the permutation that moves them to the front, a byte a lane.
    static constexpr auto to_front = [] {
        std::array<std::uint64_t, 256> table{};
        for (unsigned set = 0; set < table.size(); ++set) {
            for (int lane = 7; lane >= 0; --lane) {
                if ((set >> lane & 1) != 0) table[set] = table[set] << 8 | static_cast<std::uint64_t>(lane);
            }
        }
        return table;
    }();

    [[gnu::target("avx2")]] static int drop_taken(const Stage& stage, int count, const Bitmap& taken, Stage& clear) {
        const auto* const words = reinterpret_cast<const int*>(taken.words());
        const __m256i lane_numbers = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        int kept = 0;
        for (int k = 0; k < count; k += 8) {
            const __m256i live = _mm256_cmpgt_epi32(_mm256_set1_epi32(count - k), lane_numbers);
            const __m256i rows = _mm256_load_si256(reinterpret_cast<const __m256i*>(&stage.rows[k]));
            const __m256i parents = _mm256_load_si256(reinterpret_cast<const __m256i*>(&stage.parents[k]));
            const __m256i word =
                _mm256_mask_i32gather_epi32(_mm256_set1_epi32(-1), words, _mm256_srli_epi32(rows, 5), live, 4);
            const __m256i bit_as_sign = _mm256_sllv_epi32(word, _mm256_andnot_si256(rows, _mm256_set1_epi32(31)));
            const unsigned keep = ~static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(bit_as_sign))) & 0xff;
            const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(to_front[keep])));
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(&clear.rows[kept]),
                                _mm256_permutevar8x32_epi32(rows, order));
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(&clear.parents[kept]),
                                _mm256_permutevar8x32_epi32(parents, order));
            kept += std::popcount(keep);
        }
        return kept;
    }
};
// NOLINTEND(portability-simd-intrinsics)
#endif

/// Appends the rows that it is the first to set in `claimed`.
void claim(const Slot* rows, const Slot* parents, std::size_t count, Bitmap& claimed, Claims& claims) {
    std::size_t end = claims.rows.size();
    claims.rows.reserve(end + count);
    claims.parents.reserve(end + count);
    Slot* const claimed_rows = claims.rows.data();
    Slot* const claimed_parents = claims.parents.data();
    for (std::size_t k = 0; k < count; ++k) {
        const Slot row = rows[k];
        claimed_rows[end] = row;
        claimed_parents[end] = parents[k];
        end += static_cast<std::size_t>(claimed.claim(row));
    }
    claims.rows.resize(end);
    claims.parents.resize(end);
}

/// One thread's share of a call.
struct Walk {
    const Pattern& pattern;
    std::span<const Slot> frontier;
    std::size_t begin;
    std::size_t end;
    Bitmap& taken;
    Claims& claims;
};

/// Asks for the cache lines that copying a column will read. The processor finds those of a long column by itself.
template <int Width>
[[gnu::always_inline]] inline void prefetch_column(const Slot* rows, Slot first, Slot stop) {
    constexpr Slot most_entries = 8 * lanes;
    __builtin_prefetch(rows + first);
    __builtin_prefetch(rows + first + Width - 1);
    if constexpr (Width == lanes) {
        for (Slot done = lanes; done < std::min(stop - first, most_entries); done += lanes)
            __builtin_prefetch(rows + first + done + lanes - 1);
    }
}

template <class Isa, int Width>
[[gnu::always_inline]] inline void walk_columns(const Walk& walk) {
    constexpr std::size_t ahead = 16;
    const Slot* const starts = walk.pattern.starts;
    const Slot* const rows = walk.pattern.rows;
    const Slot* const frontier = walk.frontier.data();
    const std::size_t end = walk.end;
    const Slot last_whole_copy = walk.pattern.entries - Width;

    Stage stage;
    Stage clear;
    int staged = 0;
    const auto drain = [&] {
        const auto kept = static_cast<std::size_t>(Isa::drop_taken(stage, staged, walk.taken, clear));
        claim(clear.rows.data(), clear.parents.data(), kept, walk.taken, walk.claims);
        staged = 0;
    };

    for (std::size_t k = walk.begin; k < std::min(end, walk.begin + 2 * ahead); ++k)
        __builtin_prefetch(starts + frontier[k]);
    for (std::size_t k = walk.begin; k < std::min(end, walk.begin + ahead); ++k)
        prefetch_column<Width>(rows, starts[frontier[k]], starts[frontier[k] + 1]);
    std::int64_t read = 0;
    for (std::size_t k = walk.begin; k < end; ++k) {
        if (k + 2 * ahead < end) __builtin_prefetch(starts + frontier[k + 2 * ahead]);
        if (k + ahead < end) prefetch_column<Width>(rows, starts[frontier[k + ahead]], starts[frontier[k + ahead] + 1]);
        Slot first = starts[frontier[k]];
        const Slot stop = starts[frontier[k] + 1];
        read += stop - first;
        do {
            const int length = std::min(stop - first, batch);
            int copied = 0;
            do {
                // Whole vectors are copied, past the column's end but not past the array's.
                if (first + copied <= last_whole_copy) {
                    std::memcpy(&stage.rows[staged + copied], rows + first + copied, Width * sizeof(Slot));
                } else {
                    std::copy(rows + first + copied, rows + first + length, &stage.rows[staged + copied]);
                }
                std::fill_n(&stage.parents[staged + copied], Width, static_cast<Slot>(k));
                copied += Width;
            } while (copied < length);
            first += length;
            staged += length;
            if (staged >= batch) drain();
        } while (first < stop);
    }
    drain();
    walk.claims.entries_read = read;
}

template <class Isa>
[[gnu::always_inline]] inline void walk_with(const Walk& walk) {
    if (walk.pattern.mean_length() <= lanes / 2) {
        walk_columns<Isa, lanes / 2>(walk);
    } else {
        walk_columns<Isa, lanes>(walk);
    }
}

#if defined(__x86_64__)
[[gnu::target("avx512f,bmi2"), gnu::flatten]] void walk_with_avx512(const Walk& walk) { walk_with<Avx512>(walk); }
[[gnu::target("avx2,bmi2"), gnu::flatten]] void walk_with_avx2(const Walk& walk) { walk_with<Avx2>(walk); }
#endif

void run(const Walk& walk) {
    walk.claims.rows.reserve(2 * (walk.end - walk.begin) + batch);
    walk.claims.parents.reserve(2 * (walk.end - walk.begin) + batch);
#if defined(__x86_64__)
    if (widest_vector_bits >= 512 && __builtin_cpu_supports("avx512f")) return walk_with_avx512(walk);
    if (widest_vector_bits >= 256 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return walk_with_avx2(walk);
#endif
    walk_with<Portable>(walk);
}

}  // namespace

/// Each thread claims for a stretch of the frontier in a bitmap of its own; earlier stretches then win.
Claims push_claims(const Pattern& pattern, std::span<const Slot> frontier, Blocked blocked, Workspace& workspace) {
    constexpr std::size_t entries_for_a_thread = 16384;
    const int threads = threads_for(frontier.size() * pattern.mean_length(), entries_for_a_thread);
    std::vector<Claims>& later = workspace.claims_by_thread;
    later.resize(std::max(later.size(), static_cast<std::size_t>(threads - 1)));
    blocked.mask.prepare(threads);
    Claims all;
    parallel_parts(frontier.size(), threads, [&](int part, std::size_t begin, std::size_t end) {
        Claims& claims = part == 0 ? all : later[part - 1];
        Bitmap& taken = blocked.mask.for_thread(part, blocked.log);
        claims.rows.clear();
        claims.parents.clear();
        run({pattern, frontier, begin, end, taken, claims});
        if (part > 0) taken.reset(claims.rows);
    });
    for (const Claims& part : std::span(later).first(threads - 1)) {
        claim(part.rows.data(), part.parents.data(), part.rows.size(), blocked.mask.bits, all);
        all.entries_read += part.entries_read;
    }
    return all;
}

}  // namespace semigrid::detail
