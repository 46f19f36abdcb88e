/* The makespan of a no-wait line is the length of a round trip through the jobs and one depot, with
 * the least delay between two starts as the distance.
 *
 * The assignment relaxation gives a lower bound, and its prices turn the distances into reduced
 * ones whose smallest are the likely successors. The search swaps neighbouring stretches of the
 * trip (the 3-opt move that reverses nothing), and kicks it with a double bridge. */
#include "fp-assignment.h"
#include "fp-line-engines.h"

#define CANDIDATES 10
#define KICK_REACH 50
/* In mean times. */
#define TEMPERATURE 0.05
#define SHARE 10

/* Before the search, each of these goes through all rows of the distances, one row a step. */
enum {
  MEASURING,
  ASSIGNING,
  REDUCING,
  N_SWEEPS
};

typedef struct {
  FpEngine engine;
  int size; /* the nodes; the depot is the last */
  int n_rows_swept;
  gint64 *distances;
  FpAssignment assignment;
  gint64 prices;                 /* their sum, which is the bound */
  int (*candidates)[CANDIDATES]; /* by node: its nearest successors */

  int *trip, *place; /* the nodes in turn, and where each is */
  int *saved;        /* the trip before the last kick */
  int *spare;
  gint64 length, saved_length, best_seen;
  int *queue, n_queued; /* the nodes from which to look for a gain */
  gboolean *queued;
} Tour;

static inline gint64 distance(const Tour *self, int from, int to) {
  return self->distances[(gsize)from * self->size + to];
}

static FpTime start_delay(const FpProblem *problem, int from, int to) {
  const FpShop *line = problem->shop;
  FpTime delay = 0, left = 0, arrives = 0;
  for (int k = 0; k < line->n_stages; k++) {
    left += fp_line_times(line, from)[k];
    FpTime changeover = fp_shop_changeover(line, k, line->jobs[from].family, line->jobs[to].family);
    delay = MAX(delay, left + changeover - arrives);
    arrives += fp_line_times(line, to)[k];
  }
  return delay;
}

static FpTime measure(const FpProblem *problem, int from, int to) {
  int depot = problem->n_jobs;
  if (from == to)
    return problem->ceiling + 1; /* more than any trip, so that no node follows itself */
  if (from == depot)
    return 0;
  return to == depot ? problem->work[from] : start_delay(problem, from, to);
}

static void measure_row(Tour *self, int from) {
  const FpProblem *problem = self->engine.problem;
  gint64 *row = self->distances + (gsize)from * self->size;
  for (int to = 0; to < self->size; to++)
    row[to] = measure(problem, from, to);
  self->engine.evaluator->work += (gint64)self->size * problem->n_stages;
}

/* Takes the prices off a node's distances, and lists its candidates. */
static void reduce_row(Tour *self, int from) {
  gint64 *row = self->distances + (gsize)from * self->size;
  int *nearest = self->candidates[from], count = 0;
  self->prices += self->assignment.row_prices[from] + self->assignment.column_prices[from];
  for (int to = 0; to < self->size; to++) {
    row[to] -= self->assignment.row_prices[from] + self->assignment.column_prices[to];
    if (to == from || (count == CANDIDATES && row[to] >= row[nearest[count - 1]]))
      continue;

    count = MIN(count + 1, CANDIDATES);
    int at = count - 1;
    for (; at > 0 && row[nearest[at - 1]] > row[to]; at--)
      nearest[at] = nearest[at - 1];
    nearest[at] = to;
  }
}

static void enqueue(Tour *self, int node) {
  if (!self->queued[node])
    self->queue[self->n_queued++] = node;
  self->queued[node] = TRUE;
}

static inline int wrap(const Tour *self, int place) {
  return place >= self->size ? place - self->size : place;
}

static inline int node_after(const Tour *self, int node, int steps) {
  return self->trip[wrap(self, self->place[node] + steps)];
}

static inline int steps_between(const Tour *self, int from, int to) {
  return wrap(self, self->place[to] - self->place[from] + self->size);
}

/* Swaps the @first nodes after @origin with the @second nodes after those. */
static void swap_stretches(Tour *self, int origin, int first, int second) {
  int ends[] = {origin, node_after(self, origin, first), node_after(self, origin, first + second)};
  for (int i = 0; i < 3; i++) {
    self->length += distance(self, ends[i], node_after(self, ends[(i + 1) % 3], 1)) -
                    distance(self, ends[i], node_after(self, ends[i], 1));
    enqueue(self, ends[i]);
  }

  for (int i = 0; i < first + second; i++)
    self->spare[i < first ? second + i : i - first] = node_after(self, origin, i + 1);
  for (int i = 0, place = self->place[origin]; i < first + second; i++) {
    place = wrap(self, place + 1);
    self->trip[place] = self->spare[i];
    self->place[self->spare[i]] = place;
  }
  self->engine.evaluator->work += 2 * (gint64)(first + second);
}

/* Looks for a → b' … c → a' … b → c', where x' follows x in the trip as it is. */
static void improve_from(Tour *self, int a) {
  int after_a = node_after(self, a, 1), n_candidates = MIN(CANDIDATES, self->size - 1);
  self->engine.evaluator->work += 100;
  for (int i = 0; i < n_candidates; i++) {
    int after_b = self->candidates[a][i], b = node_after(self, after_b, self->size - 1);
    gint64 first_gain = distance(self, a, after_a) - distance(self, a, after_b);
    if (first_gain <= 0)
      return;

    int first = steps_between(self, a, b);
    for (int j = 0; j < n_candidates; j++) {
      int after_c = self->candidates[b][j], c = node_after(self, after_c, self->size - 1);
      gint64 gain = first_gain + distance(self, b, after_b) - distance(self, b, after_c);
      if (gain <= 0)
        break;

      int second = steps_between(self, a, c) - first;
      if (second > 0 && gain + distance(self, c, after_c) - distance(self, c, after_a) > 0) {
        swap_stretches(self, a, first, second);
        return;
      }
    }
  }
}

static void set_trip(Tour *self, const int *nodes, int count) {
  fp_sequence_copy(self->trip, nodes, count);
  for (int place = 0; place < self->size; place++)
    self->place[self->trip[place]] = place;
  self->engine.evaluator->work += self->size;
}

static void adopt_best(Tour *self) {
  const FpSolution *best = &self->engine.search->best;
  int depot = self->size - 1;
  self->trip[depot] = depot;
  set_trip(self, best->sequence, self->engine.problem->n_jobs);

  self->length = best->cost.value;
  self->best_seen = best->cost.value;
  self->saved_length = FP_NEVER;
  for (int node = 0; node < self->size; node++)
    enqueue(self, node);
}

static void offer_trip(Tour *self) {
  int depot = self->size - 1;
  for (int i = 1; i < self->size; i++)
    self->spare[i - 1] = node_after(self, depot, i);
  fp_engine_offer(&self->engine, self->spare, (FpCost){self->length, self->length});
}

/* Goes on from the trip if it is not much longer than the saved one, and else from that. */
static void judge(Tour *self) {
  FpEngine *engine = &self->engine;
  self->best_seen = MIN(self->best_seen, self->length);
  if (self->length < fp_engine_upper(engine).value)
    offer_trip(self);

  double temperature = TEMPERATURE * engine->problem->mean_time;
  if (fp_random_accept(&engine->random,
                       (double)(self->length - self->saved_length) / temperature)) {
    fp_sequence_copy(self->saved, self->trip, self->size);
    self->saved_length = self->length;
  } else {
    set_trip(self, self->saved, self->size);
    self->length = self->saved_length;
  }
}

/* Three neighbouring stretches come in the opposite order. */
static void kick(Tour *self) {
  FpRandom *random = &self->engine.random;
  int reach = MIN(KICK_REACH, (self->size - 1) / 3);
  int origin = fp_random_below(random, self->size), lengths[3];
  for (int i = 0; i < 3; i++)
    lengths[i] = 1 + fp_random_below(random, reach);

  swap_stretches(self, origin, lengths[0], lengths[1]);
  swap_stretches(self, origin, lengths[0] + lengths[1], lengths[2]);
}

static gboolean is_set_up(const Tour *self) {
  return self->n_rows_swept == N_SWEEPS * self->size;
}

static void set_up_row(Tour *self) {
  int row = self->n_rows_swept % self->size, sweep = self->n_rows_swept / self->size;
  if (sweep == MEASURING)
    measure_row(self, row);
  else if (sweep == ASSIGNING)
    self->engine.evaluator->work += fp_assignment_add_row(&self->assignment, row);
  else
    reduce_row(self, row);

  self->n_rows_swept++;
  if (is_set_up(self))
    self->engine.bound = (FpCost){self->prices, self->prices};
}

static void step(FpEngine *engine) {
  Tour *self = (Tour *)engine;
  if (!is_set_up(self)) {
    set_up_row(self);
  } else if (self->n_queued > 0) {
    self->n_queued--;
    int node = self->queue[self->n_queued];
    self->queued[node] = FALSE;
    improve_from(self, node);
  } else if (engine->search->best.cost.value < self->best_seen) {
    adopt_best(self);
  } else {
    judge(self);
    kick(self);
  }
}

static void clear(FpEngine *engine) {
  Tour *self = (Tour *)engine;
  fp_assignment_clear(&self->assignment);
  g_free(self->distances);
  g_free(self->candidates);
  g_free(self->trip);
  g_free(self->place);
  g_free(self->saved);
  g_free(self->spare);
  g_free(self->queue);
  g_free(self->queued);
}

FpEngine *fp_tour_new(FpSearch *search) {
  Tour *self = fp_engine_new(search, sizeof(Tour), step, clear);
  int size = search->problem->n_jobs + 1;
  self->size = size;
  self->distances = g_new(gint64, (gsize)size * size);
  self->candidates = g_malloc0_n(size, sizeof *self->candidates);

  self->trip = g_new(int, size);
  self->place = g_new(int, size);
  self->saved = g_new(int, size);
  self->spare = g_new(int, size);
  self->queue = g_new(int, size);
  self->queued = g_new0(gboolean, size);

  self->best_seen = FP_NEVER;
  self->engine.share = SHARE;
  fp_assignment_init(&self->assignment, self->distances, size);
  return &self->engine;
}
