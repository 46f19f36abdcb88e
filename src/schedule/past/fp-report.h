/* One statement about a step or a job: from the planner, from a file of bookings or from a list. */
#pragma once

#include "fp-stages.h"

#define FP_WHOLE_JOB (-1)
#define FP_TYPED 0

typedef struct {
  int job, step; /* its place in the route, or FP_WHOLE_JOB */
  FpStatus status;
  gboolean is_status_implied; /* by its times alone, so its counts may correct it */
  FpPlace place;              /* FP_NO_PLACE if it is not said */
  FpMoment start, end;        /* each may be missing, or only a day */
  FpTime left;                /* or FP_SKIP */
  double pieces_left;         /* or FP_NOT_COUNTED */
  double good, scrap;         /* the good pieces may be FP_NOT_COUNTED */
  int row;                    /* of its file, from 1; or FP_TYPED */
  gboolean is_listed;         /* it is from a job list, so its counts are totals so far */
  gboolean is_absent;         /* the list says that it is done only by leaving it out */
  gboolean is_new;            /* no earlier list has had its job, so its counts may be old ones */
} FpReport;

/* A typed report that says nothing but the status. */
static inline FpReport fp_report_of(int job, int step, FpStatus status) {
  return (FpReport){.job = job,
                    .step = step,
                    .status = status,
                    .place = FP_NO_PLACE,
                    .left = FP_SKIP,
                    .pieces_left = FP_NOT_COUNTED,
                    .good = FP_NOT_COUNTED};
}

static inline FpReporter fp_report_reporter(const FpReport *report) {
  if (report->is_listed)
    return FP_BY_LIST;
  return report->row == FP_TYPED ? FP_BY_PLANNER : FP_BY_BOOKINGS;
}

static inline gboolean fp_report_is_typed(const FpReport *report) {
  return fp_report_reporter(report) == FP_BY_PLANNER;
}

/* Whether it gives the time or the pieces that are left, even if as none. */
static inline gboolean fp_report_gives_rest(const FpReport *report) {
  return report->left != FP_SKIP || report->pieces_left != FP_NOT_COUNTED;
}

static inline gboolean fp_report_has_work_left(const FpReport *report) {
  return report->left > 0 || report->pieces_left > 0;
}

static inline gboolean fp_report_counts_pieces(const FpReport *report) {
  return report->good != FP_NOT_COUNTED || report->scrap > 0;
}
