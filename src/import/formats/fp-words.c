#include "fp-words.h"

#include "fp-words-resource.h"

#include <string.h>

#define LONGEST_HEADING 200

/* Letters that have no accent to take off. */
#define SHARP_S 0xdf
#define L_WITH_STROKE 0x142
#define DOTLESS_I 0x131

static const char *const groups[FP_N_WORDS] = {
    [FP_WORD_TOTAL] = "total",
    [FP_WORD_DUE] = "due",
    [FP_WORD_RELEASE] = "release",
    [FP_WORD_COUNT] = "count",
    [FP_WORD_QUANTITY] = "quantity",
    [FP_WORD_PRIORITY] = "priority",
    [FP_WORD_FAMILY] = "family",
    [FP_WORD_PROCESS] = "process",
    [FP_WORD_CHANGEOVER] = "changeover",
    [FP_WORD_MACHINE] = "machine",
    [FP_WORD_OTHER] = "other",
    [FP_WORD_TIME] = "time",
    [FP_WORD_NAME] = "name",
    [FP_WORD_PRODUCT] = "product",
    [FP_WORD_SERIAL] = "serial",
    [FP_WORD_STAGE] = "stage",
    [FP_WORD_STEP] = "step",
    [FP_WORD_FROM] = "from",
    [FP_WORD_TO] = "to",
    [FP_WORD_ANY] = "any",
    [FP_WORD_PIECE] = "piece",
    [FP_WORD_OTHER_UNIT] = "other-unit",
    [FP_WORD_NOTHING] = "nothing",
    [FP_WORD_URGENT] = "urgent",
    [FP_WORD_NORMAL] = "normal",
    [FP_WORD_LOW] = "low",
    [FP_WORD_WAIT] = "wait",
    [FP_WORD_AFTER] = "after",
    [FP_WORD_ALTERNATIVE] = "alternative",
    [FP_WORD_PARENT] = "parent",
    [FP_WORD_STATUS] = "status",
    [FP_WORD_STARTED] = "started",
    [FP_WORD_FINISHED] = "finished",
    [FP_WORD_START] = "start",
    [FP_WORD_END] = "end",
    [FP_WORD_REMAINING] = "remaining",
    [FP_WORD_NOT_STARTED] = "not-started",
    [FP_WORD_RUNNING] = "running",
    [FP_WORD_DONE] = "done",
    [FP_WORD_OPEN] = "open",
    [FP_WORD_ACTUAL] = "actual",
    [FP_WORD_RUN] = "run",
    [FP_WORD_TRANSIT] = "transit",
    [FP_WORD_COMPLETED] = "completed",
    [FP_WORD_UNIT] = "unit",
    [FP_WORD_WEEK] = "week",
    [FP_WORD_MATERIAL] = "material",
    [FP_WORD_CANCELLED] = "cancelled",
    [FP_WORD_YES] = "yes",
    [FP_WORD_NO] = "no",
    [FP_WORD_MACHINES] = "machines",
    [FP_WORD_LINE] = "line",
    [FP_WORD_BASE] = "base",
    [FP_WORD_PAUSED] = "paused",
    [FP_WORD_HOLD] = "hold",
    [FP_WORD_SCRAP] = "scrap",
    [FP_WORD_ID] = "id",
    [FP_WORD_PRINTED] = "printed",
    [FP_WORD_DAY] = "day",
    [FP_WORD_CYCLE] = "cycle",
    [FP_WORD_LABOUR] = "labour",
    [FP_WORD_LABEL] = "label",
    [FP_WORD_ENTERED] = "entered",
    [FP_WORD_PERCENT] = "percent",
};

typedef struct {
  GHashTable *whole;            /* plain word → a flag for each meaning */
  GPtrArray *parts[FP_N_WORDS]; /* the starred words, as strstr() should look for them */
  GPtrArray *spellings;         /* the words beyond ASCII, only folded to lower case */
} Words;

static gboolean is_unspaced_script(gunichar c) {
  GUnicodeScript script = g_unichar_get_script(c);
  return script == G_UNICODE_SCRIPT_HAN || script == G_UNICODE_SCRIPT_THAI ||
         script == G_UNICODE_SCRIPT_HANGUL || script == G_UNICODE_SCRIPT_KATAKANA;
}

static gboolean belongs_to_a_word(gunichar c) {
  return g_unichar_isalnum(c) || g_unichar_ismark(c) || c == '%' ||
         g_unichar_type(c) == G_UNICODE_CURRENCY_SYMBOL;
}

static void end_word(GString *plain) {
  if (plain->str[plain->len - 1] != ' ')
    g_string_append_c(plain, ' ');
}

static void append_plain_letter(GString *plain, gunichar c) {
  gunichar lower = g_unichar_tolower(c);
  if (c == SHARP_S)
    g_string_append(plain, "ss");
  else if (c == DOTLESS_I)
    g_string_append_c(plain, 'i');
  else
    g_string_append_unichar(plain, lower == L_WITH_STROKE ? 'l' : lower);
}

/* Lower case, no accents, words set off by single spaces, and a space at either end.
 * "dueDate" and "due_date" both become " due date ". */
static char *plain_form(const char *text) {
  g_autofree char *decomposed =
      strlen(text) <= LONGEST_HEADING ? g_utf8_normalize(text, -1, G_NORMALIZE_NFKD) : NULL;
  GString *plain = g_string_new(" ");
  gunichar previous = 0;

  for (const char *at = decomposed ? decomposed : ""; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    gboolean is_accent = g_unichar_ismark(c) && !is_unspaced_script(c);
    if (is_accent)
      continue;

    gboolean is_kept = belongs_to_a_word(c);
    if (!is_kept || (g_unichar_islower(previous) && g_unichar_isupper(c)))
      end_word(plain);
    if (is_kept)
      append_plain_letter(plain, c);
    previous = c;
  }

  end_word(plain);
  return g_string_free(plain, FALSE);
}

static void add_word(Words *words, FpWord meaning, const char *entry) {
  gboolean is_starred = *entry == '*';
  const char *word = is_starred ? entry + 1 : entry;
  g_autofree char *plain = plain_form(word);

  if (is_starred) {
    char *part = g_strdup(plain);
    if (is_unspaced_script(g_utf8_get_char(word)))
      g_strstrip(part);
    g_ptr_array_add(words->parts[meaning], part);
  }
  /* A shorter one might turn up by chance in text that was decoded wrongly. */
  if (!g_str_is_ascii(word) && strlen(word) > 3)
    g_ptr_array_add(words->spellings, g_utf8_strdown(word, -1));

  if (!g_hash_table_contains(words->whole, plain))
    g_hash_table_insert(words->whole, g_strdup(plain), g_new0(guint8, FP_N_WORDS));
  guint8 *meanings = g_hash_table_lookup(words->whole, plain);
  meanings[meaning] = TRUE;
}

static gpointer load(gpointer unused) {
  static Words words;
  g_autoptr(GBytes) bytes = g_resource_lookup_data(
      fp_words_get_resource(), "/org/flowplan/Flowplan/header-words.ini", 0, NULL);
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_key_file_load_from_bytes(file, bytes, G_KEY_FILE_NONE, NULL);

  words.whole = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  words.spellings = g_ptr_array_new();
  for (FpWord meaning = FP_WORD_TOTAL; meaning < FP_N_WORDS; meaning++) {
    g_auto(GStrv) languages = g_key_file_get_keys(file, groups[meaning], NULL, NULL);
    words.parts[meaning] = g_ptr_array_new();
    for (char **language = languages; *language; language++) {
      g_auto(GStrv) entries =
          g_key_file_get_string_list(file, groups[meaning], *language, NULL, NULL);
      for (char **entry = entries; *entry; entry++)
        add_word(&words, meaning, *entry);
    }
  }
  return &words;
}

static const Words *get_words(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, load, NULL);
}

static gboolean has_any(const char *text, const GPtrArray *words) {
  for (guint i = 0; i < words->len; i++)
    if (strstr(text, words->pdata[i]))
      return TRUE;
  return FALSE;
}

static gboolean has_meaning(const char *plain, FpWord meaning) {
  const guint8 *meanings = g_hash_table_lookup(get_words()->whole, plain);
  return meanings && meanings[meaning];
}

/* A new string: " machine " for " assigned machine id ". */
static char *without_labels(const char *plain) {
  const GPtrArray *labels = get_words()->parts[FP_WORD_LABEL];
  GString *rest = g_string_new(plain);
  for (guint i = 0; i < labels->len; i++) {
    const char *label = labels->pdata[i];
    g_string_replace(rest, label, *label == ' ' ? " " : "", 0);
  }

  /* A database runs the two words together, as in "machineno". */
  for (guint i = 0; g_str_equal(rest->str, plain) && i < labels->len; i++) {
    const char *label = labels->pdata[i];
    if (*label == ' ' && strlen(label) + 1 < rest->len && g_str_has_suffix(plain, label + 1))
      g_string_append_c(g_string_truncate(rest, rest->len - strlen(label + 1)), ' ');
  }
  return g_string_free(rest, FALSE);
}

FpWord fp_words_classify(const char *heading) {
  g_autofree char *plain = plain_form(heading);
  for (FpWord meaning = FP_WORD_TOTAL; meaning < FP_WORD_FROM; meaning++)
    if (has_meaning(plain, meaning))
      return meaning;
  if (g_str_equal(heading, "#") || g_str_equal(heading, "№"))
    return FP_WORD_SERIAL;

  static const FpWord things[] = {FP_WORD_MACHINE, FP_WORD_NAME, FP_WORD_PRODUCT, FP_WORD_STAGE,
                                  FP_WORD_STEP};
  g_autofree char *thing = without_labels(plain);
  for (gsize i = 0; i < G_N_ELEMENTS(things); i++)
    if (has_meaning(thing, things[i]))
      return things[i];

  for (FpWord meaning = FP_WORD_TOTAL; meaning < FP_WORD_FROM; meaning++)
    if (has_any(plain, get_words()->parts[meaning]))
      return meaning;
  return FP_WORD_NONE;
}

gboolean fp_words_is(const char *text, FpWord meaning) {
  g_autofree char *plain = plain_form(text);
  return has_meaning(plain, meaning);
}

gboolean fp_words_name(const char *heading, FpWord meaning) {
  g_autofree char *plain = plain_form(heading);
  g_autofree char *thing = without_labels(plain);
  return has_meaning(plain, meaning) || has_meaning(thing, meaning);
}

gboolean fp_words_include(const char *heading, FpWord meaning) {
  g_auto(GStrv) words = fp_words_split_plainly(heading);
  for (char **word = words; *word; word++)
    if (fp_words_is(*word, meaning))
      return TRUE;
  return fp_words_mean(heading, meaning);
}

gboolean fp_words_know(const char *word) {
  g_autofree char *plain = plain_form(word);
  return g_hash_table_contains(get_words()->whole, plain);
}

gboolean fp_words_contain(const char *text, FpWord meaning) {
  if (meaning == FP_WORD_NONE || meaning >= FP_N_WORDS)
    return FALSE;
  g_autofree char *plain = plain_form(text);
  return has_any(plain, get_words()->parts[meaning]);
}

gboolean fp_words_mean(const char *text, FpWord meaning) {
  return fp_words_is(text, meaning) || fp_words_contain(text, meaning);
}

char **fp_words_split(const char *heading) {
  g_autofree char *fitting =
      g_utf8_substring(heading, 0, MIN(g_utf8_strlen(heading, -1), LONGEST_HEADING));
  g_auto(GStrv) parts = g_strsplit_set(fitting, " _-:,/", -1);
  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  for (char **part = parts; *part; part++)
    if (**part)
      g_strv_builder_add(words, *part);
  return g_strv_builder_end(words);
}

char **fp_words_split_plainly(const char *heading) {
  g_autofree char *plain = plain_form(heading);
  return g_strsplit(g_strstrip(plain), " ", -1);
}

gboolean fp_words_spell_exactly(const char *text) {
  g_autofree char *lower = g_utf8_strdown(text, -1);
  return has_any(lower, get_words()->spellings);
}
