/* The table of the import preview. Its first row shows each column's role, and opens a menu. */
#include "fp-import-dialog.h"

#include <glib/gi18n.h>

static const char *role_label(const FpImportDialog *self, FpRole role) {
  static const char *const labels[FP_N_ROLES] = {
      N_("Left out"),
      N_("Job name"),
      N_("Stage time"),
      N_("Quantity"),
      N_("Family"),
      N_("Release"),
      N_("Due"),
      N_("Priority"),
      N_("Kept for exports"),
      N_("Stage or machine"),
      N_("Step number"),
      N_("Position"),
      N_("Pinned"),
      N_("Setup"),
      N_("Wait after"),
      N_("Comes after jobs"),
      N_("Part"),
      N_("Other machine"),
      N_("Goes into job"),
      N_("Unit of the row"),
      N_("Pieces a time is for"),
      N_("Pieces completed"),
      N_("Status"),
      N_("Started"),
      N_("Finished"),
      N_("Time left"),
      N_("Pieces left"),

  };
  if (self->options->kind == FP_IMPORT_ROUTES && role == FP_ROLE_NAME)
    return _("Part");
  if (self->options->kind == FP_IMPORT_MACHINES && role == FP_ROLE_NAME)
    return _("Machine");
  return self->options->kind == FP_IMPORT_MACHINES && role == FP_ROLE_QUANTITY ? _("Machines")
                                                                               : _(labels[role]);
}

static gpointer place_key(int row, int column) {
  return GSIZE_TO_POINTER((gsize)row * 16384 + column);
}

static void size(gpointer data, int *rows, int *columns) {
  const FpImport *import = ((FpImportDialog *)data)->import;
  *rows = import && import->grid ? fp_grid_n_rows(import->grid) + 1 : 0;
  *columns = import && import->grid ? MIN(fp_grid_n_columns(import->grid), 1000) : 0;
}

static gboolean has_role_menu(const FpImportDialog *self) {
  return fp_import_kind_is_list(self->options->kind) && !self->import->whole_plan;
}

static char *text(gpointer data, int row, int index, FpCellLook *look) {
  const FpImportDialog *self = data;
  const FpGrid *grid = self->import->grid;
  const FpColumn *column = fp_grid_column(grid, index);
  gboolean is_time = column->role == FP_ROLE_STAGE || column->role == FP_ROLE_SETUP ||
                     column->role == FP_ROLE_WAIT;
  *look = (FpCellLook){.right = is_time || column->role == FP_ROLE_QUANTITY,
                       .dim = column->role == FP_ROLE_IGNORE,
                       .read_only = row <= 0};
  if (row < 0)
    return fp_grid_column_key(grid, column);
  if (row == 0) {
    look->share = look->dim ? 0 : 1;
    look->colour = fp_bar_colours[is_time ? 2 : column->role == FP_ROLE_EXTRA ? FP_HUE_NONE : 0];
    return g_strconcat(role_label(self, column->role), has_role_menu(self) ? " ▾" : "", NULL);
  }
  int table_row, table_column;
  fp_grid_locate(grid, row - 1, column, &table_row, &table_column);
  look->rejected = g_hash_table_contains(self->bad, place_key(table_row, table_column));
  return g_strdup(fp_grid_cell(grid, row - 1, column));
}

static gboolean set(gpointer data, int row, int column, const char *typed, GError **error) {
  const FpImportDialog *self = data;
  const FpGrid *grid = self->import->grid;
  int table_row, table_column;
  if (row > fp_grid_n_rows(grid))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("The copied cells reach beyond the table."));
  fp_grid_locate(grid, row - 1, fp_grid_column(grid, column), &table_row, &table_column);
  fp_import_options_correct(self->options, grid->table->name, table_row, table_column, typed);
  return TRUE;
}

static gboolean commit(gpointer data, gboolean taken, GError **error) {
  fp_import_dialog_read_again(data);
  return TRUE;
}

static int row_number(gpointer data, int row) {
  const FpGrid *grid = ((FpImportDialog *)data)->import->grid;
  return row > 0 ? g_array_index(grid->rows, int, row - 1) + 1 : 0;
}

static gboolean is_offered(const FpImportDialog *self, FpRole role) {
  gboolean by_operation = self->import->layout == FP_LAYOUT_OPERATIONS;
  switch (role) {
  case FP_ROLE_IGNORE:
  case FP_ROLE_NAME:
  case FP_ROLE_STAGE:
  case FP_ROLE_SETUP:
  case FP_ROLE_WAIT:
  case FP_ROLE_UNIT:
  case FP_ROLE_BASE:
  case FP_ROLE_MACHINE:
    return TRUE;
  case FP_ROLE_STEP:
  case FP_ROLE_ALTERNATIVE:
    return by_operation;
  case FP_ROLE_POSITION:
  case FP_ROLE_PINNED:
    return FALSE;
  default:
    return self->options->kind == FP_IMPORT_JOBS;
  }
}

static GMenuModel *reading_menu_new(void) {
  static const char *const labels[FP_N_READINGS] = {N_("Automatic"),
                                                    N_("Seconds"),
                                                    N_("Minutes"),
                                                    N_("Hours"),
                                                    N_("Days"),
                                                    N_("Hours and minutes"),
                                                    N_("Minutes and seconds"),
                                                    N_("Pieces per hour"),
                                                    N_("Pieces per minute"),
                                                    N_("Weeks of the year")};
  GMenu *menu = g_menu_new();
  for (int reading = 0; reading < FP_N_READINGS; reading++) {
    g_autofree char *action = g_strdup_printf("import.role::%s", fp_reading_ids[reading]);
    g_menu_append(menu, _(labels[reading]), action);
  }
  return G_MENU_MODEL(menu);
}

static void open_role_menu(gpointer data, int row, int column) {
  FpImportDialog *self = data;
  if (!has_role_menu(self))
    return;
  g_autoptr(GMenu) menu = g_menu_new();
  g_autoptr(GMenuModel) readings = reading_menu_new();
  g_menu_append_submenu(menu, _("Its Values Are"), readings);
  for (FpRole role = 0; role < FP_N_ROLES; role++) {
    if (!is_offered(self, role))
      continue;
    g_autofree char *action = g_strdup_printf("import.role::%s", fp_role_ids[role]);
    g_menu_append(menu, role_label(self, role), action);
  }
  fp_cell_view_set_cursor(self->table, 0, column);
  fp_cell_view_pop_up_at_cell(self->table, G_MENU_MODEL(menu), 0, column);
}

const FpCellModel fp_import_table_model = {.size = size,
                                           .text = text,
                                           .set = set,
                                           .commit = commit,
                                           .activate = open_role_menu,
                                           .row_number = row_number};

void fp_import_table_set_role(GtkWidget *dialog, const char *action, GVariant *id) {
  FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  const FpGrid *grid = self->import->grid;
  int role = fp_id_index(fp_role_ids, g_variant_get_string(id, NULL)),
      chosen = fp_cell_view_get_column(self->table);
  if (role < 0 && chosen >= 0 && chosen < fp_grid_n_columns(grid)) {
    g_autofree char *key = fp_grid_column_key(grid, fp_grid_column(grid, chosen));
    g_autofree char *reading = g_strconcat(key, "=", g_variant_get_string(id, NULL), NULL);
    fp_import_options_take(self->options, "column", reading);
  }
  for (int i = 0; role >= 0 && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    g_autofree char *key = fp_grid_column_key(grid, column);
    /* A role that only one column can have leaves the column that had it. */
    if (i == chosen)
      fp_import_options_set_role(self->options, key, role);
    else if ((int)column->role == role && !fp_role_may_repeat(role))
      fp_import_options_set_role(self->options, key, FP_ROLE_EXTRA);
  }
  fp_import_dialog_read_again(self);
}

void fp_import_table_refresh(FpImportDialog *self) {
  const FpGrid *grid = self->import->grid;
  const GArray *cells = self->import->bad_cells;
  g_hash_table_remove_all(self->bad);
  for (guint i = 0; grid && i < cells->len; i++) {
    const FpBadCell *cell = &g_array_index(cells, FpBadCell, i);
    if (cell->table == grid->table)
      g_hash_table_add(self->bad, place_key(cell->row, cell->column));
  }
  fp_cell_view_refresh(self->table);
  /* The cursor goes to the first bad cell, ready for its correction. */
  for (int row = 0; grid && g_hash_table_size(self->bad) > 0 && !self->options->skip_bad_rows &&
                    row < fp_grid_n_rows(grid);
       row++)
    for (int column = 0; column < fp_grid_n_columns(grid); column++) {
      int table_row, table_column;
      fp_grid_locate(grid, row, fp_grid_column(grid, column), &table_row, &table_column);
      if (g_hash_table_contains(self->bad, place_key(table_row, table_column))) {
        fp_cell_view_set_cursor(self->table, row + 1, column);
        gtk_widget_grab_focus(GTK_WIDGET(self->table));
        return;
      }
    }
}
