/* What a schedule says in words, for the window, the printouts and the command line. All but the
 * labels are new strings. */
#pragma once

#include "fp-analysis.h"

/* What an operation waited for, and all about it over a few lines. */
char *fp_describe_wait(const FpSchedule *schedule, const FpOperation *operation);
char *fp_describe_operation(const FpSchedule *schedule, const FpOperation *operation);

/* The finish, the gain over the order as entered and the late jobs in one line. */
char *fp_describe_schedule(const FpSchedule *schedule);

/* A phrase for a proved lower @bound on the plan's objective, in milliseconds. */
char *fp_describe_bound(const FpSchedule *schedule, double bound);

/* Translated names. */
const char *fp_objective_label(FpObjective objective);
const char *fp_flow_label(FpFlow flow);
const char *fp_dispatch_label(FpDispatch dispatch);
