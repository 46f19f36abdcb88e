/* Reading the values of a plan file. The getters note the first value that is not as it should be
 * and return a harmless one, so that reading goes straight on and is judged once, at the end. */
#pragma once

#include "fp-plan.h"

#include <json-glib/json-glib.h>

/* The largest shop, with its sequence, past and baseline, has more values than the largest line. */
#define FP_MAX_FILE_VALUES (FP_MAX_SHOP_ALTERNATIVES * 7 + FP_MAX_SHOP_OPERATIONS * 28)

typedef struct {
  FpPlan *plan;
  int version;
  const char *section;
  int item;
  char *fault;
  GHashTable *job_names;
  GArray *list; /* what fp_read_each() is filling, where the plan cannot take the items singly */
} FpPlanReader;

/* A value with the key it stands under; the node is NULL if the value is missing. */
typedef struct {
  JsonNode *node;
  const char *key;
} FpValue;

void fp_read_fault(FpPlanReader *reader, const char *key);
FpValue fp_value_member(FpValue object, const char *key);
int fp_read_length(FpPlanReader *reader, FpValue array);
FpValue fp_read_element(FpPlanReader *reader, FpValue array, int index);
gboolean fp_value_holds(FpValue value, GType type);
gint64 fp_read_integer(FpPlanReader *reader, FpValue value, gint64 low, gint64 high);
gint64 fp_read_integer_at(FpPlanReader *reader, FpValue array, int index, gint64 low, gint64 high);
double fp_read_number(FpPlanReader *reader, FpValue value, double high, double otherwise);
gboolean fp_read_flag(FpPlanReader *reader, FpValue value);
const char *fp_read_text(FpPlanReader *reader, FpValue value);
int fp_read_id(FpPlanReader *reader, FpValue value, const char *const *ids);
FpMoment fp_read_moment(FpPlanReader *reader, FpValue value);
void fp_read_each(FpPlanReader *reader, FpValue array, int limit,
                  void (*read)(FpPlanReader *, FpValue));

/* fp-past-read.c: what has happened, in either format, and what was last sent. */
void fp_read_past(FpPlanReader *reader, FpValue root);
void fp_read_baseline(FpPlanReader *reader, FpValue baseline);
