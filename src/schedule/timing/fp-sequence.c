#include "fp-sequence.h"

void fp_sequence_free(FpSequence *sequence) {
  g_free(sequence->turns);
  g_free(sequence->pinned);
  g_free(sequence);
}

/* FALSE if the operation is gone or frozen, or its machine is gone or cannot do it. */
static gboolean find_turn(const FpShop *shop, const FpStoredTurn *stored, int job, FpTurn *turn) {
  int operation = fp_shop_find_operation(shop, job, stored->step_id);
  if (operation < 0 || fp_shop_is_frozen(shop, operation) ||
      !fp_shop_has_machine(shop, stored->stage, stored->machine))
    return FALSE;

  *turn = (FpTurn){operation, fp_shop_machine_at(shop, stored->stage, stored->machine)};
  return fp_shop_time(shop, turn->operation, turn->machine) != FP_SKIP;
}

static void read_stored_turns(FpSequence *sequence, const FpPlan *plan, const FpShop *shop) {
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autofree guint8 *listed = g_new0(guint8, shop->n_operations + 1);
  for (guint i = 0; i < plan->sequence->len; i++) {
    const FpStoredTurn *stored = &g_array_index(plan->sequence, FpStoredTurn, i);
    FpTurn turn;
    if (!find_turn(shop, stored, job_of_id[stored->job_id], &turn) || listed[turn.operation])
      continue;

    listed[turn.operation] = TRUE;
    sequence->pinned[turn.operation] = stored->pinned;
    sequence->turns[sequence->count] = turn;
    sequence->count++;
  }
}

/* @next has the first operation of each job that is not yet listed. */
static gboolean earlier_jobs_are_listed(const FpShop *shop, const FpShopJob *job, const int *next) {
  for (int i = 0; i < job->n_after; i++) {
    int earlier = fp_shop_earlier_job(shop, job, i);
    if (next[earlier] < fp_job_end(&shop->jobs[earlier]))
      return FALSE;
  }
  return TRUE;
}

/* Whether it lists every open operation, each after those it waits for. */
static gboolean is_whole(const FpSequence *sequence, const FpShop *shop) {
  g_autofree int *next = g_new0(int, shop->n_jobs + 1);
  int n_open = 0;
  for (int job = 0; job < shop->n_jobs; job++) {
    next[job] = fp_job_first_open(&shop->jobs[job]);
    n_open += fp_job_end(&shop->jobs[job]) - next[job];
  }

  for (int i = 0; i < sequence->count; i++) {
    int operation = sequence->turns[i].operation, job = shop->steps[operation].job;
    const FpShopJob *shop_job = &shop->jobs[job];
    if (operation != next[job])
      return FALSE;
    if (operation == shop_job->first_operation && !earlier_jobs_are_listed(shop, shop_job, next))
      return FALSE;
    next[job]++;
  }
  return sequence->count == n_open;
}

static void make_whole(FpSequence *sequence, const FpPlan *plan, const FpShop *shop) {
  g_autoptr(FpBuilder) builder = fp_builder_new(shop, NULL);
  fp_builder_reset(builder);
  fp_builder_append(builder, sequence->turns, sequence->count, sequence->pinned);
  for (int position = 0; position < shop->n_jobs; position++)
    fp_builder_insert_job(builder, fp_plan_order(plan)[position]);

  const FpTurn *turns = fp_builder_turns(builder, &sequence->count);
  memcpy(sequence->turns, turns, sequence->count * sizeof(FpTurn));
}

FpSequence *fp_sequence_of(const FpPlan *plan, const FpShop *shop) {
  if (!fp_shop_overtakes(shop) && !plan->sequence)
    return NULL;

  g_autoptr(FpSequence) sequence = g_new(FpSequence, 1);
  *sequence = (FpSequence){.turns = g_new0(FpTurn, shop->n_operations + 1),
                           .pinned = g_new0(guint8, shop->n_operations + 1)};
  if (plan->sequence)
    read_stored_turns(sequence, plan, shop);

  if (is_whole(sequence, shop))
    return g_steal_pointer(&sequence);
  if (!fp_shop_overtakes(shop))
    return NULL;

  make_whole(sequence, plan, shop);
  return g_steal_pointer(&sequence);
}

FpOperation *fp_sequence_operations(const FpSequence *sequence, const FpShop *shop) {
  FpOperation *operations = g_new0(FpOperation, shop->n_operations + 1);
  for (int i = 0; i < shop->n_operations; i++)
    if (fp_shop_is_frozen(shop, i))
      operations[i] = shop->frozen[i];
    else
      operations[i].machine = -1;

  for (int i = 0; sequence && i < sequence->count; i++)
    operations[sequence->turns[i].operation].machine = sequence->turns[i].machine;
  return operations;
}

FpTotals fp_sequence_time(const FpSequence *sequence, const int *order, const FpShop *shop,
                          FpTimer *timer, FpOperation *operations) {
  if (sequence && shop->flow == FP_FLOW_BUFFERED)
    return fp_timer_run_turns(timer, sequence->turns, sequence->count, operations);
  /* Blocking and no-wait go job by job, and take only the machines from a sequence. */
  return fp_timer_run(timer, order, shop->n_jobs, shop->dispatch, operations);
}

FpPins *fp_sequence_pins(const FpSequence *sequence, const FpShop *shop, const FpPlan *plan) {
  g_autofree guint8 *pinned = g_memdup2(sequence->pinned, shop->n_operations + 1);
  for (int operation = 0; plan && operation < shop->n_operations; operation++)
    pinned[operation] |= fp_plan_job(plan, shop->steps[operation].job)->pinned;
  return fp_pins_new(shop, sequence->turns, sequence->count, pinned);
}

FpStoredTurn fp_stored_turn_of(const FpPlan *plan, const FpShop *shop, int job, FpTurn turn) {
  const FpJob *source = fp_plan_job(plan, job);
  FpPlace place = fp_shop_place_of(shop, turn.machine);
  return (FpStoredTurn){
      .job_id = source->id,
      .step_id =
          fp_route_step(shop->routes[job], turn.operation - shop->jobs[job].first_operation)->id,
      .stage = place.stage,
      .machine = place.machine};
}

void fp_plan_store_sequence(FpPlan *plan, const FpShop *shop, const FpSequence *sequence) {
  GArray *stored = g_array_sized_new(FALSE, FALSE, sizeof(FpStoredTurn), sequence->count);
  g_array_set_size(stored, sequence->count);
  for (int i = 0; i < sequence->count; i++) {
    FpTurn turn = sequence->turns[i];
    FpStoredTurn *entry = &g_array_index(stored, FpStoredTurn, i);
    *entry = fp_stored_turn_of(plan, shop, shop->steps[turn.operation].job, turn);
    entry->pinned = sequence->pinned[turn.operation];
  }

  g_clear_pointer(&plan->sequence, g_array_unref);
  plan->sequence = stored;

  /* So that the sequence still counts if an edit makes a line of the shop. */
  if (fp_shop_overtakes(shop)) {
    plan->dispatch = FP_DISPATCH_FREE;
    plan->dispatch_fixed = FALSE;
  }
}

static int compare_lane_by_lane(gconstpointer first, gconstpointer second, gpointer data) {
  const FpOperation *operations = data;
  const FpTurn *a = first, *b = second;
  if (a->machine != b->machine)
    return a->machine - b->machine;
  return operations[a->operation].turn - operations[b->operation].turn;
}

/* Stage by stage and machine by machine, every operation of a line follows what it waits for. */
void fp_plan_store_line(FpPlan *plan, const FpShop *line, const FpOperation *operations) {
  g_autofree FpTurn *turns = g_new0(FpTurn, line->n_operations + 1);
  for (int i = 0; i < line->n_operations; i++)
    turns[i] = (FpTurn){i, operations[i].machine};
  g_qsort_with_data(turns, line->n_operations, sizeof(FpTurn), compare_lane_by_lane,
                    (gpointer)operations);

  g_clear_pointer(&plan->sequence, g_array_unref);
  plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  for (int i = 0; i < line->n_operations; i++) {
    FpStoredTurn stored =
        fp_stored_turn_of(plan, line, operations[turns[i].operation].job, turns[i]);
    g_array_append_val(plan->sequence, stored);
  }
}
