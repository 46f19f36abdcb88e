/* The cell view's geometry and drawing. */
#include "fp-cell-view-private.h"

#include <glib/gi18n.h>

#define PADDING 8
#define SWATCH 16
#define MEASURED_ROWS 60
#define WIDEST_TEXT 32 /* characters */

G_DEFINE_FINAL_TYPE(FpCellView, fp_cell_view, FP_TYPE_VIEW)

static int edge(FpCellView *self, int column) {
  return g_array_index(self->edges, int, column);
}

/* A first column that took most of the width would leave nothing to scroll in. */
static int fixed_width(FpCellView *self) {
  return self->n_columns > 1 && 2 * edge(self, 1) < gtk_widget_get_width(GTK_WIDGET(self))
             ? edge(self, 1)
             : self->gutter;
}

GdkRectangle fp_cell_view_cell_area(FpCellView *self, int row, int column) {
  int x = edge(self, column), y = (row + 1) * self->row_height;
  return (GdkRectangle){
      x < fixed_width(self) ? x : x - (int)fp_view_offset(self, GTK_ORIENTATION_HORIZONTAL),
      row < 0 ? 0 : y - (int)fp_view_offset(self, GTK_ORIENTATION_VERTICAL),
      edge(self, column + 1) - x, self->row_height};
}

void fp_cell_view_locate(FpCellView *self, double x, double y, int *row, int *column) {
  int line = (int)(y + fp_view_offset(self, GTK_ORIENTATION_VERTICAL)) / self->row_height - 1;
  *row = y < self->row_height ? -1 : MIN(line, self->n_rows - 1);
  if (x >= fixed_width(self))
    x += fp_view_offset(self, GTK_ORIENTATION_HORIZONTAL);
  for (*column = -1; *column + 1 < self->n_columns && x >= edge(self, *column + 1);)
    ++*column;
}

FpCellRange fp_cell_view_get_selection(FpCellView *self) {
  return (FpCellRange){MIN(self->row, self->anchor_row), MAX(self->row, self->anchor_row),
                       MIN(self->column, self->anchor_column),
                       MAX(self->column, self->anchor_column)};
}

int fp_cell_view_get_row(FpCellView *self) {
  return self->row;
}

int fp_cell_view_get_column(FpCellView *self) {
  return self->column;
}

static char *shown_text(FpCellView *self, int row, int column, FpCellLook *look) {
  const FpRefusal *refusal = g_hash_table_lookup(self->refusals, fp_cell_key(row, column));
  *look = (FpCellLook){0};
  char *text = self->model->text(self->data, row, column, look);
  if (!refusal)
    return text ? text : g_strdup("");
  g_free(text);
  *look = (FpCellLook){.right = look->right, .rejected = TRUE};
  return g_strdup(refusal->text);
}

char *fp_cell_view_content(FpCellView *self, int row, int column, FpCellLook *look) {
  char *text = shown_text(self, row, column, look);
  if (look->hint)
    *text = '\0';
  return text;
}

static void announce(FpCellView *self) {
  if (self->row < 0 || self->column >= self->n_columns) {
    fp_view_announce(self, _("Nothing is selected"));
    return;
  }
  FpCellLook look;
  const FpRefusal *refusal =
      g_hash_table_lookup(self->refusals, fp_cell_key(self->row, self->column));
  g_autofree char *heading = shown_text(self, -1, self->column, &look);
  g_autofree char *first = shown_text(self, self->row, 0, &look);
  g_autofree char *value = fp_cell_view_content(self, self->row, self->column, &look);
  g_autofree char *text = g_strdup_printf(
      "%s%s%s: %s%s%s", self->column ? first : "", self->column ? ", " : "", heading,
      *value ? value : _("empty"), refusal ? ". " : "", refusal ? refusal->message : "");
  fp_view_announce(self, text);
}

static void place_cursor(FpCellView *self, int row, int column, gboolean extend) {
  self->row = CLAMP(row, -1, self->n_rows - 1);
  self->column = CLAMP(column, 0, MAX(self->n_columns - 1, 0));
  if (!extend || self->anchor_row < 0) {
    self->anchor_row = self->row;
    self->anchor_column = self->column;
  }
  if (self->row >= 0)
    fp_view_reveal(self, GTK_ORIENTATION_VERTICAL, self->row * self->row_height,
                   (self->row + 1) * self->row_height);
  if (self->row >= 0 && self->n_columns > 0 && edge(self, self->column) >= fixed_width(self))
    fp_view_reveal(self, GTK_ORIENTATION_HORIZONTAL, edge(self, self->column) - fixed_width(self),
                   edge(self, self->column + 1) - fixed_width(self));
  announce(self);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void fp_cell_view_set_cursor(FpCellView *self, int row, int column) {
  if (row != self->row || (column >= 0 && column != self->column))
    place_cursor(self, row, column < 0 ? self->column : column, FALSE);
}

void fp_cell_view_move(FpCellView *self, int row, int column, gboolean extend) {
  place_cursor(self, MAX(row, 0), column, extend);
  if (self->model->moved && self->row >= 0)
    self->model->moved(self->data, self->row, self->column);
}

/* The heading is measured; of the cells, only the one with the most characters. */
static int measure_column(FpCellView *self, int column) {
  g_autofree char *longest = g_strdup("00000");
  FpCellLook look;
  int extra = 0, step = self->n_rows / MEASURED_ROWS + 1;
  for (int row = 0; row < self->n_rows; row += step) {
    g_autofree char *text = shown_text(self, row, column, &look);
    extra = MAX(extra, look.swatch ? SWATCH : 0);
    if (g_utf8_strlen(text, -1) > g_utf8_strlen(longest, -1)) {
      g_free(longest);
      longest = g_steal_pointer(&text);
    }
  }
  g_autofree char *heading = shown_text(self, -1, column, &look);
  double widest = 1.1 * fp_paint_text_width(self->layout, longest) + extra;
  fp_paint_set_bold(self->layout, TRUE);
  double heading_width = fp_paint_text_width(self->layout, heading);
  fp_paint_set_bold(self->layout, FALSE);
  /* The last column pushes no other out of sight. */
  int most_characters = column == self->n_columns - 1 ? 3 * WIDEST_TEXT : WIDEST_TEXT;
  return (int)MIN(MAX(widest, heading_width), most_characters * self->row_height / 3.2) +
         2 * PADDING + 2;
}

static void measure(FpCellView *self) {
  int height;
  if (!self->layout)
    self->layout = fp_paint_layout_new(gtk_widget_get_pango_context(GTK_WIDGET(self)), NULL);
  double digits = fp_paint_text_width(self->layout, self->n_rows > 900 ? "00000" : "000");
  pango_layout_get_pixel_size(self->layout, NULL, &height);
  self->row_height = height + 9;
  self->gutter = self->model->row_number ? (int)digits + PADDING : 0;
  g_array_set_size(self->edges, self->n_columns + 1);
  g_array_index(self->edges, int, 0) = self->gutter;
  for (int column = 0; column < self->n_columns; column++)
    g_array_index(self->edges, int, column + 1) = edge(self, column) + measure_column(self, column);
}

/* A list of rows fills the width with its first column, and gives way there when it is narrow. */
static void stretch(FpCellView *self, int width) {
  if (!self->model->drag || self->n_columns == 0)
    return;
  int first = edge(self, 1) - self->gutter,
      change = MAX(first + width - edge(self, self->n_columns), 60) - first;
  for (int column = 1; column <= self->n_columns; column++)
    g_array_index(self->edges, int, column) += change;
}

static void lay_out(FpView *view) {
  FpCellView *self = FP_CELL_VIEW(view);
  int width = gtk_widget_get_width(GTK_WIDGET(self)),
      height = gtk_widget_get_height(GTK_WIDGET(self));
  stretch(self, width);
  fp_view_set_extent(self, GTK_ORIENTATION_HORIZONTAL,
                     edge(self, self->n_columns) - fixed_width(self), width - fixed_width(self));
  fp_view_set_extent(self, GTK_ORIENTATION_VERTICAL, self->n_rows * self->row_height,
                     height - self->row_height);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  FpCellView *self = FP_CELL_VIEW(widget);
  GTK_WIDGET_CLASS(fp_cell_view_parent_class)->size_allocate(widget, width, height, baseline);
  if (!self->editing)
    return;
  GdkRectangle area = fp_cell_view_cell_area(self, self->edit_row, self->edit_column);
  int least_width, least_height;
  gtk_widget_measure(self->editor, GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL, NULL);
  gtk_widget_measure(self->editor, GTK_ORIENTATION_VERTICAL, -1, &least_height, NULL, NULL, NULL);
  int typed =
      (int)fp_paint_text_width(self->layout, gtk_editable_get_text(GTK_EDITABLE(self->editor))) +
      4 * PADDING;
  area.width = MAX(MAX(area.width, least_width), MIN(typed, width - area.x));
  area.height = MAX(area.height, least_height);
  gtk_widget_size_allocate(self->editor, &area, -1);
}

void fp_cell_view_refresh(FpCellView *self) {
  if (!self->writing) {
    fp_cell_view_end_edit(self, FALSE);
    g_hash_table_remove_all(self->refusals);
  }
  self->model->size(self->data, &self->n_rows, &self->n_columns);
  self->row = MIN(self->row, self->n_rows - 1);
  self->anchor_row = MIN(self->anchor_row, self->n_rows - 1);
  self->column = CLAMP(self->column, 0, MAX(self->n_columns - 1, 0));
  self->anchor_column = CLAMP(self->anchor_column, 0, MAX(self->n_columns - 1, 0));
  measure(self);
  lay_out(FP_VIEW(self));
  announce(self);
  gtk_widget_queue_allocate(GTK_WIDGET(self));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void draw_cell(FpCellView *self, cairo_t *cr, const FpTheme *theme, int row, int column) {
  GdkRectangle area = fp_cell_view_cell_area(self, row, column);
  FpCellRange selection = fp_cell_view_get_selection(self);
  FpCellLook look;
  g_autofree char *text = shown_text(self, row, column, &look);
  gboolean in_rows = row >= 0 && row >= selection.first_row && row <= selection.last_row;
  gboolean in_range = in_rows && self->model->set && column >= selection.first_column &&
                      column <= selection.last_column;
  double x = area.x + PADDING, room = area.width - 2 * PADDING, middle = area.y + area.height / 2.0;
  if (look.share > 0)
    fp_paint_box(cr, area.x, area.y + 3, (int)(look.share * (area.width - 1)), area.height - 7,
                 look.colour, 0.5);
  if (in_rows || look.rejected)
    fp_paint_box(cr, area.x, area.y, area.width, area.height,
                 look.rejected ? theme->alert : theme->accent,
                 in_range || look.rejected || !self->model->set ? 0.2 : 0.08);
  if (look.rejected)
    fp_paint_box(cr, area.x, area.y + area.height - 3, area.width, 2, theme->alert, 1);
  fp_paint_box(cr, area.x, area.y + area.height - 1, area.width, 1, theme->grid, row < 0 ? 1 : 0.6);
  if (self->model->set)
    fp_paint_box(cr, area.x + area.width - 1, area.y, 1, area.height, theme->grid, 0.6);
  if (look.swatch) {
    fp_paint_box(cr, x, (int)middle - 5, 10, 10, look.colour, 1);
    x += SWATCH;
    room -= SWATCH;
  }
  fp_paint_set_bold(self->layout, row < 0 || look.bold);
  double spare = look.right ? room - fp_paint_text_width(self->layout, text) : 0;
  fp_paint_set_colour(cr,
                      look.alert || look.rejected ? theme->alert
                      : look.dim || look.hint     ? theme->dim_text
                                                  : theme->text,
                      look.hint ? 0.8 : 1);
  fp_paint_text(cr, self->layout, text, x + (int)MAX(spare, 0), middle, room + 2);
  if (row >= 0 && row == self->row && column == self->column && fp_view_has_focus(self)) {
    fp_paint_set_colour(cr, theme->accent, 1);
    cairo_set_line_width(cr, 2);
    cairo_rectangle(cr, area.x + 1, area.y + 1, area.width - 2, area.height - 2);
    cairo_stroke(cr);
  }
}

static void draw_row(FpCellView *self, cairo_t *cr, const FpTheme *theme, int row, int width) {
  int fixed = fixed_width(self), y = fp_cell_view_cell_area(self, row, 0).y;
  int number = row >= 0 && self->gutter ? self->model->row_number(self->data, row) : 0;
  fp_paint_box(cr, 0, y, row < 0 ? width : self->gutter, self->row_height, theme->stripe, 1);
  if (number > 0) {
    g_autofree char *text = g_strdup_printf("%d", number);
    fp_paint_set_bold(self->layout, FALSE);
    fp_paint_set_colour(cr, theme->dim_text, 1);
    fp_paint_text(cr, self->layout, text,
                  (int)(self->gutter - 6 - fp_paint_text_width(self->layout, text)),
                  y + self->row_height / 2.0, self->gutter);
  }
  for (int column = 0; column < self->n_columns; column++) {
    GdkRectangle area = fp_cell_view_cell_area(self, row, column);
    int left = edge(self, column) < fixed ? 0 : fixed;
    if (area.x + area.width <= left || area.x >= width)
      continue;
    cairo_save(cr);
    cairo_rectangle(cr, left, y, width, self->row_height);
    cairo_clip(cr);
    draw_cell(self, cr, theme, row, column);
    cairo_restore(cr);
  }
}

static void draw(FpView *view, cairo_t *cr, int width, int height) {
  FpCellView *self = FP_CELL_VIEW(view);
  const FpTheme *theme = fp_view_theme();
  fp_paint_box(cr, 0, 0, width, height, theme->background, 1);
  if (self->n_columns == 0)
    return;
  int first = (int)fp_view_offset(self, GTK_ORIENTATION_VERTICAL) / self->row_height;
  for (int row = first; row < MIN(self->n_rows, first + height / self->row_height + 1); row++)
    draw_row(self, cr, theme, row, width);
  draw_row(self, cr, theme, -1, width);
  fp_paint_set_bold(self->layout, FALSE);
}

static void restyle(FpView *view) {
  FpCellView *self = FP_CELL_VIEW(view);
  g_clear_object(&self->layout);
  if (self->model && gtk_widget_get_mapped(GTK_WIDGET(self)))
    measure(self);
}

static void map(GtkWidget *widget) {
  FpCellView *self = FP_CELL_VIEW(widget);
  GTK_WIDGET_CLASS(fp_cell_view_parent_class)->map(widget);
  if (!self->layout)
    self->layout = fp_paint_layout_new(gtk_widget_get_pango_context(widget), NULL);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                              GtkTooltip *tooltip) {
  FpCellView *self = FP_CELL_VIEW(widget);
  int row = self->row, column = self->column;
  if (!keyboard)
    fp_cell_view_locate(self, x, y, &row, &column);
  if (column < 0 || column >= self->n_columns)
    return FALSE;
  FpCellLook look;
  const FpRefusal *refusal = g_hash_table_lookup(self->refusals, fp_cell_key(row, column));
  g_autofree char *text = shown_text(self, row, column, &look);
  GdkRectangle area = fp_cell_view_cell_area(self, row, column);
  gtk_tooltip_set_text(tooltip, refusal ? refusal->message : text);
  gtk_tooltip_set_tip_area(tooltip, &area);
  return refusal || fp_paint_text_width(self->layout, text) >
                        area.width - 2 * PADDING - (look.swatch ? SWATCH : 0);
}

void fp_cell_view_set_model(FpCellView *self, const FpCellModel *model, gpointer data) {
  self->model = model;
  self->data = data;
}

void fp_cell_view_set_menu(FpCellView *self, GMenuModel *menu) {
  g_set_object(&self->menu, menu);
}

void fp_cell_view_pop_up_at_cell(FpCellView *self, GMenuModel *menu, int row, int column) {
  GdkRectangle area = fp_cell_view_cell_area(self, row, column);
  fp_view_pop_up(self, menu, area.x, area.y + area.height);
}

void fp_refusal_free(gpointer data) {
  FpRefusal *refusal = data;
  g_free(refusal->text);
  g_free(refusal->message);
  g_free(refusal);
}

static void finalize(GObject *object) {
  FpCellView *self = FP_CELL_VIEW(object);
  g_clear_object(&self->layout);
  g_clear_object(&self->menu);
  g_clear_object(&self->input_method);
  g_array_unref(self->edges);
  g_hash_table_unref(self->refusals);
  G_OBJECT_CLASS(fp_cell_view_parent_class)->finalize(object);
}

static void fp_cell_view_class_init(FpCellViewClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = finalize;
  GTK_WIDGET_CLASS(klass)->map = map;
  GTK_WIDGET_CLASS(klass)->size_allocate = size_allocate;
  GTK_WIDGET_CLASS(klass)->query_tooltip = query_tooltip;
  FP_VIEW_CLASS(klass)->lay_out = lay_out;
  FP_VIEW_CLASS(klass)->draw = draw;
  FP_VIEW_CLASS(klass)->restyle = restyle;
  g_signal_new("rejected", FP_TYPE_CELL_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_STRING);
}

static void fp_cell_view_init(FpCellView *self) {
  self->edges = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(int)), 1);
  self->refusals = g_hash_table_new_full(NULL, NULL, NULL, fp_refusal_free);
  self->row = self->anchor_row = self->tab_origin = self->dragged_row = -1;
  self->row_height = 1;
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  fp_cell_view_init_editor(self);
  fp_cell_view_init_input(self);
}
