/* Random numbers with explicit state (SplitMix64). GRand is several times slower, and sampling
 * is most of the cost of some methods. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 state;
} FpRandom;

static inline guint64 fp_random_next(FpRandom *random) {
  guint64 bits = random->state += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/* From 0 to @limit - 1. */
static inline int fp_random_below(FpRandom *random, int limit) {
  return (int)(((fp_random_next(random) >> 32) * (guint64)limit) >> 32);
}

/* From 0 up to, but not including, 1. */
static inline float fp_random_unit(FpRandom *random) {
  return (float)(int)(fp_random_next(random) >> 40) / (float)(1 << 24);
}

/* TRUE with a probability close to exp(-@x). The C library's exp() may differ between
 * processors, so this takes (1 - x/256)^256. */
static inline gboolean fp_random_accept(FpRandom *random, double x) {
  if (x <= 0 || x >= 20)
    return x <= 0;
  double chance = 1 - x / 256;
  for (int i = 0; i < 8; i++)
    chance *= chance;
  return fp_random_unit(random) < chance;
}

static inline void fp_random_shuffle(FpRandom *random, int *values, int count) {
  for (int i = count - 1; i > 0; i--) {
    int other = fp_random_below(random, i + 1), value = values[i];
    values[i] = values[other];
    values[other] = value;
  }
}
