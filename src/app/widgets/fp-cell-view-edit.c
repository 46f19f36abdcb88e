/* The cell view's editor and clipboard. A refused text stays in its cell, marked, until it is
 * corrected or dismissed with Escape; the model keeps its old value meanwhile. */
#include "fp-cell-view-private.h"

#include "fp-export.h"
#include "fp-import.h"

#include <glib/gi18n.h>

typedef struct {
  int row, column;
  const char *text;
} Edit;

gboolean fp_cell_view_can_edit(FpCellView *self, int row, int column) {
  if (!self->model->set || column < 0 || column >= self->n_columns ||
      (row < 0 && !self->model->editable_headings))
    return FALSE;
  FpCellLook look = {0};
  if (row < self->n_rows)
    g_free(self->model->text(self->data, row, column, &look));
  return !look.read_only;
}

static void refuse(FpCellView *self, const Edit *edit, const GError *error) {
  FpRefusal *refusal = g_new(FpRefusal, 1);
  *refusal = (FpRefusal){g_strdup(edit->text), g_strdup(error->message)};
  if (edit->row >= 0)
    g_hash_table_insert(self->refusals, fp_cell_key(edit->row, edit->column), refusal);
  else
    fp_refusal_free(refusal);
}

static void write_cells(FpCellView *self, const Edit *edits, guint count) {
  g_autoptr(GError) first = NULL;
  g_autoptr(GError) whole = NULL;
  guint taken = 0;
  self->writing = TRUE;
  for (guint i = 0; i < count; i++) {
    g_autoptr(GError) error = NULL;
    g_hash_table_remove(self->refusals, fp_cell_key(edits[i].row, edits[i].column));
    if (self->model->set(self->data, edits[i].row, edits[i].column, edits[i].text, &error)) {
      taken++;
      continue;
    }
    refuse(self, &edits[i], error);
    if (!first)
      first = g_steal_pointer(&error);
  }
  if (!self->model->commit(self->data, taken > 0, &whole))
    for (guint i = 0; i < count; i++)
      refuse(self, &edits[i], whole);
  fp_cell_view_refresh(self);
  self->writing = FALSE;
  if (first || whole)
    g_signal_emit_by_name(self, "rejected", (whole ? whole : first)->message);
}

static void open_editor(FpCellView *self, int row, int column, const char *text,
                        gboolean typed_over) {
  FpCellLook look;
  g_autofree char *heading = fp_cell_view_content(self, -1, column, &look);
  self->edit_row = row;
  self->edit_column = column;
  self->editing = TRUE;
  self->typed_over = typed_over;
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->editor), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 heading, -1);
  gtk_editable_set_text(GTK_EDITABLE(self->editor), text);
  gtk_widget_set_visible(self->editor, TRUE);
  gtk_entry_grab_focus_without_selecting(GTK_ENTRY(self->editor));
  gtk_editable_select_region(GTK_EDITABLE(self->editor), row < 0 ? 0 : -1, -1);
}

void fp_cell_view_edit(FpCellView *self, int row, int column) {
  FpCellLook look;
  fp_cell_view_end_edit(self, TRUE);
  if (!fp_cell_view_can_edit(self, row, column))
    return;
  fp_cell_view_move(self, row < 0 ? self->row : row, column, FALSE);
  g_autofree char *text = fp_cell_view_content(self, row, column, &look);
  open_editor(self, row, column, look.name ? look.name : text, FALSE);
}

void fp_cell_view_type_over(FpCellView *self, const char *text) {
  if (self->row >= 0 && fp_cell_view_can_edit(self, self->row, self->column))
    open_editor(self, self->row, self->column, text, TRUE);
}

void fp_cell_view_end_edit(FpCellView *self, gboolean keep) {
  if (!self->editing)
    return;
  FpCellLook look;
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->editor))));
  self->editing = FALSE;
  if (gtk_widget_get_focus_child(GTK_WIDGET(self)) == self->editor)
    gtk_widget_grab_focus(GTK_WIDGET(self));
  gtk_widget_set_visible(self->editor, FALSE);
  g_autofree char *before =
      keep ? fp_cell_view_content(self, self->edit_row, self->edit_column, &look) : NULL;
  if (keep && (look.rejected || !g_str_equal(text, look.name ? look.name : before)))
    write_cells(self, &(Edit){self->edit_row, self->edit_column, text}, 1);
}

void fp_cell_view_forget_edits(FpCellView *self) {
  fp_cell_view_end_edit(self, FALSE);
  g_hash_table_remove_all(self->refusals);
}

void fp_cell_view_copy(FpCellView *self) {
  FpCellRange range = fp_cell_view_get_selection(self);
  g_autoptr(GString) copied = g_string_new(NULL);
  for (int row = MAX(range.first_row, 0); row <= range.last_row; row++)
    for (int column = range.first_column; column <= range.last_column; column++) {
      FpCellLook look;
      g_autofree char *text = fp_cell_view_content(self, row, column, &look);
      if (look.right)
        g_string_append(copied, text);
      else
        fp_csv_append_text(copied, text, '\t');
      g_string_append_c(copied, column < range.last_column ? '\t' : '\n');
    }
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), copied->str);
}

/* @table is repeated over @range; without one, the range is emptied. Bottom rows go first when
 * emptying, because a model may drop a row that is emptied. */
static void fill(FpCellView *self, FpCellRange range, const FpTable *table) {
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(Edit));
  for (int i = 0; i <= range.last_row - range.first_row; i++)
    for (int k = 0; k <= range.last_column - range.first_column; k++) {
      Edit edit = {table ? range.first_row + i : range.last_row - i,
                   table ? range.first_column + k : range.last_column - k,
                   table ? fp_table_cell(table, i % fp_table_n_rows(table), k % table->n_columns)
                         : ""};
      if (edit.row >= 0 && fp_cell_view_can_edit(self, edit.row, edit.column))
        g_array_append_val(edits, edit);
    }
  if (edits->len > 0)
    write_cells(self, (const Edit *)edits->data, edits->len);
}

void fp_cell_view_clear(FpCellView *self) {
  fill(self, fp_cell_view_get_selection(self), NULL);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data) {
  g_autoptr(FpCellView) self = data;
  g_autoptr(GError) error = NULL;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!text || !gtk_widget_get_mapped(GTK_WIDGET(self)) || self->row < 0)
    return;
  g_autoptr(FpBook) book = fp_import_split(text, '\t', &error);
  const FpTable *table = book ? book->tables->pdata[0] : NULL;
  FpCellRange range = fp_cell_view_get_selection(self);
  if (table && (range.first_column + table->n_columns > self->n_columns ||
                fp_table_n_rows(table) > FP_MAX_JOBS))
    g_set_error_literal(
        &error, G_IO_ERROR, G_IO_ERROR_FAILED,
        _("The copied cells do not fit here. For a whole job list, use Paste Job List."));
  if (error)
    g_signal_emit_by_name(self, "rejected", error->message);
  if (error || !table || table->n_columns == 0)
    return;
  if (fp_table_n_rows(table) > 1 || table->n_columns > 1) {
    range.last_row = range.first_row + fp_table_n_rows(table) - 1;
    range.last_column = range.first_column + table->n_columns - 1;
  }
  fill(self, range, table);
}

void fp_cell_view_paste(FpCellView *self) {
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(self)), NULL, on_clipboard_read,
                                g_object_ref(self));
}

static void on_editor_done(FpCellView *self) {
  fp_cell_view_end_edit(self, TRUE);
}

static gboolean end_edit_if_left(gpointer data) {
  FpCellView *self = data;
  if (gtk_widget_get_root(GTK_WIDGET(self)) &&
      gtk_widget_get_focus_child(GTK_WIDGET(self)) != self->editor)
    fp_cell_view_end_edit(self, TRUE);
  return G_SOURCE_REMOVE;
}

/* Hiding the editor while GTK is still moving the focus away from it would confuse GTK. */
static void on_editor_left(FpCellView *self) {
  g_idle_add_full(G_PRIORITY_HIGH, end_edit_if_left, g_object_ref(self), g_object_unref);
}

static void on_preedit(FpCellView *self, const char *preedit) {
  self->composing = *preedit != '\0';
}

void fp_cell_view_init_editor(FpCellView *self) {
  GtkEventController *focus = gtk_event_controller_focus_new();
  self->editor = g_object_new(GTK_TYPE_ENTRY, "visible", FALSE, "width-chars", 2, NULL);
  gtk_widget_add_css_class(self->editor, "cell-editor");
  gtk_widget_set_parent(self->editor, GTK_WIDGET(self));
  gtk_widget_add_controller(self->editor, focus);
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_editor_left), self);
  g_signal_connect_swapped(self->editor, "activate", G_CALLBACK(on_editor_done), self);
  g_signal_connect_swapped(self->editor, "changed", G_CALLBACK(gtk_widget_queue_allocate), self);
  g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->editor)), "preedit-changed",
                           G_CALLBACK(on_preedit), self);
  self->input_method = gtk_im_context_simple_new();
  g_signal_connect_swapped(self->input_method, "commit", G_CALLBACK(fp_cell_view_type_over), self);
}
