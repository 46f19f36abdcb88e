/* Nothing is lost: saving, changed and damaged files, imports that fail, and crashes. */
#include "driver.h"
#include "fp-edit.h"
#include "fp-import-dialog.h"
#include "fp-plan-file.h"
#include "fp-settings.h"

/* Returns the path, as a new string. */
static char *write_plan_of(const char *name, const char *jobs) {
  g_autoptr(FpPlan) plan = plan_of(jobs);
  return write_plan(name, plan);
}

static gboolean file_has(const char *path, const char *part) {
  g_autofree char *text = NULL;
  return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, part);
}

static void open_file(FpWindow *window, const char *path) {
  gtk_widget_activate_action(GTK_WIDGET(window), "win.open-file", "s", path);
}

static FpWindow *window_on(const char *path) {
  FpWindow *window = open_window();
  open_file(window, path);
  WAIT_UNTIL(!fp_document_is_empty(window->document));
  settle();
  return window;
}

static void test_closing_asks_and_saves(void) {
  end_leak_checks();
  g_autofree char *list = write_scratch("list.csv", "Job,Saw\nA,1\n");
  g_autofree char *path = scratch_path("saved.flowplan");
  FpWindow *window = window_on(list);
  xdo("key ctrl+w");
  press(await_dialog(window), "Cancel");
  await_active(window);

  xdo("key ctrl+w");
  press(await_dialog(window), "Save");
  WAIT_UNTIL(GTK_IS_FILE_CHOOSER(active_window()));
  g_autofree gpointer *alive = g_new(gpointer, 1);
  *alive = window;
  g_object_add_weak_pointer(G_OBJECT(window), alive);
  choose_file(window, path);
  WAIT_UNTIL(!*alive);

  g_auto(GStrv) recent = g_settings_get_strv(fp_settings(), "recent-files");
  assert_contains(recent[0], "saved.flowplan");
  window = window_on(path);
  assert_jobs(window, "Saw; A 1");
  g_assert_false(fp_document_is_modified(window->document));
  discard_window(window);
}

static void test_changed_on_disk(void) {
  g_autofree char *path = write_plan_of("shared.flowplan", "Job,Saw\nA,1\n");
  FpWindow *window = window_on(path);
  g_free(write_plan_of("shared.flowplan", "Job,Saw\nTheirs,2\n"));
  press(window, "Reload");
  assert_jobs(window, "Saw; Theirs 2");

  g_free(write_plan_of("shared.flowplan", "Job,Saw\nTheirs again,3\n"));
  xdo("key alt+1");
  type_text("Mine");
  xdo("key ctrl+s");
  GtkWindow *warning = await_dialog(window);
  g_assert_true(file_has(path, "Theirs again"));
  press(warning, "Overwrite");
  WAIT_UNTIL(file_has(path, "Mine") && !fp_document_is_modified(window->document));
  discard_window(window);
}

/* A plan that was begun in the window gets overtaking by itself. Its file has the last word. */
static void test_reload_keeps_overtaking_off(void) {
  g_autoptr(FpPlan) plan = plan_of("Job,Saw,Mill,Pack\nA,1,,1\nB,2,2,2\n");
  fp_plan_set_dispatch(plan, FP_DISPATCH_ARRIVAL, FALSE);
  g_assert_true(fp_plan_gains_by_overtaking(plan));
  g_autofree char *path = write_plan("in-turn.flowplan", plan);

  FpWindow *window = open_window();
  fp_document_set_file(window->document, path, "");
  gtk_widget_activate_action(GTK_WIDGET(window), "win.reload", NULL);
  WAIT_UNTIL(!fp_document_is_empty(window->document));
  g_assert_cmpint(plan_in(window)->dispatch, ==, FP_DISPATCH_ARRIVAL);
  g_assert_false(fp_document_is_modified(window->document));
  discard_window(window);
}

static void test_bad_files_change_nothing(void) {
  static const struct {
    const char *name, *content, *complaint;
  } cases[] = {{"cut.flowplan", "{\"format\": \"flowplan\", \"vers", "damaged"},
               {"new.flowplan", "{\"format\": \"flowplan\", \"version\": 99}", "newer version"},
               {"empty.csv", "", "empty"},
               {"bad.csv", "Job,Saw\nB,-1\n", "negative"}};

  g_autofree char *good = write_plan_of("good.flowplan", "Job,Saw\nA,1\n");
  FpWindow *window = window_on(good);

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = write_scratch(cases[i].name, cases[i].content);
    open_file(window, path);
    g_assert_nonnull(find_text(await_dialog(window), cases[i].complaint));
    xdo("key Escape");
    await_active(window);

    g_autofree char *after = read_text(path);
    g_assert_cmpstr(after, ==, cases[i].content);
    g_assert_false(fp_document_is_modified(window->document));
  }

  gtk_widget_activate_action(GTK_WIDGET(window), "win.export-to", "s", "/dev/null/plan.xlsx");
  g_assert_nonnull(find_text(await_dialog(window), "could not be written"));
  discard_window(window);
}

static void test_enter_accepts_a_clean_list(void) {
  FpWindow *window = open_window();
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                         "Job\tSaw\tTotal\nA\t4\t4\n");
  xdo("key ctrl+shift+v");
  g_assert_nonnull(find_text(await_dialog(window), "1 job · 1 stage"));
  xdo("key Return");
  assert_jobs(window, "Saw; A 4");
  discard_window(window);
}

static void test_preview_asks_and_remembers(void) {
  g_autofree char *path =
      write_scratch("orders.csv", "Job,Due,Bin,Saw\nA,03/04/2026,8,1\nB,05/06/2026,3,2\n");
  FpWindow *window = open_window();
  open_file(window, path);
  FpImportDialog *preview = FP_IMPORT_DIALOG(await_dialog(window));
  g_assert_nonnull(find_text(preview, "day or the month"));
  gtk_drop_down_set_selected(preview->choosers[FP_CHOOSE_DATES], FP_DATES_DAY_FIRST);
  WAIT_UNTIL(find_text(preview, "2 jobs · 2 stages"));

  gtk_widget_grab_focus(GTK_WIDGET(preview->table));
  xdo("key Right Right Return");
  WAIT_UNTIL(find_text(preview, "Left out"));
  xdo("key Down Down Return");
  WAIT_UNTIL(!find_text(preview, "2 stages"));

  press(preview, "Import");
  WAIT_UNTIL(find_text(active_window(), "Later"));
  press(active_window(), "Later");
  await_active(window);
  assert_jobs(window, "Saw; A 1; B 2");

  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)),
                         "Job\tDue\tBin\tSaw\nC\t01/02/2027\t4\t7\n");
  xdo("key ctrl+shift+v");
  preview = FP_IMPORT_DIALOG(await_dialog(window));
  WAIT_UNTIL(find_text(preview, "as before") && find_text(preview, "1 job · 1 stage"));
  press(preview, "Add to the plan’s jobs");
  WAIT_UNTIL(!preview->is_reading);
  press(preview, "Import");
  assert_jobs(window, "Saw; A 1; B 2; C 7");
  discard_window(window);
}

static void test_preview_asks_about_doubts(void) {
  g_autofree char *path =
      write_scratch("states.csv", "Job,Status,Mill\nA,Open,12\nB,Cancelled,25\n");
  FpWindow *window = open_window();
  open_file(window, path);
  FpImportDialog *preview = FP_IMPORT_DIALOG(await_dialog(window));
  WAIT_UNTIL(find_text(preview, "Read 1 job with 12 min of work"));
  press(preview, "Include");
  WAIT_UNTIL(find_text(preview, "Read 2 jobs with 37 min of work"));
  press(preview, "Import");
  await_active(window);
  assert_jobs(window, "Mill; A 12; B 25");
  discard_window(window);
}

/* Picks the answer of the side bar that begins with @text. */
static void answer(FpImportDialog *preview, FpAsk ask, const char *text) {
  GtkStringList *answers = GTK_STRING_LIST(gtk_drop_down_get_model(preview->asks[ask]));
  guint index = 0;
  while (!g_str_has_prefix(gtk_string_list_get_string(answers, index), text))
    index++;
  gtk_drop_down_set_selected(preview->asks[ask], index);
  WAIT_UNTIL(!preview->is_reading);
}

static void test_preview_asks_by_role(void) {
  g_autofree char *monday = write_scratch(
      "mon.csv",
      "Kvar;Blad;Ordr;Resurs2;Tid;Lage\n4;900;A;Saw;2;VANT\n4;900;A;Mill;1;VANT\n7;300;B;Saw;3;MAK\n");
  FpWindow *window = open_window();
  open_file(window, monday);
  FpImportDialog *preview = FP_IMPORT_DIALOG(await_dialog(window));
  answer(preview, FP_ASK_MACHINE, "Resurs2 · Saw; Mill");
  answer(preview, FP_ASK_ORDER, "Ordr");
  answer(preview, FP_ASK_TIME, "Tid");
  answer(preview, FP_ASK_UNIT, "Hours for the job");
  answer(preview, FP_ASK_STATUS, "Lage");
  WAIT_UNTIL(find_text(preview, "What does the status “MAK” mean?"));
  g_assert_cmpint(g_array_index(preview->view.hours, FpMachineHours, 0).work, ==, 5 * FP_HOUR);

  settle();
  press(gtk_widget_get_last_child(GTK_WIDGET(preview->questions)), "Cancelled");
  WAIT_UNTIL(find_text(preview, "Read 1 job with 3 h of work"));
  press(preview, "Import");
  await_active(window);
  assert_jobs(window, "Saw,Mill; A 120 60");

  gdk_clipboard_set_text(
      gtk_widget_get_clipboard(GTK_WIDGET(window)),
      "Kvar\tBlad\tOrdr\tResurs2\tTid\tLage\n4\t900\tA\tSaw\t2\tVANT\n4\t900\tA\tMill\t1\tVANT\n1\t300\tC\tMill\t4\tVANT\n");
  xdo("key ctrl+shift+v");
  preview = FP_IMPORT_DIALOG(await_dialog(window));
  g_assert_nonnull(find_text(preview, "as before"));
  g_assert_false(gtk_widget_get_visible(preview->questions_area));
  press(preview, "Import");
  assert_jobs(window, "Saw,Mill; A 120 60; C - 240");
  discard_window(window);
}

static void test_choices_of_an_earlier_release(void) {
  static const char headings[] = "Job\0Haas\0Rack";
  g_autofree char *key =
      g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)headings, sizeof headings);
  g_settings_set_value(fp_settings(), "mappings",
                       g_variant_new_parsed("[(%s, 0, 0, 0, 2, 0, 0, {'Rack': 'ignore'})]", key));

  g_autofree char *path = write_scratch("racks.csv", "Job,Haas,Rack\nA,2,7\n");
  FpWindow *window = open_window();
  open_file(window, path);
  press(await_dialog(window), "Import");
  assert_jobs(window, "Haas; A 120");
  discard_window(window);
}

static char *recovery_folder(void) {
  return g_build_filename(g_get_user_state_dir(), "flowplan", "recovery", NULL);
}

static gboolean recovery_copy_has(const char *part) {
  g_autofree char *folder = recovery_folder();
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  if (!entries)
    return FALSE;

  for (const char *name = g_dir_read_name(entries); name; name = g_dir_read_name(entries)) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_str_has_suffix(name, ".flowplan") && file_has(path, part))
      return TRUE;
  }
  return FALSE;
}

static void test_recovery_after_a_kill(void) {
  g_autofree char *list = write_scratch("unsaved.csv", "Job,Saw\nSurvivor,4\n");
  g_autoptr(GSubprocess) victim =
      g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, g_getenv("FLOWPLAN_APP"), list, NULL);
  WAIT_UNTIL(recovery_copy_has("Survivor"));
  g_autoptr(GPtrArray) while_alive = fp_autosave_find_lost_work();
  g_assert_cmpint(while_alive->len, ==, 0);

  g_subprocess_force_exit(victim);
  g_assert_true(g_subprocess_wait(victim, NULL, NULL));

  FpWindow *window = open_window();
  fp_window_offer_recovery(window);
  press(await_dialog(window), "Recover");
  assert_jobs(window, "Saw; Survivor 4");
  g_assert_cmpstr(window->document->title, ==, "unsaved");
  g_assert_true(fp_document_is_modified(window->document));
  discard_window(window);
  WAIT_UNTIL(!recovery_copy_has("Survivor"));
}

static guint count_windows(void) {
  return g_list_length(gtk_application_get_windows(GTK_APPLICATION(g_application_get_default())));
}

/* What a crash leaves of @document with @jobs: a copy, and beside it a lock that nobody holds. */
static void leave_lost_work(const FpDocument *document, const char *jobs) {
  g_autofree char *folder = recovery_folder();
  g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);

  g_autofree char *copy = g_build_filename(folder, "lost.flowplan", NULL);
  g_autoptr(FpPlan) plan = plan_of(jobs);
  g_autoptr(GBytes) bytes = fp_plan_serialize(plan);
  g_assert_true(g_file_set_contents(copy, g_bytes_get_data(bytes, NULL),
                                    (gssize)g_bytes_get_size(bytes), NULL));

  g_autofree char *lock = g_build_filename(folder, "lost.lock", NULL);
  g_autofree char *label = g_strdup_printf("%s\n%s", document->stamp, document->path);
  g_assert_true(g_file_set_contents(lock, label, -1, NULL));
}

static void test_one_window_for_a_file(void) {
  g_autofree char *path = write_plan_of("once.flowplan", "Job,Saw\nSaved,1\n");
  FpWindow *window = window_on(path);
  guint n_windows = count_windows();

  leave_lost_work(window->document, "Job,Saw\nUnsaved,2\n");
  fp_window_offer_recovery(window);
  press(await_dialog(window), "Recover");
  assert_jobs(window, "Saw; Unsaved 2");

  open_file(window, path);
  await_active(window);
  settle();
  g_assert_cmpuint(count_windows(), ==, n_windows);
  assert_jobs(window, "Saw; Unsaved 2");

  /* This answer closes the parent of its own dialog, which must not raise a critical. */
  xdo("key ctrl+w");
  press(await_dialog(window), "Discard");
  WAIT_UNTIL(count_windows() < n_windows);
  g_assert_true(file_has(path, "Saved"));
}

static void open_guide_and_shortcuts(FpWindow *window) {
  xdo("key F1");
  g_assert_nonnull(find_text(await_dialog(window), "Bring in the jobs"));
  xdo("key Escape");
  await_active(window);

  xdo("key ctrl+question");
  GtkWindow *shortcuts = await_dialog(window);
  g_assert_true(GTK_IS_SHORTCUTS_WINDOW(shortcuts));
  xdo("key Escape");
}

static void test_example_and_help(void) {
  FpWindow *window = open_window();
  press(window, "Open an Example");

  /* It starts on the coming Monday. */
  FpTime start = plan_in(window)->calendar.start.value;
  FpTime today = fp_default_start().value;
  g_assert_cmpint(start, >=, today);
  g_assert_cmpint(start, <, today + 7 * FP_DAY);
  g_assert_cmpint(fp_civil_split(start).weekday, ==, 0);
  g_assert_cmpint(window->document->schedule->totals.late_jobs, ==, 3);

  open_guide_and_shortcuts(window);
  discard_window(window);
}

static void go_on_in_another_file(FpDocument *document) {
  fp_plan_edit_job(fp_document_draft(document), 0)->priority++;
  g_assert_true(fp_document_commit(document, NULL));
  fp_document_leave_file(document);
}

/* Otherwise Save would write the first week's plan over the second week's file. */
static void test_undo_across_two_files(void) {
  g_autoptr(FpPlan) plan = plan_of("Job,Saw\nA,5\n");
  g_autoptr(FpDocument) document = fp_document_new();
  g_assert_true(fp_document_reset(document, plan, NULL));
  document->path = g_strdup("first");
  go_on_in_another_file(document);
  document->path = g_strdup("second");
  go_on_in_another_file(document);

  fp_document_step(document, -1);
  g_assert_cmpstr(document->path, ==, "second");
  fp_document_step(document, -1);
  g_assert_cmpstr(document->path, ==, "first");
  fp_document_step(document, 1);
  g_assert_cmpstr(document->path, ==, "second");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  driver_start();
  /* Before the clipboard is used: GTK leaks a list when a second program asks what is on it. */
  g_test_add_func("/window/recovery-after-a-kill", test_recovery_after_a_kill);
  g_test_add_func("/window/one-window-for-a-file", test_one_window_for_a_file);
  g_test_add_func("/window/changed-on-disk", test_changed_on_disk);
  g_test_add_func("/window/reload-keeps-overtaking-off", test_reload_keeps_overtaking_off);
  g_test_add_func("/window/bad-files-change-nothing", test_bad_files_change_nothing);
  g_test_add_func("/window/enter-accepts-a-clean-list", test_enter_accepts_a_clean_list);
  g_test_add_func("/window/preview-asks-and-remembers", test_preview_asks_and_remembers);
  g_test_add_func("/window/preview-asks-about-doubts", test_preview_asks_about_doubts);
  g_test_add_func("/window/preview-asks-by-role", test_preview_asks_by_role);
  g_test_add_func("/window/choices-of-an-earlier-release", test_choices_of_an_earlier_release);
  g_test_add_func("/window/example-and-help", test_example_and_help);
  g_test_add_func("/window/closing-asks-and-saves", test_closing_asks_and_saves);
  g_test_add_func("/window/undo-across-two-files", test_undo_across_two_files);
  int status = g_test_run();
  driver_stop();
  return status;
}
