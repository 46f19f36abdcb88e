/* Notes also come from the plan's own checks, as bare sentences. So their kind is told from their
 * text: two are of one kind if they differ only in their quoted names and their numbers. */
#include "fp-digest.h"

#include <glib/gi18n-lib.h>

#define MOST_SUBJECTS 8

/* A name in the quotation marks of any of our languages, or a number with the word before it. */
#define VARIABLE_PART "[“„][^“”]*[”“]|(?:\\p{L}+ )?\\d+(?:[.,:/-]\\d+)*"

typedef struct {
  const char *first; /* the note that stands for all */
  FpWeight weight;
  int count;
  GPtrArray *subjects; /* what the others are about */
} Kind;

typedef struct {
  GRegex *variable;
  GPtrArray *kinds;
  GHashTable *by_outline;
} Sorter;

static void kind_free(gpointer data) {
  g_ptr_array_unref(((Kind *)data)->subjects);
  g_free(data);
}

static void sorter_init(Sorter *sorter) {
  *sorter = (Sorter){.variable = g_regex_new("(" VARIABLE_PART ")", G_REGEX_OPTIMIZE, 0, NULL),
                     .kinds = g_ptr_array_new_with_free_func(kind_free),
                     .by_outline = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

static void sorter_clear(Sorter *sorter) {
  g_regex_unref(sorter->variable);
  g_ptr_array_unref(sorter->kinds);
  g_hash_table_unref(sorter->by_outline);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sorter, sorter_clear)

/* A note is about a name or a row. Its later numbers only describe that. */
static void add_subject(const Sorter *sorter, Kind *kind, const char *note) {
  if (kind->subjects->len > MOST_SUBJECTS)
    return;

  /* Fixed and variable parts take turns. */
  g_auto(GStrv) own = g_regex_split(sorter->variable, note, 0);
  g_auto(GStrv) first = g_regex_split(sorter->variable, kind->first, 0);
  guint n_parts = MIN(g_strv_length(own), g_strv_length(first));
  gboolean is_after_number = FALSE;
  for (guint i = 1; i < n_parts; i += 2) {
    gboolean is_number = g_ascii_isdigit(own[i][strlen(own[i]) - 1]);
    if (!g_str_equal(own[i], first[i]) && !(is_number && is_after_number)) {
      if (!g_ptr_array_find_with_equal_func(kind->subjects, own[i], g_str_equal, NULL))
        g_ptr_array_add(kind->subjects, g_strdup(own[i]));
      return;
    }
    is_after_number |= is_number;
  }
}

static void sort_in(Sorter *sorter, const char *note, FpWeight weight, gboolean stays_apart) {
  g_autofree char *outline =
      stays_apart ? NULL : g_regex_replace_literal(sorter->variable, note, -1, 0, "#", 0, NULL);
  Kind *kind = outline ? g_hash_table_lookup(sorter->by_outline, outline) : NULL;
  if (kind) {
    kind->count += !g_str_equal(note, kind->first);
    add_subject(sorter, kind, note);
    return;
  }

  kind = g_new(Kind, 1);
  *kind = (Kind){.first = note,
                 .weight = weight,
                 .count = 1,
                 .subjects = g_ptr_array_new_with_free_func(g_free)};
  g_ptr_array_add(sorter->kinds, kind);
  if (outline)
    g_hash_table_insert(sorter->by_outline, g_steal_pointer(&outline), kind);
}

static char *describe(const Kind *kind) {
  if (kind->count == 1)
    return g_strdup(kind->first);
  if (kind->subjects->len == 0)
    /* Translators: %s is a whole sentence. */
    return g_strdup_printf(_("%s The same for %d more."), kind->first, kind->count - 1);

  g_autoptr(GString) subjects = g_string_new(NULL);
  for (guint i = 0; i < MIN(kind->subjects->len, MOST_SUBJECTS); i++)
    g_string_append_printf(subjects, "%s%s", i > 0 ? ", " : "",
                           (const char *)kind->subjects->pdata[i]);
  /* Translators: the first %s is a whole sentence, and the second a list of names or rows. */
  return g_strdup_printf(kind->subjects->len > MOST_SUBJECTS
                             ? _("%s The same for %d more, such as %s.")
                             : _("%s The same for %d more: %s."),
                         kind->first, kind->count - 1, subjects->str);
}

static int compare_weights(gconstpointer first, gconstpointer second) {
  const Kind *a = *(const Kind *const *)first, *b = *(const Kind *const *)second;
  return (int)a->weight - (int)b->weight;
}

static GPtrArray *list_lines(GPtrArray *kinds, int most_lines, const char *how_to_see_all) {
  /* The sort is stable, so notes of one weight keep their sequence. */
  g_ptr_array_sort(kinds, compare_weights);
  gboolean all_fit = most_lines == FP_EVERY_NOTE || (int)kinds->len <= most_lines;
  guint n_shown = all_fit ? kinds->len : (guint)most_lines - 1;

  GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
  int n_hidden = 0;
  for (guint i = 0; i < kinds->len; i++) {
    const Kind *kind = kinds->pdata[i];
    if (i < n_shown)
      g_ptr_array_add(lines, describe(kind));
    else
      n_hidden += kind->count;
  }

  if (n_hidden > 0) {
    char *rest = g_strdup_printf(_("Further notes: %d. %s"), n_hidden, how_to_see_all);
    g_ptr_array_add(lines, g_strchomp(rest));
  }
  return lines;
}

GPtrArray *fp_digest_notes(const FpMessages *messages, int most_lines, const char *how_to_see_all) {
  g_auto(Sorter) sorter;
  sorter_init(&sorter);
  for (guint i = 0; i < messages->notes->len; i++) {
    const char *note = messages->notes->pdata[i];
    FpWeight weight = fp_note_weight(messages, note);
    sort_in(&sorter, note, weight, most_lines == FP_EVERY_NOTE || weight == FP_WEIGHT_SUMMARY);
  }
  return list_lines(sorter.kinds, most_lines, how_to_see_all);
}

GPtrArray *fp_digest_bad_cells(const FpMessages *messages, int most_lines,
                               const char *how_to_see_all) {
  g_auto(Sorter) sorter;
  sorter_init(&sorter);
  gboolean all_fit = most_lines == FP_EVERY_NOTE || (int)messages->bad_cells->len <= most_lines;
  for (guint i = 0; i < messages->bad_cells->len; i++)
    sort_in(&sorter, fp_bad_cell_message(messages, i), FP_WEIGHT_NOTE, all_fit);
  return list_lines(sorter.kinds, most_lines, how_to_see_all);
}
