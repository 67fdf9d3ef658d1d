/* Independent chains of fused multiply-adds on the widest vectors: the machine's peak. */
#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif
typedef double lanes __attribute__((vector_size(8 * LANES)));

#define TWELVE(step) \
    step(0) step(1) step(2) step(3) step(4) step(5) \
    step(6) step(7) step(8) step(9) step(10) step(11)
#define START(k) lanes chain##k = zero + (k + *sink);
#define ADVANCE(k) chain##k = chain##k * factor + offset;
#define FINISH(k) total += chain##k;

/* Returns the number of scalar multiply-adds done. */
double multiply_add(long rounds, double scale, double *sink)
{
    const lanes zero = {0}, factor = zero + scale, offset = zero + (1 - scale);
    lanes total = zero;
    TWELVE(START)
    for (long round = 0; round < rounds; ++round) {
        TWELVE(ADVANCE)
    }
    TWELVE(FINISH)
    for (int lane = 0; lane < LANES; ++lane) {
        *sink += 1e-3 * total[lane];
    }
    return 12.0 * LANES * (double)rounds;
}
