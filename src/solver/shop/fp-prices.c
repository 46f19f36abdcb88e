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
/* In mean times. */
#define MOST_SAFETY 2

/* How much dearer overbooked time is at once: this at first, and by the end that much more. */
#define FIRST_CROWDING 0.1
#define ADDED_CROWDING 0.2
/* How fast prices follow the demand: this at the end, and at first that much faster. */
#define LAST_RATE 0.01
#define ADDED_RATE 0.15
/* In machines: an overbooking raises a price no faster than this one does. */
#define MOST_EXCESS 2

#define NO_OPTION (-1)
/* An option takes up its stage, and perhaps one machine of it. */
#define MAX_RESOURCES 2

/* A stage, or one of its several machines for the work that only that one can do. Each array is by
 * period, and counts in machines. */
typedef struct {
  float *capacity, *load, *price;
} Resource;

#define ARRAYS_A_RESOURCE 3

/* Where an operation has chosen to run. */
typedef struct {
  int option; /* among its own; NO_OPTION before the first choice */
  int period;
} Booking;

struct FpPrices {
  const FpProblem *problem;
  const FpShop *shop;
  FpRandom *random;
  int n_periods;
  double safety; /* jobs aim to be so much early, since real queues are less kind */

  double period_length;
  int n_resources;
  float *by_period;   /* holds their arrays */
  float *changeovers; /* by stage: the periods that an operation is expected to lose there */
  Booking *bookings;
  double *starts;
  int *ends;         /* by job: the period in which it has chosen to be finished */
  int *jobs, n_jobs; /* those with open work */

  float *costs; /* [step * (n_periods + 1) + period]: of the job's rest, if it is ready then */
  int *choices; /* the same: the option that it takes if it starts right then, or NO_OPTION */
  float *sums;  /* by period: the prices of all before it */
};

/* The stages come first, and then the machines. */
static Resource resource_at(const FpPrices *self, int index) {
  gsize n_periods = self->n_periods;
  float *own = self->by_period + ARRAYS_A_RESOURCE * n_periods * index;
  return (Resource){.capacity = own, .load = own + n_periods, .price = own + 2 * n_periods};
}

/* Lists those that @option takes up, and returns their number. */
static int find_resources(const FpPrices *self, const FpOption *option,
                          Resource found[MAX_RESOURCES]) {
  const FpShop *shop = self->shop;
  int stage = shop->machines[option->first_machine].stage;
  found[0] = resource_at(self, stage);
  found[1] = resource_at(self, shop->n_stages + option->first_machine);

  gboolean is_dedicated = option->n_machines == 1 && shop->stages[stage].n_machines > 1;
  return is_dedicated ? 2 : 1;
}

/* In periods. */
static float length_of(const FpPrices *self, const FpOption *option) {
  return (float)((double)option->time / self->period_length) +
         self->changeovers[self->shop->machines[option->first_machine].stage];
}

static void add_capacity(FpPrices *self, int machine) {
  const FpShop *shop = self->shop;
  for (int period = 0; period < self->n_periods; period++) {
    FpTime to = (FpTime)((period + 1) * self->period_length);
    FpTime from = CLAMP(shop->initial[machine].free, (FpTime)(period * self->period_length), to);
    FpTime available = to - from - fp_time_off_within(shop->machines[machine].time_off, from, to);

    float share = (float)((double)available / self->period_length);
    resource_at(self, shop->machines[machine].stage).capacity[period] += share;
    resource_at(self, shop->n_stages + machine).capacity[period] = share;
  }
}

static void expect_changeovers(FpPrices *self) {
  for (int stage = 0; stage < self->shop->n_stages; stage++) {
    double longest = (double)fp_shop_longest_changeover(self->shop, stage);
    self->changeovers[stage] = (float)(SHARE_OF_CHANGEOVER * longest / self->period_length);
  }
}

static void list_jobs(FpPrices *self) {
  const FpSequence *own = self->problem->own;
  for (int i = 0; i < own->count; i++) {
    int operation = own->turns[i].operation, job = self->shop->steps[operation].job;
    self->bookings[operation].option = NO_OPTION;
    if (operation == fp_job_first_open(&self->shop->jobs[job]))
      self->jobs[self->n_jobs++] = job;
  }
}

/* Work may start at the horizon and be as long again, and the sum after its end is read too. */
static int count_sums(int n_periods) {
  return 2 * n_periods + 2;
}

FpPrices *fp_prices_new(const FpProblem *problem, FpTime horizon, int n_periods, FpRandom *random) {
  const FpShop *shop = problem->shop;
  /* There is a row for the job's end, and a column for the horizon. */
  gsize table_size = (gsize)(problem->n_stages + 1) * (n_periods + 1);
  int n_resources = shop->n_stages + shop->n_machines;
  gsize resources_size = (gsize)ARRAYS_A_RESOURCE * n_periods * n_resources;
  double safety = MOST_SAFETY * fp_random_unit(random) * problem->mean_time;

  FpPrices *self = g_new(FpPrices, 1);
  *self = (FpPrices){.problem = problem,
                     .shop = shop,
                     .random = random,
                     .n_periods = n_periods,
                     .safety = safety,
                     .period_length = (double)(horizon + 1) / n_periods,
                     .n_resources = n_resources,
                     .by_period = g_new0(float, resources_size),
                     .changeovers = g_new0(float, shop->n_stages),
                     .bookings = g_new0(Booking, shop->n_operations),
                     .starts = g_new0(double, shop->n_operations),
                     .ends = g_new0(int, shop->n_jobs),
                     .jobs = g_new0(int, shop->n_jobs),
                     .costs = g_new0(float, table_size),
                     .choices = g_new0(int, table_size),
                     .sums = g_new0(float, count_sums(n_periods))};

  for (int machine = 0; machine < shop->n_machines; machine++)
    add_capacity(self, machine);
  expect_changeovers(self);
  list_jobs(self);
  return self;
}

void fp_prices_free(FpPrices *self) {
  g_free(self->by_period);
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
  if (booking.option == NO_OPTION)
    return;

  const FpOption *option = &fp_shop_options(self->shop, operation)[booking.option];
  Resource resources[MAX_RESOURCES];
  int n_resources = find_resources(self, option, resources);
  for (int i = 0; i < n_resources; i++) {
    float left = length_of(self, option), *load = resources[i].load;
    for (int period = booking.period; period < self->n_periods && left > 0; period++) {
      load[period] += sign * MIN(left, 1);
      left--;
    }
  }
}

/* Where a machine is overbooked it costs more at once, or else like jobs would all move together.
 */
static void sum_prices(FpPrices *self, const FpOption *option, float crowding) {
  float *sums = self->sums;
  int n_periods = self->n_periods;
  memset(sums, 0, (n_periods + 1) * sizeof(float));

  Resource resources[MAX_RESOURCES];
  int n_resources = find_resources(self, option, resources);
  for (int i = 0; i < n_resources; i++) {
    Resource at = resources[i];
    for (int period = 0; period < n_periods; period++) {
      /* Half of its own load counts, as the mean of the load without it and with it. */
      float excess = at.load[period] + 0.5F - at.capacity[period];
      float price = at.price[period] + crowding * (at.price[period] + LEAST_PRICE) * excess;
      sums[period + 1] += MAX(price, 0);
    }
  }

  for (int period = 0; period < n_periods; period++)
    sums[period + 1] += sums[period];
  /* Time beyond the horizon is free. */
  for (int period = n_periods + 1; period < count_sums(n_periods); period++)
    sums[period] = sums[n_periods];
}

/* Adds to @costs a @share of the lateness of @job, which has work of length @rest still to do. For
 * the flowtime, all jobs are due at once and weigh the same. */
static void add_lateness(const FpPrices *self, int job, FpTime rest, float share, float *costs) {
  const FpShopJob *facts = &self->shop->jobs[job];
  float weight = share, due = 0;
  if (self->problem->objective == FP_OBJECTIVE_TARDINESS) {
    weight *= (float)((double)facts->weight / self->problem->mean_weight);
    due = (float)((double)(facts->due - rest) / self->period_length -
                  self->safety / self->period_length);
  }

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
                (fp_shop_has(self->shop, FP_HAS_WAITS_OFF_SHIFT) ? SHARE_OF_WAIT_IN_SHIFT : 1);
  double rounding = (operation % 3 + 0.5) / 3;
  double lead = ((double)option->time + wait) / self->period_length + rounding;
  return (int)MIN(lead, self->n_periods);
}

/* Where the row of a job's open @step begins in the costs and in the choices. */
static gsize row_of(const FpPrices *self, int step) {
  return (gsize)step * (self->n_periods + 1);
}

/* Enters the option @index of @operation for each period in which it is the cheapest so far. */
static void cost_the_option(FpPrices *self, int operation, int step, int index, float crowding) {
  const FpOption *option = &fp_shop_options(self->shop, operation)[index];
  int horizon = self->n_periods, *choices = self->choices + row_of(self, step);
  float *costs = self->costs + row_of(self, step);
  const float *later = self->costs + row_of(self, step + 1), *sums = self->sums;

  float length = MIN(length_of(self, option), (float)horizon);
  int whole = (int)length, lead = lead_of(self, operation, option);
  float part = length - (float)whole;
  /* Beyond the horizon, the cost of the job's rest goes on rising as it does there. */
  float slope = later[horizon] - later[horizon - 1];

  sum_prices(self, option, crowding);
  for (int period = 0; period <= horizon; period++) {
    int beyond = MAX(period + lead - horizon, 0);
    float price =
        sums[period + whole] * (1 - part) + sums[period + whole + 1] * part - sums[period];
    float cost = price + later[period + lead - beyond] + MAX(slope, 0) * (float)beyond;
    choices[period] = cost < costs[period] ? index : choices[period];
    costs[period] = MIN(cost, costs[period]);
  }
}

static void cost_the_step(FpPrices *self, int operation, int step, float crowding) {
  int horizon = self->n_periods, *choices = self->choices + row_of(self, step);
  float *costs = self->costs + row_of(self, step);
  for (int period = 0; period <= horizon; period++)
    costs[period] = G_MAXFLOAT;
  for (int i = 0; i < self->shop->steps[operation].n_options; i++)
    cost_the_option(self, operation, step, i, crowding);

  /* It may be cheaper to wait. */
  for (int period = horizon - 1; period >= 0; period--)
    if (costs[period + 1] < costs[period]) {
      costs[period] = costs[period + 1];
      choices[period] = NO_OPTION;
    }
}

static int first_period(const FpPrices *self, const FpShopJob *job) {
  int period = (int)MIN((double)job->ready / self->period_length + 0.5, self->n_periods);
  for (int i = 0; i < job->n_after; i++)
    period = MAX(period, self->ends[fp_shop_earlier_job(self->shop, job, i)]);
  return period;
}

static void book_cheapest_way(FpPrices *self, int job) {
  const FpShopJob *facts = &self->shop->jobs[job];
  int first = fp_job_first_open(facts), period = first_period(self, facts);
  for (int operation = first; operation < fp_job_end(facts); operation++) {
    const int *choices = self->choices + row_of(self, operation - first);
    while (choices[period] == NO_OPTION)
      period++;
    self->bookings[operation] = (Booking){.option = choices[period], .period = period};
    self->starts[operation] += SMOOTHING * (period * self->period_length - self->starts[operation]);
    book(self, operation, 1);

    period += lead_of(self, operation, &fp_shop_options(self->shop, operation)[choices[period]]);
    period = MIN(period, self->n_periods);
  }
  self->ends[job] = period;
}

/* Dynamic programming from the job's last step back. */
static void choose_again(FpPrices *self, int job, float crowding) {
  const FpShopJob *facts = &self->shop->jobs[job];
  int first = fp_job_first_open(facts), n_steps = fp_job_end(facts) - first;
  for (int step = 0; step < n_steps; step++)
    book(self, first + step, -1);

  cost_the_end(self, job, self->costs + row_of(self, n_steps));
  for (int step = n_steps - 1; step >= 0; step--)
    cost_the_step(self, first + step, step, crowding);
  book_cheapest_way(self, job);
}

static void adjust_prices(FpPrices *self, float rate) {
  for (int i = 0; i < self->n_resources; i++) {
    Resource at = resource_at(self, i);
    for (int period = 0; period < self->n_periods; period++) {
      float excess = MIN(at.load[period] - at.capacity[period], MOST_EXCESS);
      float price = at.price[period] + rate * (at.price[period] + LEAST_PRICE) * excess;
      at.price[period] = CLAMP(price, 0, HIGHEST_PRICE);
    }
  }
}

void fp_prices_negotiate(FpPrices *self, double done) {
  float crowding = (float)(FIRST_CROWDING + ADDED_CROWDING * done);
  fp_random_shuffle(self->random, self->jobs, self->n_jobs);
  for (int i = 0; i < self->n_jobs; i++)
    choose_again(self, self->jobs[i], crowding);

  adjust_prices(self, (float)(ADDED_RATE * (1 - done) + LAST_RATE));
}
