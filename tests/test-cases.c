/* Plays the small cases of tests/data/cases through flowplan-cli. Their README has the format. */
#include "command.h"
#include "files.h"
#include "instances.h"

#define WEEK "--start '2026-03-02 06:00' --timezone UTC --shift 'Mon-Fri 06:00-14:00'"
#define QUICK "--iterations 200 --threads 1 --seed 1"

/* What the last command has printed. */
typedef struct {
  JsonObject *result;
  char *notes;
} Outcome;

static void outcome_clear(Outcome *outcome) {
  g_clear_pointer(&outcome->result, json_object_unref);
  g_clear_pointer(&outcome->notes, g_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

/* Steps. */

static void write_rows(const char *line) {
  g_auto(GStrv) parts = g_strsplit(line, ": ", 2);
  g_autoptr(GString) rows = g_string_new(parts[1]);
  g_string_replace(rows, " / ", "\n", 0);
  g_string_append_c(rows, '\n');
  g_free(write_scratch(parts[0], rows->str));
}

static void run(const char *line, gboolean succeeds, Outcome *outcome) {
  g_autoptr(GString) command = g_string_new(line);
  g_string_replace(command, "WEEK", WEEK, 0);
  g_string_replace(command, "QUICK", QUICK, 0);
  g_string_append(command, " --json");

  outcome_clear(outcome);
  g_autoptr(GSubprocess) process = cli_launch(command->str);
  g_autofree char *output = NULL;
  g_assert_true(g_subprocess_communicate_utf8(process, NULL, NULL, &output, &outcome->notes, NULL));
  g_test_message("%s", outcome->notes);
  g_assert_true(g_subprocess_get_if_exited(process));
  g_assert_cmpint(g_subprocess_get_successful(process), ==, succeeds);
  if (!succeeds)
    return;

  g_autoptr(JsonNode) root = json_from_string(output, NULL);
  outcome->result = json_node_dup_object(root);
}

/* Checks. */

typedef struct {
  const char *finish;
  int n_open;
  double left;
} JobFigures;

static JobFigures figures_of(const Outcome *outcome, const char *job) {
  JobFigures figures = {.finish = ""};
  JsonArray *operations = json_object_get_array_member(outcome->result, "operations");
  for (guint i = 0; i < json_array_get_length(operations); i++) {
    JsonObject *operation = json_array_get_object_element(operations, i);
    if (!g_str_equal(json_object_get_string_member(operation, "job"), job))
      continue;

    const char *end = json_object_get_string_member_with_default(operation, "end_at", "");
    if (strcmp(end, figures.finish) > 0)
      figures.finish = end;
    figures.n_open += !g_str_equal(json_object_get_string_member(operation, "status"), "done");
    figures.left += json_object_get_double_member(operation, "left");
  }
  return figures;
}

static void check_finish(const Outcome *outcome, char **words) {
  g_autofree char *expected = g_strjoinv("T", words + 1);
  g_autofree char *finish = g_strndup(figures_of(outcome, words[0]).finish, strlen(expected));
  g_assert_cmpstr(finish, ==, expected);
}

static void check_open(const Outcome *outcome, char **words) {
  g_assert_cmpfloat(figures_of(outcome, words[0]).n_open, ==, g_ascii_strtod(words[1], NULL));
}

static void check_left(const Outcome *outcome, char **words) {
  g_assert_cmpfloat(figures_of(outcome, words[0]).left, ==, g_ascii_strtod(words[1], NULL));
}

static void check_operations(const Outcome *outcome, char **words) {
  JsonArray *operations = json_object_get_array_member(outcome->result, "operations");
  g_assert_cmpfloat(json_array_get_length(operations), ==, g_ascii_strtod(words[0], NULL));
}

static void check_says(const Outcome *outcome, char **words) {
  g_autofree char *notes = g_utf8_casefold(outcome->notes, -1);
  g_autofree char *part = g_utf8_casefold(words[0], -1);
  assert_contains(notes, part);
}

static gboolean has_all(const char *line, char **texts) {
  while (*texts && strstr(line, *texts))
    texts++;
  return *texts == NULL;
}

static void check_row(const Outcome *outcome, char **words) {
  g_autofree char *path = scratch_path(words[0]);
  g_autofree char *text = read_text(path);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  char **line = lines;
  while (*line && !has_all(*line, words + 1))
    line++;
  g_assert_nonnull(*line);
}

static void check_field(const Outcome *outcome, const char *path, const char *number) {
  g_auto(GStrv) names = g_strsplit(path, ".", -1);
  JsonObject *object = outcome->result;
  char **name = names;
  for (; name[1]; name++)
    object = json_object_get_object_member(object, *name);
  g_assert_cmpfloat_with_epsilon(json_object_get_double_member(object, *name),
                                 g_ascii_strtod(number, NULL), 1e-6);
}

static void check(const char *line, const Outcome *outcome) {
  static const struct {
    const char *word;
    void (*check)(const Outcome *outcome, char **words);
  } kinds[] = {{"finish", check_finish},         {"open", check_open}, {"left", check_left},
               {"operations", check_operations}, {"says", check_says}, {"row", check_row}};

  g_auto(GStrv) words = NULL;
  g_assert_true(g_shell_parse_argv(line, NULL, &words, NULL));
  g_assert_nonnull(outcome->notes);
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
    if (g_str_equal(words[0], kinds[i].word)) {
      kinds[i].check(outcome, words + 1);
      return;
    }
  check_field(outcome, words[0], words[1]);
}

/* Cases. */

static void play(gconstpointer text) {
  g_auto(Outcome) outcome = {0};
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (char **line = lines; *line; line++) {
    g_test_message("%s", *line);
    if (g_str_has_prefix(*line, "> "))
      write_rows(*line + 2);
    else if (g_str_has_prefix(*line, "$ ") || g_str_has_prefix(*line, "! "))
      run(*line + 2, **line == '$', &outcome);
    else if (g_str_has_prefix(*line, "= "))
      check(*line + 2, &outcome);
  }
}

static void add_cases(const char *topic) {
  g_autofree char *name = g_strdup_printf("tests/data/cases/%s.txt", topic);
  g_autofree char *file = source_path(name);
  g_autofree char *text = read_text(file);
  g_auto(GStrv) cases = g_regex_split_simple("^# ", text, G_REGEX_MULTILINE, 0);
  for (char **each = cases + 1; *each; each++) {
    g_autofree char *path =
        g_strdup_printf("/cases/%s/%.*s", topic, (int)strcspn(*each, "\n"), *each);
    g_test_add_data_func_full(path, g_strdup(*each), play, g_free);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_cases("days");
  add_cases("lists");
  add_cases("mappings");
  add_cases("updates");
  return g_test_run();
}
