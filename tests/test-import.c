#include "files.h"
#include "fp-format.h"
#include "fp-schedule.h"
#include "instances.h"

#define PLAIN "Saw,Mill; A 12 30; B 25 9; C 7 41"

static char *notes_of(const FpImport *import) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < import->messages->notes->len; i++)
    g_string_append_printf(text, "%s\n", (char *)import->messages->notes->pdata[i]);
  return g_string_free(text, FALSE);
}

/* An @expected that begins with ! is part of the refusal. */
static gboolean is_expected(const char *found, const char *expected) {
  if (*expected == '!')
    return *found == '!' && strstr(found, expected + 1) != NULL;
  return g_str_equal(found, expected);
}

/* An empty @note asks that there be none; NULL asks nothing. */
static gboolean is_noted(const char *notes, const char *note) {
  if (!note)
    return TRUE;
  return *note ? strstr(notes, note) != NULL : *notes == '\0';
}

/* A failure does not stop the test, so that all the failing cases of a table are shown. */
static void assert_result(const FpImport *import, const char *expected, const char *note) {
  g_autofree char *found =
      import->plan ? outline(import->plan) : g_strconcat("!", import->error->message, NULL);
  g_autofree char *notes = notes_of(import);
  if (is_expected(found, expected) && is_noted(notes, note))
    return;

  g_printerr("expected “%s” with the note “%s”, found “%s” with “%s”\n", expected,
             note ? note : "(any)", found, notes);
  g_test_fail();
}

/* Each is a text, what is expected of it, and a note. */
static void assert_cases(const char *const (*cases)[3], gsize count) {
  for (gsize i = 0; i < count; i++) {
    g_autoptr(FpImport) import = import_text(cases[i][0], NULL);
    assert_result(import, cases[i][1], cases[i][2]);
  }
}

/* The columns of tests/data/imports/expected.tsv. */
enum {
  FILE_NAME,
  OPTIONS,
  JOBS,
  STAGES,
  WORK,
  MAKESPAN,
  REFUSAL
};

static void assert_number(double found, const char *expected) {
  g_assert_cmpfloat(found, ==, g_ascii_strtod(expected, NULL));
}

static void check_sample(char **cells) {
  g_autofree char *folder = source_path("tests/data/imports");
  g_autofree char *path = g_build_filename(folder, cells[FILE_NAME], NULL);
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  g_autoptr(FpPlan) base = fp_plan_new();
  g_autoptr(FpImport) import = fp_import_file(path, options, base);
  if (*cells[REFUSAL]) {
    g_assert_null(import->plan);
    /* The message begins with the path, which must not count as saying it. */
    assert_contains(import->error->message + strlen(path), cells[REFUSAL]);
    return;
  }

  g_assert_no_error(import->error);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(import->plan, NULL);
  FpTime work = 0;
  for (int i = 0; i < schedule->shop->n_operations; i++)
    work += schedule->operations[i].work;

  assert_number(schedule->shop->n_jobs, cells[JOBS]);
  assert_number(schedule->shop->n_stages, cells[STAGES]);
  assert_number((double)work / FP_MINUTE, cells[WORK]);
  assert_number((double)schedule->totals.makespan / FP_MINUTE, cells[MAKESPAN]);
}

static void test_samples(void) {
  g_autofree char *path = source_path("tests/data/imports/expected.tsv");
  g_autofree char *text = read_text(path);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
  for (char **line = lines + 1; *line; line++) {
    g_auto(GStrv) cells = g_strsplit(*line, "\t", -1);
    g_test_message("%s", cells[FILE_NAME]);
    check_sample(cells);
  }
}

static void test_text_forms(void) {
  static const char *const cases[][3] = {
      {"Job,Saw,Mill\rA,12,30\rB,25,9\rC,7,41", PLAIN, ""},
      {"Job | Saw | Mill\r\r\nA | 12 | 30\r\r\nB | 25 | 9\r\r\nC | 7 | 41\r\r\n", PLAIN, ""},
      {"\xef\xbb\xbf\"Job\";\"Saw\";\"Mill\";\n\" A\";\"12\xc2\xa0\"; 30;\nB;25;9;\nC;7;41;\n;;;\n",
       PLAIN, ""},
      {"# made today\nJob Saw Mill\nA 12 30 # first\nB   25\t9\nC 7 41\n", PLAIN, ""},
      {"  Saw Mill\nA 12 30\nB 25 9\nC 7 41\n", PLAIN, ""},
      {"M1: 12 25 7\nM2: 30 9 41\n", "M1,M2; J1 12 30; J2 25 9; J3 7 41", "Each column"},
      {"Job Saw Mill\nGear case 12,5 30\nEnd cap 25 9,5\n",
       "Saw,Mill; Gear case 12.5 30; End cap 25 9.5", ""},
      {"Job,Saw,Mill\nPart 1, 12, 30\nPart 2, 25, 9\n", "Saw,Mill; Part 1 12 30; Part 2 25 9", ""},
      {"Job\tSaw\tMill\nPart 1\t12\t\nPart 2\t25\t9\n", "Saw,Mill; Part 1 12 -; Part 2 25 9",
       "skips"},
      {"Job,Saw\n=\"007\",1\n'=1+1,2\n3/4\" pipe,5\n", "Saw; 007 1; =1+1 2; 3/4\" pipe 5", ""},
      {"number of jobs, number of machines, initial seed, upper bound and lower bound :\n 2 2 873654221 9 9\nprocessing times :\n 1 2\n 3 4\n",
       "M1,M2; J1 1 3; J2 2 4", ""},
      {"+++\ninstance a\nSome 2x3 instance\n2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n+++\ninstance b\n1 3\n0 7 1 8 2 9\n",
       "M1,M2,M3; J1 1 2 3; J2 4 5 6", "2 instances"},
      {"3\n2\n1 2\n3 4\n5 6\n", "M1,M2; J1 1 2; J2 3 4; J3 5 6", ""},
      {"12 30\n25 9\n7 41\n", "M1,M2; J1 12 30; J2 25 9; J3 7 41", "no header"},
      {"3 2\nM1: 12 25 7\nM2: 30 9 41\n", "M1,M2; J1 12 30; J2 25 9; J3 7 41", NULL},
      {"2 3\n1 2 3\n4 5\n", "!announces 2 jobs and 3 stages", NULL},
      {"2 3\n1 2 3\n4 x 6\n", "!Row 3, column B", NULL},
      {"2 3\n0 1 1 2 2 3\n0 4 7 5 1 6\n", "!no job shop either", NULL},
      {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "!damaged", NULL},
      {"\x89PNG\r\n\x1a\n\1\2\3\4\5\6", "!binary", NULL},
      {" \n\n", "!empty", NULL},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void test_layouts(void) {
  static const char *const cases[][3] = {
      {"Plan\nWeek,12\n\nJob,Saw,Mill\nA,12,30\nB,25,9\nJob,Saw,Mill\nC,7,41\n\nPrinted by the office\n",
       PLAIN, "repeats the header"},
      {"Job,Saw,Mill,,Key,Value\nA,12,30,,x,1\nB,25,9,,y,2\nC,7,41,,,\n", PLAIN, "beside"},
      {"Job,,Saw,Mill\nA,,12,30\nB,,25,9\nC,,7,41\n", PLAIN, ""},
      {"Job,Saw,Mill\nA,12,30\nB,25,9\nC,7,41\n\nShift,From,To\nEarly,6,14\n", PLAIN,
       "Another table"},
      {"Job,Saw,Mill\nA,12,30\nB,25,9\nC,7,41\nToplam,44,80\n", PLAIN, "totals"},
      {"Job,Processing time (h),\n,Saw,Mill\nA,0.2,0.5\nB,1,2\n", "Saw,Mill; A 12 30; B 60 120",
       NULL},
      {"Job,Saw,Mill\n,s,h\nA,30,1\nB,60,2\n", "Saw,Mill; A 0.5 60; B 1 120", ""},
      {"Job,1,2\nA,12,30\nB,25,9\n", "1,2; A 12 30; B 25 9", ""},
      {"Job,M1,M2\n1,12,30\n2,25,9\n", "M1,M2; 1 12 30; 2 25 9", ""},
      {"M1,M2\n1,5\n2,6\n3,7\n4,1\n", "M1,M2; J1 1 5; J2 2 6; J3 3 7; J4 4 1", ""},
      {",J1,J2,J3\nK1,12,25,7\nK2,30,9,41\n", "K1,K2; J1 12 30; J2 25 9; J3 7 41", "Each column"},
      {"Job,A,B,C\nSaw,12,25,7\nMill,30,9,41\n", PLAIN, "Each column"},
      {"Machine,1,2\nSaw,12,25\nMill,30,9\nTotal,42,34\n", "Saw,Mill; 1 12 30; 2 25 9", "total"},
      {"Nr;Auftrag;Kunde;Menge;Gewicht (kg);Preis;Saw;Mill;Summe\n1;A;X;5;1,5;20;12;30;42\n2;B;Y;6;2;30;25;9;34\n3;C;X;7;3;40;7;41;48\n",
       PLAIN, NULL},
      {"Zlecenie;ILOŚĆ;Rodzina;Saw;Mill\nA;5;1;12;30\nB;6;2;25;9\nC;7;1;7;41\n", PLAIN, NULL},
      {"订单号,数量,优先级,Saw,Mill,合计\nA,5,高,12,30,42\nB,6,低,25,9,34\nC,7,中,7,41,48\n", PLAIN,
       "priorities"},
      {"ลำดับ,ชื่องาน,จำนวน,Saw,Mill,รวม\n1,A,5,12,30,42\n2,B,6,25,9,34\n3,C,9,7,41,48\n", PLAIN,
       NULL},
      {"pedido,CANTIDAD,Fecha de entrega,Saw,Mill\nA,5,100,12,30\nB,6,200,25,9\nC,7,300,7,41\n",
       PLAIN, NULL},
      {"job_id,order_qty,dueDate,saw_min,mill_h\nA,5,100,12,0.5\nB,6,200,25,1\n",
       "saw,mill; A 12 30; B 25 60", NULL},
      {"Kod,Kesim,Freze\n40117,12,30\n40233,25,9\n", "Kesim,Freze; 40117 12 30; 40233 25 9",
       "names"},
      {"Job,Machine,Time\nA,Saw,12\n,Mill,30\nB,Saw,25\n,Mill,9\nC,Saw,7\n,mill,41\n", PLAIN,
       "operation"},
      {"Is,Tezgah,Sure\nA,Saw,12\nA,Mill,30\nB,Saw,25\nB,Mill,9\nC,Saw,7\nC,Mill,41\n", PLAIN,
       "operation"},
      {"job,machine,processing_time\n1,2,5\n2,1,3\n2,2,4\n", "1,2; 1 - 5; 2 3 4", NULL},
      {"Order,Qty,Work Center,Setup,Run time (min/pc)\nA,10,Saw,5,2\nA,10,Mill,0,3\n",
       "Saw,Mill; A 25 30", "added"},
      {"Job,Stage,Machine,Start,End,Duration (min)\nA,Saw,Saw,0,12,12\nA,Mill,Mill 2,12,42,30\nB,Saw,Saw,12,37,25\n",
       "Saw,Mill; A 12 30; B 25 -", NULL},

      {"Job,Saw\nA,1\nA,2\nA (2),3\n", "Saw; A 1; A (3) 2; A (2) 3", "number"},
      {"Job,Saw,Mill\nA,12,30\nB,25\nC,7,41\n", "!Row 3, column C (Mill)", NULL},
      {"Job,Saw,Mill\nA,12,30\nB,25,9,5\nC,7,41\n", "!Row 3, column D", NULL},
      {"Job,Saw,Mill\nA,abc,30\n", "!Row 2, column B (Saw)", NULL},
      {"Job,Kesim,Freze\nA,12,abc\nB,25,9\n", "!Row 2, column C (Freze)", NULL},
      {"Job,Saw,Mill\nA,x,y\nB,25,9\nC,7,41\nD,1,1\n", "!Row 2, column B", NULL},
      {"Job,Saw,Mill\n", "!no rows", NULL},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void test_values(void) {
  static const char *const cases[][3] = {
      {"Job;Saw;Mill\nA;1.250;1,5\nB;900;2\n", "Saw,Mill; A 1250 1.5; B 900 2", NULL},
      {"Job,Saw\nA,\"1,250\"\nB,900\n", "Saw; A 1250; B 900", "thousands"},
      {"Job,Saw\nA,1.250\nB,2.125\n", "Saw; A 1.25; B 2.125", NULL},
      {"Job;Saw\nA;1.250\nB;2.125\n", "!decimal mark", NULL},
      {"Job;Saw;Mill\nA;1,5;1.5\nB;2,250;2.250\n", "Saw,Mill; A 1.5 1.5; B 2.25 2.25", ""},
      {"Job,Saw,Mill (mm:ss)\nA,1h 30m,1:30\nB,0:00:30,n/a\n", "Saw,Mill; A 90 1.5; B 0.5 -", NULL},
      {"Job,Saw\nA,0.33333333\nB,0.12345678\n", "Saw; A 0.333333; B 0.12345", "rounded"},
      {"Job,Qty,Saw (s/pc)\nA,\"1,200\",0.25\nB,10 pcs,6\n", "Saw; A 5; B 1", "multiplied"},
      {"Job,Qty,Saw (min/pc)\nA,,2\nB,1,1\n", "!no quantity", NULL},
      {"Job,Due,Saw\nA,03/04/2026,1\nB,05/06/2026,2\n", "!day or the month", NULL},
      {"Job,Due,Saw\nA,soon,1\nB,2026-03-04,2\n", "!Row 2, column B (Due)", NULL},
      {"Job,Saw\nA,1e30\n", "!limit", NULL},
      {"Job,Saw,Mill\nA,１２．５,๓๐\nB,１：３０,9\n", "Saw,Mill; A 12.5 30; B 90 9", ""},
      {"Job,Saw,Mill\n---,---,---\nA,12,30\nB,25,9\n,-,-\nC,7,41\n", PLAIN, ""},
      {"Job,Saw\nGehäuse,1\nBügel,2\nÖse,3\nFuß,4\nx\xa0y,5\n", "!Row 6 is not UTF-8", NULL},
  };
  assert_cases(cases, G_N_ELEMENTS(cases));
}

static void assert_first_due(const char *dates, FpDateOrder order, const char *expected) {
  g_auto(GStrv) two = g_strsplit(dates, "|", 2);
  g_autofree char *text = g_strdup_printf("Job,Due,Saw\nA,%s,1\nB,%s,2\n", two[0], two[1]);
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->said->switches[FP_SWITCH_DAY_FIRST] = (FpChoice)order;
  g_autoptr(FpImport) import = import_text(text, options);
  g_assert_no_error(import->error);
  g_autofree char *due = fp_format_moment(fp_plan_job(import->plan, 0)->due, FP_UNIT_MINUTES);
  g_assert_cmpstr(due, ==, expected);
}

static void test_dates_by_column(void) {
  assert_first_due("03/04/2026|13/04/2026", FP_DATES_UNKNOWN, "2026-04-03");
  assert_first_due("03/04/2026|04/13/2026", FP_DATES_UNKNOWN, "2026-03-04");
  assert_first_due("03/04/2026|05/06/2026", FP_DATES_MONTH_FIRST, "2026-03-04");
  assert_first_due("03/04/2569|05/06/2569", FP_DATES_UNKNOWN, "2026-04-03");
  assert_first_due("46115|46116", FP_DATES_UNKNOWN, "2026-04-03");
  assert_first_due("46115.25|46116", FP_DATES_UNKNOWN, "2026-04-03 06:00");
  assert_first_due("46115|900", FP_DATES_UNKNOWN, "46115");
  assert_first_due("20260403|20260404", FP_DATES_UNKNOWN, "2026-04-03");
  assert_first_due("2026-04-03 00:00:00|2026-04-04 00:00:00", FP_DATES_UNKNOWN, "2026-04-03");
}

static void test_encodings(void) {
  static const struct {
    const char *encoding, *heading, *stage, *job;
  } cases[] = {
      {"UTF-16LE", "Job", "Saw", "Gehäuse"},
      {"UTF-16BE", "งาน", "ตัด", "ชิ้น"},
      {"UTF-16", "订单", "切割", "支架"},
      {"WINDOWS-1252", "Job", "Saw", "Gehäuse"},
      {"WINDOWS-1252", "Pièce", "Découpe", "Arbre à cames"},
      {"WINDOWS-1252", "Peça", "Furação", "Pinhão"},
      {"WINDOWS-1250", "Część", "Cięcie", "Wałek"},
      {"WINDOWS-874", "งาน", "ตัด", "ชิ้นส่วน"},
      {"GB18030", "订单", "切割", "支架"},
      {"GB18030", "Job", "Saw", "汲卞案节"},
      {"BIG5", "訂單", "切割", "支架"},
      {"CP932", "Job", "Saw", "シャフト"},
      {"CP932", "製番", "切断", "軸受"},
      {"CP949", "Job", "Saw", "샤프트"},
      {"CP949", "품번", "절단", "덮개"},
      {"WINDOWS-1254", "Job", "Saw", "Dişli"},
      {"WINDOWS-1254", "Sipariş", "Taşlama", "Bağlantı"},
      {"WINDOWS-1254", "İş Emri", "Süre", "Şaft"},
      {"IBM850", "Auftrag", "Sägen", "Bügel"},
      {"MACINTOSH", "Auftrag", "Fräsen", "Bügel"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strdup_printf("%s;%s\r\n%s;12\r\n", cases[i].heading, cases[i].stage, cases[i].job);
    g_autofree char *expected = g_strdup_printf("%s; %s 12", cases[i].stage, cases[i].job);
    gsize size;
    char *encoded = g_convert(text, -1, cases[i].encoding, "UTF-8", NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(encoded, size);
    g_autoptr(FpImport) import = import_of(bytes, NULL);
    assert_result(import, expected, NULL);
  }
}

static void test_bad_cells(void) {
  const char *text = "Job,Saw,Mill\nA,1x,30\nB,25,9\nC,7,-4\n";
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  g_autoptr(FpImport) refused = import_text(text, options);
  g_assert_cmpint(refused->messages->bad_cells->len, ==, 2);
  assert_result(refused, "!Row 4, column C (Mill): “-4”", NULL);

  fp_corrections_set(options->corrections, "", 1, 1, "12");
  options->skip_bad_rows = TRUE;
  g_autoptr(FpImport) mended = import_text(text, options);
  assert_result(mended, "Saw,Mill; A 12 30; B 25 9", "Left out: Row 4");
}

static void test_choices(void) {
  const char *text = "Job,Lot,Saw,Mill\nA,2,1,2\nB,3,3,4\n";
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  fp_import_options_take(options, "column", "Lot=quantity");
  fp_import_options_take(options, "column", "D=ignore");
  options->said->switches[FP_SWITCH_PER_PIECE] = FP_CHOICE_YES;
  options->said->unit = FP_UNIT_HOURS;
  g_autoptr(FpImport) import = import_text(text, options);
  assert_result(import, "Saw; A 120; B 540", NULL);

  fp_import_options_take(options, "column", "Paint=stage");
  g_autoptr(FpImport) unknown = import_text(text, options);
  assert_result(unknown, "!no column “Paint”", NULL);
}

static FpImport *import_into(const FpPlan *base, FpImportKind kind, FpMergeMode mode,
                             const char *text) {
  g_autoptr(FpImportOptions) options = fp_import_options_new(kind);
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  options->mode = mode;
  return fp_import_bytes(bytes, options, base);
}

static void test_into_a_plan(void) {
  g_autoptr(FpPlan) base = plan_of("Job,Family,Saw,Paint\nA,x,1,2\nB,y,3,4\n");
  g_autoptr(FpImport) machines =
      import_into(base, FP_IMPORT_MACHINES, FP_MERGE_REPLACE, "Stufe;Anzahl;Rüstzeit\npaint;3;5\n");
  g_autoptr(FpImport) list = import_into(machines->plan, FP_IMPORT_CHANGEOVERS, FP_MERGE_REPLACE,
                                         "Stage,From,To,Time\nSaw,x,y,7\nSaw,*,*,2\n");
  g_autoptr(FpImport) matrix = import_into(list->plan, FP_IMPORT_CHANGEOVERS, FP_MERGE_REPLACE,
                                           "Stage,From,x,y\nPaint,x,0,8\nPaint,y,9,\n");
  g_autoptr(FpImport) replaced =
      import_into(matrix->plan, FP_IMPORT_JOBS, FP_MERGE_REPLACE, "Job,Paint,Saw\nC,5,6\n");
  const FpStage *paint = fp_plan_stage(replaced->plan, 0), *saw = fp_plan_stage(replaced->plan, 1);
  assert_result(replaced, "Paint,Saw; C 5 6", "“Family” is no longer in the table");
  g_assert_cmpint(paint->machines, ==, 3);
  g_assert_cmpint(paint->any_changeover, ==, 5 * FP_MINUTE);
  g_assert_cmpint(saw->any_changeover, ==, 2 * FP_MINUTE);
  g_assert_cmpint(fp_stage_listed_changeover(saw, "x", "y"), ==, 7 * FP_MINUTE);
  g_assert_cmpint(fp_stage_listed_changeover(paint, "y", "x"), ==, 9 * FP_MINUTE);

  g_autoptr(FpImport) added =
      import_into(base, FP_IMPORT_JOBS, FP_MERGE_APPEND, "Job,Saw,Mill,Paint\nA,7,8,9\n");
  g_autoptr(FpImport) unknown = import_into(base, FP_IMPORT_CHANGEOVERS, FP_MERGE_REPLACE,
                                            "Stage,From,To,Time\nOven,x,y,7\n");
  g_autoptr(FpImport) none =
      import_into(base, FP_IMPORT_MACHINES, FP_MERGE_REPLACE, "Stage,Machines\nSaw,0\n");
  assert_result(added, "Saw,Mill,Paint; A 1 - 2; B 3 - 4; A (2) 7 8 9", "is new");
  assert_result(unknown, "!no stage “Oven”", NULL);
  assert_result(none, "!from 1 to 100", NULL);
}

static void test_limits(void) {
  g_autoptr(GString) text = g_string_new("Job,Saw\n");
  for (int job = 0; job < FP_MAX_JOBS; job++)
    g_string_append(text, "A,1\n");
  g_autoptr(FpImport) largest = import_text(text->str, NULL);
  g_assert_cmpint(fp_plan_n_jobs(largest->plan), ==, FP_MAX_JOBS);

  g_string_append(text, "B,1\n");
  g_autoptr(FpImport) too_long = import_text(text->str, NULL);
  assert_result(too_long, "!too many jobs", NULL);

  g_string_assign(text, "Job");
  for (int stage = 0; stage <= FP_MAX_STAGES; stage++)
    g_string_append_printf(text, ",S%d", stage);
  g_string_append(text, "\nA");
  for (int stage = 0; stage <= FP_MAX_STAGES; stage++)
    g_string_append(text, ",7");
  g_autoptr(FpImport) too_wide = import_text(text->str, NULL);
  assert_result(too_wide, "!too many stages", NULL);
}

typedef struct {
  char separator, decimal;
  const char *line_end;
  FpLayout layout;
} Dialect;

static void append_cell(GString *text, const Dialect *dialect, const char *cell, gboolean last) {
  g_autoptr(GString) escaped = g_string_new(cell);
  guint n_quotes = g_string_replace(escaped, "\"", "\"\"", 0);
  gboolean quoted = n_quotes > 0 || strchr(cell, dialect->separator) || strchr(cell, '\n');
  g_string_append_printf(text, quoted ? "\"%s\"" : "%s", escaped->str);
  if (last)
    g_string_append(text, dialect->line_end);
  else
    g_string_append_c(text, dialect->separator);
}

static void append_time(GString *text, const Dialect *dialect, const FpJob *job, int stage,
                        gboolean last) {
  g_autofree char *time = fp_format_in_unit(fp_job_time(job, stage), FP_UNIT_MINUTES);
  g_strdelimit(time, ".", dialect->decimal);
  append_cell(text, dialect, time, last);
}

static void write_a_row_a_job(GString *text, const FpPlan *plan, const Dialect *dialect) {
  int last = fp_plan_n_stages(plan) - 1;
  append_cell(text, dialect, "Job", FALSE);
  for (int stage = 0; stage <= last; stage++)
    append_cell(text, dialect, fp_plan_stage(plan, stage)->name, stage == last);

  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    append_cell(text, dialect, fp_plan_job(plan, job)->name, FALSE);
    for (int stage = 0; stage <= last; stage++)
      append_time(text, dialect, fp_plan_job(plan, job), stage, stage == last);
  }
}

static void write_a_column_a_job(GString *text, const FpPlan *plan, const Dialect *dialect) {
  int last = fp_plan_n_jobs(plan) - 1;
  append_cell(text, dialect, "Machine", FALSE);
  for (int job = 0; job <= last; job++)
    append_cell(text, dialect, fp_plan_job(plan, job)->name, job == last);

  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    append_cell(text, dialect, fp_plan_stage(plan, stage)->name, FALSE);
    for (int job = 0; job <= last; job++)
      append_time(text, dialect, fp_plan_job(plan, job), stage, job == last);
  }
}

static void write_a_row_an_operation(GString *text, const FpPlan *plan, const Dialect *dialect) {
  append_cell(text, dialect, "Job", FALSE);
  append_cell(text, dialect, "Machine", FALSE);
  append_cell(text, dialect, "Time", TRUE);

  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
      append_cell(text, dialect, fp_plan_job(plan, job)->name, FALSE);
      append_cell(text, dialect, fp_plan_stage(plan, stage)->name, FALSE);
      append_time(text, dialect, fp_plan_job(plan, job), stage, TRUE);
    }
}

static char *write_table(const FpPlan *plan, const Dialect *dialect) {
  GString *text = g_string_new(NULL);
  if (dialect->layout == FP_LAYOUT_ROWS)
    write_a_row_a_job(text, plan, dialect);
  else if (dialect->layout == FP_LAYOUT_COLUMNS)
    write_a_column_a_job(text, plan, dialect);
  else
    write_a_row_an_operation(text, plan, dialect);
  return g_string_free(text, FALSE);
}

/* Any 54 seeds in a row give every combination. */
static Dialect dialect_of(guint32 seed) {
  static const char separators[] = ",;\t", decimals[] = ".,";
  static const char *const line_ends[] = {"\n", "\r\n", "\r"};
  static const FpLayout layouts[] = {FP_LAYOUT_ROWS, FP_LAYOUT_COLUMNS, FP_LAYOUT_OPERATIONS};
  return (Dialect){.separator = separators[seed % 3],
                   .decimal = decimals[seed / 3 % 2],
                   .line_end = line_ends[seed / 6 % 3],
                   .layout = layouts[seed / 18 % 3]};
}

/* Its names need quoting, and its first stage has fractions of minutes. */
static FpPlan *awkward_plan(guint32 seed) {
  static const char *const stems[] = {"Gehäuse ", "a,b;c ", "3/4\" x", "ชิ้น",
                                      "<i>%s",    "=A",     "it's "};
  FpPlan *plan = plain_plan(1 + (int)seed % 11, 1 + (int)seed % 4, TIMES_UNIFORM, seed);
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    g_autofree char *name =
        g_strdup_printf("%s%d", stems[(seed + index) % G_N_ELEMENTS(stems)], index);
    fp_set_text(&job->name, name);
    fp_job_set_time(job, 0, fp_job_time(job, 0) / 4);
  }
  return plan;
}

static void test_round_trips(void) {
  for (guint32 seed = 0; seed < 540; seed++) {
    g_autoptr(FpPlan) plan = awkward_plan(seed);
    Dialect dialect = dialect_of(seed);
    g_autofree char *text = write_table(plan, &dialect);
    g_autofree char *expected = outline(plan);
    g_autoptr(FpImport) import = import_text(text, NULL);
    assert_result(import, expected, NULL);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/import/samples", test_samples);
  g_test_add_func("/import/text-forms", test_text_forms);
  g_test_add_func("/import/layouts", test_layouts);
  g_test_add_func("/import/values", test_values);
  g_test_add_func("/import/dates-by-column", test_dates_by_column);
  g_test_add_func("/import/encodings", test_encodings);
  g_test_add_func("/import/bad-cells", test_bad_cells);
  g_test_add_func("/import/choices", test_choices);
  g_test_add_func("/import/into-a-plan", test_into_a_plan);
  g_test_add_func("/import/limits", test_limits);
  g_test_add_func("/import/round-trips", test_round_trips);
  return g_test_run();
}
