/* The import preview: the table as read, the roles of its columns, and what was guessed. Every
 * change of a choice reads the file again, off the main thread. */
#pragma once

#include "fp-cell-view.h"
#include "fp-document.h"
#include "fp-import.h"

#define FP_TYPE_IMPORT_DIALOG (fp_import_dialog_get_type())
G_DECLARE_FINAL_TYPE(FpImportDialog, fp_import_dialog, FP, IMPORT_DIALOG, AdwWindow)

typedef enum {
  FP_CHOOSE_SHEET,
  FP_CHOOSE_LAYOUT,
  FP_CHOOSE_HEADER,
  FP_CHOOSE_UNIT,
  FP_CHOOSE_TIMES,
  FP_CHOOSE_DECIMAL,
  FP_CHOOSE_DATES,
  FP_CHOOSE_ENCODING,
  FP_N_CHOOSERS
} FpChooser;

/* The fields are for the dialog's own files. */
struct _FpImportDialog {
  AdwWindow parent_instance;
  FpDocument *document;
  GBytes *bytes;
  char *path; /* NULL for the clipboard */
  FpImportOptions *options;
  FpImport *import; /* the latest that has been read */
  GHashTable *bad;  /* its bad cells */
  GError *bad_time; /* of what is typed as "until" */
  char *mapping_key;
  int n_requests;
  gboolean reading, closed, filling, recalled, unasked;

  GtkDropDown *choosers[FP_N_CHOOSERS];
  GtkLabel *summary, *notes, *stands_at;
  GtkCheckButton *skip, *replace, *append, *update, *as_planned;
  GtkEditable *until;
  GtkWidget *modes, *past, *update_preview, *choose_routes, *routes_sheet, *questions_area;
  GtkBox *questions;
  FpCellView *table, *differences;
};

/* @path only names the source. With @unasked, a file that needs no guess is imported at once. */
void fp_import_dialog_show(GtkWindow *parent, FpDocument *document, GBytes *bytes, const char *path,
                           FpImportKind kind, gboolean unasked);

void fp_import_dialog_read_again(FpImportDialog *self);

/* fp-import-table.c */
extern const FpCellModel fp_import_table_model;
void fp_import_table_refresh(FpImportDialog *self);
void fp_import_table_set_role(GtkWidget *dialog, const char *action, GVariant *role);

/* fp-import-merge.c: what becomes of the plan's own jobs and past. */
void fp_import_merge_attach(FpImportDialog *self);
/* After the first reading, which tries an update. Says whether another way is the likelier one. */
gboolean fp_import_merge_settle(FpImportDialog *self);
void fp_import_merge_refresh(FpImportDialog *self);

/* fp-import-questions.c */
void fp_import_questions_refresh(FpImportDialog *self);
