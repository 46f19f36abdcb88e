/* Engines that take turns on the threads, and the clock that Best's run goes by.
 *
 * The run goes in rounds. Each round gives every thread to one engine, chosen so that engines get
 * time in proportion to their shares, and ends by collecting what they found. Engines meet only
 * between rounds, so there are no locks. Under --iterations a round is a fixed amount of counted
 * work rather than of time, which makes the result the same on every processor. */
#pragma once

#include "fp-engine.h"

typedef struct {
  FpSearch *search;
  GPtrArray *engines; /* those that have not finished */
  int threads;
  gboolean has_settled_ties;
} FpCrew;

/* It has fewer threads than were asked for if engines of @engine_size bytes would take too much. */
FpCrew *fp_crew_new(FpSearch *search, gsize engine_size);
void fp_crew_free(FpCrew *crew);

/* Takes @engine. */
void fp_crew_add(FpCrew *crew, FpEngine *engine);

/* A round that does not count as an iteration. */
void fp_crew_run_round(FpCrew *crew);

/* Whether an engine that must finish has not yet done so. */
gboolean fp_crew_has_urgent_work(const FpCrew *crew);

/* Whether what @goal stands for can get no better. */
gboolean fp_crew_has_reached(const FpCrew *crew, FpGoal goal);

/* Works on @goal until it is reached or the clock shows @until. */
void fp_crew_run_phase(FpCrew *crew, FpGoal goal, double until);

/* The seconds since the search began. Under --iterations, each counts as a millisecond. */
double fp_crew_clock(const FpSearch *search);

/* What the clock shows at the user's limit; 0 without one. */
double fp_crew_limit(const FpSearch *search);

/* How many seconds without a gain are enough to give up after, when there is no limit. */
double fp_crew_patience(const FpSearch *search);

typedef void (*FpPartFunc)(FpSearch *search, double until);

/* Runs a @part of the search with the deadline at @until, which ends even an engine's long step. */
void fp_crew_run_until(FpSearch *search, FpPartFunc part, double until);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpCrew, fp_crew_free)
