/* Numbers the families, and makes a matrix for each stage that lists changeovers between them. */
#include "fp-shop-parts.h"

#include "fp-past.h"

#include <glib/gi18n-lib.h>

/* Keeps the changeover matrices within 128 MB. */
#define MAX_CHANGEOVER_CELLS (16 << 20)

/* A family that is new gets the next number. */
static int family_number(GHashTable *numbers, const char *family) {
  gpointer number;
  if (!g_hash_table_lookup_extended(numbers, family, NULL, &number)) {
    number = GINT_TO_POINTER(g_hash_table_size(numbers));
    g_hash_table_insert(numbers, (gpointer)family, number);
  }
  return GPOINTER_TO_INT(number);
}

/* The changeover pairs of each stage whose families are both in use. */
static GPtrArray *pairs_in_use(const FpPlan *plan) {
  g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_add(used, fp_plan_job(plan, job)->family);
  for (int i = 0; i < fp_plan_n_set_ups(plan); i++)
    g_hash_table_add(used, (gpointer)fp_plan_set_up(plan, i)->family);

  GPtrArray *by_stage = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    GPtrArray *pairs = fp_stage_list_changeovers(fp_plan_stage(plan, stage));
    for (int i = (int)pairs->len - 1; i >= 0; i--) {
      const FpChangeover *pair = pairs->pdata[i];
      if (!g_hash_table_contains(used, pair->from) || !g_hash_table_contains(used, pair->to))
        g_ptr_array_remove_index_fast(pairs, i);
    }
    g_ptr_array_add(by_stage, pairs);
  }
  return by_stage;
}

static void fill_matrix(FpShop *shop, FpShopStage *stage, const GPtrArray *pairs,
                        GHashTable *numbers) {
  int listed = shop->n_listed_families;
  stage->changeovers = g_new(FpTime, (gsize)listed * listed);
  for (int from = 0; from < listed; from++)
    for (int to = 0; to < listed; to++)
      stage->changeovers[from * listed + to] = from == to ? 0 : stage->any_changeover;

  for (guint i = 0; i < pairs->len; i++) {
    const FpChangeover *pair = pairs->pdata[i];
    int from = family_number(numbers, pair->from), to = family_number(numbers, pair->to);
    stage->changeovers[from * listed + to] = pair->time;
    fp_shop_note_rule(shop, FP_HAS_CHANGEOVERS, pair->time > 0);
  }
}

static void number_listed_families(FpShop *shop, const GPtrArray *by_stage, GHashTable *numbers) {
  for (int stage = 0; stage < shop->n_stages; stage++) {
    const GPtrArray *pairs = by_stage->pdata[stage];
    for (guint i = 0; i < pairs->len; i++) {
      const FpChangeover *pair = pairs->pdata[i];
      family_number(numbers, pair->from);
      family_number(numbers, pair->to);
    }
  }
  shop->n_listed_families = (int)g_hash_table_size(numbers);
}

static gint64 count_cells(const FpShop *shop, const GPtrArray *by_stage) {
  gint64 matrices = 0;
  for (int stage = 0; stage < shop->n_stages; stage++) {
    const GPtrArray *pairs = by_stage->pdata[stage];
    matrices += pairs->len > 0;
  }
  return matrices * shop->n_listed_families * shop->n_listed_families;
}

static void number_families_in_use(FpShop *shop, const FpPlan *plan, GHashTable *numbers) {
  for (int job = 0; job < shop->n_jobs; job++)
    shop->jobs[job].family = family_number(numbers, fp_plan_job(plan, job)->family);

  for (int i = 0; i < fp_plan_n_set_ups(plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(plan, i);
    if (fp_shop_has_machine(shop, set_up->stage, set_up->machine))
      shop->machines[fp_shop_machine_at(shop, set_up->stage, set_up->machine)].set_up_family =
          family_number(numbers, set_up->family);
  }
}

gboolean fp_shop_add_changeovers(FpShop *shop, const FpPlan *plan, GError **error) {
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) by_stage = pairs_in_use(plan);
  number_listed_families(shop, by_stage, numbers);
  if (count_cells(shop, by_stage) > MAX_CHANGEOVER_CELLS)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_LIMIT,
        _("The changeovers name too many families. Group similar jobs into one family."));

  number_families_in_use(shop, plan, numbers);
  gboolean families_differ = g_hash_table_size(numbers) > 1;
  for (int stage = 0; stage < shop->n_stages; stage++) {
    const GPtrArray *pairs = by_stage->pdata[stage];
    fp_shop_note_rule(shop, FP_HAS_CHANGEOVERS,
                      shop->stages[stage].any_changeover > 0 && families_differ);
    if (pairs->len > 0)
      fill_matrix(shop, &shop->stages[stage], pairs, numbers);
  }
  return TRUE;
}
