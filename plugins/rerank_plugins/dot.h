/* The dot product of bytes and 16-bit integers, for quantised.py.

   A wheel has to run on any processor of its family, so AVX2 is chosen at run time, under GCC and Clang.
   The sums are exact, so both paths give the same number. */

#include <stddef.h>

static inline int portable_dot(const signed char *bytes, const short *shorts, ptrdiff_t count) {
    int total = 0;
    for (ptrdiff_t at = 0; at < count; at++)
        total += bytes[at] * shorts[at];
    return total;
}

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

/* `count` is a multiple of 16. */
__attribute__((target("avx2")))
static inline int avx2_dot(const signed char *bytes, const short *shorts, ptrdiff_t count) {
    __m256i sums = _mm256_setzero_si256();
#pragma GCC unroll 4
    for (ptrdiff_t at = 0; at < count; at += 16) {
        __m256i widened = _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i *)(bytes + at)));
        __m256i others = _mm256_loadu_si256((const __m256i *)(shorts + at));
        sums = _mm256_add_epi32(sums, _mm256_madd_epi16(widened, others));
    }
    __m128i half = _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
    half = _mm_add_epi32(half, _mm_unpackhi_epi64(half, half));
    return _mm_cvtsi128_si32(half) + _mm_extract_epi32(half, 1);
}

static inline int fastest_dot(const signed char *bytes, const short *shorts, ptrdiff_t count) {
    ptrdiff_t wide = __builtin_cpu_supports("avx2") ? count & ~15 : 0;
    return (wide ? avx2_dot(bytes, shorts, wide) : 0) + portable_dot(bytes + wide, shorts + wide, count - wide);
}
#else
#define fastest_dot portable_dot
#endif

/* What quantised.py calls `dot` and `prefetch`. Their arrays are Cython's memoryview slices. */

#define DOT(matrix, start, vector, count, portable) \
    ((portable) ? portable_dot : fastest_dot)( \
        (const signed char *)(matrix).data + (start), (const short *)(vector).data, count)

#ifdef __GNUC__
#define PREFETCH(values, at) __builtin_prefetch((values).data + (at) * (values).strides[0])
#else
#define PREFETCH(values, at)
#endif
