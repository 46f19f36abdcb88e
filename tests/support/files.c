#include "files.h"

#include "fp-plan-file.h"
#include "instances.h"

#include <archive.h>
#include <archive_entry.h>
#include <ftw.h>
#include <stdio.h>

static char *folder;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  return remove(path);
}

static void remove_folder(void) {
  nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

char *scratch_path(const char *name) {
  if (!folder) {
    folder = g_dir_make_tmp("flowplan-test-XXXXXX", NULL);
    atexit(remove_folder);
  }
  return g_build_filename(folder, name, NULL);
}

char *write_scratch(const char *name, const char *text) {
  char *path = scratch_path(name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

char *write_plan(const char *name, const FpPlan *plan) {
  g_autoptr(GBytes) bytes = fp_plan_serialize(plan);
  return write_scratch(name, g_bytes_get_data(bytes, NULL));
}

char *read_text(const char *path) {
  char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return text;
}

static la_ssize_t append(struct archive *archive, void *bytes, const void *block, size_t size) {
  g_byte_array_append(bytes, block, size);
  return (la_ssize_t)size;
}

GBytes *zip_of(const char *const *members) {
  GByteArray *bytes = g_byte_array_new();
  struct archive *archive = archive_write_new();
  archive_write_set_format_zip(archive);
  archive_write_set_options(archive, "zip:compression-level=1");
  archive_write_set_bytes_in_last_block(archive, 1);
  archive_write_open(archive, bytes, NULL, append, NULL);
  for (; *members; members += 2) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, members[0]);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, (la_int64_t)strlen(members[1]));
    g_assert_cmpint(archive_write_header(archive, entry), ==, ARCHIVE_OK);
    archive_write_data(archive, members[1], strlen(members[1]));
    archive_entry_free(entry);
  }
  archive_write_free(archive);
  return g_byte_array_free_to_bytes(bytes);
}

GBytes *xlsx_of(const char *rows, const char *styles, const char *strings, gboolean date1904) {
  g_autofree char *sheet =
      g_strconcat("<worksheet><sheetData>", rows, "</sheetData></worksheet>", NULL);
  g_autofree char *style_part = g_strconcat("<styleSheet>", styles, "</styleSheet>", NULL);
  g_autofree char *string_part = g_strconcat("<sst>", strings, "</sst>", NULL);
  g_autofree char *workbook = g_strdup_printf(
      "<workbook xmlns:r='r'><workbookPr date1904='%d'/><sheets><sheet name='One' r:id='a'/></sheets></workbook>",
      date1904);
  const char *relationships =
      "<Relationships><Relationship Id='a' Type='x/worksheet' Target='s.xml'/>"
      "<Relationship Id='b' Type='x/styles' Target='/xl/y.xml'/><Relationship Id='c' Type='x/sharedStrings' Target='t.xml'/></Relationships>";
  return zip_of((const char *[]){"xl/workbook.xml", workbook, "xl/_rels/workbook.xml.rels",
                                 relationships, "xl/s.xml", sheet, "xl/y.xml", style_part,
                                 "xl/t.xml", string_part, NULL});
}

GBytes *ods_of(const char *tables) {
  g_autofree char *content = g_strconcat("<document-content>", tables, "</document-content>", NULL);
  return zip_of((const char *[]){"content.xml", content, NULL});
}

static void append_row(GString *tables, const char *line) {
  g_auto(GStrv) cells = g_strsplit(line, ",", -1);
  g_string_append(tables, "<row>");
  for (char **cell = cells; *cell; cell++)
    g_string_append_printf(tables, "<c t='str'><v>%s</v></c>", *cell);
  g_string_append(tables, "</row>");
}

static char *worksheet_of(const char *rows) {
  GString *xml = g_string_new("<worksheet><sheetData>");
  g_auto(GStrv) lines = g_strsplit(rows, "\n", -1);
  for (char **line = lines; *line; line++)
    append_row(xml, *line);
  return g_string_free(g_string_append(xml, "</sheetData></worksheet>"), FALSE);
}

GBytes *book_of(const char *const *sheets) {
  g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_free);
  GString *workbook = g_string_new("<workbook xmlns:r='r'><sheets>");
  GString *links = g_string_new("<Relationships>");
  for (int i = 0; sheets[i]; i += 2) {
    g_string_append_printf(workbook, "<sheet name='%s' r:id='s%d'/>", sheets[i], i);
    g_string_append_printf(links, "<Relationship Id='s%d' Type='x/worksheet' Target='s%d.xml'/>", i,
                           i);
    g_ptr_array_add(members, g_strdup_printf("xl/s%d.xml", i));
    g_ptr_array_add(members, worksheet_of(sheets[i + 1]));
  }

  g_ptr_array_add(members, g_strdup("xl/workbook.xml"));
  g_ptr_array_add(members, g_string_free(g_string_append(workbook, "</sheets></workbook>"), FALSE));
  g_ptr_array_add(members, g_strdup("xl/_rels/workbook.xml.rels"));
  g_ptr_array_add(members, g_string_free(g_string_append(links, "</Relationships>"), FALSE));
  g_ptr_array_add(members, NULL);
  return zip_of((const char *const *)members->pdata);
}

FpImport *import_of(GBytes *bytes, const FpImportOptions *options) {
  g_autoptr(FpPlan) base = fp_plan_new();
  g_autoptr(FpImportOptions) defaults = fp_import_options_new(FP_IMPORT_JOBS);
  return fp_import_bytes(bytes, options ? options : defaults, base);
}

FpImport *import_text(const char *text, const FpImportOptions *options) {
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  return import_of(bytes, options);
}

FpPlan *plan_of(const char *text) {
  g_autoptr(FpImport) import = import_text(text, NULL);
  g_assert_no_error(import->error);
  return fp_plan_copy(import->plan);
}

char *outline(const FpPlan *plan) {
  GString *text = g_string_new(NULL);
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
    g_string_append_printf(text, "%s%s", stage ? "," : "", fp_plan_stage(plan, stage)->name);
  for (int position = 0; position < fp_plan_n_jobs(plan); position++) {
    const FpJob *job = fp_plan_job(plan, fp_plan_order(plan)[position]);
    g_string_append_printf(text, "; %s", job->name);
    for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
      char number[G_ASCII_DTOSTR_BUF_SIZE];
      g_ascii_formatd(number, sizeof number, "%g",
                      fp_time_in_unit(fp_job_time(job, stage), FP_UNIT_MINUTES));
      g_string_append_printf(text, " %s", fp_job_time(job, stage) == FP_SKIP ? "-" : number);
    }
  }
  return g_string_free(text, FALSE);
}

void assert_same_plan(const FpPlan *a, const FpPlan *b) {
  g_autoptr(GBytes) first = fp_plan_serialize(a);
  g_autoptr(GBytes) second = fp_plan_serialize(b);
  g_assert_cmpstr(g_bytes_get_data(first, NULL), ==, g_bytes_get_data(second, NULL));
}

void assert_contains(const char *text, const char *part) {
  if (!text || !strstr(text, part))
    g_error("“%s” is not in “%s”", part, text ? text : "(nothing)");
}

char *output_of(const char *const *arguments) {
  g_autoptr(GError) error = NULL;
  char *output = NULL;
  int status;
  if (g_spawn_sync(NULL, (char **)arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL,
                   &status, &error))
    g_spawn_check_wait_status(status, &error);
  g_assert_no_error(error);
  return output;
}

char *read_sheet(const char *path, const char *sheet) {
  g_autofree char *script = source_path("tests/read-workbook.py");
  return output_of((const char *[]){"/usr/bin/python3", "-X", "utf8", script, path, sheet, NULL});
}
