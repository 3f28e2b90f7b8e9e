// Runs a loop with the widest vector instructions that this processor has, whatever the build's flags.
#pragma once

#include <semigrid/primitives/model/tuning.hpp>

namespace semigrid::detail {

#if defined(__x86_64__)
template <class Work>
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw,bmi2"), gnu::flatten]] void with_avx512(const Work& work) {
    work();
}

template <class Work>
[[gnu::target("avx2,bmi2"), gnu::flatten]] void with_avx2(const Work& work) {
    work();
}
#endif

/// Compiles `work`, and all that it inlines, once for each width.
template <class Work>
void with_widest_vectors(const Work& work) {
#if defined(__x86_64__)
    if (tuning().widest_vector_bits >= 512 && __builtin_cpu_supports("avx512vl")) return with_avx512(work);
    if (tuning().widest_vector_bits >= 256 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        return with_avx2(work);
#endif
    work();
}

}  // namespace semigrid::detail
