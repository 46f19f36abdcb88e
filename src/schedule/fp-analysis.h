/* Why a schedule is as it is: what operations waited for, and where the time goes. */
#pragma once

#include "fp-schedule.h"

typedef enum {
  FP_WAIT_NOTHING,
  FP_WAIT_FROZEN,
  FP_WAIT_RELEASE,
  FP_WAIT_FREEZE_TIME,
  FP_WAIT_OWN_JOB,    /* the job's operation at the stage before */
  FP_WAIT_MACHINE,    /* another job on the machine */
  FP_WAIT_CHANGEOVER, /* the same, and the changeover after it */
  FP_WAIT_DOWNTIME,
  FP_WAIT_LATER_STAGE, /* held back so as not to wait further down the line */
} FpWaitKind;

typedef struct {
  FpWaitKind kind;
  int job, stage; /* the operation waited for; job is -1 if there is none */
} FpWait;

/* How one machine spends the time up to the makespan. The five parts add up to it. */
typedef struct {
  FpTime busy, changeover, blocked, down, idle;
} FpLoad;

FpWait fp_analysis_wait(const FpSchedule *schedule, int job, int stage);

/* New sentences: what an operation waited for, and all about it over a few lines. */
char *fp_analysis_describe_wait(const FpSchedule *schedule, int job, int stage);
char *fp_analysis_describe_operation(const FpSchedule *schedule, int job, int stage);

/* A new array with a flag for each operation ([job * n_stages + stage]): it is on the chain of
 * waits that sets the finish time. */
guint8 *fp_analysis_critical_path(const FpSchedule *schedule);

FpLoad fp_analysis_load(const FpSchedule *schedule, int machine);
FpTime fp_analysis_total_changeover(const FpSchedule *schedule);

/* The stage whose machines have the most work and changeovers each; -1 without stages. */
int fp_analysis_bottleneck(const FpSchedule *schedule);

/* New phrases: "Finishes Thu 26 Mar 14:20", and the gain over the order as entered in the plan's
 * objective, which is NULL when there is no difference. */
char *fp_analysis_describe_finish(const FpSchedule *schedule, FpTime makespan);
char *fp_analysis_describe_gain(const FpSchedule *schedule);
/* The finish, the gain and the late jobs in one line. */
char *fp_analysis_headline(const FpSchedule *schedule);
/* A new phrase for a proved lower @bound on the plan's objective, in milliseconds. */
char *fp_analysis_describe_bound(const FpSchedule *schedule, double bound);

/* Translated names. */
const char *fp_objective_label(FpObjective objective);
const char *fp_flow_label(FpFlow flow);
const char *fp_dispatch_label(FpDispatch dispatch);
