#include "fp-heads-tails.h"

#include "fp-recurrence.h"

void fp_heads_tails_init(FpHeadsTails *scan, const FpProblem *problem) {
  /* Row 0 is for no job at all, and stays zero. */
  gsize cells = (gsize)(problem->n_jobs + 1) * problem->n_stages;
  *scan = (FpHeadsTails){
      .problem = problem,
      .heads = {.rows = g_new0(FpTime, cells), .jobs = g_new(int, problem->n_jobs)},
      .tails = {.rows = g_new0(FpTime, cells), .jobs = g_new(int, problem->n_jobs)},
      .row = g_new(FpTime, problem->n_stages),
  };
}

void fp_heads_tails_clear(FpHeadsTails *scan) {
  g_free(scan->heads.rows);
  g_free(scan->heads.jobs);
  g_free(scan->tails.rows);
  g_free(scan->tails.jobs);
  g_free(scan->row);
}

/* When a job with @times leaves each machine, if they are @free for it. The rows may be one. */
static inline void advance(FpFlow flow, int m, const FpTime *free, const FpTime *times,
                           FpTime *left) {
  FpTime now = free[0];
  if (flow == FP_FLOW_BLOCKING) {
    for (int k = 0; k < m - 1; k++) {
      now = fp_leave_blocking(now, times[k], free[k + 1]);
      left[k] = now;
    }
    left[m - 1] = now + times[m - 1];
    return;
  }

  /* A job that must not wait starts so late that it finds every machine free. */
  FpTime offset = 0;
  for (int k = 0; flow == FP_FLOW_NO_WAIT && k < m; k++) {
    now = MAX(now, free[k] - offset);
    offset += times[k];
  }

  for (int k = 0; k < m; k++) {
    now = fp_leave_buffered(now, times[k], free[k]);
    left[k] = now;
  }
}

/* Writes @free plus the changeovers between two jobs to @ready. */
static void add_changeovers(const FpShop *line, int from, int to, gboolean mirrored,
                            const FpTime *free, FpTime *ready) {
  int m = line->n_stages, from_family = line->jobs[from].family, to_family = line->jobs[to].family;
  for (int k = 0; k < m; k++)
    ready[k] = free[k] + fp_shop_changeover(line, mirrored ? m - 1 - k : k, from_family, to_family);
}

/* Makes @side good for @count jobs from @first on, or with @mirrored from there backwards. */
static inline void update_side(FpHeadsTails *scan, FpHeads *side, const int *first,
                               gboolean mirrored, int count) {
  const FpShop *line = scan->problem->shop;
  const FpTime *times = mirrored ? scan->problem->mirrored : line->times;
  gssize step = mirrored ? -1 : 1;
  int m = line->n_stages, i = 0, known = MIN(side->n_valid, count);
  while (i < known && side->jobs[i] == first[i * step])
    i++;
  if (i == count)
    return;

  scan->steps += count - i;
  side->n_valid = count;
  for (; i < count; i++) {
    int job = first[i * step];
    side->jobs[i] = job;
    FpTime *free = side->rows + (gsize)i * m, *left = free + m;
    if (fp_shop_has(line, FP_HAS_CHANGEOVERS) && i > 0) {
      int other = side->jobs[i - 1];
      add_changeovers(line, mirrored ? job : other, mirrored ? other : job, mirrored, free, left);
      free = left;
    }
    advance(line->flow, m, free, times + (gsize)job * m, left);
  }
}

void fp_heads_tails_update(FpHeadsTails *scan, const int *before, int n_heads, const int *after,
                           int length, int n_tails) {
  update_side(scan, &scan->heads, before, FALSE, n_heads);
  update_side(scan, &scan->tails, after + length - 1, TRUE, n_tails);
}

void fp_heads_tails_insert(FpHeadsTails *scan, const int *before, const int *after, int length,
                           int job, FpCost *costs) {
  const FpShop *line = scan->problem->shop;
  const FpTime *times = fp_line_times(line, job);
  int m = line->n_stages;

  /* The usual case is done in one pass. */
  gboolean is_simple = line->flow == FP_FLOW_BUFFERED && !fp_shop_has(line, FP_HAS_CHANGEOVERS);
  fp_heads_tails_update(scan, before, length - 1, after, length, length - 1);
  scan->steps += length;

  for (int slot = 0; slot < length; slot++) {
    const FpTime *free = scan->heads.rows + (gsize)slot * m;
    const FpTime *tail = scan->tails.rows + (gsize)(length - 1 - slot) * m;
    FpTime makespan = 0, now = 0, *left = scan->row;
    if (is_simple) {
      for (int k = 0; k < m; k++) {
        now = fp_leave_buffered(now, times[k], free[k]);
        makespan = MAX(makespan, now + tail[m - 1 - k]);
      }
    } else {
      if (fp_shop_has(line, FP_HAS_CHANGEOVERS) && slot > 0) {
        add_changeovers(line, before[slot - 1], job, FALSE, free, left);
        free = left;
      }
      advance(line->flow, m, free, times, left);
      if (fp_shop_has(line, FP_HAS_CHANGEOVERS) && slot + 1 < length)
        add_changeovers(line, job, after[slot + 1], FALSE, left, left);
      for (int k = 0; k < m; k++)
        makespan = MAX(makespan, left[k] + tail[m - 1 - k]);
    }
    costs[slot] = (FpCost){makespan, makespan};
  }
}
