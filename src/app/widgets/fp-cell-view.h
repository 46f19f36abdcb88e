/* A table with a spreadsheet's habits. It draws only the cells in view and has a single editor,
 * so its cost does not grow with the table. The first column and the headings stay put. */
#pragma once

#include "fp-view.h"

#define FP_TYPE_CELL_VIEW (fp_cell_view_get_type())
G_DECLARE_FINAL_TYPE(FpCellView, fp_cell_view, FP, CELL_VIEW, FpView)

/* How a cell is shown; the model changes what is not the default of zeros. */
typedef struct {
  gboolean right, bold, dim, alert, read_only;
  gboolean hint;     /* the text only says what could be typed */
  gboolean rejected; /* marked like a value that was refused */
  gboolean swatch;   /* a dot of the colour stands before the text */
  double share;      /* a bar of the colour fills this much of the cell */
  FpColour colour;
  const char *name; /* what the editor starts with, if not the text */
} FpCellLook;

typedef enum {
  FP_DRAG_MOVE,
  FP_DRAG_DROP,
  FP_DRAG_CANCEL
} FpDragPhase;

/* Every function gets the data given with the model. Those from set on may be NULL. */
typedef struct {
  void (*size)(gpointer data, int *rows, int *columns);
  /* A new string. Row -1 is the heading. */
  char *(*text)(gpointer data, int row, int column, FpCellLook *look);
  /* Takes one cell of an edit; a paste may reach rows beyond the last. */
  gboolean (*set)(gpointer data, int row, int column, const char *text, GError **error);
  /* Ends the edit: as one step to undo or, if no cell was taken, as nothing. */
  gboolean (*commit)(gpointer data, gboolean taken, GError **error);
  void (*moved)(gpointer data, int row, int column);
  /* A click on a heading or a read-only cell, or Enter there. */
  void (*activate)(gpointer data, int row, int column);
  void (*drag)(gpointer data, int from_row, int to_row, FpDragPhase phase);
  int (*row_number)(gpointer data, int row); /* 0 for none; without this there is no gutter */
  gboolean editable_headings;
} FpCellModel;

typedef struct {
  int first_row, last_row, first_column, last_column;
} FpCellRange;

/* The view emits "rejected" with a message when an edit is refused. */
void fp_cell_view_set_model(FpCellView *self, const FpCellModel *model, gpointer data);
void fp_cell_view_set_menu(FpCellView *self, GMenuModel *menu);

/* The model's content has changed. */
void fp_cell_view_refresh(FpCellView *self);

/* Drops what is being typed and what was refused, for a table that is about to show other things.
 */
void fp_cell_view_forget_edits(FpCellView *self);

/* Moves the cursor without telling the model. A @column of -1 keeps it; a @row of -1 hides it. */
void fp_cell_view_set_cursor(FpCellView *self, int row, int column);
int fp_cell_view_get_row(FpCellView *self);
int fp_cell_view_get_column(FpCellView *self);
FpCellRange fp_cell_view_get_selection(FpCellView *self);

/* Opens the editor on a cell, or with @row -1 on a heading. */
void fp_cell_view_edit(FpCellView *self, int row, int column);
void fp_cell_view_pop_up_at_cell(FpCellView *self, GMenuModel *menu, int row, int column);
