#include "fp-mapping.h"

#include "fp-typing.h"

#define LAST_HEADER_ROW 300

G_STATIC_ASSERT(FP_N_ROLES <= 64);

const char *const fp_layout_ids[] = {"rows", "columns", "operations", NULL};

const FpSwitchNames fp_switches[] = {
    [FP_SWITCH_HEADER] = {"header", {"yes", "no"}},
    [FP_SWITCH_PER_PIECE] = {"times", {"per-piece", "per-job"}},
    [FP_SWITCH_HIDDEN] = {"hidden", {"skip", "read"}},
    [FP_SWITCH_TOTALS] = {"totals", {"skip", "read"}},
    [FP_SWITCH_CLOSED] = {"closed", {"skip", "read"}},
    [FP_SWITCH_REPEATS] = {"repeats", {"once", "add"}},
    [FP_SWITCH_PRIORITY] = {"priority", {"high-first", "low-first"}},
    [FP_SWITCH_POINT] = {"decimal", {"point", "comma"}},
    [FP_SWITCH_DAY_FIRST] = {"dates", {"day-first", "month-first"}},
    [FP_SWITCH_MISSING] = {"missing", {"keep", "remove"}},
    [FP_SWITCH_SPLITS] = {"splits", {"carry", "afresh"}},
    [FP_SWITCH_RESCALE] = {"rescale", {"yes", "no"}},
    [FP_SWITCH_RENAMED] = {"renamed", {"yes", "no"}},
};

static void column_clear(gpointer data) {
  g_free(((FpMappedColumn *)data)->key);
}

FpMapping *fp_mapping_new(FpImportKind kind) {
  FpMapping *mapping = g_new(FpMapping, 1);
  *mapping = (FpMapping){.kind = kind,
                         .unit = -1,
                         .columns = g_array_new(FALSE, FALSE, sizeof(FpMappedColumn)),
                         .statuses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  g_array_set_clear_func(mapping->columns, column_clear);
  return mapping;
}

FpMapping *fp_mapping_copy(const FpMapping *mapping) {
  FpMapping *copy = fp_mapping_new(mapping->kind);
  fp_mapping_share_values(copy, mapping);
  copy->encoding = g_strdup(mapping->encoding);
  copy->sheet = g_strdup(mapping->sheet);
  copy->header_row = mapping->header_row;
  copy->switches[FP_SWITCH_HEADER] = mapping->switches[FP_SWITCH_HEADER];
  copy->layout = mapping->layout;
  copy->vacant_roles = mapping->vacant_roles;

  for (guint i = 0; i < mapping->columns->len; i++) {
    FpMappedColumn column = *fp_mapping_column(mapping, i);
    column.key = g_strdup(column.key);
    g_array_append_val(copy->columns, column);
  }
  return copy;
}

void fp_mapping_free(FpMapping *mapping) {
  g_free(mapping->encoding);
  g_free(mapping->sheet);
  g_array_unref(mapping->columns);
  g_hash_table_unref(mapping->statuses);
  g_free(mapping);
}

static void share_status(gpointer text, gpointer word, gpointer statuses) {
  if (!g_hash_table_contains(statuses, text))
    g_hash_table_insert(statuses, g_strdup(text), word);
}

void fp_mapping_share_values(FpMapping *mapping, const FpMapping *other) {
  if (mapping->unit < 0)
    mapping->unit = other->unit;
  if (mapping->day_length == 0)
    mapping->day_length = other->day_length;
  for (int i = 0; i < FP_N_SWITCHES; i++)
    if (i != FP_SWITCH_HEADER && mapping->switches[i] == FP_CHOICE_AUTO)
      mapping->switches[i] = other->switches[i];
  g_hash_table_foreach(other->statuses, share_status, mapping->statuses);
}

/* Columns. */

const FpMappedColumn *fp_mapping_find_column(const FpMapping *mapping, const char *key) {
  for (guint i = 0; i < mapping->columns->len; i++)
    if (g_str_equal(fp_mapping_column(mapping, i)->key, key))
      return fp_mapping_column(mapping, i);
  return NULL;
}

FpMappedColumn *fp_mapping_edit_column(FpMapping *mapping, const char *key) {
  const FpMappedColumn *known = fp_mapping_find_column(mapping, key);
  if (known)
    return (FpMappedColumn *)known;

  FpMappedColumn added = {.key = g_strdup(key), .role = FP_ROLE_UNDECIDED};
  g_array_append_val(mapping->columns, added);
  return &g_array_index(mapping->columns, FpMappedColumn, mapping->columns->len - 1);
}

gboolean fp_mapping_has_role(const FpMapping *mapping, FpRole role) {
  for (guint i = 0; i < mapping->columns->len; i++)
    if (fp_mapping_column(mapping, i)->role == role)
      return TRUE;
  return FALSE;
}

static void give_role(FpMapping *mapping, FpRole role, const char *key) {
  guint64 bit = (guint64)1 << role;
  if (*key) {
    fp_mapping_edit_column(mapping, key)->role = role;
    mapping->vacant_roles &= ~bit;
  } else {
    mapping->vacant_roles |= bit;
  }
}

void fp_mapping_move_role(FpMapping *mapping, FpRole role, const char *key) {
  for (int i = (int)mapping->columns->len - 1; i >= 0; i--) {
    const FpMappedColumn *column = fp_mapping_column(mapping, i);
    if (column->role == role && !g_str_equal(column->key, key))
      g_array_remove_index(mapping->columns, i);
  }
  give_role(mapping, role, key);
}

void fp_mapping_forget_columns(FpMapping *mapping) {
  g_array_set_size(mapping->columns, 0);
  mapping->vacant_roles = 0;
}

/* Taking settings. */

static gboolean take_role_or_reading(FpMapping *mapping, const char *key, const char *id) {
  int role = fp_id_index(fp_role_ids, id), reading = fp_id_index(fp_reading_ids, id);
  if (role >= 0) {
    give_role(mapping, role, key);
    return TRUE;
  }
  if (reading < 0 || !*key)
    return FALSE;

  FpMappedColumn *column = fp_mapping_edit_column(mapping, key);
  column->readings = fp_readings_with(column->readings, reading);
  return TRUE;
}

/* "Heading=stage,h". The heading may have an equals sign of its own. */
static gboolean take_column(FpMapping *mapping, const char *assignment) {
  const char *sign = strrchr(assignment, '=');
  if (!sign || !sign[1])
    return FALSE;

  g_autofree char *key = g_strndup(assignment, sign - assignment);
  g_auto(GStrv) ids = g_strsplit(sign + 1, ",", -1);
  for (char **id = ids; *id; id++)
    if (!take_role_or_reading(mapping, key, *id))
      return FALSE;
  return TRUE;
}

static gboolean take_status(FpMapping *mapping, const char *assignment) {
  const char *sign = strrchr(assignment, '=');
  int word = sign ? fp_id_index(fp_status_word_ids, sign + 1) : -1;
  if (word >= 0)
    g_hash_table_insert(mapping->statuses, g_strndup(assignment, sign - assignment),
                        GINT_TO_POINTER(word));
  return word >= 0;
}

static gboolean take_day_length(FpMapping *mapping, const char *text) {
  FpTime length;
  if (!fp_parse_duration(text, FP_UNIT_HOURS, &length, NULL) || length == 0 || length > FP_DAY)
    return FALSE;
  mapping->day_length = length;
  return TRUE;
}

static gboolean take_header_row(FpMapping *mapping, const char *text) {
  guint64 row;
  if (!g_ascii_string_to_unsigned(text, 10, 1, LAST_HEADER_ROW, &row, NULL))
    return FALSE;
  mapping->header_row = (int)row;
  return TRUE;
}

static gboolean take_layout(FpMapping *mapping, const char *id) {
  mapping->layout = FP_LAYOUT_ROWS + fp_id_index(fp_layout_ids, id);
  return mapping->layout != FP_LAYOUT_AUTO;
}

static gboolean take_unit(FpMapping *mapping, const char *id) {
  mapping->unit = fp_id_index(fp_unit_ids, id);
  return mapping->unit >= 0;
}

static gboolean take_sheet(FpMapping *mapping, const char *name) {
  fp_set_text(&mapping->sheet, name);
  return TRUE;
}

static gboolean take_encoding(FpMapping *mapping, const char *name) {
  fp_set_text(&mapping->encoding, name);
  return TRUE;
}

static gboolean take_switch(FpMapping *mapping, const char *flag, const char *value) {
  for (int i = 0; i < FP_N_SWITCHES; i++) {
    const FpSwitchNames *names = &fp_switches[i];
    gboolean is_first = g_str_equal(value, names->values[0]);
    if (g_str_equal(flag, names->flag) && (is_first || g_str_equal(value, names->values[1]))) {
      mapping->switches[i] = is_first ? FP_CHOICE_YES : FP_CHOICE_NO;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean fp_mapping_take(FpMapping *mapping, const char *flag, const char *value) {
  static const struct {
    const char *flag;
    gboolean (*take)(FpMapping *mapping, const char *value);
  } settings[] = {
      {"encoding", take_encoding}, {"sheet", take_sheet},   {"header-row", take_header_row},
      {"layout", take_layout},     {"unit", take_unit},     {"day-length", take_day_length},
      {"column", take_column},     {"status", take_status},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    if (g_str_equal(flag, settings[i].flag))
      return settings[i].take(mapping, value);
  return take_switch(mapping, flag, value);
}

/* Listing settings. */

static char *format_column(const FpMappedColumn *column) {
  GString *text = g_string_new(column->key);
  gboolean is_decided = column->role != FP_ROLE_UNDECIDED;
  g_string_append_printf(
      text, "=%s", is_decided ? fp_role_ids[column->role] : fp_reading_ids[FP_READ_AS_GUESSED]);
  for (FpReading reading = 0; reading < FP_N_READINGS; reading++)
    if (fp_readings_have(column->readings, reading))
      g_string_append_printf(text, ",%s", fp_reading_ids[reading]);
  return g_string_free(text, FALSE);
}

static void visit_columns(const FpMapping *mapping, FpSettingFunc visit, gpointer data) {
  for (guint i = 0; i < mapping->columns->len; i++) {
    g_autofree char *value = format_column(fp_mapping_column(mapping, i));
    visit("column", value, data);
  }
  for (FpRole role = 0; role < FP_N_ROLES; role++)
    if (fp_mapping_leaves_vacant(mapping, role)) {
      g_autofree char *value = g_strconcat("=", fp_role_ids[role], NULL);
      visit("column", value, data);
    }
}

static void visit_statuses(const FpMapping *mapping, FpSettingFunc visit, gpointer data) {
  g_autoptr(GList) texts =
      g_list_sort(g_hash_table_get_keys(mapping->statuses), (GCompareFunc)g_strcmp0);
  for (const GList *text = texts; text; text = text->next) {
    int word = GPOINTER_TO_INT(g_hash_table_lookup(mapping->statuses, text->data));
    g_autofree char *value = g_strconcat(text->data, "=", fp_status_word_ids[word], NULL);
    visit("status", value, data);
  }
}

void fp_mapping_foreach_setting(const FpMapping *mapping, FpSettingFunc visit, gpointer data) {
  g_autofree char *row = g_strdup_printf("%d", mapping->header_row);
  g_autofree char *day = g_strdup_printf("%d s", (int)(mapping->day_length / FP_SECOND));
  const char *const settings[][2] = {
      {"encoding", mapping->encoding},
      {"sheet", mapping->sheet},
      {"header-row", mapping->header_row > 0 ? row : NULL},
      {"layout", mapping->layout ? fp_layout_ids[mapping->layout - FP_LAYOUT_ROWS] : NULL},
      {"unit", mapping->unit >= 0 ? fp_unit_ids[mapping->unit] : NULL},
      {"day-length", mapping->day_length >= FP_SECOND ? day : NULL},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    if (settings[i][1])
      visit(settings[i][0], settings[i][1], data);

  for (int i = 0; i < FP_SWITCH_MISSING; i++)
    if (mapping->switches[i] != FP_CHOICE_AUTO)
      visit(fp_switches[i].flag, fp_switches[i].values[mapping->switches[i] - FP_CHOICE_YES], data);
  visit_columns(mapping, visit, data);
  visit_statuses(mapping, visit, data);
}
