/* Each rule by which a column holds times or does not, on a table where that rule decides. */
#include "files.h"
#include "instances.h"

typedef struct {
  const char *rule;
  gboolean holds_times;
  const char *table; /* the rule is about its last column */
} Case;

static void assert_last_column(const FpImport *import, const char *rule, gboolean holds_times) {
  const FpColumn *column = fp_grid_column(import->grid, fp_grid_n_columns(import->grid) - 1);
  g_assert_cmpstr(column->evidence, ==, rule);
  g_assert_cmpint(column->role == FP_ROLE_STAGE, ==, holds_times);
}

static void assert_cases(const Case *cases, gsize count) {
  for (const Case *each = cases; each < cases + count; each++) {
    g_test_message("%s", each->rule);
    g_autoptr(FpImport) import = import_text(each->table, NULL);
    assert_last_column(import, each->rule, each->holds_times);
  }
}

static void test_the_column_alone(void) {
  static const Case cases[] = {
      {"other-unit", FALSE, "Job,Saw,Blank (kg)\nA,12,3\nB,25,9\n"},
      {"rate-without-quantity", FALSE, "Job,Saw,Fill (pcs/h)\nA,12,30\nB,25,90\n"},
      {"ends-in-other-word", FALSE, "Job,Saw,Cut length\nA,12,30\nB,25,9\n"},
      {"ends-in-other-word", FALSE, "Job,Saw,changeoverLotNumber\nA,12,30\nB,25,9\n"},
      {"headed-otherwise", FALSE, "Job,Saw,Price\nA,12,30\nB,25,9\n"},
      {"one-of-several-days", FALSE, "Part,Mon,Tue,Wed\nA,10,20,30\nB,5,6,7\n"},
      {"actual-beside-standard", FALSE, "Job,Standard time,Actual time\nA,12,14\nB,25,29\n"},
      {"unit-in-heading", TRUE, "Job,Saw,Haas (h)\nA,12,3\nB,25,9\n"},
      {"time-word", TRUE, "Job,Saw,Haas time\nA,12,3\nB,25,9\n"},
      {"process-word", TRUE, "Job,Saw,Final inspection\nA,12,3\nB,25,9\n"},
      {"numbered-stage", TRUE, "Job,Saw,M2\nA,12,3\nB,25,9\n"},
      {"unit-in-cells", TRUE, "Job,Saw,Haas\nA,12,3 h\nB,25,9 min\n"},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void test_the_column_among_others(void) {
  static const Case cases[] = {
      {"codes", FALSE, "Job,Saw,Mill,Ton\nA,12,30,7016\nB,25,9,9005\n"},
      {"out-of-scale", FALSE, "Job,Saw,Mill,Net\nA,12,30,18000\nB,25,9,4200.5\n"},
      {"lacks-what-others-have", FALSE, "Job,Saw (min),Mill (min),Bin\nA,12,30,8\nB,25,9,3\n"},
      {"stands-apart", FALSE, "Job,Saw,Mill,Customer,Bin\nA,12,30,X,8\nB,25,9,Y,3\n"},
      {"unlike-each-other", FALSE, "Job,Customer,Holes,Sheets\nA,X,2,500\nB,Y,3,80\nC,Y,2,900\n"},
      {"alone-among-measures", FALSE, "Job,Width,Sheets\nA,40,500\nB,52,80\n"},
      {"dwarfs-the-other", FALSE, "Job,Tund,Kogus\nA,6,12000\nB,22.5,45000\n"},
      {"nothing-in-a-wide-table", FALSE,
       "Job,Customer,Colour,Qty,Dies,Grade\nA,X,Red,9,3,2\nB,Y,Red,7,4,1\n"},
      {"rows-are-no-jobs", FALSE, "Part,Speed,Tool,Bay\nA,4,7,2\nA,5,8,3\nB,4,7,2\nB,6,9,3\n"},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void test_a_row_an_operation(void) {
  static const Case cases[] = {
      {"codes", FALSE, "Job,Machine,Time,Ton\nA,Saw,1,7016\nA,Mill,2,9005\nB,Saw,3,5002\n"},
      {"sum-of-another", FALSE,
       "Job,Machine,Time,Planned time\nA,Saw,1,3\nA,Mill,2,3\nB,Saw,4,4\n"},
      {"nothing-in-a-wide-table", FALSE,
       "Job,Step,Machine,Customer,Note,Shelf,Sheets\nA,1,Saw,X,a,K,7\nA,2,Mill,X,b,L,12\n"},
      {"only-zeros", FALSE, "Job,Machine,Time,Bin\nA,Saw,1,0\nA,Mill,2,0\nB,Saw,3,0\n"},
      {"describes-machines", FALSE,
       "Job,Machine,Time,Bay\nA,Saw,1,4\nA,Mill,2,7\nB,Saw,3,4\nB,Mill,3,7\n"},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void test_what_the_planner_has_said(void) {
  static const char table[] = "Job,Saw,Weight\nA,12,3\nB,25,9\n";
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  g_autoptr(FpPlan) base = fp_plan_new();
  fp_plan_add_stage(base, "Weight");
  g_autoptr(GBytes) bytes = g_bytes_new_static(table, strlen(table));
  g_autoptr(FpImport) into_plan = fp_import_bytes(bytes, options, base);
  assert_last_column(into_plan, "stage-of-plan", TRUE);

  g_assert_true(fp_import_options_take(options, "column", "Weight=h"));
  g_autoptr(FpImport) with_unit = import_text(table, options);
  assert_last_column(with_unit, "chosen-unit", TRUE);
}

static void test_a_unit_beside_the_column(void) {
  g_autoptr(FpImport) import =
      import_text("Job,Machine,Work,Un.\nA,Saw,2,H\nA,Mill,30,MIN\n", NULL);
  g_assert_cmpstr(fp_grid_column(import->grid, 2)->evidence, ==, "unit-beside-it");
  g_assert_cmpuint(import->messages->doubts->len, ==, 0);
}

static void test_the_format_of_the_cells(void) {
  g_autoptr(GBytes) bytes = xlsx_of(
      "<row><c t='str'><v>Job</v></c><c t='str'><v>Saw</v></c><c t='str'><v>Net</v></c></row>"
      "<row><c t='str'><v>A</v></c><c><v>12</v></c><c s='1'><v>14</v></c></row>",
      "<cellXfs><xf/><xf numFmtId='7'/></cellXfs>", "", FALSE);
  g_autoptr(FpImport) import = import_of(bytes, NULL);
  assert_last_column(import, "shown-as-measure", FALSE);
}

static void test_a_key_of_another_sheet(void) {
  g_autofree char *path = source_path("tests/data/imports/plants/orders-routing-speeds.xlsx");
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  g_autoptr(FpPlan) base = fp_plan_new();
  options->said->sheet = g_strdup("demand");
  g_autoptr(FpImport) import = fp_import_file(path, options, base);
  g_assert_cmpstr(fp_grid_column(import->grid, 1)->evidence, ==, "key-of-another-sheet");
  g_assert_error(import->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_NO_ROUTES);
}

static void test_plain_tables_raise_no_doubt(void) {
  static const struct {
    const char *table;
    int n_stages;
  } cases[] = {
      {"İş,Testere,Freze,Boya\nA,12,30,240\nB,25,9,180\n", 3},
      {"Заказ;Пила;Фреза\nКорпус;12;30\nВал;25;9\n", 2},
      {"Job,Haas,DMG,Due\nA,12,30,2026-04-01\nB,25,9,2026-04-02\n", 2},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(FpImport) import = import_text(cases[i].table, NULL);
    g_assert_no_error(import->error);
    g_assert_cmpint(fp_plan_n_stages(import->plan), ==, cases[i].n_stages);
    g_assert_cmpuint(import->messages->doubts->len, ==, 0);
    g_assert_cmpuint(import->messages->notes->len, ==, 0);
  }
}

static void test_what_a_table_without_times_is(void) {
  static const char *const cases[][2] = {
      {"Order,Part,Quantity\n1001,Bolt,20\n", "routes of their parts"},
      {"Part,Step,Machine\nBolt,10,Saw\nBolt,20,Mill\n", "go with a list of orders"},
      {"Machine,Pcs/h\nSaw,40\nMill,12\n", "list of machines"},
      {"Machine,Year,Power\nSaw,2010,5\nMill,2015,12\n", "list of machines"},
      {",Red,Blue\nRed,0,5\nBlue,9,0\n", "table of changeovers"},
      {"Job,Machine,Actual start,Actual end\nA,Saw,2026-03-30 06:00,2026-03-30 07:00\nA,Mill,2026-03-30 07:00,2026-03-30 09:00\n",
       "log of what happened"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(FpImport) import = import_text(cases[i][0], NULL);
    g_assert_null(import->plan);
    g_assert_true(g_str_has_prefix(import->error->message, "No column holds processing times."));
    assert_contains(import->error->message, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/import-evidence/the-column-alone", test_the_column_alone);
  g_test_add_func("/import-evidence/the-column-among-others", test_the_column_among_others);
  g_test_add_func("/import-evidence/a-row-an-operation", test_a_row_an_operation);
  g_test_add_func("/import-evidence/what-the-planner-has-said", test_what_the_planner_has_said);
  g_test_add_func("/import-evidence/a-unit-beside-the-column", test_a_unit_beside_the_column);
  g_test_add_func("/import-evidence/the-format-of-the-cells", test_the_format_of_the_cells);
  g_test_add_func("/import-evidence/a-key-of-another-sheet", test_a_key_of_another_sheet);
  g_test_add_func("/import-evidence/plain-tables-raise-no-doubt", test_plain_tables_raise_no_doubt);
  g_test_add_func("/import-evidence/what-a-table-without-times-is",
                  test_what_a_table_without_times_is);
  return g_test_run();
}
