/* The plan: what the planner has entered, and the order of the jobs.
 *
 * Plans are reference counted and are not changed once shared. To edit one, take fp_plan_copy(),
 * which is cheap because copies share their jobs and stages until fp_plan_edit_job() or
 * fp_plan_edit_stage() is called. Undo and worker threads simply keep a reference. */
#pragma once

#include "fp-calendar.h"
#include "fp-error.h"

#define FP_MAX_JOBS 10000
#define FP_MAX_STAGES 200
#define FP_MAX_MACHINES 100 /* at one stage */
#define FP_MAX_PRIORITY 1000000

#define FP_ALL_MACHINES (-1)

typedef enum {
  FP_FLOW_BUFFERED,
  FP_FLOW_BLOCKING,
  FP_FLOW_NO_WAIT
} FpFlow;

typedef enum {
  FP_OBJECTIVE_MAKESPAN,
  FP_OBJECTIVE_FLOWTIME,
  FP_OBJECTIVE_TARDINESS
} FpObjective;

/* Which job a stage after the first takes next, on a buffered line with parallel machines. */
typedef enum {
  FP_DISPATCH_ARRIVAL,   /* the one that came first */
  FP_DISPATCH_ORDER,     /* the next in the plan's order, even if it has to wait for it */
  FP_DISPATCH_WAITING,   /* of those waiting, the first in the plan's order */
  FP_DISPATCH_MOST_WORK, /* of those waiting, the one with the most work after this stage */
  FP_N_DISPATCH_RULES,
} FpDispatch;

/* The names used in files and flags, in the order of each enumeration, then NULL. */
extern const char *const fp_flow_ids[];
extern const char *const fp_objective_ids[];
extern const char *const fp_dispatch_ids[];

typedef struct {
  gatomicrefcount references;
  guint id; /* stays the same through edits; not saved */
  char *name;
  char *family;    /* "" for none, which counts as a family of its own */
  double quantity; /* 0 for none; the times are for the whole quantity */
  double priority; /* the weight of the job's lateness, to a thousandth */
  FpMoment release, due;
  gboolean pinned;   /* keeps its place in the order */
  GArray *times;     /* FpTime or FP_SKIP, one a stage */
  GPtrArray *extras; /* strings, one for each of the plan's extra columns */
} FpJob;

typedef struct {
  char *from, *to;
  FpTime time;
} FpChangeover;

typedef struct {
  int machine; /* within the stage, or FP_ALL_MACHINES */
  FpMoment from, to;
} FpDowntime;

typedef struct {
  gatomicrefcount references;
  char *name;
  int machines;
  FpTime any_changeover; /* between two different families that are not listed as a pair */
  GTree *changeovers;    /* a set of FpChangeover, sorted by their families */
  GArray *downtimes;     /* FpDowntime */
} FpStage;

typedef struct {
  guint job_id;
  int stage, machine;
  FpTime changeover_start, start, end;
  gboolean started; /* FALSE: only its changeover had begun */
} FpFrozenOperation;

/* What had started by a certain time. */
typedef struct {
  FpTime at;          /* working time */
  FpMoment moment;    /* the same on the clock, to notice a calendar that rewrites the past */
  FpFlow flow;        /* the flow the work was done under */
  GArray *operations; /* FpFrozenOperation, each machine's in turn; NULL when nothing is frozen.
                       * Shared between copies, so replace it instead of changing it. */
} FpFreeze;

typedef struct {
  gatomicrefcount references;
  FpUnit unit;
  FpObjective objective;
  FpFlow flow;
  FpDispatch dispatch;
  gboolean dispatch_fixed; /* the planner chose the rule, so the solver may not */
  FpCalendar calendar;
  FpFreeze freeze;
  GPtrArray *stages;        /* FpStage */
  GPtrArray *jobs;          /* FpJob, in the order as entered */
  GArray *order;            /* int indices into jobs; started jobs come first */
  GPtrArray *extra_columns; /* names of imported columns that are only carried through */
  char *method;             /* what found the order; NULL if the planner did */
  guint32 seed;
  guint next_job_id;
} FpPlan;

FpPlan *fp_plan_new(void);
FpPlan *fp_plan_copy(const FpPlan *plan);
FpPlan *fp_plan_ref(const FpPlan *plan);
void fp_plan_unref(FpPlan *plan);

static inline int fp_plan_n_jobs(const FpPlan *plan) {
  return (int)plan->jobs->len;
}

static inline int fp_plan_n_stages(const FpPlan *plan) {
  return (int)plan->stages->len;
}

static inline const FpJob *fp_plan_job(const FpPlan *plan, int job) {
  return plan->jobs->pdata[job];
}

static inline const FpStage *fp_plan_stage(const FpPlan *plan, int stage) {
  return plan->stages->pdata[stage];
}

static inline const int *fp_plan_order(const FpPlan *plan) {
  return (const int *)plan->order->data;
}

static inline FpTime fp_job_time(const FpJob *job, int stage) {
  return g_array_index(job->times, FpTime, stage);
}

static inline void fp_job_set_time(FpJob *job, int stage, FpTime time) {
  g_array_index(job->times, FpTime, stage) = time;
}

/* A job or stage that belongs to @plan alone and may be changed. */
FpJob *fp_plan_edit_job(FpPlan *plan, int job);
FpStage *fp_plan_edit_stage(FpPlan *plan, int stage);

/* Appends a job that skips every stage, or a stage that every job skips. A NULL or empty @name
 * becomes the next free one of J1, J2, … or M1, M2, … The caller checks the limits. */
FpJob *fp_plan_add_job(FpPlan *plan, const char *name);
FpStage *fp_plan_add_stage(FpPlan *plan, const char *name);
/* The index of the extra column called @name, which is added if it is new. */
int fp_plan_ensure_extra_column(FpPlan *plan, const char *name);

/* Indices, or -1. A stage is found in any case if none has exactly that name. */
int fp_plan_find_job(const FpPlan *plan, const char *name);
int fp_plan_find_job_by_id(const FpPlan *plan, guint id);
int fp_plan_find_stage(const FpPlan *plan, const char *name);
int fp_plan_position_of(const FpPlan *plan, int job);

gboolean fp_plan_has_parallel_stage(const FpPlan *plan);

/* The downtimes of all stages, counted through; NULL after the last. */
const FpDowntime *fp_plan_downtime(const FpPlan *plan, int index, int *stage);

/* The families of the jobs in order of appearance, without "". The strings belong to @plan. */
GPtrArray *fp_plan_list_families(const FpPlan *plan);

/* A new string: "Mill" for a stage's only machine or for all of them, otherwise "Mill 2". */
char *fp_stage_machine_name(const FpStage *stage, int machine);

/* The time listed for a pair of families, or FP_SKIP; setting FP_SKIP removes the pair. */
FpTime fp_stage_listed_changeover(const FpStage *stage, const char *from, const char *to);
void fp_stage_set_changeover(FpStage *stage, const char *from, const char *to, FpTime time);
/* The listed pairs as FpChangeover, which belong to @stage. */
GPtrArray *fp_stage_list_changeovers(const FpStage *stage);

/* Replaces the owned string in @field with a copy of @text. */
void fp_set_text(char **field, const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPlan, fp_plan_unref)
