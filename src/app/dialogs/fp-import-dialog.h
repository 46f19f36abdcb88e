/* The import preview. It asks which column has each role that a plan needs, and shows the orders
 * that come of the answers. Every answer reads the file again, off the main thread. */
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
  FP_CHOOSE_DECIMAL,
  FP_CHOOSE_DATES,
  FP_CHOOSE_ENCODING,
  FP_N_CHOOSERS
} FpChooser;

/* The questions of the side bar, from the top. */
typedef enum {
  FP_ASK_ORDER,
  FP_ASK_PART,
  FP_ASK_STEP,
  FP_ASK_MACHINE,
  FP_ASK_TIME,
  FP_ASK_UNIT,
  FP_ASK_SETUP,
  FP_ASK_QUANTITY,
  FP_ASK_DUE,
  FP_ASK_STATUS,
  FP_ASK_COMPLETED,
  FP_ASK_STARTED,
  FP_ASK_FINISHED,
  FP_N_ASKS
} FpAsk;

typedef struct {
  char *name;
  FpTime work;
} FpMachineHours;

/* What takes too long to work out on the main thread. It points into its import. */
typedef struct {
  GPtrArray *offers[FP_N_ASKS]; /* FpColumn, the likeliest first; NULL if it is not asked */
  GArray *hours;                /* FpMachineHours, the busiest first */
} FpImportView;

/* The fields are for the dialog's own files. */
struct _FpImportDialog {
  AdwWindow parent_instance;
  FpDocument *document;
  GBytes *bytes;
  char *path;      /* NULL for the clipboard */
  FpTime saved_at; /* the instant at which the file was last changed, or 0 */
  FpImportOptions *options;
  FpImport *import;       /* the latest that has been read */
  FpImportView view;      /* of that */
  GHashTable *bad_places; /* of its bad cells */
  GHashTable *asked;      /* the questions that have been shown */
  GError *bad_time;       /* of what is typed as "until" */
  int n_requests;         /* only the answer to the last one counts */
  gboolean is_reading, has_closed;
  gboolean is_filling;  /* the widgets' signals are then no choices by the planner */
  gboolean has_answers; /* the planner has said something about the table */
  gboolean unasked;

  GtkDropDown *choosers[FP_N_CHOOSERS];
  GtkDropDown *asks[FP_N_ASKS];
  GtkLabel *ask_labels[FP_N_ASKS];
  GtkGrid *roles;
  GtkSpinButton *header_row;
  GtkExpander *more;
  GtkWidget *outcome, *orders_area, *hours_area, *mapping_buttons;
  GtkLabel *summary, *notes, *stands_at, *advice;
  GtkCheckButton *skip, *all_notes, *replace, *append, *update, *as_planned;
  GtkEditable *until;
  GtkWidget *modes, *past, *update_preview, *choose_routes, *routes_sheet, *questions_area;
  GtkBox *questions;
  FpCellView *table, *differences, *orders, *hours;
};

/* @path only names the source. With @unasked, a file that needs no guess is imported at once. */
void fp_import_dialog_show(GtkWindow *parent, FpDocument *document, GBytes *bytes, const char *path,
                           FpImportKind kind, gboolean unasked);

/* With the options as they are now. The parts are refreshed when it is done. */
void fp_import_dialog_read_again(FpImportDialog *self);

/* The same after an answer about the table. */
void fp_import_dialog_answered(FpImportDialog *self);

/* Marks @widget as wrong, or as right again. */
static inline void fp_import_dialog_mark_error(gpointer widget, gboolean is_wrong) {
  if (is_wrong)
    gtk_widget_add_css_class(widget, "error");
  else
    gtk_widget_remove_css_class(widget, "error");
}

/* fp-import-roles.c: the questions of the side bar. The first is for any thread. */
void fp_import_roles_find_offers(FpImportView *view, const FpImport *import);
void fp_import_roles_attach(FpImportDialog *self);
void fp_import_roles_refresh(FpImportDialog *self);
/* Whether one of them stands for @doubt. */
gboolean fp_import_roles_ask(const FpImportDialog *self, const FpDoubt *doubt);
/* Says that @column has @role, and that the other columns of times stay as they are. */
void fp_import_roles_give(FpImportDialog *self, const FpColumn *column, FpRole role);

/* fp-import-outcome.c: the first orders, and the hours at each machine. The first is for any
 * thread. */
void fp_import_outcome_sum_hours(FpImportView *view, const FpImport *import);
void fp_import_outcome_attach(FpImportDialog *self);
void fp_import_outcome_refresh(FpImportDialog *self);

/* fp-import-mapping.c: mappings that are remembered, saved and shared. */
void fp_import_mapping_recall(FpImportDialog *self);
void fp_import_mapping_remember(const FpImportDialog *self);
void fp_import_mapping_refresh(FpImportDialog *self);
void fp_import_mapping_open(GtkWidget *dialog, const char *action, GVariant *parameter);
void fp_import_mapping_save(GtkWidget *dialog, const char *action, GVariant *parameter);
void fp_import_mapping_forget(GtkWidget *dialog, const char *action, GVariant *parameter);

/* fp-import-choosers.c: the sheet, and the further settings of the side bar. */
void fp_import_choosers_attach(FpImportDialog *self);
void fp_import_choosers_refresh(FpImportDialog *self);
/* Whether the import has failed for want of an answer from @chooser. */
gboolean fp_import_waits_for(const FpImport *import, FpChooser chooser);

/* fp-import-summary.c */
void fp_import_summary_refresh(FpImportDialog *self);

/* fp-import-routes.c: the ways to the routes that a list of orders lacks. */
void fp_import_routes_refresh(FpImportDialog *self);
void fp_import_routes_choose_file(GtkWidget *dialog, const char *action, GVariant *parameter);
void fp_import_routes_take_sheet(GtkWidget *dialog, const char *action, GVariant *parameter);

/* fp-import-table.c */
extern const FpCellModel fp_import_table_model;
void fp_import_table_refresh(FpImportDialog *self);
/* Gives the column at the cursor the role, or else the reading, with @id. */
void fp_import_table_set_role(GtkWidget *dialog, const char *action, GVariant *id);

/* fp-import-merge.c: what becomes of the plan's own jobs and past. */
void fp_import_merge_attach(FpImportDialog *self);
/* After the first reading, which tries an update. Says whether another way is the likelier one. */
gboolean fp_import_merge_settle(FpImportDialog *self);
void fp_import_merge_refresh(FpImportDialog *self);

/* fp-import-questions.c */
void fp_import_questions_refresh(FpImportDialog *self);
