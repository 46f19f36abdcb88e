/* A mapping says what a table means: its sheet, header and layout, the role and the unit of each
 * column, and what its statuses mean. It is made of settings, each a flag with a value, such as
 * "column" and "Z2=stage,h". The command line, the preview's answers and a saved mapping all use
 * the same settings.
 *
 * The planner's answers are a mapping with gaps. A proposal fills the gaps. */
#pragma once

#include "fp-parse.h"
#include "fp-roles.h"

/* Choices between two readings of a table. FP_CHOICE_YES is the first of the flag's values. */
typedef enum {
  FP_SWITCH_HEADER,
  FP_SWITCH_PER_PIECE,
  FP_SWITCH_HIDDEN,
  FP_SWITCH_TOTALS,
  FP_SWITCH_CLOSED,
  FP_SWITCH_REPEATS,
  FP_SWITCH_PRIORITY,

  /* A saved mapping has these only for a file whose own cells do not tell. */
  FP_SWITCH_POINT,
  FP_SWITCH_DAY_FIRST,

  /* These are about one day's update, and are never saved. */
  FP_SWITCH_MISSING,
  FP_SWITCH_SPLITS,
  FP_SWITCH_RESCALE,
  FP_SWITCH_RENAMED,
  FP_N_SWITCHES
} FpSwitch;

typedef struct {
  const char *flag, *values[2];
} FpSwitchNames;

extern const FpSwitchNames fp_switches[FP_N_SWITCHES];
/* From FP_LAYOUT_ROWS on, then NULL. */
extern const char *const fp_layout_ids[];

typedef struct {
  char *key; /* its heading, or its letters if it has none; "Unit#2" for a heading that recurs */
  FpRole role;
  FpReadings readings;
} FpMappedColumn;

/* A field that is zero or NULL is a gap. */
typedef struct {
  FpImportKind kind;
  char *encoding;
  char *sheet;    /* a name, or a number from 1 */
  int header_row; /* from 1 */
  FpLayout layout;
  int unit;          /* the FpUnit of bare numbers; here the gap is -1 */
  FpTime day_length; /* of work */
  FpChoice switches[FP_N_SWITCHES];
  GArray *columns;      /* FpMappedColumn */
  guint64 vacant_roles; /* a bit for each role that no column is to have */
  GHashTable *statuses; /* a cell's text → FpStatusWord */
} FpMapping;

FpMapping *fp_mapping_new(FpImportKind kind);
FpMapping *fp_mapping_copy(const FpMapping *mapping);
void fp_mapping_free(FpMapping *mapping);

/* Takes one setting. FALSE for an unknown @flag, or a @value that it cannot have. */
gboolean fp_mapping_take(FpMapping *mapping, const char *flag, const char *value);

/* Calls @visit with each setting that makes up @mapping, but for those about one day's update. */
typedef void (*FpSettingFunc)(const char *flag, const char *value, gpointer data);
void fp_mapping_foreach_setting(const FpMapping *mapping, FpSettingFunc visit, gpointer data);

/* Fills the gaps of @mapping from @other, as far as they are about values and not about the places
 * where those stand. */
void fp_mapping_share_values(FpMapping *mapping, const FpMapping *other);

/* NULL if it has no such column. */
const FpMappedColumn *fp_mapping_find_column(const FpMapping *mapping, const char *key);
/* Adds the column if it is new. The result is good until the next is added. */
FpMappedColumn *fp_mapping_edit_column(FpMapping *mapping, const char *key);

/* Gives @role to the column with @key alone, or with "" to none. */
void fp_mapping_move_role(FpMapping *mapping, FpRole role, const char *key);
/* Makes gaps of all that it says about columns. */
void fp_mapping_forget_columns(FpMapping *mapping);

gboolean fp_mapping_has_role(const FpMapping *mapping, FpRole role);

static inline gboolean fp_mapping_leaves_vacant(const FpMapping *mapping, FpRole role) {
  return (mapping->vacant_roles & (guint64)1 << role) != 0;
}

static inline const FpMappedColumn *fp_mapping_column(const FpMapping *mapping, guint index) {
  return &g_array_index(mapping->columns, FpMappedColumn, index);
}

/* Whether the first reading of a switch holds. In a gap, @otherwise does. */
static inline gboolean fp_switch_is_on(const FpMapping *mapping, FpSwitch which,
                                       gboolean otherwise) {
  FpChoice choice = mapping->switches[which];
  return choice == FP_CHOICE_AUTO ? otherwise : choice == FP_CHOICE_YES;
}

static inline FpDateOrder fp_mapping_date_order(const FpMapping *mapping) {
  static const FpDateOrder orders[] = {FP_DATES_UNKNOWN, FP_DATES_DAY_FIRST, FP_DATES_MONTH_FIRST};
  return orders[mapping->switches[FP_SWITCH_DAY_FIRST]];
}

static inline char fp_mapping_decimal(const FpMapping *mapping) {
  static const char marks[] = {FP_DECIMAL_ANY, '.', ','};
  return marks[mapping->switches[FP_SWITCH_POINT]];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpMapping, fp_mapping_free)
