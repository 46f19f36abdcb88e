/* Lists with routes, routes by part, named machines, and the job shops of the literature. */
#include "checker.h"
#include "files.h"
#include "fp-digest.h"
#include "fp-edit.h"
#include "fp-stages.h"

static const char routes_by_part[] = "Part,Step,Machine,Setup,Time (min/pc)\n"
                                     "Bolt,10,Saw,5,1\nBolt,20,Lathe,10,2\n"
                                     "Nut,10,Lathe,4,0.5\nNut,20,Saw,,0.25\n";

/* Jobs replace those of @base, and all else is added. A NULL @base is an empty plan. */
static FpImport *import_into(const FpPlan *base, FpImportKind kind, const char *text) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  g_autoptr(FpImportOptions) options = fp_import_options_new(kind);
  g_autoptr(FpPlan) empty = fp_plan_new();
  options->mode = kind == FP_IMPORT_JOBS ? FP_MERGE_REPLACE : FP_MERGE_APPEND;
  return fp_import_bytes(bytes, options, base ? base : empty);
}

static FpPlan *plan_with(const FpPlan *base, FpImportKind kind, const char *text) {
  g_autoptr(FpImport) import = import_into(base, kind, text);
  g_assert_no_error(import->error);
  return fp_plan_copy(import->plan);
}

static void assert_noted(const FpImport *import, const char *part) {
  g_autoptr(GString) notes = g_string_new(NULL);
  for (guint i = 0; i < import->messages->notes->len; i++)
    g_string_append(notes, import->messages->notes->pdata[i]);
  assert_contains(notes->str, part);
}

static void assert_refused(const FpPlan *base, FpImportKind kind, const char *text,
                           const char *part) {
  g_autoptr(FpImport) import = import_into(base, kind, text);
  g_assert_null(import->plan);
  assert_contains(import->error->message, part);
}

static void test_routes(void) {
  static const char *const cases[][2] = {
      {"Job,Stage,Time\nA,Saw,1\nA,Mill,2\nA,Saw,3\n", "Mill: A 1-3 | Saw: A 0-1, A 3-6"},
      {"Job,Step,Machine,Time\nA,20,Saw,1\nA,10,Mill,2\nB,5,Saw,2\nB,7,Mill,1\n",
       "Mill: A 0-2, B 2-3 | Saw: B 0-2, A 2-3"},
      /* Alternatives, each with its own time. */
      {"Job,Step,Machine,Time\nA,1,L1,4\nA,1,L2,9\nB,1,L1,4\nB,1,L2,6\n", "L1: A 0-4 | L2: B 0-6"},
      {"Job,Step,Stage,Machine,Time\nA,1,Lathe,L1,4\nA,1,Lathe,L2,3\n", "L1 | L2: A 0-3"},
      {"Job,Step,Work Center,Machine,Time\nA,1,CNC,,5\nB,1,CNC,Haas,2\nB,1,CNC,DMG,9\n",
       "DMG | Haas: A 0-5, B 5-7"},
      {"Job,Machine,Time\nA,L1,4\nB,L2,1\nC,L1 / L2,2\nD,L1 or L3,1\n",
       "L1: A 0-4 | L2: B 0-1, C 1-3 | L3: D 0-1"},
      {"Job,Machine,Time\nA,Wash,4\nB,Wash/Dry,1\n", "Wash/Dry: B 0-1 | Wash: A 0-4"},
      {"Job,Machine,Alt Machine,Time\nA,L1,,4\nB,L1,L2,3\n", "L1: A 0-4 | L2: B 0-3"},
      {"Job,Machine,Time\nA,Saw,1\nB,Saw.,2\nC,Ｓａｗ,3\n", "Saw: A 0-1, B 1-3, C 3-6"},
      {"Order no type,Work order / planned,Machine,Time\nSTD,701,Saw,1\nSTD,702,Saw,2\n",
       "Saw: 701 0-1, 702 1-3"},
      /* Assemblies, as they are written. */
      {"Job,Machine,Time,After\nA,Saw,1,\nB,Mill,2,\nC,Saw,1,\"A, B\"\n",
       "Mill: B 0-2 | Saw: A 0-1, C 2-3"},
      {"Job,Machine,Time,Parent Order\nC,Saw,1,SO-7\nB,Mill,2,C\n", "Mill: B 0-2 | Saw: C 2-3"},
      /* Rates. */
      {"Job,Qty,Oper Seq,Work Ctr,Pcs/hr\nA,100,20,Saw,200\nA,100,10,Mill,600\n",
       "Mill: A 0-10 | Saw: A 10-40"},
      {"Job,Qty,Machine,Min per 100 pcs\nA,200,Saw,5\nA,200,Mill,1\n",
       "Mill: A 10-12 | Saw: A 0-10"},
      /* On a line, rows in a row at one stage are one operation, unless they have numbers. */
      {"Job,Machine,Time\nA,Saw,1\nA,Saw,2\nA,Mill,1\n", "Mill: A 3-4 | Saw: A 0-3"},
      {"Job,Step,Machine,Time\nA,1,Saw,1\nA,2,Saw,2\nA,3,Mill,1\n",
       "Mill: A 3-4 | Saw: A 0-1, A 1-3"},
      {"Job,Step,Machine,Time\nA,1,Saw,1\nA,2,Saw,2\nA,3,Mill,1\nA,4,Saw,1\n",
       "Mill: A 3-4 | Saw: A 0-1, A 1-3, A 4-5"},
      /* A sequence that numbers the jobs makes no alternatives. */
      {"Job,Sequence,Machine,Time\nA,1,Saw,1\nA,1,Mill,2\nB,2,Saw,1\nB,2,Mill,2\n",
       "Mill: A 1-3, B 3-5 | Saw: A 0-1, B 1-2"},
      {"Job,Step,Machine,Time,Setup,Wait,After\nA,1,Saw,5,2,10,\nA,2,Mill,1,,,\nB,1,Mill,3,,,A\n",
       "Mill: A 17-18, B 18-21 | Saw: A 0-7"},
      {"Job,Machine,Time,Wait (h)\nA,Saw,5,\nA,Plater,,2\nA,Saw,1,\n", "Saw: A 0-5, A 125-126"},
      /* Each row's own quantity counts. */
      {"Job,Qty,Machine,Time (min/pc)\nA,10,Saw,1\nA,8,Mill,1\n", "Mill: A 10-18 | Saw: A 0-10"},
      /* The job shops of the literature, plain and flexible. */
      {"2 2\n0 1 1 2\n1 3 0 4\n", "M1: J1 0-1, J2 6-10 | M2: J1 1-3, J2 3-6"},
      {"# a comment\n2 2\n1 1 2 2\n2 1 1 4\n", "M1: J1 0-1, J2 1-5 | M2: J2 0-1, J1 1-3"},
      {"2\t3\t1.5\n 2  2 1 5 3 4  1 2 1 \r\n1 1 3 2\n\n", "M1 | M2: J1 4-5 | M3: J1 0-4, J2 4-6"},
      {"1 2\n2 1 1 5 1 2 3\n", "M1: J1 0-5 | M2: J1 5-8"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(FpPlan) plan = plan_of(cases[i][0]);
    assert_lanes(plan, cases[i][1]);
  }
}

static void test_a_column_as_wait(void) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  fp_import_options_take(options, "column", "Dry (h)=wait");
  g_autoptr(FpImport) import = import_text("Job,Paint,Dry (h),Pack\nA,10,2,5\nB,10,,5\n", options);
  assert_lanes(import->plan, "Pack: B 20-25, A 130-135 | Paint: A 0-10, B 10-20");

  g_autoptr(FpImport) first = import_text("Job,Paint,Dry (h),Pack\nA,,2,5\n", options);
  assert_contains(first->error->message, "Row 2, column C (Dry): A wait follows a step");
}

static void test_after_is_checked(void) {
  assert_refused(NULL, FP_IMPORT_JOBS, "Job,After,Saw\nA,,1\nB,A;Z,1\n",
                 "Row 3, column B (After): “B” comes after “Z”");
  assert_refused(NULL, FP_IMPORT_JOBS, "Job,After,Saw\nA,C,1\nB,A,1\nC,B,1\n", "A → C → B → A");
  assert_refused(NULL, FP_IMPORT_JOBS, "Job,After,Saw\nA,A,1\n", "A → A");
}

static void test_adding_to_a_plan(void) {
  static const char *const cases[][2] = {
      {"Job,After,Mill\nC,B,1\n", "Mill: A 1-3, B 4-8, C 8-9 | Saw: A 0-1, B 1-4"},
      {"Job,Machine,Time\nC,Mill,1\nC,Saw,1\n",
       "Mill: C 0-1, A 1-3, B 4-8 | Saw: A 0-1, B 1-4, C 4-5"},
      /* Columns in another sequence mean no other route. */
      {"Job,Mill,Saw\nC,1,1\n", "Mill: A 1-3, B 4-8, C 8-9 | Saw: A 0-1, B 1-4, C 4-5"}};
  g_autoptr(FpPlan) base = plan_of("Job,Saw,Mill\nA,1,2\nB,3,4\n");
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->mode = FP_MERGE_APPEND;
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GBytes) bytes = g_bytes_new(cases[i][0], strlen(cases[i][0]));
    g_autoptr(FpImport) import = fp_import_bytes(bytes, options, base);
    assert_lanes(import->plan, cases[i][1]);
  }
}

static void test_orders_for_parts(void) {
  static const char orders[] =
      "Job,Part,Quantity,Plant\nA,bolt,10,1200\nB,Nut,4,1200\nC,Washer,9,1200\n";
  assert_refused(NULL, FP_IMPORT_JOBS, "Job,Part,Quantity\nA,Bolt,10\n", "routes of their parts");

  g_autoptr(FpPlan) shop = plan_with(NULL, FP_IMPORT_ROUTES, routes_by_part);
  g_autoptr(FpImport) import = import_into(shop, FP_IMPORT_JOBS, orders);
  g_assert_cmpint(fp_plan_n_jobs(import->plan), ==, 3);
  assert_noted(import, "“C” is not planned: its part “Washer” has no route");
  assert_lanes(import->plan, "Lathe: B 0-6, A 15-45 | Saw: A 0-15, B 15-16");
  assert_refused(shop, FP_IMPORT_JOBS, "Job,Part,Quantity\nA,Bolt,\nB,Nut,1\n", "no quantity");

  g_autoptr(FpPlan) doubled = fp_plan_copy(import->plan);
  fp_plan_edit_job(doubled, 0)->quantity = 20;
  assert_lanes(doubled, "Lathe: B 0-6, A 25-75 | Saw: A 0-25, B 25-26");

  /* New routes reach the orders that follow their part, and those that had none. */
  g_autoptr(FpPlan) later =
      plan_with(import->plan, FP_IMPORT_ROUTES, "Part,Saw (min/pc)\nBolt,2\nWasher,1\n");
  assert_lanes(later, "Lathe: B 0-6 | Saw: A 0-20, B 20-21, C 21-30");
}

static void test_two_sheets(void) {
  static const char *const rows[][2] = {
      {"Routing", "Material,Op,Work center,Time (min/pc)|Bolt,10,Saw,1|Bolt,20,Lathe,2"},
      {"Open", "Order,Item,Qty|A,Bolt,3|B,Bolt,1"},
      {"Park", "Machine,Stage|L1,Lathe|L2,Lathe"}};
  g_autoptr(GString) tables = g_string_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autoptr(GString) cells = g_string_new(rows[i][1]);
    g_string_replace(cells, ",", "</p></table-cell><table-cell><p>", 0);
    g_string_replace(cells, "|", "</p></table-cell></table-row><table-row><table-cell><p>", 0);
    g_string_append_printf(
        tables,
        "<table name='%s'><table-row><table-cell><p>%s</p></table-cell></table-row></table>",
        rows[i][0], cells->str);
  }

  g_autoptr(GBytes) workbook = ods_of(tables->str);
  g_autoptr(FpImport) import = import_of(workbook, NULL);
  g_assert_no_error(import->error);
  assert_noted(import, "The routes are from the sheet “Routing”");
  assert_lanes(import->plan, "L1: A 3-9 | L2: B 4-6 | Saw: A 0-3, B 3-4");
}

static void test_named_machines(void) {
  static const char jobs[] =
      "Job,Step,Machine,Time\nA,1,Okuma,5\nB,1,Lathe,5\nC,1,Lathe,1\nC,2,Saw,1\n";
  static const char machines[] = "Machine,Stage\nWeiler,Lathe\nOkuma,Lathe\n";
  static const char lanes[] = "Okuma: A 0-5 | Saw: C 6-7 | Weiler: B 0-5, C 5-6";
  g_autoptr(FpPlan) jobs_first = plan_of(jobs);
  g_autoptr(FpPlan) then_machines = plan_with(jobs_first, FP_IMPORT_MACHINES, machines);
  g_autoptr(FpPlan) machines_first = plan_with(NULL, FP_IMPORT_MACHINES, machines);
  g_autoptr(FpPlan) then_jobs = plan_with(machines_first, FP_IMPORT_JOBS, jobs);
  g_autoptr(FpPlan) again =
      plan_with(then_jobs, FP_IMPORT_MACHINES, "Stage,Machine\nLathe,Okuma\nLathe,Weiler\n");
  assert_lanes(then_machines, lanes);
  assert_lanes(then_jobs, lanes);
  assert_lanes(again, lanes);

  g_autoptr(FpPlan) line = plan_of("Job,Saw,Lathe\nA,1,5\nB,1,5\n");
  g_autoptr(FpPlan) named = plan_with(line, FP_IMPORT_MACHINES, machines);
  g_assert_true(fp_plan_is_a_line(named));
  assert_lanes(named, "Okuma: B 2-7 | Saw: A 0-1, B 1-2 | Weiler: A 1-6");
}

static void test_numbered_machines(void) {
  g_autoptr(FpPlan) jobs = plan_of("Job,Machine,Time\nA,Mill 2,5\nB,Mill 1,4\nC,Mill 2,1\n");
  g_autoptr(FpPlan) grouped = plan_with(jobs, FP_IMPORT_MACHINES, "Stage,Machines\nMill,2\n");
  g_assert_cmpint(fp_plan_n_stages(grouped), ==, 1);
  assert_lanes(grouped, "Mill 1: B 0-4 | Mill 2: A 0-5, C 5-6");
  assert_refused(jobs, FP_IMPORT_MACHINES, "Machine,Stage\nMill 1,Mill\nMill 3,Mill\n",
                 "“A” goes to “Mill 2”, which is not in the list");

  g_autoptr(FpPlan) fewer = fp_plan_copy(grouped);
  fp_plan_set_machine_count(fewer, 0, 1);
  assert_not_timed(fewer, "“A” needs machine 2", "“Mill”");
}

static void test_unknown_machine(void) {
  g_autoptr(FpPlan) jobs = plan_of("Job,Machine,Time\nA,Saw,1\nA,Ghost,1\nA,Saw,1\nB,L1,1\n");
  assert_refused(jobs, FP_IMPORT_MACHINES, "Machine,Stage\nSaw,Saw\nL1,Lathe\nL2,Lathe\n",
                 "“A” goes to “Ghost”");
  g_autoptr(FpImport) partial =
      import_into(jobs, FP_IMPORT_MACHINES, "Machine,Stage\nL1,Lathe\nL2,Lathe\n");
  assert_noted(partial, "“Ghost” is not in the list of machines");
}

static void test_too_large(void) {
  g_autoptr(GString) machines = g_string_new("Job,Machine,Time\n");
  for (int i = 0; i <= FP_MAX_SHOP_MACHINES; i++)
    g_string_append_printf(machines, "J%d,M%d,1\n", i / 2, i);
  assert_refused(NULL, FP_IMPORT_JOBS, machines->str, "the limit is 1,000");

  g_autoptr(GString) operations = g_string_new("Job,Machine,Time\n");
  for (int i = 0; i <= FP_MAX_SHOP_OPERATIONS; i++)
    g_string_append_printf(operations, "J%d,M%d,1\n", i / 100, i % 7);
  assert_refused(NULL, FP_IMPORT_JOBS, operations->str, "the limit is 200,000");
}

static void test_repeated_steps(void) {
  g_autoptr(FpImport) import = import_into(
      NULL, FP_IMPORT_JOBS, "Job,Op,Machine,Time\nA,10,Saw,5\nA,10,Saw,7\nA,20,Mill,1\n");
  assert_noted(import, "Rows 2 and 3 have the same step of “A”");
  assert_refused(
      NULL, FP_IMPORT_ROUTES,
      "Part,Rev,Op,Machine,Time\nP,A,10,Saw,2\nP,A,20,Mill,3\nP,B,10,Laser,1\nP,B,20,Mill,2\n",
      "“P” has this step on this machine in row 3");
}

static void test_routes_without_times(void) {
  assert_refused(NULL, FP_IMPORT_JOBS, "Job,Step,Level,Machine\nA,1,0,Saw\nA,2,0,Mill\nA,3,0,Saw\n",
                 "No column holds processing times");
}

static void test_orders_that_lack_a_route(void) {
  g_autoptr(FpPlan) base =
      plan_with(NULL, FP_IMPORT_ROUTES, "Part,Machine,Time\n00123,Saw,5\n00123,Mill,1\n");
  g_autoptr(FpImport) import = import_into(
      base, FP_IMPORT_JOBS, "Job,Part,Quantity,After,Customer\nO1,999,1,,X\nO2,123,1,O1,X\n");
  g_assert_true(fp_job_follows_part(fp_plan_job(import->plan, 1), import->plan));
  g_autoptr(GPtrArray) lines = fp_digest_notes(import->messages, FP_DIGEST_LINES, "");
  assert_contains(lines->pdata[0], "“O1” is not planned");
  assert_noted(import, "“O2” comes after “O1”, but cannot wait");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/import-shops/routes", test_routes);
  g_test_add_func("/import-shops/a-column-as-wait", test_a_column_as_wait);
  g_test_add_func("/import-shops/after-is-checked", test_after_is_checked);
  g_test_add_func("/import-shops/adding-to-a-plan", test_adding_to_a_plan);
  g_test_add_func("/import-shops/orders-for-parts", test_orders_for_parts);
  g_test_add_func("/import-shops/two-sheets", test_two_sheets);
  g_test_add_func("/import-shops/named-machines", test_named_machines);
  g_test_add_func("/import-shops/numbered-machines", test_numbered_machines);
  g_test_add_func("/import-shops/unknown-machine", test_unknown_machine);
  g_test_add_func("/import-shops/too-large", test_too_large);
  g_test_add_func("/import-shops/repeated-steps", test_repeated_steps);
  g_test_add_func("/import-shops/orders-that-lack-a-route", test_orders_that_lack_a_route);
  g_test_add_func("/import-shops/routes-without-times", test_routes_without_times);
  return g_test_run();
}
