/* Mappings: what a proposal asks, what is saved, and that reading by it guesses nothing. */
#include "files.h"
#include "fp-balance.h"
#include "fp-digest.h"
#include "fp-mapping-file.h"
#include "fp-propose.h"
#include "fp-schedule.h"
#include "instances.h"

#define MOST_ANSWERS 6
#define N_EXPORTS 150

static FpImportOptions *options_with(const char *const *settings) {
  FpImportOptions *options = fp_import_options_new(FP_IMPORT_JOBS);
  for (; *settings; settings += 2)
    g_assert_true(fp_import_options_take(options, settings[0], settings[1]));
  return options;
}

static void assert_outline(const FpImport *import, const char *expected) {
  g_assert_no_error(import->error);
  g_autofree char *found = outline(import->plan);
  g_assert_cmpstr(found, ==, expected);
}

static FpImport *update(const FpPlan *plan, GBytes *bytes) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->mode = FP_MERGE_UPDATE;
  return fp_import_bytes(bytes, options, plan);
}

static FpImport *update_with_text(const FpPlan *plan, const char *text) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  return update(plan, bytes);
}

static const FpDoubt *first_unsure(const FpImport *import) {
  for (guint i = 0; i < import->messages->doubts->len; i++)
    if (fp_messages_doubt(import->messages, i)->state == FP_DOUBT_UNSURE)
      return fp_messages_doubt(import->messages, i);
  return NULL;
}

/* Every sample. */

static void assert_same_jobs(const FpImport *first, const FpImport *second) {
  g_assert_no_error(second->error);
  fp_set_text(&second->plan->lists.mappings, first->plan->lists.mappings);
  second->plan->lists.urgent_end = first->plan->lists.urgent_end;
  assert_same_plan(first->plan, second->plan);
}

static void check_saved_mapping(GBytes *bytes, const FpImport *first) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->saved_mappings = g_strdup(first->plan->lists.mappings);
  options->is_strict = TRUE;
  g_autoptr(FpImport) again = import_of(bytes, options);
  g_assert_no_error(again->error);
  g_assert_true(again->is_as_before);
  assert_same_jobs(first, again);
}

/* The flags for the answers that were taken must settle the questions, and change nothing. */
static void check_confirmed_answers(GBytes *bytes, const FpImport *first) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->is_strict = TRUE;
  for (guint i = 0; i < first->messages->doubts->len; i++) {
    const FpDoubt *doubt = fp_messages_doubt(first->messages, i);
    const FpDoubtAnswer *taken = &doubt->answers[doubt->taken];
    g_assert_true(fp_import_options_take(options, taken->flag, taken->value));
  }

  g_autoptr(FpImport) confirmed = import_of(bytes, options);
  g_assert_no_error(confirmed->error);
  g_autofree char *expected = outline(first->plan);
  assert_outline(confirmed, expected);
}

static void test_every_sample(gconstpointer relative) {
  g_autofree char *folder = source_path(relative);
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  int n_read = 0;
  for (const char *name = g_dir_read_name(entries); name; name = g_dir_read_name(entries)) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GBytes) bytes = g_str_has_suffix(name, ".tsv") ? NULL : fp_file_read(path, NULL);
    g_autoptr(FpImport) first = bytes ? import_of(bytes, NULL) : NULL;
    if (!first || !first->plan || first->whole_plan)
      continue;

    g_test_message("%s", name);
    check_saved_mapping(bytes, first);
    check_confirmed_answers(bytes, first);
    n_read++;
  }
  g_assert_cmpint(n_read, >, 10);
}

/* Exports in a language that Flowplan does not know. */

enum {
  ORDER,
  STEP,
  MACHINE,
  TIME,
  QUANTITY,
  N_NEEDED,
  PART = N_NEEDED,
  CUSTOMER,
  SHEET_WIDTH,
  TOOLS,
  PRICE,
  COLOUR,
  N_COLUMNS
};

typedef struct {
  GRand *random;
  int columns[N_COLUMNS], n_columns;
  char headings[N_COLUMNS][8];
  gboolean is_per_piece;
} Export;

/* What a list has, and so what its plan must have. */
typedef struct {
  int n_jobs, n_operations;
  double hours;
} Truth;

static Export export_new(GRand *random) {
  Export export = {.random = random,
                   .n_columns = g_rand_int_range(random, N_NEEDED, N_COLUMNS + 1),
                   .is_per_piece = g_rand_boolean(random)};
  for (int i = 0; i < export.n_columns; i++) {
    int other = g_rand_int_range(random, 0, i + 1);
    export.columns[i] = export.columns[other];
    export.columns[other] = i;
    g_snprintf(export.headings[i], sizeof export.headings[i], "Qz%cv%c", 'a' + i,
               g_rand_int_range(random, 'a', 'z'));
  }
  return export;
}

static void append_line(GString *text, const Export *export, char cells[][16]) {
  for (int i = 0; i < export->n_columns; i++)
    g_string_append_printf(text, "%s%s", i > 0 ? ";" : "", cells[export->columns[i]]);
  g_string_append_c(text, '\n');
}

static void append_order(GString *text, const Export *export, int number, Truth *truth) {
  char cells[N_COLUMNS][16];
  GRand *random = export->random;
  int quantity = g_rand_int_range(random, 2, 60), first = g_rand_int_range(random, 0, 5);
  g_snprintf(cells[ORDER], sizeof *cells, "%d", number);
  g_snprintf(cells[QUANTITY], sizeof *cells, "%d", quantity);
  g_snprintf(cells[PART], sizeof *cells, "K-%d", g_rand_int_range(random, 1, 5));
  g_snprintf(cells[CUSTOMER], sizeof *cells, "Firm %c", g_rand_int_range(random, 'A', 'D'));
  g_snprintf(cells[SHEET_WIDTH], sizeof *cells, "%d", 250 * g_rand_int_range(random, 1, 5));
  g_snprintf(cells[COLOUR], sizeof *cells, "%s", g_rand_boolean(random) ? "kirk" : "molv");

  int n_steps = g_rand_int_range(random, 2, 5);
  for (int step = 0; step < n_steps; step++) {
    int quarters = g_rand_int_range(random, 1, 30);
    g_snprintf(cells[STEP], sizeof *cells, "%d", 10 * (step + 1));
    g_snprintf(cells[MACHINE], sizeof *cells, "Vrx%c", 'a' + (first + step) % 5);
    g_snprintf(cells[TIME], sizeof *cells, "%d,%02d", quarters / 4, quarters % 4 * 25);
    g_snprintf(cells[TOOLS], sizeof *cells, "%d", g_rand_int_range(random, 1, 7));
    g_snprintf(cells[PRICE], sizeof *cells, "%d,50", g_rand_int_range(random, 3, 90));
    append_line(text, export, cells);
    truth->hours += quarters / 4.0 * (export->is_per_piece ? quantity : 1);
  }
  truth->n_jobs++;
  truth->n_operations += n_steps;
}

static char *write_list(const Export *export, int first_order, Truth *truth) {
  char headings[N_COLUMNS][16] = {""};
  for (int i = 0; i < export->n_columns; i++)
    g_strlcpy(headings[i], export->headings[i], sizeof *headings);

  GString *text = g_string_new(NULL);
  append_line(text, export, headings);
  *truth = (Truth){0};
  for (int n = g_rand_int_range(export->random, 3, 12); n > 0; n--)
    append_order(text, export, first_order + truth->n_jobs, truth);
  return g_string_free(text, FALSE);
}

static gboolean is_right(const FpPlan *plan, const Truth *truth) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, NULL);
  return fp_plan_n_jobs(plan) == truth->n_jobs &&
         fp_plan_n_operations(plan) == truth->n_operations &&
         fp_schedule_open_work(schedule) == (FpTime)(truth->hours * FP_HOUR);
}

/* As a planner who goes down the side bar, and changes the first answer that is wrong. */
static gboolean answer_next(const Export *export, const FpImport *import, FpMapping *said) {
  static const struct {
    int column;
    FpRole role;
  } asks[] = {{ORDER, FP_ROLE_NAME},
              {MACHINE, FP_ROLE_MACHINE},
              {TIME, FP_ROLE_STAGE},
              {STEP, FP_ROLE_STEP},
              {QUANTITY, FP_ROLE_QUANTITY}};

  for (gsize i = 0; i < G_N_ELEMENTS(asks); i++) {
    const FpColumn *right = fp_grid_find_column(import->grid, export->headings[asks[i].column]);
    if (right->role == asks[i].role && fp_grid_count_role(import->grid, asks[i].role) == 1)
      continue;

    g_autoptr(GPtrArray) offers = fp_rank_columns(import->grid, asks[i].role);
    g_assert_true(g_ptr_array_find(offers, right, NULL));
    fp_mapping_move_role(said, asks[i].role, right->key);
    return TRUE;
  }

  FpMappedColumn *times = fp_mapping_edit_column(said, export->headings[TIME]);
  gboolean lacks_unit = times->readings == 0;
  times->readings = fp_readings_with(fp_readings_with(0, FP_READ_HOURS),
                                     export->is_per_piece ? FP_READ_PER_PIECE : FP_READ_PER_JOB);
  return lacks_unit;
}

static void test_unknown_exports(void) {
  for (guint32 seed = 1; seed <= N_EXPORTS; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Export export = export_new(random);
    Truth truth;
    g_autofree char *monday = write_list(&export, 70100, &truth);
    g_test_message("seed %u:\n%s", seed, monday);

    g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
    g_autoptr(FpImport) import = import_text(monday, options);
    g_assert_true(!import->plan || first_unsure(import) || is_right(import->plan, &truth));

    for (int n_answers = 1; answer_next(&export, import, options->said); n_answers++) {
      g_assert_cmpint(n_answers, <=, MOST_ANSWERS);
      fp_import_free(import);
      import = import_text(monday, options);
    }
    g_assert_no_error(import->error);
    g_assert_true(is_right(import->plan, &truth));

    g_autofree char *tuesday = write_list(&export, 70200, &truth);
    g_autoptr(FpImport) next = update_with_text(import->plan, tuesday);
    g_assert_no_error(next->error);
    g_assert_null(first_unsure(next));
    g_assert_true(is_right(next->plan, &truth));
  }
}

/* Changed headings. */

static FpPlan *mapped_plan(void) {
  g_autoptr(FpImportOptions) options = options_with(
      (const char *[]){"column", "Nr=name", "column", "Apl=machine", "column", "Z2=stage,h", NULL});
  g_autoptr(FpImport) import = import_text("Nr,Apl,Z1,Z2\n701,Saw,3,2\n701,Mill,9,1\n", options);
  assert_outline(import, "Saw,Mill; 701 120 60");
  return fp_plan_copy(import->plan);
}

static void test_changed_headings(void) {
  static const struct {
    const char *list, *question;
  } cases[] = {
      {"Z2,Apl,Nr,Z1\n2,Saw,701,3\n1,Mill,701,9\n", NULL},
      {"Nr,Apl,Z2\n701,Saw,2\n701,Mill,1\n", NULL},
      {"Nr,Apl,Z1,Z2,Remark\n701,Saw,3,2,x\n701,Mill,9,1,y\n", NULL},
      {"Nr,Apl,Z1,Z9\n701,Saw,3,2\n701,Mill,9,1\n", "holds the times"},
      {"Nr,Wc2,Z1,Z2\n701,Saw,3,2\n701,Mill,9,1\n", "names the machine"},
      {"Nr,Apl,Z1,Z2,Z3\n701,Saw,3,2,8\n701,Mill,9,1,6\n", "“Z3” is new"},
  };

  g_autoptr(FpPlan) plan = mapped_plan();
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].list);
    g_autoptr(FpImport) import = update_with_text(plan, cases[i].list);
    assert_outline(import, "Saw,Mill; 701 120 60");
    g_assert_cmpint(fp_count_unsure(import->messages), ==, cases[i].question ? 1 : 0);
    if (cases[i].question)
      assert_contains(first_unsure(import)->question, cases[i].question);

    g_autoptr(FpImport) day_after = update_with_text(import->plan, cases[i].list);
    g_assert_null(first_unsure(day_after));
  }
}

/* Sheets. */

#define ORDERS "Order,Part,Quantity\nA,Cap,10"
#define ROUTES "Part,Step,Machine,Lot,Time (min)\nCap,10,Press,5,6"

static void test_what_is_said_of_routes_holds(void) {
  g_autoptr(GBytes) book = book_of((const char *[]){"Orders", ORDERS, "Routes", ROUTES, NULL});
  g_autoptr(FpImportOptions) options =
      options_with((const char *[]){"routing-sheet", "Routes", "routing-column", "Lot=base", NULL});
  g_autoptr(FpImport) import = import_of(book, options);
  assert_outline(import, "Press; A 12");

  const char *more_orders = ORDERS "\nB,Cap,20";
  g_autoptr(GBytes) later = book_of((const char *[]){"Week 2", more_orders, "Steps", ROUTES, NULL});
  g_autoptr(FpImport) next = update(import->plan, later);
  assert_outline(next, "Press; A 12; B 24");
  g_assert_null(first_unsure(next));
}

static void test_two_lists_in_a_workbook(void) {
  g_autoptr(GBytes) book =
      book_of((const char *[]){"North", "Job,Saw\nA,1\nB,2", "South", "Job,Saw\nC,3", NULL});
  g_autoptr(FpImport) guessed = import_of(book, NULL);
  g_assert_cmpstr(first_unsure(guessed)->answers[1].value, ==, "South");

  g_autoptr(FpImportOptions) options = options_with((const char *[]){"sheet", "South", NULL});
  g_autoptr(FpImport) chosen = import_of(book, options);
  g_autoptr(FpImport) next = update(chosen->plan, book);
  assert_outline(next, "Saw; C 3");
  g_assert_null(first_unsure(next));
}

static void test_a_manifest_on_two_sheets(void) {
  g_autoptr(GBytes) book = book_of((const char *[]){
      "Jobs", "Position,Job,Saw\n1,A,5", "Flowplan",
      "flowplan-workbook,1\nsheet,jobs,Jobs\nsetting,unit,min\ncolumn,Position,position,Position",
      "Flowplan 2", "setting,objective,flowtime", NULL});
  g_autoptr(FpImport) import = import_of(book, NULL);
  assert_outline(import, "Saw; A 5");
  g_assert_cmpint(import->plan->objective, ==, FP_OBJECTIVE_FLOWTIME);
}

/* The text of a mapping. */

static void append_setting(const char *flag, const char *value, gpointer text) {
  g_string_append_printf(text, "%s %s|", flag, value);
}

static void test_odd_headings_survive(void) {
  g_autoptr(FpImportOptions) options = options_with(
      (const char *[]){"sheet", " [a]", "header-row", "3", "day-length", "7.5", "priority",
                       "low-first", "column", "a=b;\\n#2=stage,per-h,left", "column", "=due",
                       "status", "x=y=done", "missing", "keep", NULL});
  g_autofree char *text = fp_mappings_add(NULL, options->said);
  g_autoptr(GPtrArray) mappings = fp_mappings_new();
  g_assert_true(fp_mappings_parse(mappings, text, NULL));

  g_autoptr(GString) settings = g_string_new(NULL);
  fp_mapping_foreach_setting(mappings->pdata[0], append_setting, settings);
  g_assert_cmpstr(settings->str, ==,
                  "sheet  [a]|header-row 3|day-length 27000 s|priority low-first|"
                  "column a=b;\\n#2=stage,per-h,left|column =due|status x=y=done|");
}

static void test_bad_mappings(void) {
  static const char *const cases[][2] = {
      {"Job,Saw\n", "not a mapping"},
      {"[Flowplan mapping]\nversion=2\n", "newer version"},
      {"[Flowplan mapping]\nversion=1\n[pets 1]\n", "“pets 1”"},
      {"[Flowplan mapping]\nversion=1\n[jobs 1]\ncolumn 4=A=colour\n", "“column 4”"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GPtrArray) mappings = fp_mappings_new();
    g_autoptr(GError) error = NULL;
    g_assert_false(fp_mappings_parse(mappings, cases[i][0], &error));
    assert_contains(error->message, cases[i][1]);
  }
}

/* Notes. */

static void test_few_notes(void) {
  g_autoptr(FpMessages) messages = fp_messages_new();
  for (int row = 2; row < 100; row++)
    fp_note(messages, "Row %d has 3 cells.", row);
  for (int letter = 'a'; letter <= 'z'; letter++)
    fp_note_aside(messages, "Kind %c.", letter);
  fp_warn(messages, "“A” is left out.");
  fp_warn(messages, "“B” is left out.");

  g_autoptr(GPtrArray) lines = fp_digest_notes(messages, FP_DIGEST_LINES, "Ask for them.");
  g_assert_cmpuint(lines->len, ==, FP_DIGEST_LINES);
  g_assert_cmpstr(lines->pdata[0], ==, "“A” is left out. The same for 1 more: “B”.");
  assert_contains(lines->pdata[1], "Row 2 has 3 cells. The same for 97 more, such as Row 3, Row 4");
  g_assert_cmpstr(lines->pdata[FP_DIGEST_LINES - 1], ==, "Further notes: 17. Ask for them.");

  g_autoptr(GPtrArray) all = fp_digest_notes(messages, FP_EVERY_NOTE, "");
  g_assert_cmpuint(all->len, ==, messages->notes->len);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/import-mapping/samples", "tests/data/imports", test_every_sample);
  g_test_add_data_func("/import-mapping/plants", "tests/data/imports/plants", test_every_sample);
  g_test_add_data_func("/import-mapping/erp", "tests/data/imports/erp", test_every_sample);
  g_test_add_func("/import-mapping/unknown-exports", test_unknown_exports);
  g_test_add_func("/import-mapping/changed-headings", test_changed_headings);
  g_test_add_func("/import-mapping/what-is-said-of-routes-holds",
                  test_what_is_said_of_routes_holds);
  g_test_add_func("/import-mapping/two-lists-in-a-workbook", test_two_lists_in_a_workbook);
  g_test_add_func("/import-mapping/a-manifest-on-two-sheets", test_a_manifest_on_two_sheets);
  g_test_add_func("/import-mapping/odd-headings-survive", test_odd_headings_survive);
  g_test_add_func("/import-mapping/bad-mappings", test_bad_mappings);
  g_test_add_func("/import-mapping/few-notes", test_few_notes);
  return g_test_run();
}
