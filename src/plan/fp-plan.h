/* The plan: what the planner has entered, the order of the jobs and the machines' sequences.
 *
 * Plans are reference counted and are not changed once shared. To edit one, take fp_plan_copy(),
 * which is cheap because copies share their jobs and stages until fp_plan_edit_job() or
 * fp_plan_edit_stage() is called. Undo and worker threads simply keep a reference. */
#pragma once

#include "fp-calendar.h"
#include "fp-error.h"
#include "fp-job.h"
#include "fp-parts.h"

#define FP_MAX_JOBS 10000
#define FP_MAX_STAGES 200   /* of a line */
#define FP_MAX_MACHINES 100 /* at one stage */
/* A line without overtaking may be larger than these allow. */
#define FP_MAX_SHOP_MACHINES 1000
#define FP_MAX_SHOP_OPERATIONS 200000
#define FP_MAX_SHOP_ALTERNATIVES 500000
#define FP_MAX_STEPS 1000 /* of one route */
#define FP_MAX_PRIORITY 1000000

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

/* Which job a stage after the first takes next, on a buffered line. */
typedef enum {
  FP_DISPATCH_ARRIVAL,   /* the one that came first */
  FP_DISPATCH_ORDER,     /* the next in the plan's order, even if it has to wait for it */
  FP_DISPATCH_WAITING,   /* of those waiting, the first in the plan's order */
  FP_DISPATCH_MOST_WORK, /* of those waiting, the one with the most work after this stage */
  FP_DISPATCH_FREE,      /* no rule: each machine has its own sequence, so jobs can overtake */
} FpDispatch;

#define FP_N_DISPATCH_RULES FP_DISPATCH_FREE

/* The names used in files and flags, in the order of each enumeration, then NULL. */
extern const char *const fp_flow_ids[];
extern const char *const fp_objective_ids[];
extern const char *const fp_dispatch_ids[];
extern const char *const fp_urgent_end_ids[];

typedef struct {
  char *from, *to;
  FpTime time;
} FpChangeover;

/* A shift of a stage's or a machine's own week. */
typedef struct {
  int machine; /* within the stage, or FP_ALL_MACHINES */
  FpShift shift;
} FpOwnShift;

typedef struct {
  gatomicrefcount references;
  char *name;
  int machines;
  GPtrArray *machine_names; /* of the first so many machines; the others go by number */
  FpTime any_changeover;    /* between two different families that are not listed as a pair */
  GTree *changeovers;       /* a set of FpChangeover, sorted by their families */
  GArray *shifts;           /* FpOwnShift; see fp-hours.h */
  GArray *periods[FP_N_PERIOD_KINDS]; /* FpPeriod */
} FpStage;

/* An operation on its machine. */
typedef struct {
  guint job_id, step_id;
  int stage, machine;
  gboolean pinned; /* the solver leaves it there, with the same work ahead of it */
} FpStoredTurn;

typedef enum {
  FP_FACT_CHANGING_OVER, /* only its changeover has begun */
  FP_FACT_BOUND,         /* not begun, but held to its times by a job that must not wait */
  FP_FACT_RUNNING,
  FP_FACT_DONE,
} FpFactKind;

/* What was reported of a fact. With none of these, it is only taken to have gone as planned. */
typedef enum {
  FP_KNOWN_STATUS = 1 << 0,
  FP_KNOWN_START = 1 << 1,
  FP_KNOWN_END = 1 << 2,
  FP_KNOWN_ALL = (1 << 3) - 1,
} FpKnown;

/* What has happened to an operation. Its moments are on the clock if the plan has a start, so no
 * change of the calendar moves them. */
typedef struct {
  guint job_id, step_id;
  int stage, machine;
  FpFactKind kind;
  FpKnown known;
  FpMoment changeover_start, start;
  FpMoment end; /* of running work: when it was last seen */
  FpTime work;  /* up to the end; of running work, with any downtime in it */
  FpTime left;  /* of running work, as reported; FP_SKIP for the rest of its route's time */
} FpFact;

/* The family that a machine last ran, of a job that has since left the plan. */
typedef struct {
  int stage, machine;
  const char *family; /* interned */
  FpMoment since;
} FpSetUp;

/* The arrays are shared between copies, so replace them instead of changing them. */
typedef struct {
  FpMoment now;    /* what has not started begins no earlier */
  GArray *facts;   /* FpFact, each machine's in turn; NULL while the plan has no past */
  GArray *set_ups; /* FpSetUp, at most one for a machine; or NULL */
} FpPast;

typedef struct {
  guint job_id, step_id;
  int stage, machine;
  FpMoment start;
} FpSentOperation;

typedef struct {
  guint id;
  char *name; /* for when the job has left the plan */
  FpMoment finish;
  gboolean is_late;
} FpSentJob;

/* The work that was not yet done, as it was last sent to the floor. The arrays are NULL if nothing
 * has been, and are shared between copies. They may name jobs and steps that are gone. */
typedef struct {
  GArray *operations; /* FpSentOperation, by start */
  GArray *jobs;       /* FpSentJob, in the order */
} FpBaseline;

/* A job that has left the plan. */
typedef struct {
  char *name;
  char *family; /* for a booking that comes after it has left */
  char *steps;  /* as fp_route_format_numbers() gives them */
  double quantity;
  gboolean is_finished;
  gboolean was_left_out; /* nothing says that it is finished but that a list lacked it */
  FpReporter reporter;   /* of its being finished */
  FpMoment since;        /* when it left, or when a list last had it */
} FpClosedJob;

typedef enum {
  FP_URGENT_UNKNOWN,
  FP_URGENT_HIGH,
  FP_URGENT_LOW
} FpUrgentEnd;

/* What the plan remembers of earlier lists, for the next update; see fp-list-memory.h. */
typedef struct {
  FpMoment printed; /* the date on the last list, if it had one */
  FpUrgentEnd urgent_end;
  double priority_mirror; /* if low numbers are urgent: what they are taken from */
  GArray *closed;     /* FpClosedJob; or NULL. Shared between copies, so replace it to change it. */
  char *waiting_rows; /* a CSV table of progress on work that no list has had yet; or NULL */
  char *mappings;     /* how its lists are read, as the text of a mapping file; or NULL */
} FpListMemory;

typedef struct {
  gatomicrefcount references;
  FpUnit unit;
  FpObjective objective;
  FpFlow flow;
  gboolean unbroken; /* on a no-wait line, a job must also end before the next break */
  FpDispatch dispatch;
  gboolean dispatch_fixed; /* the planner chose the rule, so the solver may not */
  FpCalendar calendar;
  FpPast past;
  FpBaseline baseline;
  FpListMemory lists;
  GPtrArray *stages; /* FpStage */
  GPtrArray *jobs;   /* FpJob, in the order as entered */
  GArray *order;     /* int indices into jobs */
  /* FpStoredTurn, each after those it waits for; those of frozen work do not count. NULL while
   * the order decides. Edits may leave it incomplete or out of date: fp-sequence.h repairs it.
   * Shared between copies, so replace it instead of changing it. */
  GArray *sequence;
  FpParts *parts; /* see fp_plan_part_route(); shared between copies until one changes it */
  GPtrArray *extra_columns; /* names of imported columns that are only carried through */
  char *method;             /* what found the order; NULL if the planner did */
  guint32 seed;
  char *source; /* the path of the job list that it was last read from, or NULL */
  guint next_job_id;
} FpPlan;

/* Makes @baseline an empty one that can be filled, or shares @source, or frees it. */
void fp_baseline_init(FpBaseline *baseline);
void fp_baseline_set(FpBaseline *baseline, const FpBaseline *source);
void fp_baseline_clear(FpBaseline *baseline);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpBaseline, fp_baseline_clear)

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

/* A new array of zeros with an element for each job. One more keeps it from being NULL in a plan
 * without jobs, so that it can go to memcpy(), and NULL can stand for a failure. */
#define fp_plan_new_by_job(type, plan) g_new0(type, fp_plan_n_jobs(plan) + 1)

/* Routes by part, whose names match in any case. NULL for a part that has none. */
const FpRoute *fp_plan_part_route(const FpPlan *plan, const char *part);
/* Leaves the jobs as they are. */
void fp_plan_set_part_route(FpPlan *plan, const char *part, const FpRoute *route);
int fp_plan_n_parts(const FpPlan *plan);
/* A new array of new strings, sorted. */
GPtrArray *fp_plan_list_parts(const FpPlan *plan);

/* Whether @job has its part's route, and not one of its own. */
gboolean fp_job_follows_part(const FpJob *job, const FpPlan *plan);

/* A job or stage that belongs to @plan alone and may be changed. */
FpJob *fp_plan_edit_job(FpPlan *plan, int job);
FpStage *fp_plan_edit_stage(FpPlan *plan, int stage);

/* Appends a job without steps, or a stage that no job visits. A NULL or empty @name
 * becomes the next free one of J1, J2, … or M1, M2, … The caller checks the limits. */
FpJob *fp_plan_add_job(FpPlan *plan, const char *name);
FpStage *fp_plan_add_stage(FpPlan *plan, const char *name);
/* The index of the extra column called @name, which is added if it is new. */
int fp_plan_ensure_extra_column(FpPlan *plan, const char *name);

/* Indices, or -1. A name is found in any case if none has exactly that name. */
int fp_plan_find_job(const FpPlan *plan, const char *name);
int fp_plan_find_job_by_id(const FpPlan *plan, guint id);
int fp_plan_find_stage(const FpPlan *plan, const char *name);
int fp_plan_position_of(const FpPlan *plan, int job);

/* A new array: for each id below plan->next_job_id, the job that has it or -1. */
int *fp_plan_jobs_by_id(const FpPlan *plan);

gint64 fp_plan_n_operations(const FpPlan *plan);
int fp_plan_n_machines(const FpPlan *plan);
gboolean fp_plan_has_parallel_stage(const FpPlan *plan);
gboolean fp_plan_has_due_dates(const FpPlan *plan);
gboolean fp_plan_has_job_on_hold(const FpPlan *plan);
/* Whether some job has a part, and some machine a name of its own. */
gboolean fp_plan_names_parts(const FpPlan *plan);
gboolean fp_plan_names_machines(const FpPlan *plan);
/* On a line: whether some job leaves out a stage. */
gboolean fp_plan_has_skips(const FpPlan *plan);

/* The first job whose route, or coming after others, keeps @plan from being a line; or -1. */
int fp_plan_find_job_off_line(const FpPlan *plan);
gboolean fp_plan_is_a_line(const FpPlan *plan);
/* Whether a table of jobs and stages says it all: a line that has no routes by part. */
gboolean fp_plan_is_a_grid(const FpPlan *plan);
/* Such a job goes back on a line, to the step that it has left open. */
gboolean fp_plan_has_job_out_of_sequence(const FpPlan *plan);
/* Whether each machine has its own sequence, as in every plan that is not a line. */
gboolean fp_plan_overtakes(const FpPlan *plan);

/* A new array: the jobs' families in order of appearance, without "". @plan owns the strings. */
GPtrArray *fp_plan_list_families(const FpPlan *plan);

/* A new string: the machine's own name, or else "Mill" for a stage's only machine and "Mill 2" for
 * one of several. FP_ALL_MACHINES gives the stage's name. */
char *fp_stage_machine_name(const FpStage *stage, int machine);

/* The time listed for a pair of families, or FP_SKIP; setting FP_SKIP removes the pair. */
FpTime fp_stage_listed_changeover(const FpStage *stage, const char *from, const char *to);
void fp_stage_set_changeover(FpStage *stage, const char *from, const char *to, FpTime time);
/* A new array: the listed pairs as FpChangeover, which belong to @stage. */
GPtrArray *fp_stage_list_changeovers(const FpStage *stage);

/* Whether two names differ at most in letter case. */
gboolean fp_names_match(const char *a, const char *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPlan, fp_plan_unref)
