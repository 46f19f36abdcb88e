/* Lists as ERP systems write them, and the questions that they raise. */
#include "files.h"
#include "fp-format.h"
#include "fp-parse.h"

static void assert_outline(const FpImport *import, const char *expected) {
  g_assert_no_error(import->error);
  g_autofree char *found = outline(import->plan);
  g_assert_cmpstr(found, ==, expected);
}

/* Reads @table again with the answer after the one taken for its only doubt. */
static FpImport *answer_otherwise(const FpImport *first, const char *table) {
  g_assert_cmpuint(first->messages->doubts->len, ==, 1);
  const FpDoubt *doubt = &g_array_index(first->messages->doubts, FpDoubt, 0);
  const FpDoubtAnswer *other = &doubt->answers[(doubt->taken + 1) % doubt->n_answers];
  g_autoptr(FpImportOptions) options = fp_import_options_copy(first->options);
  g_assert_true(fp_import_options_take(options, other->flag, other->value));
  return import_text(table, options);
}

static void test_each_guess_can_be_overruled(void) {
  static const struct {
    const char *table, *guessed, *answered;
  } cases[] = {
      {"Job,Saw,Ton\nA,12,7016\nB,25,9005\n", "Saw; A 12; B 25", "Saw,Ton; A 12 7016; B 25 9005"},
      {"Job,Status,Saw\nA,Open,12\nB,Cancelled,25\n", "Saw; A 12", "Saw; A 12; B 25"},
      {"Job,Step,Machine,Time,Material\nA,10,Saw,12,Rod\nA,10,Saw,12,Oil\n", "Saw; A 12",
       "Saw; A 24"},
      {"Job,Saw\nA,12\nB,25\nTotal,37\nCapacity,480\n", "Saw; A 12; B 25",
       "Saw; A 12; B 25; Total 37; Capacity 480"},
      {"Job,Saw (min)\nA,45:00\nB,12:30\n", "Saw; A 45; B 12.5", "Saw; A 2700; B 750"},
      {"Job,Saw (days)\nA,1\nB,0.5\n", "Saw; A 1440; B 720", "Saw; A 480; B 240"},
      {"Job,Machine,Time A,Time B\nA,Saw,10,50\nA,Mill,20,60\n", "Saw,Mill; A 10 20",
       "Saw,Mill; A 50 60"},
      {"Job,Machine,Time\nA,Saw,0.5\nA,Mill,2\n", "Saw,Mill; A 0.5 2", "Saw,Mill; A 30 120"},
      {"Job,Qty,Saw\nA,10,12\nB,2,25\n", "Saw; A 12; B 25", "Saw; A 120; B 50"},
      {"Job,Saw,Closed\nA,12,No\nB,25,Yes\n", "Saw; A 12", "Saw; A 12; B 25"},
      {"Work Order,Manufacturing Order,Work Center,Duration\nCut,MO1,Saw,10\nGlue,MO1,Bench,20\nCut,MO2,Saw,30\n",
       "Saw,Bench; MO1 10 20; MO2 30 -", "Saw,Bench; Cut 40 -; Glue - 20"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].guessed);
    g_autoptr(FpImport) guessed = import_text(cases[i].table, NULL);
    assert_outline(guessed, cases[i].guessed);
    g_autoptr(FpImport) answered = answer_otherwise(guessed, cases[i].table);
    assert_outline(answered, cases[i].answered);
  }
}

static void test_the_urgent_end(void) {
  static const char table[] = "Job,Priority,Saw\nA,1,12\nB,3,25\n";
  g_autoptr(FpImport) guessed = import_text(table, NULL);
  g_assert_cmpfloat(fp_plan_job(guessed->plan, 0)->priority, ==, 1);
  g_autoptr(FpImport) turned = answer_otherwise(guessed, table);
  g_assert_cmpfloat(fp_plan_job(turned->plan, 0)->priority, ==, 3);
  g_assert_cmpfloat(fp_plan_job(turned->plan, 1)->priority, ==, 1);
}

static void test_kinds_of_lists(void) {
  static const char *const cases[][2] = {
      /* A header of two rows. */
      {",Saw,,Mill,\nJob,Setup,Run,Setup,Run\nA,5,10,7,20\nB,1,2,3,4\n",
       "Saw,Mill; A 15 27; B 3 7"},
      /* Each job has one row, and that names its machine. */
      {"Job,Line,Setup (h),Run (h)\nA,Saw,0.5,2\nB,Saw,0,1\n", "Saw; A 150; B 60"},
      /* A rate or a time for a piece as the row's unit. */
      {"Job,Op,Machine,Qty,Standard,Format\nA,10,Saw,100,50,Pieces/Hour\nA,20,Mill,100,1.2,min/pc\n",
       "Saw,Mill; A 120 120"},
      /* Times for a base quantity, and for a thousand. */
      {"Order,Work center,Quantity,Base quantity,Setup (min),Time (min)\nA,Saw,200,100,5,30\n",
       "Saw; A 65"},
      {"Job,Machine,Qty,Hrs/1000\nA,Press,5000,0.2\n", "Press; A 60"},
      /* The order is named only in its first row, and SAP's sum has a star. */
      {"ID,Item,Workstation (Operations),Time\nWO-1,Shaft,Lathe,60\n,,Mill,90\n*,,,150\n",
       "Lathe,Mill; WO-1 60 90"},
      /* A subtotal that has other text in its row. */
      {"Job,Saw,Plant\nA,12,X\nB,25,X\nSteel Total,37,X\nC,5,X\n", "Saw; A 12; B 25; C 5"},
      /* Numbers of steps and machines are no sums. */
      {"Job,Step,Machine,Time\nA,10,1,15\n,20,2,17\n,30,3,14\nB,10,1,15\nC,10,1,15\nD,10,1,15\n",
       "1,2,3; A 15 17 14; B 15 - -; C 15 - -; D 15 - -"},
      /* A unit each for setup and run, in a list with one row a job. */
      {"Order,Op,Work center,Setup,Setup unit,Run,Run unit\nA,10,Saw,10,min,1,h\nB,10,Saw,1,h,30,min\n",
       "Saw; A 70; B 90"},
      /* Bookings add up. */
      {"Job,Step,Machine,Time\nA,10,Saw,12\nA,10,Saw,8\nA,20,Mill,5\n", "Saw,Mill; A 20 5"},
      /* A job in any letter case. */
      {"Job,Machine,Time\nwo-1,Saw,12\nWO-1,Mill,8\n", "Saw,Mill; wo-1 12 8"},
      {"Order,Operation/Activity,Work center,System Status,Processing time,Unit\n1000101,0010,SAW,REL,1.5,H\n1000101,0020,MILL,REL PRT,30,MIN\n1000102,0010,SAW,REL CNF DLV TECO,2,H\n",
       "SAW,MILL; 1000101 90 30"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(FpImport) import = import_text(cases[i][0], NULL);
    assert_outline(import, cases[i][1]);
  }
}

static void test_partial_due_dates(void) {
  static const char *const cases[][2] = {
      {"Job,Saw,Due\nA,1,14:00\n", "2026-03-23 14:00"},
      {"Job,Saw,Due\nA,1,30.03\n", "2026-03-30"},
      {"Job,Saw,Due\nA,1,Mon 30.03.2026\n", "2026-03-30"},
      {"Job,Saw,Due\nA,1,KW 14\n", "2026-04-05"},
      {"Job,Saw,Due week\nA,1,14\n", "2026-04-05"},
  };
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  g_assert_true(fp_parse_date("2026-03-23 06:00", FP_DATES_UNKNOWN, &options->default_start));
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(FpImport) import = import_text(cases[i][0], options);
    g_assert_no_error(import->error);
    g_autofree char *due = fp_format_moment(fp_plan_job(import->plan, 0)->due, FP_UNIT_MINUTES);
    g_assert_cmpstr(due, ==, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/import-lists/each-guess-can-be-overruled", test_each_guess_can_be_overruled);
  g_test_add_func("/import-lists/the-urgent-end", test_the_urgent_end);
  g_test_add_func("/import-lists/kinds-of-lists", test_kinds_of_lists);
  g_test_add_func("/import-lists/partial-due-dates", test_partial_due_dates);
  return g_test_run();
}
