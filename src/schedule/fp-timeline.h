/* The increasing map between working time and the clock. It unrolls the calendar as far as it is
 * asked, up to a hundred years, so threads can share one only once it is sealed. */
#pragma once

#include "fp-calendar.h"

typedef struct FpTimeline FpTimeline;

typedef struct {
  FpTime from, to;
} FpSpan;

/* @calendar must have a start, and must outlive the timeline. */
FpTimeline *fp_timeline_new(const FpCalendar *calendar);
void fp_timeline_free(FpTimeline *timeline);

GTimeZone *fp_timeline_get_zone(const FpTimeline *timeline);

/* Whether the calendar holds @working time within its hundred years. */
gboolean fp_timeline_reaches(FpTimeline *timeline, FpTime working);

/* Unrolls as far as @working time and never again. Threads may then ask about any time from the
 * start up to there. */
void fp_timeline_seal(FpTimeline *timeline, FpTime working);

/* The working time from the plan's start to @instant; negative before the start. */
FpTime fp_timeline_to_working(FpTimeline *timeline, FpTime instant);

/* The same for any moment; only a date needs @timeline. With @day_end, a date with no time of day
 * stands for its end. */
FpTime fp_timeline_moment_to_working(FpTimeline *timeline, FpMoment moment, gboolean day_end);

/* On a break between two shifts, work starts after the break and ends before it. */
FpTime fp_timeline_start_instant(FpTimeline *timeline, FpTime working);
FpTime fp_timeline_end_instant(FpTimeline *timeline, FpTime working);

/* Both for work from @start to @end. Work of no length happens with the work that follows it. */
FpSpan fp_timeline_instants(FpTimeline *timeline, FpTime start, FpTime end);

/* The first unbroken working period, in instants, that ends after @instant. */
gboolean fp_timeline_next_period(FpTimeline *timeline, FpTime instant, FpSpan *period);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpTimeline, fp_timeline_free)
