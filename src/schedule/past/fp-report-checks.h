/* Reports that cannot be true as they stand. A typed one is refused, so that the planner can
 * correct it. One from a file loses the part that is wrong, because one odd row must not stop the
 * rest. */
#pragma once

#include "fp-oddities.h"
#include "fp-report.h"
#include "fp-schedule.h"

/* A new array of FpReport: those of the @count @reports that still say something as of the instant
 * @now. They are sorted by job and step, and otherwise keep their sequence. */
GArray *fp_reports_check(const FpSchedule *schedule, const FpReport *reports, int count, FpTime now,
                         FpOddities *oddities, GError **error);

/* The instants of a report's start and end. */
FpSpan fp_report_span(const FpShop *shop, const FpReport *report);
