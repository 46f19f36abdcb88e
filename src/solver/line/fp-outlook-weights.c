#include "fp-outlook-weights.h"

/* Fitted by an evolution strategy on generated lines of 50 to 200 jobs with times from 1 to 99. */
static const FpOutlookWeights buffered = {
    .softness = {0.89F, 0.59F},
    .step = {1.66F, -0.54F},
    .straight = {0.85F, 0.6F},
    .start = {0.03F, 0.13F},
    .traits = {{0, -0.08F, -0.37F}, {0, 0.22F, -0.52F}, {0, -0.67F, 0.74F}},
    .bound = 0.4F,
    .back_share = 0.5F};
static const FpOutlookWeights blocking = {
    .softness = {0.46F, 2.97F},
    .step = {1.69F, -1.63F},
    .straight = {0.28F},
    .start = {0.16F, 3.11F},
    .traits = {{0, -2.43F, 1.44F}, {0, 0.9F, 1.53F}, {0, 0.77F, -0.93F}},
    .bound = 0.2F,
    .back_share = 0.5F};
static const FpOutlookWeights with_changeovers = {.softness = {1.02F, 2.15F},
                                                  .step = {1.44F, 0.38F},
                                                  .straight = {0.2F, 0.6F},
                                                  .start = {0.13F, 0.1F},
                                                  .changeovers = {0.25F},
                                                  .traits = {{0}, {0, -0.35F}, {0, -0.42F, 0.29F}},
                                                  .bound = 0.2F,
                                                  .back_share = 0.5F};

#define LEAST_SOFTNESS 0.05F
#define LEAST_STRAIGHT 0.05F

/* From -@variation to @variation. */
static float jitter(FpRandom *random, float variation) {
  return (2 * fp_random_unit(random) - 1) * variation;
}

FpOutlookWeights fp_outlook_weights_for(const FpProblem *problem, FpRandom *random,
                                        float variation) {
  FpOutlookWeights weights = buffered;
  if (problem->shop->flow == FP_FLOW_BLOCKING)
    weights = blocking;
  else if (fp_shop_has(problem->shop, FP_HAS_CHANGEOVERS))
    weights = with_changeovers;

  weights.softness.always *= 1 + 0.6F * jitter(random, variation);
  weights.step.always *= 1 + 0.3F * jitter(random, variation);
  weights.bound *= 1 + 1.6F * jitter(random, variation);
  weights.back_share += 0.4F * jitter(random, variation);
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    weights.traits[trait].by_root += 0.3F * jitter(random, variation);
  return weights;
}

static float weigh(FpWeight weight, float root, float share) {
  return weight.always + weight.by_root * root + weight.by_share * share;
}

FpLevelWeights fp_outlook_weigh_level(const FpOutlookWeights *weights, const FpStretch *stretch,
                                      int n_open) {
  float open = (float)n_open, root = sqrtf(open) / 10,
        share = open / (float)stretch->problem->n_jobs;
  float softness = weigh(weights->softness, root, share),
        straight = weigh(weights->straight, root, share);
  float step =
      stretch->mean_time * weights->step.always + stretch->scatter * weights->step.by_root * root;

  FpLevelWeights level = {.softness = stretch->scatter * MAX(softness, LEAST_SOFTNESS),
                          /* Without an open job, a path has nothing to step along. */
                          .step = step * open / (open + 1),
                          .straight = MAX(straight, LEAST_STRAIGHT),
                          .start = weigh(weights->start, root, share) /
                                   (float)stretch->problem->n_stages,
                          .n_changeovers = weigh(weights->changeovers, root, share) * open};
  for (int trait = 0; trait < FP_N_TRAITS; trait++)
    level.traits[trait] = weigh(weights->traits[trait], root, share);
  return level;
}
