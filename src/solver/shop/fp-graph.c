#include "fp-graph.h"

/* Every lane has room for all that its machine can do. */
#define MAX_LANE_ROOM 2000000

#define SUPPORTED_RULES (FP_HAS_PARALLEL_MACHINES | FP_HAS_WAITS | FP_HAS_PAST)

gboolean fp_graph_fits(const FpProblem *problem) {
  const FpShop *shop = problem->shop;
  if (!fp_shop_has_only(shop, SUPPORTED_RULES) || problem->pins)
    return FALSE;

  /* The tests that rule out circles take it that all work has some length. */
  gint64 room = 0;
  for (const FpOption *option = shop->options; option < shop->options + shop->n_options; option++) {
    if (option->time == 0)
      return FALSE;
    room += option->n_machines;
  }
  return room <= MAX_LANE_ROOM;
}

static void add_lanes(FpGraph *graph) {
  const FpShop *shop = graph->problem->shop;
  g_autofree int *rooms = g_new0(int, shop->n_machines);
  for (const FpOption *option = shop->options; option < shop->options + shop->n_options; option++)
    for (int i = 0; i < option->n_machines; i++)
      rooms[option->first_machine + i]++;

  graph->lanes = g_new0(FpGraphLane, shop->n_machines);
  for (int machine = 0; machine < shop->n_machines; machine++) {
    graph->lanes[machine].operations = g_new(int, rooms[machine]);
    graph->nodes[fp_graph_at(graph, machine, -1)].end = shop->initial[machine].free;
  }
}

static void link_jobs(FpGraph *graph) {
  const FpShop *shop = graph->problem->shop;
  for (const FpShopJob *job = shop->jobs; job < shop->jobs + shop->n_jobs; job++) {
    int first = fp_job_first_open(job), last = fp_job_end(job) - 1;
    for (int operation = first; operation <= last; operation++)
      graph->nodes[operation] =
          (FpNode){.lag = operation == first ? job->ready : shop->steps[operation - 1].wait,
                   .wait = shop->steps[operation].wait,
                   .job_before = operation == first ? graph->none : operation - 1,
                   .job_after = operation == last ? graph->none : operation + 1};
    if (first <= last)
      graph->last_steps[graph->n_last_steps++] = last;
  }
}

FpGraph *fp_graph_new(const FpProblem *problem) {
  const FpShop *shop = problem->shop;
  int n_nodes = shop->n_operations + 1 + shop->n_machines;
  FpGraph *graph = g_new(FpGraph, 1);
  *graph = (FpGraph){.problem = problem,
                     .count = problem->own->count,
                     .none = shop->n_operations,
                     .nodes = g_new0(FpNode, n_nodes),
                     .places = g_new0(int, shop->n_operations),
                     .order = g_new0(int, problem->own->count),
                     .last_steps = g_new0(int, shop->n_jobs),
                     .has_choices = fp_shop_has(shop, FP_HAS_PARALLEL_MACHINES) ||
                                    shop->n_options > shop->n_operations,
                     .shifted = g_new0(int, problem->own->count),
                     .is_shifted = g_new0(guint8, n_nodes)};

  add_lanes(graph);
  link_jobs(graph);
  return graph;
}

void fp_graph_free(FpGraph *graph) {
  for (int machine = 0; machine < graph->problem->shop->n_machines; machine++)
    g_free(graph->lanes[machine].operations);
  g_free(graph->lanes);
  g_free(graph->nodes);
  g_free(graph->places);
  g_free(graph->order);
  g_free(graph->last_steps);
  g_free(graph->shifted);
  g_free(graph->is_shifted);
  g_free(graph);
}

/* Finds the ends from position @first on, and the tails from @last back. Returns their number. */
static int find_paths(FpGraph *graph, int first, int last) {
  FpNode *nodes = graph->nodes;
  const int *order = graph->order;
  for (int i = first, count = graph->count; i < count; i++) {
    FpNode *node = &nodes[order[i]];
    node->end =
        MAX(nodes[node->job_before].end + node->lag, nodes[node->machine_before].end) + node->time;
  }

  for (int i = last; i >= 0; i--) {
    FpNode *node = &nodes[order[i]];
    node->tail =
        MAX(node->wait + nodes[node->job_after].tail, nodes[node->machine_after].tail) + node->time;
  }

  FpTime makespan = 0;
  for (int i = 0; i < graph->n_last_steps; i++)
    makespan = MAX(makespan, nodes[graph->last_steps[i]].end + nodes[graph->last_steps[i]].wait);
  graph->makespan = makespan;
  return graph->count - first + last + 1;
}

/* Makes the operations at @place and just before it neighbours. The nodes for "none" and for the
 * past take links too, which nothing reads. */
static void link_at(FpGraph *graph, int machine, int place) {
  int before = fp_graph_at(graph, machine, place - 1), after = fp_graph_at(graph, machine, place);
  graph->nodes[before].machine_after = after;
  graph->nodes[after].machine_before = before;
}

static void enter_lane(FpGraph *graph, int operation, int machine, int place) {
  FpGraphLane *lane = &graph->lanes[machine];
  for (int i = lane->count; i > place; i--) {
    lane->operations[i] = lane->operations[i - 1];
    graph->places[lane->operations[i]] = i;
  }
  lane->operations[place] = operation;
  graph->places[operation] = place;
  lane->count++;

  graph->nodes[operation].machine = machine;
  link_at(graph, machine, place);
  link_at(graph, machine, place + 1);
}

static void leave_lane(FpGraph *graph, int operation) {
  int machine = graph->nodes[operation].machine, place = graph->places[operation];
  FpGraphLane *lane = &graph->lanes[machine];
  lane->count--;
  for (int i = place; i < lane->count; i++) {
    lane->operations[i] = lane->operations[i + 1];
    graph->places[lane->operations[i]] = i;
  }
  link_at(graph, machine, place);
}

static void set_position(FpGraph *graph, int operation, int position) {
  graph->order[position] = operation;
  graph->nodes[operation].position = position;
}

void fp_graph_load(FpGraph *graph, const FpTurn *turns) {
  const FpShop *shop = graph->problem->shop;
  for (int machine = 0; machine < shop->n_machines; machine++)
    graph->lanes[machine].count = 0;

  for (int i = 0; i < graph->count; i++) {
    FpTurn turn = turns[i];
    graph->nodes[turn.operation].time = fp_shop_time(shop, turn.operation, turn.machine);
    enter_lane(graph, turn.operation, turn.machine, graph->lanes[turn.machine].count);
    set_position(graph, turn.operation, i);
  }
  find_paths(graph, 0, graph->count - 1);
}

void fp_graph_save(const FpGraph *graph, FpTurn *turns) {
  for (int i = 0; i < graph->count; i++)
    turns[i] =
        (FpTurn){.operation = graph->order[i], .machine = graph->nodes[graph->order[i]].machine};
}

/* Whether @node follows from a shifted one, or with a negative @direction leads to one. */
static gboolean is_tied(const guint8 *is_shifted, const FpNode *node, int direction) {
  if (direction > 0)
    return is_shifted[node->job_before] | is_shifted[node->machine_before];
  return is_shifted[node->job_after] | is_shifted[node->machine_after];
}

/* Takes the operation at position @from past the one at @to. Those between go along that follow
 * from it, or on the way back that lead to it. */
static void mend_order(FpGraph *graph, int from, int to) {
  int direction = to > from ? 1 : -1, kept = from, n_shifted = 0;
  guint8 *is_shifted = graph->is_shifted;
  for (int i = from; i != to + direction; i += direction) {
    int operation = graph->order[i];
    if (i == from || is_tied(is_shifted, &graph->nodes[operation], direction)) {
      is_shifted[operation] = TRUE;
      graph->shifted[n_shifted++] = operation;
    } else {
      set_position(graph, operation, kept);
      kept += direction;
    }
  }

  for (int i = 0; i < n_shifted; i++) {
    set_position(graph, graph->shifted[i], kept + i * direction);
    is_shifted[graph->shifted[i]] = FALSE;
  }
}

int fp_graph_move(FpGraph *graph, int operation, int machine, int place) {
  FpNode *node = &graph->nodes[operation];
  if (machine != node->machine)
    node->time = fp_shop_time(graph->problem->shop, operation, machine);
  leave_lane(graph, operation);
  enter_lane(graph, operation, machine, place);

  /* The order must take it past a new neighbour that stands on the wrong side. Only one can. */
  int from = node->position, to = from;
  if (node->machine_before < graph->none)
    to = MAX(to, graph->nodes[node->machine_before].position);
  if (node->machine_after < graph->none && to == from)
    to = MIN(to, graph->nodes[node->machine_after].position);
  if (to != from)
    mend_order(graph, from, to);
  return find_paths(graph, MIN(from, to), MAX(from, to));
}
