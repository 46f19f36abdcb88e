#include "fp-words.h"

#include "fp-words-resource.h"

#include <string.h>

#define LONGEST_HEADING 200

static const char *const groups[FP_N_WORDS] = {
    NULL,      "total",       "due",         "release", "count",   "quantity", "priority",
    "family",  "process",     "changeover",  "machine", "other",   "time",     "name",
    "product", "serial",      "stage",       "step",    "from",    "to",       "any",
    "piece",   "other-unit",  "nothing",     "urgent",  "normal",  "low",      "wait",
    "after",   "alternative", "parent",      "status",  "started", "finished", "start",
    "end",     "remaining",   "not-started", "running", "done",    "open",     "actual",
    "run",     "transit",     "completed",   "unit",    "week",    "material", "cancelled",
    "yes",     "line",        "base",
};

typedef struct {
  GHashTable *whole;            /* plain word → a bit for each meaning */
  GPtrArray *parts[FP_N_WORDS]; /* the starred words, as strstr() should look for them */
  GPtrArray *spellings;         /* the words beyond ASCII, only folded to lower case */
} Words;

static gboolean is_unspaced_script(gunichar c) {
  GUnicodeScript script = g_unichar_get_script(c);
  return script == G_UNICODE_SCRIPT_HAN || script == G_UNICODE_SCRIPT_THAI;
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
    if (g_unichar_ismark(c) && !is_unspaced_script(c))
      continue;
    gboolean kept = g_unichar_isalnum(c) || g_unichar_ismark(c) || c == '%' ||
                    g_unichar_type(c) == G_UNICODE_CURRENCY_SYMBOL;
    if ((!kept || (g_unichar_islower(previous) && g_unichar_isupper(c))) &&
        plain->str[plain->len - 1] != ' ')
      g_string_append_c(plain, ' ');
    if (c == 0xdf)
      g_string_append(plain, "ss");
    else if (kept)
      g_string_append_unichar(plain, g_unichar_tolower(c) == 0x142 ? 'l' : g_unichar_tolower(c));
    previous = c;
  }
  if (plain->str[plain->len - 1] != ' ')
    g_string_append_c(plain, ' ');
  return g_string_free(plain, FALSE);
}

static guint64 meanings_in(const Words *words, const char *plain) {
  const guint64 *meanings = g_hash_table_lookup(words->whole, plain);
  return meanings ? *meanings : 0;
}

static void add_word(Words *words, FpWord meaning, const char *entry) {
  const char *word = entry + (*entry == '*');
  char *plain = plain_form(word);
  if (*entry == '*')
    g_ptr_array_add(words->parts[meaning], is_unspaced_script(g_utf8_get_char(word))
                                               ? g_strstrip(g_strdup(plain))
                                               : g_strdup(plain));
  if (!g_str_is_ascii(word) && strlen(word) > 3)
    g_ptr_array_add(words->spellings, g_utf8_strdown(word, -1));
  guint64 meanings = meanings_in(words, plain) | (guint64)1 << meaning;
  g_hash_table_insert(words->whole, plain, g_memdup2(&meanings, sizeof meanings));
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

FpWord fp_words_classify(const char *heading) {
  g_autofree char *plain = plain_form(heading);
  guint meanings = (guint)(meanings_in(get_words(), plain) & ((1U << FP_WORD_FROM) - 1));
  if (meanings)
    return (FpWord)g_bit_nth_lsf(meanings, -1);
  if (g_str_equal(heading, "#") || g_str_equal(heading, "№"))
    return FP_WORD_SERIAL;
  for (FpWord meaning = FP_WORD_TOTAL; meaning < FP_WORD_FROM; meaning++)
    if (has_any(plain, get_words()->parts[meaning]))
      return meaning;
  return FP_WORD_NONE;
}

gboolean fp_words_is(const char *text, FpWord meaning) {
  g_autofree char *plain = plain_form(text);
  return (meanings_in(get_words(), plain) & (guint64)1 << meaning) != 0;
}

gboolean fp_words_contain(const char *text, FpWord meaning) {
  if (meaning == FP_WORD_NONE || meaning >= FP_N_WORDS)
    return FALSE;
  g_autofree char *plain = plain_form(text);
  return has_any(plain, get_words()->parts[meaning]);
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

gboolean fp_words_spell_exactly(const char *text) {
  g_autofree char *lower = g_utf8_strdown(text, -1);
  return has_any(lower, get_words()->spellings);
}
