// Where a loop both tests bits and appends, each store's address waits for a scattered load, and the loads after it may
// wait too. So one loop only fetches each row's word of the bitmap, and another appends by those words.
#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <semigrid/primitives/detail/opaque.hpp>
#include <semigrid/primitives/detail/spmspv/row_batches.hpp>
#include <semigrid/primitives/detail/widest_vectors.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

using BatchWords = std::array<Bitmap::Word, RowBatch::room>;

// Each keep_clear copies the rows whose bits are clear in their `words`, with their parents, and counts them.
std::size_t keep_clear_portably(const RowBatch& batch, const BatchWords& words, std::size_t count, Slot* kept_rows,
                                Slot* kept_parents) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < count; ++k) {
        const Slot row = batch.rows[k];
        kept_rows[kept] = row;
        kept_parents[kept] = batch.parents[k];
        kept += static_cast<std::size_t>((words[k] & Bitmap::bit_of(row)) == 0);
    }
    return kept;
}

#if defined(__x86_64__)
// NOLINTBEGIN(portability-simd-intrinsics)
[[gnu::target("avx512f")]] std::size_t keep_clear_with_avx512(const RowBatch& batch, const BatchWords& words,
                                                              std::size_t count, Slot* kept_rows, Slot* kept_parents) {
    constexpr std::size_t lanes = 16;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < count; k += lanes) {
        const auto live = static_cast<__mmask16>((1U << std::min(lanes, count - k)) - 1);
        const __m512i rows = _mm512_load_si512(&batch.rows[k]);
        const __m512i parents = _mm512_load_si512(&batch.parents[k]);
        const __m512i bit_lowest = _mm512_maskz_rorv_epi32(live, _mm512_loadu_si512(&words[k]), rows);
        const __mmask16 keep = _mm512_mask_testn_epi32_mask(live, bit_lowest, _mm512_set1_epi32(1));
        _mm512_storeu_si512(kept_rows + kept, _mm512_maskz_compress_epi32(keep, rows));
        _mm512_storeu_si512(kept_parents + kept, _mm512_maskz_compress_epi32(keep, parents));
        kept += std::popcount(keep);
    }
    return kept;
}

/// For each set of lanes, the permutation that moves them to the front, a byte a lane.
constexpr auto lanes_to_front = [] {
    std::array<std::uint64_t, 256> table{};
    for (unsigned set = 0; set < table.size(); ++set) {
        for (int lane = 7; lane >= 0; --lane) {
            if ((set >> lane & 1) != 0) table[set] = table[set] << 8 | static_cast<std::uint64_t>(lane);
        }
    }
    return table;
}();

[[gnu::target("avx2")]] std::size_t keep_clear_with_avx2(const RowBatch& batch, const BatchWords& words,
                                                         std::size_t count, Slot* kept_rows, Slot* kept_parents) {
    std::size_t kept = 0;
    const auto keep_lanes = [&](std::size_t k, unsigned live) __attribute__((target("avx2"))) {
        const __m256i rows = _mm256_load_si256(reinterpret_cast<const __m256i*>(&batch.rows[k]));
        const __m256i parents = _mm256_load_si256(reinterpret_cast<const __m256i*>(&batch.parents[k]));
        const __m256i word = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&words[k]));
        const __m256i bit_as_sign = _mm256_sllv_epi32(word, _mm256_andnot_si256(rows, _mm256_set1_epi32(31)));
        const unsigned keep = live & ~static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(bit_as_sign)));
        const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(lanes_to_front[keep])));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(kept_rows + kept), _mm256_permutevar8x32_epi32(rows, order));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(kept_parents + kept),
                            _mm256_permutevar8x32_epi32(parents, order));
        kept += std::popcount(keep);
    };
    std::size_t k = 0;  // only the last vector has lanes to leave out
    for (; k + 8 < count; k += 8) keep_lanes(k, 0xff);
    keep_lanes(k, (1U << (count - k)) - 1);
    return kept;
}
// NOLINTEND(portability-simd-intrinsics)
#endif

auto widest_keep_clear() {
#if defined(__x86_64__)
    if (tuning().widest_vector_bits >= 512 && __builtin_cpu_supports("avx512f")) return keep_clear_with_avx512;
    if (tuning().widest_vector_bits >= 256 && __builtin_cpu_supports("avx2")) return keep_clear_with_avx2;
#endif
    return keep_clear_portably;
}

/// Sets the first `count` rows in `taken`, and appends to `claims` those that were clear, in order and once each.
void claim_batch(const RowBatch& batch, std::size_t count, Bitmap& taken, Claims& claims) {
    const auto keep_clear = widest_keep_clear();
    Bitmap::Word* const bits = taken.words();
    alignas(64) BatchWords words;

    // Most rows are taken already, and a pass that only reads drops them sooner.
#pragma GCC unroll 8
    for (std::size_t k = 0; k < count; ++k) words[k] = opaque(bits[Bitmap::word_of(batch.rows[k])]);
    RowBatch clear;
    const std::size_t candidates = keep_clear(batch, words, count, clear.rows.data(), clear.parents.data());

    for (std::size_t k = 0; k < candidates; ++k) {
        const Slot row = clear.rows[k];
        Bitmap::Word& word = bits[Bitmap::word_of(row)];
        words[k] = std::exchange(word, word | Bitmap::bit_of(row));
    }
    const std::size_t before = claims.rows.size();
    claims.rows.reserve(before + candidates + RowBatch::slack);
    claims.parents.reserve(before + candidates + RowBatch::slack);
    const std::size_t claimed = keep_clear(clear, words, candidates, claims.rows.end(), claims.parents.end());
    claims.rows.resize(before + claimed);
    claims.parents.resize(before + claimed);
}

/// Appends those of a later thread's claims that are still clear in `taken`.
void claim_again(const Claims& later, Bitmap& taken, Claims& all) {
    RowBatch batch;
    for (std::size_t first = 0; first < later.rows.size(); first += RowBatch::full) {
        const std::size_t count = std::min(RowBatch::full, later.rows.size() - first);
        std::copy_n(&later.rows[first], count, batch.rows.data());
        std::copy_n(&later.parents[first], count, batch.parents.data());
        claim_batch(batch, count, taken, all);
    }
    all.entries_read += later.entries_read;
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
        claims.rows.reserve(2 * (end - begin) + RowBatch::full);
        claims.parents.reserve(2 * (end - begin) + RowBatch::full);
        claims.entries_read = for_each_row_batch(
            pattern, frontier, begin, end,
            [&](const RowBatch& batch, std::size_t count) { claim_batch(batch, count, taken, claims); });
        if (part > 0) taken.reset(claims.rows);
    });
    for (const Claims& part : std::span(later).first(threads - 1)) claim_again(part, blocked.mask.bits, all);
    return all;
}

}  // namespace semigrid::detail
