#include "fp-prices.h"

/* A price is in periods of lateness of a job of mean weight, for a period of one machine. Prices
 * change in proportion to themselves plus this, so that they can rise from nothing. */
#define LEAST_PRICE 1.0F
#define HIGHEST_PRICE 1e9F
/* What ending a period later costs even a job that is on time. */
#define HASTE 0.01F
/* Of a stage's longest changeover, what each operation is taken to lose. */
#define SHARE_OF_CHANGEOVER 0.3
#define SHARE_OF_WAIT_IN_SHIFT 0.7
/* How far the starts that are reported follow each new choice. */
#define SMOOTHING 0.1

/* A stage, or one of its several machines for the work that only that one can do. Each array is by
 * period, and counts in machines. */
typedef struct {
  float *capacity, *load, *price;
} Resource;

/* Where an operation has chosen to run. */
typedef struct {
  int option; /* among its own; -1 before the first choice */
  int period;
} Booking;

struct FpPrices {
  const FpProblem *problem;
  const FpShop *shop;
  FpRandom *random;
  int n_periods;
  double safety; /* jobs aim to be so much early, since real queues are less kind */

  double period;
  Resource *resources; /* by stage, and then by machine */
  float *by_period;    /* holds their arrays */
  float *changeovers;  /* by stage: the periods that an operation is expected to lose there */
  Booking *bookings;
  double *starts;
  int *ends;         /* by job: the period in which it has chosen to be finished */
  int *jobs, n_jobs; /* those with open work */

  float *costs; /* [step * (n_periods + 1) + period]: of the job's rest, if it is ready then */
  int *choices; /* the same: the option that it takes if it starts right then, or -1 */
  float *sums;  /* by period: the prices of all before it */
};

static Resource *resource_of(const FpPrices *self, const FpOption *option, int which) {
  const FpShop *shop = self->shop;
  int stage = shop->machines[option->first_machine].stage;
  if (which == 0)
    return &self->resources[stage];
  gboolean is_dedicated = option->n_machines == 1 && shop->stages[stage].n_machines > 1;
  return is_dedicated ? &self->resources[shop->n_stages + option->first_machine] : NULL;
}

static float length_of(const FpPrices *self, const FpOption *option) {
  return (float)((double)option->time / self->period) +
         self->changeovers[self->shop->machines[option->first_machine].stage];
}

static void add_capacity(FpPrices *self, int machine) {
  const FpShop *shop = self->shop;
  for (int period = 0; period < self->n_periods; period++) {
    FpTime to = (FpTime)((period + 1) * self->period),
           from = CLAMP(shop->initial[machine].free, (FpTime)(period * self->period), to);
    float share = (float)((double)(to - from -
                                   fp_time_off_within(shop->machines[machine].time_off, from, to)) /
                          self->period);
    self->resources[shop->machines[machine].stage].capacity[period] += share;
    self->resources[shop->n_stages + machine].capacity[period] = share;
  }
}

static void list_jobs(FpPrices *self) {
  const FpSequence *own = self->problem->own;
  for (int i = 0; i < own->count; i++) {
    int operation = own->turns[i].operation, job = self->shop->steps[operation].job;
    self->bookings[operation].option = -1;
    if (operation == fp_job_first_open(&self->shop->jobs[job]))
      self->jobs[self->n_jobs++] = job;
  }
}

FpPrices *fp_prices_new(const FpProblem *problem, FpTime horizon, int n_periods, FpRandom *random) {
  const FpShop *shop = problem->shop;
  gsize table_size = (gsize)(problem->n_stages + 1) * (n_periods + 1);
  gsize n_resources = (gsize)shop->n_stages + shop->n_machines;
  FpPrices *self = g_new(FpPrices, 1);
  *self = (FpPrices){.problem = problem,
                     .shop = shop,
                     .random = random,
                     .n_periods = n_periods,
                     .safety = 2 * fp_random_unit(random) * problem->mean_time,
                     .period = (double)(horizon + 1) / n_periods,
                     .resources = g_new(Resource, n_resources),
                     .by_period = g_new0(float, 3 * n_resources * n_periods),
                     .changeovers = g_new0(float, shop->n_stages),
                     .bookings = g_new0(Booking, shop->n_operations),
                     .starts = g_new0(double, shop->n_operations),
                     .ends = g_new0(int, shop->n_jobs),
                     .jobs = g_new0(int, shop->n_jobs),
                     .costs = g_new0(float, table_size),
                     .choices = g_new0(int, table_size),
                     .sums = g_new0(float, 2 * n_periods + 3)};

  for (gsize i = 0; i < n_resources; i++) {
    float *own = self->by_period + 3 * i * n_periods;
    self->resources[i] =
        (Resource){.capacity = own, .load = own + n_periods, .price = own + 2 * (gsize)n_periods};
  }
  for (int machine = 0; machine < shop->n_machines; machine++)
    add_capacity(self, machine);
  for (int stage = 0; stage < shop->n_stages; stage++)
    self->changeovers[stage] =
        (float)(SHARE_OF_CHANGEOVER * (double)fp_shop_longest_changeover(shop, stage) /
                self->period);
  list_jobs(self);
  return self;
}

void fp_prices_free(FpPrices *self) {
  g_free(self->by_period);
  g_free(self->resources);
  g_free(self->changeovers);
  g_free(self->bookings);
  g_free(self->starts);
  g_free(self->ends);
  g_free(self->jobs);
  g_free(self->costs);
  g_free(self->choices);
  g_free(self->sums);
  g_free(self);
}

const double *fp_prices_starts(const FpPrices *prices) {
  return prices->starts;
}

/* Adds the load of @operation, or with a @sign of -1 takes it away. */
static void book(FpPrices *self, int operation, float sign) {
  Booking booking = self->bookings[operation];
  if (booking.option < 0)
    return;

  const FpOption *option = &fp_shop_options(self->shop, operation)[booking.option];
  for (int which = 0; which < 2 && resource_of(self, option, which); which++) {
    float left = length_of(self, option), *load = resource_of(self, option, which)->load;
    for (int period = booking.period; period < self->n_periods && left > 0; period++, left--)
      load[period] += sign * MIN(left, 1);
  }
}

/* Where a machine is overbooked it costs more at once, or else like jobs would all move together.
 */
static void sum_prices(FpPrices *self, const FpOption *option, float crowding) {
  float *sums = self->sums;
  int n = self->n_periods;
  memset(sums, 0, (n + 1) * sizeof(float));
  for (int which = 0; which < 2 && resource_of(self, option, which); which++) {
    Resource at = *resource_of(self, option, which);
    for (int period = 0; period < n; period++) {
      float excess = at.load[period] + 0.5F - at.capacity[period];
      float price = at.price[period] + crowding * (at.price[period] + LEAST_PRICE) * excess;
      sums[period + 1] += MAX(price, 0);
    }
  }

  for (int period = 0; period < n; period++)
    sums[period + 1] += sums[period];
  for (int period = n; period < 2 * n + 2; period++)
    sums[period + 1] = sums[n];
}

/* In periods of lateness of a job of mean weight. */
static void add_lateness(const FpPrices *self, int job, FpTime rest, float share, float *costs) {
  const FpShopJob *facts = &self->shop->jobs[job];
  gboolean by_due_date = self->problem->objective == FP_OBJECTIVE_TARDINESS;
  float weight =
      share * (by_due_date ? (float)((double)facts->weight / self->problem->mean_weight) : 1);
  float due =
      by_due_date
          ? (float)((double)(facts->due - rest) / self->period - self->safety / self->period)
          : 0;
  for (int period = 0; period <= self->n_periods; period++)
    costs[period] += weight * MAX((float)period - due, 0);
}

/* A job answers for its share of the lateness of those that come after it. */
static void cost_the_end(const FpPrices *self, int job, float *costs) {
  const FpProblem *problem = self->problem;
  for (int period = 0; period <= self->n_periods; period++)
    costs[period] = HASTE * (float)period;
  add_lateness(self, job, 0, 1, costs);
  for (int i = problem->first_followers[job]; i < problem->first_followers[job + 1]; i++) {
    int follower = problem->followers[i];
    add_lateness(self, follower, problem->work[follower],
                 1 / (float)self->shop->jobs[follower].n_after, costs);
  }
}

/* The whole periods from its start until the job can go on. The rounding differs from step to step,
 * so that it does not add up. */
static int lead_of(const FpPrices *self, int operation, const FpOption *option) {
  double wait = (double)self->shop->steps[operation].wait *
                (self->shop->waits_pass_off_shift ? SHARE_OF_WAIT_IN_SHIFT : 1);
  double lead = ((double)option->time + wait) / self->period + (operation % 3 + 0.5) / 3;
  return (int)MIN(lead, self->n_periods);
}

static void cost_the_step(FpPrices *self, int operation, int step, float crowding) {
  int n = self->n_periods, *choices = self->choices + (gsize)step * (n + 1);
  float *costs = self->costs + (gsize)step * (n + 1);
  const float *later = costs + n + 1, *sums = self->sums;
  for (int period = 0; period <= n; period++)
    costs[period] = G_MAXFLOAT;

  for (int i = 0; i < self->shop->steps[operation].n_options; i++) {
    const FpOption *option = &fp_shop_options(self->shop, operation)[i];
    float length = MIN(length_of(self, option), (float)n);
    int whole = (int)length, lead = lead_of(self, operation, option);
    float part = length - (float)whole, slope = later[n] - later[n - 1];
    sum_prices(self, option, crowding);
    for (int period = 0; period <= n; period++) {
      int beyond = MAX(period + lead - n, 0);
      float cost = sums[period + whole] * (1 - part) + sums[period + whole + 1] * part -
                   sums[period] + later[period + lead - beyond] + MAX(slope, 0) * (float)beyond;
      choices[period] = cost < costs[period] ? i : choices[period];
      costs[period] = MIN(cost, costs[period]);
    }
  }

  for (int period = n - 1; period >= 0; period--)
    if (costs[period + 1] < costs[period]) {
      costs[period] = costs[period + 1];
      choices[period] = -1;
    }
}

static int first_period(const FpPrices *self, const FpShopJob *job) {
  int period = (int)MIN((double)job->ready / self->period + 0.5, self->n_periods);
  for (int i = 0; i < job->n_after; i++)
    period = MAX(period, self->ends[self->shop->after[job->first_after + i]]);
  return period;
}

/* Dynamic programming from the job's last step back, and then along the cheapest way. */
static void choose_again(FpPrices *self, int job, float crowding) {
  const FpShopJob *facts = &self->shop->jobs[job];
  int first = fp_job_first_open(facts), n_steps = fp_job_end(facts) - first,
      row = self->n_periods + 1;
  for (int step = 0; step < n_steps; step++)
    book(self, first + step, -1);

  cost_the_end(self, job, self->costs + (gsize)n_steps * row);
  for (int step = n_steps - 1; step >= 0; step--)
    cost_the_step(self, first + step, step, crowding);

  int period = first_period(self, facts);
  for (int step = 0; step < n_steps; step++) {
    const int *choices = self->choices + (gsize)step * row;
    int operation = first + step;
    while (choices[period] < 0)
      period++;
    self->bookings[operation] = (Booking){choices[period], period};
    self->starts[operation] += SMOOTHING * (period * self->period - self->starts[operation]);
    book(self, operation, 1);

    period += lead_of(self, operation, &fp_shop_options(self->shop, operation)[choices[period]]);
    period = MIN(period, self->n_periods);
  }
  self->ends[job] = period;
}

void fp_prices_negotiate(FpPrices *self, double done) {
  float crowding = (float)(0.1 + 0.2 * done), step = (float)(0.15 * (1 - done) + 0.01);
  fp_random_shuffle(self->random, self->jobs, self->n_jobs);
  for (int i = 0; i < self->n_jobs; i++)
    choose_again(self, self->jobs[i], crowding);

  for (Resource *at = self->resources;
       at < self->resources + self->shop->n_stages + self->shop->n_machines; at++)
    for (int period = 0; period < self->n_periods; period++) {
      float excess = MIN(at->load[period] - at->capacity[period], 2);
      float price = at->price[period] + step * (at->price[period] + LEAST_PRICE) * excess;
      at->price[period] = CLAMP(price, 0, HIGHEST_PRICE);
    }
}
