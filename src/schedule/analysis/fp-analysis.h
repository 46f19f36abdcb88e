/* Why a schedule is as it is: what operations waited for, and where the time goes. */
#pragma once

#include "fp-schedule.h"

typedef enum {
  FP_WAIT_NOTHING,
  FP_WAIT_FROZEN,
  FP_WAIT_RELEASE,
  FP_WAIT_FREEZE_TIME,
  FP_WAIT_OWN_JOB,     /* the step before */
  FP_WAIT_AFTER_STEP,  /* the same, and the wait after it */
  FP_WAIT_EARLIER_JOB, /* a job that this one comes after */
  FP_WAIT_MACHINE,     /* another job on the machine */
  FP_WAIT_CHANGEOVER,  /* the same, and the changeover after it */
  FP_WAIT_DOWNTIME,
  FP_WAIT_SHIFT,
  FP_WAIT_LATER_STAGE, /* held back so as not to wait further down the line */
} FpWaitKind;

typedef struct {
  FpWaitKind kind;
  const FpOperation *operation; /* the one waited for, or NULL */
} FpWait;

/* How one machine spends its shifts up to the makespan. The five parts add up to the whole. */
typedef struct {
  FpTime busy, changeover, blocked, down, idle;
  FpTime whole;
} FpLoad;

/* What plans can be compared by. The first three are the objectives. */
typedef enum {
  FP_CRITERION_MAKESPAN,
  FP_CRITERION_FLOWTIME,
  FP_CRITERION_TARDINESS,
  FP_CRITERION_CHANGEOVER,
  FP_N_CRITERIA
} FpCriterion;

/* What kept @operation from starting sooner; of several causes, its machine comes first. */
FpWait fp_analysis_wait(const FpSchedule *schedule, const FpOperation *operation);

/* A new array with a flag for each operation: it is on the chain of waits that sets the finish. */
guint8 *fp_analysis_critical_path(const FpSchedule *schedule);

FpLoad fp_analysis_load(const FpSchedule *schedule, int machine);
FpTime fp_analysis_total_changeover(const FpSchedule *schedule);

/* In milliseconds, times the priorities for the tardiness. */
double fp_analysis_value(const FpSchedule *schedule, FpCriterion criterion);

/* The stage whose machines have the most work and changeovers each; -1 without stages. */
int fp_analysis_bottleneck(const FpSchedule *schedule);
/* The same for a single machine. */
int fp_analysis_busiest_machine(const FpSchedule *schedule);

/* How many jobs have no step, and so are not planned at all. */
int fp_analysis_count_without_route(const FpSchedule *schedule);
/* The jobs that are on hold, or wait for one that is. */
int fp_analysis_count_held(const FpSchedule *schedule);
