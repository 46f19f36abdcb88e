/* A plan flattened for timing: numbered jobs, machines and families, and all in working time.
 * Making one is where a plan's settings are checked against each other. */
#pragma once

#include "fp-plan.h"
#include "fp-timeline.h"

#define FP_NO_FAMILY (-1)

typedef struct {
  int machine; /* numbered through all stages; -1 if the job skips the stage */
  int turn;    /* 0 for the machine's first operation */
  FpTime changeover_start, changeover;
  FpTime start, end;
  FpTime leave; /* after the end if the job blocks the machine */
  gboolean frozen;
} FpOperation;

/* What a machine's past means for its next job. */
typedef struct {
  FpTime free;
  int family;
  int prepared_family; /* a changeover to this family began before the freeze */
  int turns;
} FpMachineState;

typedef struct {
  int stage;
  GArray *downtime; /* FpSpan, sorted and apart; NULL if there is none */
  FpTime prepared_from;
} FpLineMachine;

typedef struct {
  int first_machine, n_machines;
  FpTime any_changeover;
  FpTime *changeovers; /* [from * n_listed_families + to], or NULL */
} FpLineStage;

typedef struct {
  int family;
  int first_open;    /* the stages before this one are frozen or skipped */
  int held_machine;  /* the machine that its last frozen operation still blocks, or -1 */
  FpTime frozen_end; /* the end of its last frozen operation, or 0 */
  FpTime ready;      /* when its first open operation may start */
  FpTime due;        /* FP_NEVER for none */
  gint64 weight;
} FpLineJob;

typedef struct {
  int n_jobs, n_stages, n_machines;
  int n_listed_families; /* families named in a changeover pair have the lowest numbers */
  FpFlow flow;
  FpTime *times; /* [job * n_stages + stage] */
  FpLineJob *jobs;
  FpLineStage *stages;
  FpLineMachine *machines;
  FpMachineState *initial;
  FpOperation *frozen; /* [job * n_stages + stage], or NULL */
  FpTime freeze_time;
  double weight_unit; /* the priority that a weight of 1 stands for */
  gboolean has_changeovers, has_downtime, has_parallel;
} FpLine;

/* @timeline is NULL for a plan without a start; due dates on the calendar then do not count. */
FpLine *fp_line_new(const FpPlan *plan, FpTimeline *timeline, GError **error);
void fp_line_free(FpLine *line);

static inline const FpTime *fp_line_times(const FpLine *line, int job) {
  return line->times + (gsize)job * line->n_stages;
}

static inline FpTime fp_line_changeover(const FpLine *line, int stage, int from, int to) {
  const FpLineStage *at = &line->stages[stage];
  int listed = line->n_listed_families;
  if (from == FP_NO_FAMILY)
    return 0;
  if (at->changeovers && from < listed && to < listed)
    return at->changeovers[from * listed + to];
  return from == to ? 0 : at->any_changeover;
}

/* No changeover at @stage takes longer. */
FpTime fp_line_longest_changeover(const FpLine *line, int stage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpLine, fp_line_free)
