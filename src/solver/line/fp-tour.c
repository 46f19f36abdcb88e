/* The makespan of a no-wait line is the length of a round trip through the jobs and one depot, with
 * the least delay between two starts as the distance.
 *
 * The assignment relaxation gives a lower bound, and its prices turn the distances into reduced
 * ones whose smallest are the likely successors. The search swaps neighbouring stretches of the
 * trip (the 3-opt move that reverses nothing), and kicks it with a double bridge. */
#include "fp-assignment.h"
#include "fp-engine.h"

#define CANDIDATES 10
#define KICK_REACH 50

typedef struct {
  FpEngine engine;
  int size, n_prepared; /* the depot is the last node */
  gint64 *distances;
  FpAssignment assignment;
  gint64 prices;
  int (*candidates)[CANDIDATES];
  int *trip, *place, *saved, *spare;
  gint64 length, saved_length, best_seen;
  int *queue, n_queued;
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
    delay = MAX(delay,
                left + fp_shop_changeover(line, k, line->jobs[from].family, line->jobs[to].family) -
                    arrives);
    arrives += fp_line_times(line, to)[k];
  }
  return delay;
}

static void measure_row(Tour *self, int from) {
  const FpProblem *problem = self->engine.problem;
  int depot = self->size - 1;
  gint64 *row = self->distances + (gsize)from * self->size;
  for (int to = 0; to < self->size; to++)
    row[to] = from == depot ? 0
              : to == depot ? problem->work[from]
                            : start_delay(problem, from, to);
  row[from] = problem->ceiling + 1;
  self->engine.evaluator->work += (gint64)self->size * problem->n_stages;
}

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
  self->trip[self->size - 1] = self->size - 1;
  set_trip(self, self->engine.search->best.sequence, self->size - 1);
  self->best_seen = self->length = self->engine.search->best.cost.value;
  self->saved_length = FP_NEVER;
  for (int node = 0; node < self->size; node++)
    enqueue(self, node);
}

static void judge_and_kick(Tour *self) {
  FpEngine *engine = &self->engine;
  self->best_seen = MIN(self->best_seen, self->length);
  if (self->length < fp_engine_upper(engine).value) {
    for (int i = 1; i < self->size; i++)
      self->spare[i - 1] = node_after(self, self->size - 1, i);
    fp_engine_offer(engine, self->spare, (FpCost){self->length, self->length});
  }
  if (fp_random_accept(&engine->random, (double)(self->length - self->saved_length) /
                                            (0.05 * engine->problem->mean_time))) {
    fp_sequence_copy(self->saved, self->trip, self->size);
    self->saved_length = self->length;
  } else {
    set_trip(self, self->saved, self->size);
    self->length = self->saved_length;
  }
  int reach = MIN(KICK_REACH, (self->size - 1) / 3),
      origin = fp_random_below(&engine->random, self->size), lengths[3];
  for (int i = 0; i < 3; i++)
    lengths[i] = 1 + fp_random_below(&engine->random, reach);
  swap_stretches(self, origin, lengths[0], lengths[1]);
  swap_stretches(self, origin, lengths[0] + lengths[1], lengths[2]);
}

static void prepare(Tour *self) {
  int row = self->n_prepared % self->size, phase = self->n_prepared++ / self->size;
  if (phase == 0)
    measure_row(self, row);
  else if (phase == 1)
    self->engine.evaluator->work += fp_assignment_add_row(&self->assignment, row);
  else
    reduce_row(self, row);
  if (self->n_prepared == 3 * self->size)
    self->engine.bound = (FpCost){self->prices, self->prices};
}

static void step(FpEngine *engine) {
  Tour *self = (Tour *)engine;
  if (self->n_prepared < 3 * self->size) {
    prepare(self);
  } else if (self->n_queued > 0) {
    int node = self->queue[--self->n_queued];
    self->queued[node] = FALSE;
    improve_from(self, node);
  } else if (engine->search->best.cost.value < self->best_seen) {
    adopt_best(self);
  } else {
    judge_and_kick(self);
  }
}

static void clear(FpEngine *engine) {
  Tour *self = (Tour *)engine;
  fp_assignment_clear(&self->assignment);
  g_free(self->distances);
  g_free(self->candidates);
  g_free(self->trip);
  g_free(self->queued);
}

FpEngine *fp_tour_new(FpSearch *search) {
  Tour *self = fp_engine_new(search, sizeof(Tour), step, clear);
  int size = self->size = search->problem->n_jobs + 1;
  self->distances = g_new(gint64, (gsize)size * size);
  self->candidates = g_malloc0_n(size, sizeof *self->candidates);
  self->trip = g_new(int, 5 * (gsize)size);
  self->place = self->trip + size;
  self->saved = self->place + size;
  self->spare = self->saved + size;
  self->queue = self->spare + size;
  self->queued = g_new0(gboolean, size);
  self->best_seen = FP_NEVER;
  self->engine.share = 10;
  fp_assignment_init(&self->assignment, self->distances, size);
  return &self->engine;
}
