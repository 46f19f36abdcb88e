/* Shared by the cell view's drawing, input and editing. */
#pragma once

#include "fp-cell-view.h"

typedef struct {
  char *text, *message;
} FpRefusal;

void fp_refusal_free(gpointer refusal);

struct _FpCellView {
  FpView parent_instance;
  const FpCellModel *model;
  gpointer data;
  GMenuModel *menu;
  PangoLayout *layout;

  int n_rows, n_columns, row_height, gutter;
  GArray *edges; /* int: where each column begins, and the last ends */
  int row, column, anchor_row, anchor_column;
  int tab_origin; /* the column where a run of Tabs began, to which Enter returns; or -1 */
  int dragged_row;
  gboolean dragging;

  GtkWidget *editor;
  GtkIMContext *input_method;
  int edit_row, edit_column;
  gboolean editing,
      typed_over;     /* typed over: arrows leave the cell instead of moving in its text */
  gboolean composing; /* an input method is using the keys */
  gboolean writing;
  GHashTable *refusals; /* by fp_cell_key() */
};

static inline gpointer fp_cell_key(int row, int column) {
  return GSIZE_TO_POINTER((gsize)(row + 1) * 1024 + column);
}

GdkRectangle fp_cell_view_cell_area(FpCellView *self, int row, int column);
/* Row -1 is the heading and column -1 the gutter; beyond the last cell, it is the last. */
void fp_cell_view_locate(FpCellView *self, double x, double y, int *row, int *column);
/* What the cell shows and the editor starts with: a refused text if there is one, never a hint. */
char *fp_cell_view_content(FpCellView *self, int row, int column, FpCellLook *look);
/* Moves the cursor as the planner does. */
void fp_cell_view_move(FpCellView *self, int row, int column, gboolean extend);

/* fp-cell-view-input.c */
void fp_cell_view_init_input(FpCellView *self);

/* fp-cell-view-edit.c */
void fp_cell_view_init_editor(FpCellView *self);
gboolean fp_cell_view_can_edit(FpCellView *self, int row, int column);
void fp_cell_view_type_over(FpCellView *self, const char *text);
void fp_cell_view_end_edit(FpCellView *self, gboolean keep);
void fp_cell_view_copy(FpCellView *self);
void fp_cell_view_paste(FpCellView *self);
void fp_cell_view_clear(FpCellView *self);
