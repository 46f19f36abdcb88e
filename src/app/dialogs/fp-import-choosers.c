/* The sheet, and the further settings of the import preview: how the whole file is read. */
#include "fp-import-dialog.h"

#include "fp-pane.h"

#include <glib/gi18n.h>

/* In the order of their chooser. The first leaves it to the importer. */
static const char *const encodings[] = {
    NULL,           "UTF-8",        "UTF-16LE",    "WINDOWS-1252", "WINDOWS-1250",
    "WINDOWS-1251", "WINDOWS-1254", "WINDOWS-874", "GB18030",      "BIG5",
    "CP932",        "CP949",        "IBM850",      "MACINTOSH"};

gboolean fp_import_waits_for(const FpImport *import, FpChooser chooser) {
  if (chooser == FP_CHOOSE_DATES)
    return g_error_matches(import->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_DATE_ORDER);
  if (chooser == FP_CHOOSE_DECIMAL)
    return g_error_matches(import->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_DECIMAL);
  return FALSE;
}

/* From the options to the choosers. */

static void list_sheets(GtkDropDown *chooser, const FpBook *book) {
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (guint i = 0; book && i < book->tables->len; i++) {
    const FpTable *table = book->tables->pdata[i];
    gtk_string_list_append(names, table->name);
  }
  gtk_drop_down_set_model(chooser, G_LIST_MODEL(names));
}

static guint index_of_sheet(const FpImport *import) {
  guint index;
  if (import->book && import->grid &&
      g_ptr_array_find(import->book->tables, import->grid->table, &index))
    return index;
  return 0;
}

/* The encoding is not among them, because only its chooser ever sets it. */
static void show_options(FpImportDialog *self) {
  const FpMapping *said = self->options->said;
  GtkDropDown **choosers = self->choosers;
  if (!gtk_drop_down_get_model(choosers[FP_CHOOSE_SHEET]))
    list_sheets(choosers[FP_CHOOSE_SHEET], self->import->book);

  gtk_drop_down_set_selected(choosers[FP_CHOOSE_SHEET], index_of_sheet(self->import));
  gtk_drop_down_set_selected(choosers[FP_CHOOSE_LAYOUT], said->layout);
  gtk_drop_down_set_selected(choosers[FP_CHOOSE_HEADER], said->switches[FP_SWITCH_HEADER]);
  /* The plan's own unit, which is -1, comes first. */
  gtk_drop_down_set_selected(choosers[FP_CHOOSE_UNIT], said->unit + 1);
  gtk_drop_down_set_selected(choosers[FP_CHOOSE_DECIMAL], said->switches[FP_SWITCH_POINT]);
  gtk_drop_down_set_selected(choosers[FP_CHOOSE_DATES], said->switches[FP_SWITCH_DAY_FIRST]);

  const FpGrid *grid = self->import->grid;
  gboolean has_row = grid && grid->has_header && !grid->transposed && !self->import->whole_plan;
  gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->header_row)), has_row);
  if (has_row)
    gtk_spin_button_set_value(self->header_row, grid->header_row + 1);
}

static gboolean applies(const FpImportDialog *self, FpChooser chooser) {
  const FpImport *import = self->import;
  const FpBook *book = import->book;
  if (import->whole_plan)
    return FALSE;

  switch (chooser) {
  case FP_CHOOSE_SHEET:
    return book && book->tables->len > 1;
  case FP_CHOOSE_UNIT:
  case FP_CHOOSE_DECIMAL:
    return book != NULL;
  case FP_CHOOSE_ENCODING:
    /* Only text has a separator, and what could not be read at all may be text. */
    return !book || book->separator;
  case FP_CHOOSE_LAYOUT:
    return fp_import_kind_is_list(self->options->kind) && import->grid;
  default:
    return fp_import_kind_is_mapped(self->options->kind) && import->grid;
  }
}

void fp_import_choosers_refresh(FpImportDialog *self) {
  self->is_filling = TRUE;
  show_options(self);
  for (FpChooser chooser = 0; chooser < FP_N_CHOOSERS; chooser++) {
    GtkWidget *with_label = gtk_widget_get_parent(GTK_WIDGET(self->choosers[chooser]));
    gtk_widget_set_visible(with_label, applies(self, chooser));
    fp_import_dialog_mark_error(with_label, fp_import_waits_for(self->import, chooser));
    if (fp_import_waits_for(self->import, chooser))
      gtk_expander_set_expanded(self->more, TRUE);
  }

  /* Text that cannot be read at all may need its encoding. */
  if (!self->import->book && self->import->error)
    gtk_expander_set_expanded(self->more, TRUE);
  gtk_widget_set_visible(GTK_WIDGET(self->more), !self->import->whole_plan);
  self->is_filling = FALSE;
}

/* From the choosers to the options. */

static guint chosen(const FpImportDialog *self, FpChooser chooser) {
  return gtk_drop_down_get_selected(self->choosers[chooser]);
}

static void read_options(FpImportDialog *self) {
  FpMapping *said = self->options->said;
  fp_set_text(&said->encoding, encodings[chosen(self, FP_CHOOSE_ENCODING)]);
  said->layout = chosen(self, FP_CHOOSE_LAYOUT);
  said->unit = (int)chosen(self, FP_CHOOSE_UNIT) - 1;
  said->switches[FP_SWITCH_HEADER] = chosen(self, FP_CHOOSE_HEADER);
  said->switches[FP_SWITCH_POINT] = chosen(self, FP_CHOOSE_DECIMAL);
  said->switches[FP_SWITCH_DAY_FIRST] = chosen(self, FP_CHOOSE_DATES);
}

static gboolean makes_other_columns(const FpImportDialog *self, gpointer widget) {
  return widget == self->choosers[FP_CHOOSE_SHEET] || widget == self->choosers[FP_CHOOSE_LAYOUT] ||
         widget == self->choosers[FP_CHOOSE_HEADER] ||
         widget == self->choosers[FP_CHOOSE_ENCODING] || widget == self->header_row;
}

static void on_choice(FpImportDialog *self, GParamSpec *spec, gpointer widget) {
  if (self->is_filling || !self->import)
    return;

  FpMapping *said = self->options->said;
  if (makes_other_columns(self, widget))
    fp_mapping_forget_columns(said);
  if (widget == self->choosers[FP_CHOOSE_SHEET])
    fp_set_text(&said->sheet,
                gtk_string_object_get_string(gtk_drop_down_get_selected_item(widget)));

  if (widget == self->header_row)
    said->header_row = gtk_spin_button_get_value_as_int(self->header_row);
  else if (widget == self->choosers[FP_CHOOSE_SHEET] || widget == self->choosers[FP_CHOOSE_HEADER])
    said->header_row = 0;
  read_options(self);
  fp_import_dialog_answered(self);
}

static void on_skip_toggled(FpImportDialog *self) {
  self->options->skip_bad_rows = gtk_check_button_get_active(self->skip);
  fp_import_dialog_read_again(self);
}

static const char *encoding_label(int index) {
  return encodings[index] ? encodings[index] : _("Automatic");
}

void fp_import_choosers_attach(FpImportDialog *self) {
  fp_drop_down_fill(self->choosers[FP_CHOOSE_ENCODING], G_N_ELEMENTS(encodings), encoding_label);
  for (FpChooser chooser = 0; chooser < FP_N_CHOOSERS; chooser++)
    g_signal_connect_object(self->choosers[chooser], "notify::selected", G_CALLBACK(on_choice),
                            self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->header_row, "notify::value", G_CALLBACK(on_choice), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->skip, "toggled", G_CALLBACK(on_skip_toggled), self,
                          G_CONNECT_SWAPPED);
}
