/* Passes of fp-outlook.h over the whole order, each wider than the last and with other weights. */
#include "fp-descent.h"
#include "fp-line-engines.h"
#include "fp-outlook.h"

/* Up to this width, passes grow fast and keep the fitted weights: a first good order comes soon. */
#define QUICK_WIDTH 256
#define QUICK_GROWTH 4
#define GROWTH 1.4
#define VARIATION 0.5F
/* A leaf that is a little too long may still descend to a gain. */
#define SLACK 1.01

#define FULL_SHARE 4
#define SHARE_KEPT_AFTER_FAILING 0.85
#define LEAST_SHARE 0.1

typedef struct {
  FpEngine engine;
  FpOutlook *outlook;
  FpDescent descent;
  int *order;
  double width;
  gboolean is_descending, gained;
} OutlookBeam;

static void start_pass(OutlookBeam *self) {
  FpEngine *engine = &self->engine;
  gboolean is_quick = self->width < QUICK_WIDTH;
  FpOutlookPass pass = {.length = engine->problem->n_jobs,
                        .width = (int)self->width,
                        .upper = (FpTime)((double)fp_engine_upper(engine).value * SLACK),
                        .variation = is_quick ? 0 : VARIATION};
  self->is_descending = FALSE;
  self->gained = FALSE;
  fp_outlook_start(self->outlook, engine->problem->sequence, pass);
}

static void end_pass(OutlookBeam *self) {
  FpEngine *engine = &self->engine;
  if (self->gained)
    engine->share = FULL_SHARE;
  else
    fp_engine_lower_share(engine, SHARE_KEPT_AFTER_FAILING, LEAST_SHARE);

  double wider = self->width * (self->width < QUICK_WIDTH ? QUICK_GROWTH : GROWTH);
  self->width = MIN(wider, fp_outlook_most_width(self->outlook));
  start_pass(self);
}

static void start_descent(OutlookBeam *self) {
  int n = self->engine.problem->n_jobs;
  FpCost cost = fp_evaluator_cost(self->engine.evaluator, self->order, n);
  self->is_descending = TRUE;
  fp_descent_start(&self->descent, self->order, n, cost);
}

/* A long descent offers each gain at once, because the time may be up before it ends. */
static void descend(OutlookBeam *self) {
  self->gained |= fp_engine_offer(&self->engine, self->order, self->descent.cost);
  if (!fp_descent_step(&self->descent))
    end_pass(self);
}

static void step(FpEngine *engine) {
  OutlookBeam *self = (OutlookBeam *)engine;
  if (self->is_descending) {
    descend(self);
    return;
  }
  if (fp_outlook_step(self->outlook))
    return;

  if (fp_outlook_result(self->outlook, self->order))
    start_descent(self);
  else
    end_pass(self);
}

static void clear(FpEngine *engine) {
  OutlookBeam *self = (OutlookBeam *)engine;
  fp_outlook_free(self->outlook);
  fp_descent_clear(&self->descent);
  g_free(self->order);
}

FpEngine *fp_outlook_beam_new(FpSearch *search, gsize memory) {
  int n = search->problem->n_jobs;
  OutlookBeam *self = fp_engine_new(search, sizeof(OutlookBeam), step, clear);
  self->outlook = fp_outlook_new(self->engine.evaluator, &self->engine.random, n, memory);
  self->order = g_new(int, n);
  self->width = 1;
  self->engine.share = FULL_SHARE;
  fp_descent_init(&self->descent, self->engine.evaluator, &self->engine.random);
  start_pass(self);
  return &self->engine;
}
