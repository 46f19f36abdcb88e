/* The table of the import preview. Its first row shows each column's role, and opens a menu. */
#include "fp-import-dialog.h"

#include "fp-pane.h"

#include <glib/gi18n.h>

#define MAX_COLUMNS_SHOWN 1000
#define WIDER_THAN_ANY_TABLE 16384

/* Rows of the view. Those of the grid follow the roles. */
enum {
  ROW_OF_ROLES,
  FIRST_ROW_OF_GRID
};

/* Among fp_bar_colours. */
enum {
  HUE_BLUE = 0,
  HUE_GREEN = 2
};

static FpColour role_colour(FpRole role) {
  if (fp_role_holds_times(role))
    return fp_bar_colours[HUE_GREEN];
  return fp_bar_colours[role == FP_ROLE_EXTRA ? FP_HUE_NONE : HUE_BLUE];
}

static gboolean has_role_menu(const FpImportDialog *self) {
  return fp_import_kind_is_mapped(self->options->kind) && !self->import->whole_plan;
}

static gpointer place_key(int table_row, int table_column) {
  return GSIZE_TO_POINTER((gsize)table_row * WIDER_THAN_ANY_TABLE + table_column);
}

static gboolean is_bad(const FpImportDialog *self, int grid_row, const FpColumn *column) {
  int table_row, table_column;
  fp_grid_locate(self->import->grid, grid_row, column, &table_row, &table_column);
  return g_hash_table_contains(self->bad_places, place_key(table_row, table_column));
}

/* The model. */

static void size(gpointer data, int *rows, int *columns) {
  const FpImportDialog *self = data;
  const FpGrid *grid = self->import ? self->import->grid : NULL;
  *rows = grid ? FIRST_ROW_OF_GRID + fp_grid_n_rows(grid) : 0;
  *columns = grid ? MIN(fp_grid_n_columns(grid), MAX_COLUMNS_SHOWN) : 0;
}

static char *text(gpointer data, int row, int index, FpCellLook *look) {
  const FpImportDialog *self = data;
  const FpGrid *grid = self->import->grid;
  const FpColumn *column = fp_grid_column(grid, index);
  *look = (FpCellLook){.right = fp_role_holds_times(column->role) ||
                                (fp_role_affects_the_plan(column->role) &&
                                 column->role != FP_ROLE_NAME && fp_column_is_numeric(column)),
                       .dim = column->role == FP_ROLE_IGNORE,
                       .read_only = row < FIRST_ROW_OF_GRID};
  if (row < 0)
    return g_strdup(column->key);

  if (row == ROW_OF_ROLES) {
    look->share = column->role == FP_ROLE_IGNORE ? 0 : 1;
    look->colour = role_colour(column->role);
    return g_strconcat(fp_role_label(column->role, self->options->kind),
                       has_role_menu(self) ? " ▾" : "", NULL);
  }

  int grid_row = row - FIRST_ROW_OF_GRID;
  look->rejected = is_bad(self, grid_row, column);
  return g_strdup(fp_grid_cell(grid, grid_row, column));
}

static gboolean set(gpointer data, int row, int column, const char *typed, GError **error) {
  const FpImportDialog *self = data;
  const FpGrid *grid = self->import->grid;
  int grid_row = row - FIRST_ROW_OF_GRID;
  if (grid_row >= fp_grid_n_rows(grid))
    return fp_fail_beyond_table(error);

  int table_row, table_column;
  fp_grid_locate(grid, grid_row, fp_grid_column(grid, column), &table_row, &table_column);
  fp_corrections_set(self->options->corrections, grid->table->name, table_row, table_column, typed);
  return TRUE;
}

static gboolean commit(gpointer data, gboolean taken, GError **error) {
  fp_import_dialog_read_again(data);
  return TRUE;
}

/* As the spreadsheet counts, from 1. */
static int row_number(gpointer data, int row) {
  const FpImportDialog *self = data;
  if (row < FIRST_ROW_OF_GRID)
    return 0;
  return g_array_index(self->import->grid->rows, int, row - FIRST_ROW_OF_GRID) + 1;
}

static gboolean is_offered(const FpImportDialog *self, FpRole role) {
  FpImportKind kind = self->options->kind;
  gboolean by_operation = fp_import_is_by_operation(self->import);
  switch (role) {
  case FP_ROLE_IGNORE:
  case FP_ROLE_NAME:
  case FP_ROLE_MACHINE:
    return TRUE;
  case FP_ROLE_STAGE:
  case FP_ROLE_SETUP:
  case FP_ROLE_WAIT:
  case FP_ROLE_UNIT:
  case FP_ROLE_BASE:
  case FP_ROLE_CYCLE:
  case FP_ROLE_EXTRA:
    return kind != FP_IMPORT_PROGRESS;
  case FP_ROLE_STEP:
  case FP_ROLE_ID:
    return by_operation || kind == FP_IMPORT_PROGRESS;
  case FP_ROLE_ALTERNATIVE:
  case FP_ROLE_GROUP:
    return by_operation;
  case FP_ROLE_ORDER_STATUS:
    return by_operation && kind == FP_IMPORT_JOBS;
  case FP_ROLE_DAY:
    return kind == FP_IMPORT_PROGRESS;
  case FP_ROLE_POSITION:
  case FP_ROLE_PINNED:
  case FP_ROLE_NEXT_FAMILY:
    return FALSE;
  default:
    return kind == FP_IMPORT_JOBS ||
           (kind == FP_IMPORT_PROGRESS && fp_role_is_progress(role) && role != FP_ROLE_PERCENT);
  }
}

static void add_item(GMenu *menu, const char *label, const char *id) {
  g_autofree char *action = g_strconcat("import.role::", id, NULL);
  g_menu_append(menu, label, action);
}

static GMenuModel *role_menu_new(const FpImportDialog *self) {
  g_autoptr(GMenu) readings = g_menu_new();
  for (FpReading reading = 0; reading < FP_READ_AS_PLANNED; reading++)
    add_item(readings, fp_reading_label(reading), fp_reading_ids[reading]);

  g_autoptr(GMenu) progress = g_menu_new();
  GMenu *menu = g_menu_new();
  g_menu_append_submenu(menu, _("Its Values Are"), G_MENU_MODEL(readings));
  if (self->options->kind != FP_IMPORT_ROUTES)
    g_menu_append_submenu(menu, _("Progress Reported"), G_MENU_MODEL(progress));
  for (FpRole role = 0; role < FP_N_ROLES; role++)
    if (is_offered(self, role))
      add_item(role >= FP_ROLE_CLOSED ? progress : menu, fp_role_label(role, self->options->kind),
               fp_role_ids[role]);
  return G_MENU_MODEL(menu);
}

static void open_role_menu(gpointer data, int row, int column) {
  FpImportDialog *self = data;
  if (!has_role_menu(self))
    return;

  g_autoptr(GMenuModel) menu = role_menu_new(self);
  fp_cell_view_set_cursor(self->table, ROW_OF_ROLES, column);
  fp_cell_view_pop_up_at_cell(self->table, menu, ROW_OF_ROLES, column);
}

const FpCellModel fp_import_table_model = {.size = size,
                                           .text = text,
                                           .set = set,
                                           .commit = commit,
                                           .activate = open_role_menu,
                                           .row_number = row_number};

/* What is chosen from the menu. */

void fp_import_table_set_role(GtkWidget *dialog, const char *action, GVariant *parameter) {
  FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  const FpGrid *grid = self->import->grid;
  int index = fp_cell_view_get_column(self->table);
  if (!grid || index < 0 || index >= fp_grid_n_columns(grid))
    return;

  const FpColumn *column = fp_grid_column(grid, index);
  const char *id = g_variant_get_string(parameter, NULL);
  int role = fp_id_index(fp_role_ids, id);
  g_autofree char *assignment = g_strconcat(column->key, "=", id, NULL);
  if (role >= 0)
    fp_import_roles_give(self, column, role);
  else
    fp_import_options_take(self->options, "column", assignment);
  fp_import_dialog_answered(self);
}

/* Bad cells. */

static void collect_bad_places(FpImportDialog *self) {
  const FpImport *import = self->import;
  g_hash_table_remove_all(self->bad_places);
  if (!import->grid)
    return;

  for (guint i = 0; i < import->messages->bad_cells->len; i++) {
    const FpBadCell *cell = &g_array_index(import->messages->bad_cells, FpBadCell, i);
    if (cell->table == import->grid->table)
      g_hash_table_add(self->bad_places, place_key(cell->row, cell->column));
  }
}

/* So that its correction can be typed at once. */
static void go_to_first_bad_cell(FpImportDialog *self) {
  const FpGrid *grid = self->import->grid;
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    for (int column = 0; column < fp_grid_n_columns(grid); column++)
      if (is_bad(self, row, fp_grid_column(grid, column))) {
        fp_cell_view_set_cursor(self->table, FIRST_ROW_OF_GRID + row, column);
        gtk_widget_grab_focus(GTK_WIDGET(self->table));
        return;
      }
}

void fp_import_table_refresh(FpImportDialog *self) {
  collect_bad_places(self);
  fp_cell_view_refresh(self->table);
  if (g_hash_table_size(self->bad_places) > 0 && !self->options->skip_bad_rows)
    go_to_first_bad_cell(self);
}
