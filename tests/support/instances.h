/* Plans to test and measure on, all generated from seeds. */
#pragma once

#include "fp-plan.h"

/* A line of data/taillard.tsv. Values are in the plan's unit; 0 where the thesis has none. */
typedef struct {
  int jobs, stages, seed;
  int makespan, flowtime, blocking, no_wait;
  int thesis_bound, thesis_neh;
} Taillard;

/* @number is from 1 to 120. */
Taillard taillard_facts(int number);
FpPlan *taillard_plan(int number);

typedef enum {
  TIMES_UNIFORM,
  TIMES_BY_JOB,
  TIMES_BY_STAGE
} TimesKind;

/* Whole minutes up to 99: independent, or scattered about a size for each job or each stage. */
FpPlan *plain_plan(int jobs, int stages, TimesKind kind, guint32 seed);

/* Adds two shifts on weekdays, due dates, eight families and changeovers. */
void add_shop_rules(FpPlan *plan, guint32 seed);

/* A new path to a file of the project. */
char *source_path(const char *relative);
/* Its text, as a new string. */
char *read_source(const char *relative);

/* A new list of the names of one @kind, such as "flag", that released versions offered. */
char **released_names(const char *kind);

/* For the reference timings: @quantity, filled up to whole cycles of @way. */
static inline double pieces_in_cycles(const FpAlternative *way, double quantity) {
  double pieces = way->cycle > 1 ? 0 : quantity;
  while (pieces < quantity)
    pieces += way->cycle;
  return pieces;
}
