#include "fp-time-off.h"

FpTimeOff *fp_time_off_new(GArray *spans) {
  if (spans->len == 0)
    return NULL;

  FpTimeOff *off = g_new(FpTimeOff, 1);
  *off = (FpTimeOff){.spans = g_new0(FpSpan, spans->len), .before = g_new0(FpTime, spans->len + 1)};

  fp_spans_sort(spans);
  for (guint i = 0; i < spans->len; i++) {
    FpSpan span = g_array_index(spans, FpSpan, i);
    FpSpan *last = off->count > 0 ? &off->spans[off->count - 1] : NULL;
    if (last && span.from <= last->to) {
      last->to = MAX(last->to, span.to);
    } else {
      off->spans[off->count] = span;
      off->count++;
    }
  }

  for (int i = 0; i < off->count; i++)
    off->before[i + 1] = off->before[i] + off->spans[i].to - off->spans[i].from;
  return off;
}

void fp_time_off_free(FpTimeOff *off) {
  g_free(off->spans);
  g_free(off->before);
  g_free(off);
}

/* How many spans are over by @time. */
static int count_over(const FpTimeOff *off, FpTime time) {
  int low = 0, high = off->count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (off->spans[middle].to <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* How many spans begin before the machine has worked for @worked. */
static int count_begun(const FpTimeOff *off, FpTime worked) {
  int low = 0, high = off->count;
  while (low < high) {
    int middle = (low + high) / 2;
    if (off->spans[middle].from - off->before[middle] < worked)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* How long the machine has worked by @time, when @n_over spans are over. */
static FpTime worked_by(const FpTimeOff *off, FpTime time, int n_over) {
  FpTime last_worked = n_over < off->count ? MIN(time, off->spans[n_over].from) : time;
  return last_worked - off->before[n_over];
}

FpTime fp_time_off_advance(const FpTimeOff *off, FpTime from, FpTime work) {
  if (!off)
    return from + work;

  int next = count_over(off, from);
  if (next == off->count || off->spans[next].from >= from + work)
    return from + work;

  /* The next span is passed in any case, also by work of no length that begins within it. */
  FpTime worked = worked_by(off, from, next) + work;
  int n_passed = count_begun(off, worked);
  return worked + off->before[MAX(n_passed, next + 1)];
}

FpTime fp_time_off_retreat(const FpTimeOff *off, FpTime end, FpTime work) {
  if (!off || work == 0)
    return end - work;

  /* Work that would begin just as a span does begins after it, hence the millisecond more. */
  FpTime worked = worked_by(off, end, count_over(off, end)) - work;
  return worked + off->before[count_begun(off, worked + 1)];
}

FpTime fp_time_off_clear(const FpTimeOff *off, FpTime start, FpTime length) {
  if (!off)
    return start;

  /* Even work of no length needs the machine at its start. */
  FpTime needed = MAX(length, 1);
  for (int i = count_over(off, start); i < off->count && off->spans[i].from < start + needed; i++)
    start = off->spans[i].to;
  return start;
}

FpTime fp_time_off_within(const FpTimeOff *off, FpTime from, FpTime to) {
  if (!off)
    return 0;
  FpTime worked =
      worked_by(off, to, count_over(off, to)) - worked_by(off, from, count_over(off, from));
  return to - from - worked;
}

gboolean fp_time_off_ends_at(const FpTimeOff *off, FpTime time) {
  int n_over = off ? count_over(off, time) : 0;
  return n_over > 0 && off->spans[n_over - 1].to == time;
}
