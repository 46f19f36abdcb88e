/* From one day to the next on the real command line. */
#include "command.h"
#include "files.h"
#include "instances.h"

#define WEEK "--start '2026-12-14 06:00' --timezone UTC --shift 'Mon-Fri 06:00-14:00' "
#define TUESDAY "'2026-12-15 06:00' "

static void copy_week(void) {
  static const char *const names[] = {"monday.flowplan", "tuesday.csv"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *relative = g_build_filename("tests/data/week", names[i], NULL);
    g_autofree char *path = source_path(relative);
    g_autofree char *text = read_text(path);
    g_free(write_scratch(names[i], text));
  }
}

static guint count_changes(JsonObject *result, const char *kind) {
  JsonObject *changes = json_object_get_object_member(result, "changes");
  return json_array_get_length(json_object_get_array_member(changes, kind));
}

static const char *operation_field(JsonObject *result, guint index, const char *field) {
  JsonArray *operations = json_object_get_array_member(result, "operations");
  return json_object_get_string_member(json_array_get_object_element(operations, index), field);
}

static void test_update(void) {
  copy_week();
  g_autoptr(JsonObject) once =
      cli_json("evaluate monday.flowplan --update tuesday.csv -o tuesday.flowplan");
  g_assert_cmpuint(count_changes(once, "added"), ==, 8);
  g_assert_cmpuint(count_changes(once, "changed"), ==, 3);
  g_assert_cmpuint(count_changes(once, "removed"), ==, 10);

  g_autoptr(JsonObject) twice = cli_json("evaluate tuesday.flowplan --update tuesday.csv");
  g_assert_cmpuint(count_changes(twice, "added") + count_changes(twice, "changed") +
                       count_changes(twice, "removed"),
                   ==, 0);
}

static void test_progress_and_now(void) {
  g_free(write_scratch("one.csv", "Job,Saw,Mill,Pack\nA,60,120,10\n"));
  g_free(write_scratch(
      "facts.csv", "Job,Step,Machine,Started,Finished,Remaining\nA,2,Mill,2026-12-14 12:00,,30\n"));
  g_autoptr(JsonObject) result =
      cli_json("evaluate one.csv " WEEK "--progress facts.csv --now " TUESDAY);
  g_assert_cmpstr(operation_field(result, 0, "status"), ==, "done");
  g_assert_cmpstr(operation_field(result, 1, "status"), ==, "running");
  g_assert_cmpstr(operation_field(result, 2, "status"), ==, "planned");
  assert_contains(operation_field(result, 2, "start_at"), "2026-12-15T06:30");

  assert_says("evaluate one.csv " WEEK "--now " TUESDAY, 0, "Finishes Tue 15 Dec 09:10");
  assert_says("evaluate one.csv " WEEK "--freeze " TUESDAY, 0, "Finishes Mon 14 Dec 09:10");
  assert_says("evaluate one.csv --progress facts.csv", 1, "needs the plan’s start");
}

static void test_capacity(void) {
  g_free(write_scratch("long.csv", "Job,Mill\nA,600\n"));
  assert_says("evaluate long.csv " WEEK, 0, "Finishes Tue 15 Dec 08:00");
  assert_says("evaluate long.csv " WEEK "--shift 'Mill: Mon-Fri 06:00-22:00'", 0,
              "Finishes Mon 14 Dec 16:00");
  assert_says("evaluate long.csv " WEEK "--overtime '*,2026-12-14 14:00,2026-12-14 15:00'", 0,
              "Finishes Tue 15 Dec 07:00");
  assert_says("evaluate long.csv " WEEK "--holiday 2026-12-15..2026-12-16", 0,
              "Finishes Thu 17 Dec 08:00");
  assert_says("evaluate long.csv " WEEK "--shift 'Lathe: Mon 06:00-22:00'", 1, "Lathe");
}

static void test_a_steady_replan(void) {
  copy_week();
  g_autoptr(JsonObject) result =
      cli_json("solve monday.flowplan --freeze " TUESDAY
               "--downtime 'Saw,2026-12-15 06:00,2026-12-15 07:00' --steady --iterations 20");
  JsonObject *since = json_object_get_object_member(result, "since_sent");
  g_assert_cmpint(json_object_get_int_member(since, "moved") * 5, <=,
                  json_object_get_int_member(since, "open"));
}

static void test_changes_are_exported(void) {
  g_free(write_scratch("due.csv", "Job,Due,Mill\nA,2026-12-14,450\n"));
  g_free(cli_run("evaluate due.csv " WEEK "--sent -o sent.flowplan", 0));
  g_free(cli_run("evaluate sent.flowplan --now '2026-12-14 07:00' -o later.xlsx", 0));
  g_autofree char *path = scratch_path("later.xlsx");
  g_autofree char *changes = read_sheet(path, "Changes");
  assert_contains(changes, "text:A|text:Newly late");
}

static void test_questions(void) {
  g_free(write_scratch("orders.csv", "Job,Due,Mill\nA,2026-12-14 07:00,60\nB,2026-12-14,480\n"));
  g_free(write_scratch("new.csv", "Job,Mill\nNew,30\n"));
  assert_says(
      "promise orders.csv --add new.csv " WEEK, 0,
      "nothing else late: Tue 15 Dec 07:30\nEarliest found at all: Mon 14 Dec 06:30\n  A: ");
  assert_says("promise orders.csv " WEEK, 2, "--job");
  assert_says("overtime orders.csv " WEEK, 0,
              "--overtime 'Mill,2026-12-14 14:00,2026-12-14 16:00'");
}

static void test_carry_over(void) {
  g_free(write_scratch("two.csv", "Job,Mill\nA,400\nB,400\n"));
  g_autoptr(JsonObject) result =
      cli_json("evaluate two.csv " WEEK "--freeze " TUESDAY "--carry-over " TUESDAY);
  g_assert_cmpuint(json_array_get_length(json_object_get_array_member(result, "order")), ==, 1);
  g_assert_cmpfloat(json_object_get_double_member(result, "makespan"), ==, 320);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/cli-days/update", test_update);
  g_test_add_func("/cli-days/progress-and-now", test_progress_and_now);
  g_test_add_func("/cli-days/capacity", test_capacity);
  g_test_add_func("/cli-days/a-steady-replan", test_a_steady_replan);
  g_test_add_func("/cli-days/changes-are-exported", test_changes_are_exported);
  g_test_add_func("/cli-days/questions", test_questions);
  g_test_add_func("/cli-days/carry-over", test_carry_over);
  return g_test_run();
}
