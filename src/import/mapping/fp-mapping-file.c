#include "fp-mapping-file.h"

#include "fp-plan.h"

#include <glib/gi18n-lib.h>

#define HEAD "Flowplan mapping"
#define VERSION 1
#define UTF8_MARK "\xef\xbb\xbf"
#define MOST_OF_A_KIND 8
#define MOST_SETTINGS 2000

/* An editor on Windows may have put its mark in front. */
static const char *without_mark(const char *text) {
  return g_str_has_prefix(text, UTF8_MARK) ? text + strlen(UTF8_MARK) : text;
}

GPtrArray *fp_mappings_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)fp_mapping_free);
}

/* Reading. Names in a key file cannot recur, so those that would have a number after them. */

static char *without_number(const char *name) {
  return g_strndup(name, strcspn(name, " "));
}

static FpMapping *parse_group(GKeyFile *file, const char *group, GError **error) {
  g_autofree char *id = without_number(group);
  int kind = fp_id_index(fp_import_kind_ids, id);
  gsize n_keys;
  g_auto(GStrv) keys = g_key_file_get_keys(file, group, &n_keys, NULL);
  if (kind < 0 || n_keys > MOST_SETTINGS) {
    g_set_error(error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
                _("The section “%s” of the mapping cannot be read."), group);
    return NULL;
  }

  g_autoptr(FpMapping) mapping = fp_mapping_new(kind);
  for (char **key = keys; *key; key++) {
    g_autofree char *flag = without_number(*key);
    g_autofree char *value = g_key_file_get_string(file, group, *key, NULL);
    if (!value || !fp_mapping_take(mapping, flag, g_strchomp(value))) {
      g_set_error(error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
                  _("The setting “%s” in the section “%s” of the mapping cannot be read."), *key,
                  group);
      return NULL;
    }
  }
  return g_steal_pointer(&mapping);
}

static gboolean load(GKeyFile *file, const char *text, GError **error) {
  gboolean is_loaded =
      g_utf8_validate(text, -1, NULL) &&
      g_key_file_load_from_data(file, without_mark(text), -1, G_KEY_FILE_NONE, NULL);
  int version = is_loaded ? g_key_file_get_integer(file, HEAD, "version", NULL) : 0;
  if (version == VERSION)
    return TRUE;

  g_set_error_literal(
      error, G_KEY_FILE_ERROR, G_KEY_FILE_ERROR_PARSE,
      version > VERSION
          ? _("This mapping was saved by a newer version of Flowplan. Update Flowplan to use it.")
          : _("This is not a mapping saved by Flowplan, or it is damaged."));
  return FALSE;
}

gboolean fp_mappings_parse(GPtrArray *mappings, const char *text, GError **error) {
  if (!text)
    return TRUE;
  g_autoptr(GKeyFile) file = g_key_file_new();
  if (!load(file, text, error))
    return FALSE;

  g_autoptr(GPtrArray) found = fp_mappings_new();
  g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
  for (char **group = groups; *group; group++) {
    if (g_str_equal(*group, HEAD))
      continue;
    FpMapping *mapping = parse_group(file, *group, error);
    if (!mapping)
      return FALSE;
    g_ptr_array_add(found, mapping);
  }
  g_ptr_array_extend_and_steal(mappings, g_steal_pointer(&found));
  return TRUE;
}

char *fp_mappings_check(GBytes *bytes, GError **error) {
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);
  g_autofree char *text = g_strndup(data ? data : "", size);
  g_autoptr(GPtrArray) mappings = fp_mappings_new();
  return fp_mappings_parse(mappings, text, error) ? g_steal_pointer(&text) : NULL;
}

/* Writing. */

typedef struct {
  GKeyFile *file;
  const char *group;
  int n_columns, n_statuses;
} Section;

static void write_setting(const char *flag, const char *value, gpointer data) {
  Section *section = data;
  int number = 0;
  if (g_str_equal(flag, "column"))
    number = ++section->n_columns;
  else if (g_str_equal(flag, "status"))
    number = ++section->n_statuses;

  g_autofree char *key = number > 0 ? g_strdup_printf("%s %d", flag, number) : g_strdup(flag);
  g_key_file_set_string(section->file, section->group, key, value);
}

static void write_mapping(GKeyFile *file, const FpMapping *mapping) {
  for (int number = 1; number <= MOST_OF_A_KIND; number++) {
    g_autofree char *group = g_strdup_printf("%s %d", fp_import_kind_ids[mapping->kind], number);
    if (!g_key_file_has_group(file, group)) {
      fp_mapping_foreach_setting(mapping, write_setting, &(Section){.file = file, .group = group});
      return;
    }
  }
}

static gboolean is_for_same_table(const FpMapping *a, const FpMapping *b) {
  if (a->kind != b->kind || a->columns->len != b->columns->len)
    return FALSE;
  for (guint i = 0; i < a->columns->len; i++)
    if (!fp_mapping_find_column(b, fp_mapping_column(a, i)->key))
      return FALSE;
  return TRUE;
}

char *fp_mappings_add(const char *text, const FpMapping *newest) {
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_key_file_set_integer(file, HEAD, "version", VERSION);
  write_mapping(file, newest);

  g_autoptr(GPtrArray) earlier = fp_mappings_new();
  fp_mappings_parse(earlier, text, NULL);
  for (guint i = 0; i < earlier->len; i++)
    if (!is_for_same_table(earlier->pdata[i], newest))
      write_mapping(file, earlier->pdata[i]);
  return g_key_file_to_data(file, NULL, NULL);
}
