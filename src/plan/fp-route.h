/* A route: the steps that a job takes, and who can do each.
 *
 * Routes are reference counted and are not changed once shared, so all orders for a part have the
 * very same route until one of them is edited. */
#pragma once

#include "fp-calendar.h"
#include "fp-carried.h"

#include <math.h>

#define FP_LARGEST_CYCLE 1000000

/* One way to do a step. */
typedef struct {
  int stage;
  int machine;  /* within the stage, or FP_ALL_MACHINES for any of them */
  FpTime setup; /* once for the job, whatever its quantity */
  double time;  /* milliseconds; a piece may take a fraction of one */
  gboolean per_piece;
  int cycle; /* of a time per piece: so many are made at once, and fewer take as long; or 0 */
} FpAlternative;

typedef struct {
  guint id;   /* stays the same through edits of the route; not saved */
  int number; /* what the planner's lists call it, such as 20; or 0 */
  int first_alternative, n_alternatives;
  FpTime wait;        /* after the step, on the clock and on no machine */
  FpCarried *carried; /* the route holds a reference; may be NULL */
} FpStep;

typedef struct {
  gatomicrefcount references;
  GArray *steps;        /* FpStep */
  GArray *alternatives; /* FpAlternative, step by step; every step has at least one */
  guint next_step_id;
} FpRoute;

FpRoute *fp_route_new(void);
FpRoute *fp_route_copy(const FpRoute *route);
FpRoute *fp_route_ref(const FpRoute *route);
void fp_route_unref(FpRoute *route);

static inline int fp_route_n_steps(const FpRoute *route) {
  return (int)route->steps->len;
}

static inline FpStep *fp_route_step(const FpRoute *route, int step) {
  return &g_array_index(route->steps, FpStep, step);
}

/* The first of a step's alternatives; the others follow it. */
static inline FpAlternative *fp_route_alternatives(const FpRoute *route, int step) {
  return &g_array_index(route->alternatives, FpAlternative,
                        fp_route_step(route, step)->first_alternative);
}

/* @quantity, rounded up to whole cycles. A millionth of a cycle is an error of the arithmetic. */
static inline double fp_alternative_pieces(const FpAlternative *alternative, double quantity) {
  int cycle = alternative->cycle;
  return cycle > 1 ? ceil(quantity / cycle - 1e-6) * cycle : quantity;
}

/* The setup and the time for @quantity, or a little more than FP_MAX_DURATION if that is more. */
static inline FpTime fp_alternative_work(const FpAlternative *alternative, double quantity) {
  double pieces = fp_alternative_pieces(alternative, quantity);
  double run = alternative->per_piece ? alternative->time * pieces : alternative->time;
  return alternative->setup + (FpTime)(MIN(run, (double)(FP_MAX_DURATION + 1)) + 0.5);
}

/* Rounds the @milliseconds for a piece to what a file or a spreadsheet gives back exactly. */
double fp_round_piece_time(double milliseconds);

/* The id of the step at a place that a file names; 0, which none has, if there is no such place. */
static inline guint fp_route_id_at(const FpRoute *route, gint64 step) {
  return step >= 0 && step < fp_route_n_steps(route) ? fp_route_step(route, (int)step)->id : 0;
}

/* The step with @id or @number, and the first step that can be done at @stage; or -1. */
int fp_route_find_step(const FpRoute *route, guint id);
int fp_route_find_number(const FpRoute *route, double number);
int fp_route_find_stage(const FpRoute *route, int stage);

/* The alternative by which a machine can do @step, or NULL. One that names the machine goes before
 * one that names its stage. */
const FpAlternative *fp_route_alternative_for(const FpRoute *route, int step, int stage,
                                              int machine);

/* The same, but never NULL. Work is sometimes done on a machine that the route does not list,
 * which is taken to be as fast as the first that it does. */
const FpAlternative *fp_route_alternative_or_first(const FpRoute *route, int step, int stage,
                                                   int machine);

/* Whether it goes forward through the stages, on any machine of each, and never waits. */
gboolean fp_route_fits_a_line(const FpRoute *route);
gboolean fp_route_has_numbers(const FpRoute *route);
gboolean fp_route_counts_pieces(const FpRoute *route);
/* Whether some step has a setup or a time for a piece. */
gboolean fp_route_has_rates(const FpRoute *route);
/* Whether some step makes several pieces at once. */
gboolean fp_route_has_cycles(const FpRoute *route);
gboolean fp_route_carries_columns(const FpRoute *route);
gboolean fp_alternatives_equal(const FpAlternative *a, const FpAlternative *b);
/* Whether two steps have the same machines, times and wait, whatever they are called. */
gboolean fp_route_steps_work_alike(const FpRoute *a, int a_step, const FpRoute *b, int b_step);
gboolean fp_route_equal(const FpRoute *a, const FpRoute *b);

/* A new string: what the planner's lists call @step, or else its place from 1. */
char *fp_route_step_name(const FpRoute *route, int step);

/* A new string such as "10 20 30", with 0 for a step that has no number. */
char *fp_route_format_numbers(const FpRoute *route);

/* A new reference to @route with each stage replaced by its entry in @stages. */
FpRoute *fp_route_with_stages(const FpRoute *route, const int *stages);

/* The edits are for a route that is not shared. They spoil pointers into it. */
void fp_route_insert_step(FpRoute *route, int step, const FpAlternative *alternative);
void fp_route_append_step(FpRoute *route, const FpAlternative *alternative);
/* Appends a copy of @step of another route, with @id, or with 0 under a new one. Returns its place.
 */
int fp_route_append_copy(FpRoute *route, const FpRoute *source, int step, guint id);
void fp_route_set_carried(FpRoute *route, int step, const FpCarried *carried);
void fp_route_add_alternative(FpRoute *route, int step, const FpAlternative *alternative);
/* Makes room for so many more steps, which saves time when there are many routes to fill. */
void fp_route_reserve(FpRoute *route, int n_steps);
/* A step goes with its last alternative. */
void fp_route_remove_alternative(FpRoute *route, int step, int alternative);
void fp_route_move_step(FpRoute *route, int from, int to);
/* Takes what fp_route_format_numbers() gives, unless it is for another number of steps. */
void fp_route_set_numbers(FpRoute *route, const char *numbers);
/* Puts the steps in the sequence of their stages. */
void fp_route_sort_by_stage(FpRoute *route);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpRoute, fp_route_unref)
