/* Files, archives and other programs, for tests. All of these assert that they succeed. */
#pragma once

#include "fp-import.h"

/* New strings. The scratch folder is removed when the program ends. */
char *scratch_path(const char *name);
char *write_scratch(const char *name, const char *text);
char *write_plan(const char *name, const FpPlan *plan);
char *read_text(const char *path);

/* A ZIP archive of the NULL-terminated pairs of member name and content. */
GBytes *zip_of(const char *const *members);
/* A workbook with one sheet; @styles and @strings are the inner XML of those parts. */
GBytes *xlsx_of(const char *rows, const char *styles, const char *strings, gboolean date1904);
/* A workbook of the NULL-terminated pairs of sheet name and rows, with commas between the cells. */
GBytes *book_of(const char *const *sheets);
GBytes *ods_of(const char *tables);

/* Imports into an empty plan; @options may be NULL. */
FpImport *import_of(GBytes *bytes, const FpImportOptions *options);
FpImport *import_text(const char *text, const FpImportOptions *options);
FpPlan *plan_of(const char *text);

/* A new string such as "Saw,Mill; A 12 30; B - 9", with times in minutes. */
char *outline(const FpPlan *plan);

void assert_same_plan(const FpPlan *a, const FpPlan *b);
void assert_contains(const char *text, const char *part);

/* The standard output of a program. */
char *output_of(const char *const *arguments);
/* A sheet, or with NULL the names of all, as tests/read-workbook.py prints it. */
char *read_sheet(const char *path, const char *sheet);
