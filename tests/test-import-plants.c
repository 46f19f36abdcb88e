/* The faults met in ERP exports and workbooks, through the command line. Each line of
 * an expected.tsv in the folders of tests/data/imports is a case. */
#include "command.h"
#include "files.h"
#include "instances.h"

#include <sys/wait.h>

/* The columns of a case. Its outcome is "read", "refuse" or "either"; a number left empty is not
 * checked. */
enum {
  FILE_NAME,
  OPTIONS,
  OUTCOME,
  JOBS,
  OPERATIONS,
  WORK,
  ALSO,
  SAYS
};

static void assert_number(double found, const char *expected) {
  if (*expected)
    g_assert_cmpfloat_with_epsilon(found, g_ascii_strtod(expected, NULL), 0.01);
}

static gboolean has_job(JsonObject *result, const char *name) {
  JsonArray *order = json_object_get_array_member(result, "order");
  for (guint i = 0; i < json_array_get_length(order); i++)
    if (g_str_equal(json_array_get_string_element(order, i), name))
      return TRUE;
  return FALSE;
}

static double total_work(JsonArray *operations) {
  double work = 0;
  for (guint i = 0; i < json_array_get_length(operations); i++) {
    JsonObject *operation = json_array_get_object_element(operations, i);
    work += json_object_get_double_member(operation, "end") -
            json_object_get_double_member(operation, "start");
  }
  return work;
}

static void check_result(const char *json, char **expected) {
  g_autoptr(JsonNode) root = json_from_string(json, NULL);
  JsonObject *result = json_node_get_object(root);
  JsonArray *operations = json_object_get_array_member(result, "operations");
  assert_number(json_object_get_double_member(result, "jobs"), expected[JOBS]);
  assert_number(json_array_get_length(operations), expected[OPERATIONS]);
  assert_number(total_work(operations), expected[WORK]);

  g_auto(GStrv) fields = g_strsplit(expected[ALSO], ";", -1);
  for (char **field = fields; *field; field++) {
    g_auto(GStrv) pair = g_strsplit(*field, "=", 2);
    if (g_str_equal(pair[0], "name"))
      g_assert_true(has_job(result, pair[1]));
    else
      assert_number(json_object_get_double_member(result, pair[0]), pair[1]);
  }
}

/* The name of the file must not count as saying it. */
static void assert_said(const char *notes, char **expected) {
  g_autoptr(GString) rest = g_string_new(notes);
  g_string_replace(rest, expected[FILE_NAME], "", 0);
  g_autofree char *said = g_utf8_casefold(rest->str, -1);
  g_autofree char *wanted = g_utf8_casefold(expected[SAYS], -1);
  assert_contains(said, wanted);
}

/* A strict import may refuse, but what it reads must be right. */
static void check_case(const char *folder, char **expected, gboolean is_strict) {
  g_autofree char *program = g_shell_quote(g_getenv("FLOWPLAN_CLI"));
  g_autofree char *line =
      g_strdup_printf("%s evaluate %s %s --json %s", program, expected[FILE_NAME],
                      expected[OPTIONS], is_strict ? "--strict" : "");
  g_auto(GStrv) arguments = NULL;
  g_autofree char *json = NULL;
  g_autofree char *notes = NULL;
  int status;
  g_assert_true(g_shell_parse_argv(line, NULL, &arguments, NULL));
  g_assert_true(g_spawn_sync(folder, arguments, NULL, G_SPAWN_DEFAULT, NULL, NULL, &json, &notes,
                             &status, NULL));
  g_assert_true(WIFEXITED(status));

  gboolean is_read = WEXITSTATUS(status) == 0;
  if (is_strict && !is_read)
    return;

  g_assert_cmpstr(expected[OUTCOME], !=, is_read ? "refuse" : "read");
  if (is_read)
    check_result(json, expected);
  if (!is_read || g_str_equal(expected[OUTCOME], "read"))
    assert_said(notes, expected);
}

static void test_every_case(gconstpointer relative) {
  g_autofree char *folder = source_path(relative);
  g_autofree char *path = g_build_filename(folder, "expected.tsv", NULL);
  g_autofree char *text = read_text(path);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  for (char **line = lines + 1; *line; line++) {
    g_auto(GStrv) cells = g_strsplit(*line, "\t", -1);
    g_test_message("%s %s", cells[FILE_NAME], cells[OPTIONS]);
    check_case(folder, cells, FALSE);
    check_case(folder, cells, TRUE);
  }
}

static void test_doubts_name_their_flags(void) {
  g_free(write_scratch("codes.csv", "Job,Saw,Mill,RAL\nA,12,30,7016\nB,25,9,9005\n"));
  g_autofree char *notes = cli_notes("evaluate codes.csv");
  assert_contains(
      notes, "Read 2 jobs with 1 h 16 min of work. Names: “Job”. Times: “Saw”, “Mill” in min.");
  assert_contains(notes, "--column 'RAL=stage'");

  g_autofree char *answered = cli_notes("evaluate codes.csv --column RAL=stage");
  assert_contains(answered, "“Saw”, “Mill”, “RAL” in min");
  g_assert_null(strstr(answered, "--column"));
  assert_says("evaluate codes.csv --closed maybe", 2, "skip|read");
}

/* 600 m at 30 and then 60 m/min, and 300 m at 10 and then 30 m/min. */
static void test_orders_join_speeds(void) {
  g_autofree char *path = source_path("tests/data/imports/plants/orders-routing-speeds.xlsx");
  g_autofree char *quoted = g_shell_quote(path);
  g_autoptr(JsonObject) result = cli_json(
      "evaluate %s --sheet demand --column artno=part --column metres=quantity --routing-sheet speeds "
      "--routing-column artno=name --routing-column mchno=machine --routing-column opcode=step --routing-column speed=per-min",
      quoted);
  assert_number(total_work(json_object_get_array_member(result, "operations")), "70");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/import-plants/plants", "tests/data/imports/plants", test_every_case);
  g_test_add_data_func("/import-plants/erp", "tests/data/imports/erp", test_every_case);
  g_test_add_func("/import-plants/doubts-name-their-flags", test_doubts_name_their_flags);
  g_test_add_func("/import-plants/orders-join-speeds", test_orders_join_speeds);
  return g_test_run();
}
