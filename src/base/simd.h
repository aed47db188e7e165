/* Hints for the inner loops. */
#ifndef BASE_SIMD_H
#define BASE_SIMD_H

/* For a function that is compiled afresh for each constant argument, such as the dimension. */
#define SPECIALISED static inline __attribute__((always_inline))

/* For a loop whose local structures keep `omp simd` from vectorising it. */
#ifdef __clang__
#define INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

/* Four neighbouring doubles, at any address. */
typedef double quad
    __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));

/* Also builds the function for AVX2 and AVX-512, and picks one at load time, so one binary serves
   a whole cluster. In ISO C none fuses multiply and add, so all give the same bits.
   Under a sanitizer the clones would only slow the build. */
#if defined(__x86_64__) && defined(__gnu_linux__) && !defined(__clang__) &&                        \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define WIDE_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDE_VECTORS
#endif

#endif
