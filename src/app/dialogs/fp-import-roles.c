/* The side bar of the import preview asks for what a plan needs: which column is the order, the
 * machine, the time and so on. Each question offers the likeliest columns first. */
#include "fp-import-dialog.h"

#include "fp-pane.h"
#include "fp-propose.h"

#include <glib/gi18n.h>

#define SAMPLES 3
#define SAMPLED_ROWS 50
#define LONGEST_SAMPLE 20
#define CHARACTERS_OF_BUTTON 8
#define CHARACTERS_OF_LIST 60

/* The kinds of table that a question is for. */
enum {
  OF_JOBS = 1 << FP_IMPORT_JOBS,
  OF_LISTS = OF_JOBS | 1 << FP_IMPORT_ROUTES,
  OF_BOOKINGS = 1 << FP_IMPORT_PROGRESS,
};

static const struct {
  const char *label;
  FpRole role;
  guint kinds;
} asks[FP_N_ASKS] = {
    [FP_ASK_ORDER] = {N_("Order"), FP_ROLE_NAME, OF_LISTS | OF_BOOKINGS},
    [FP_ASK_PART] = {N_("Part"), FP_ROLE_PART, OF_JOBS},
    [FP_ASK_STEP] = {N_("Step"), FP_ROLE_STEP, OF_LISTS | OF_BOOKINGS},
    [FP_ASK_MACHINE] = {N_("Machine"), FP_ROLE_MACHINE, OF_LISTS | OF_BOOKINGS},
    [FP_ASK_TIME] = {N_("Time"), FP_ROLE_STAGE, OF_LISTS},
    [FP_ASK_UNIT] = {N_("Unit"), FP_ROLE_UNDECIDED, OF_LISTS},
    [FP_ASK_SETUP] = {N_("Setup"), FP_ROLE_SETUP, OF_LISTS},
    [FP_ASK_QUANTITY] = {N_("Quantity"), FP_ROLE_QUANTITY, OF_JOBS},
    [FP_ASK_DUE] = {N_("Due"), FP_ROLE_DUE, OF_JOBS},
    [FP_ASK_STATUS] = {N_("Status"), FP_ROLE_STATUS, OF_JOBS | OF_BOOKINGS},
    [FP_ASK_COMPLETED] = {N_("Pieces completed"), FP_ROLE_COMPLETED, OF_JOBS | OF_BOOKINGS},
    [FP_ASK_STARTED] = {N_("Started"), FP_ROLE_STARTED, OF_BOOKINGS},
    [FP_ASK_FINISHED] = {N_("Finished"), FP_ROLE_FINISHED, OF_BOOKINGS},
};

/* The answers about the unit. */
static const struct {
  const char *label;
  FpReading unit, scope;
} units[] = {
    {N_("Seconds for the job"), FP_READ_SECONDS, FP_READ_PER_JOB},
    {N_("Minutes for the job"), FP_READ_MINUTES, FP_READ_PER_JOB},
    {N_("Hours for the job"), FP_READ_HOURS, FP_READ_PER_JOB},
    {N_("Days for the job"), FP_READ_DAYS, FP_READ_PER_JOB},
    {N_("Seconds per piece"), FP_READ_SECONDS, FP_READ_PER_PIECE},
    {N_("Minutes per piece"), FP_READ_MINUTES, FP_READ_PER_PIECE},
    {N_("Hours per piece"), FP_READ_HOURS, FP_READ_PER_PIECE},
    {N_("Pieces per minute"), FP_READ_PER_MINUTE, FP_READ_PER_PIECE},
    {N_("Pieces per hour"), FP_READ_PER_HOUR, FP_READ_PER_PIECE},
};

/* Which questions are asked. */

static gboolean applies(const FpGrid *grid, FpAsk ask) {
  FpImportKind kind = grid->mapping->kind;
  gboolean has_times = fp_grid_find_role(grid, FP_ROLE_STAGE) != NULL;
  if (!(asks[ask].kinds & 1U << kind))
    return FALSE;

  switch (ask) {
  case FP_ASK_PART:
    return !has_times && !fp_grid_is_by_operation(grid);
  case FP_ASK_STEP:
    return fp_grid_is_by_operation(grid) || kind == FP_IMPORT_PROGRESS;
  case FP_ASK_MACHINE:
    return !grid->transposed;
  case FP_ASK_UNIT:
  case FP_ASK_SETUP:
    return has_times;
  default:
    return TRUE;
  }
}

void fp_import_roles_find_offers(FpImportView *view, const FpImport *import) {
  for (FpAsk ask = 0; import->grid && !import->whole_plan && ask < FP_N_ASKS; ask++)
    if (applies(import->grid, ask))
      view->offers[ask] =
          ask == FP_ASK_UNIT ? g_ptr_array_new() : fp_rank_columns(import->grid, asks[ask].role);
}

static gboolean stands_for(const FpImportDialog *self, FpAsk ask, const FpDoubt *doubt) {
  const char *flag = doubt->answers[0].flag;
  if (!self->view.offers[ask])
    return FALSE;
  if (ask == FP_ASK_UNIT)
    return g_str_equal(flag, "unit") || g_str_equal(flag, "times");
  return doubt->role == asks[ask].role;
}

gboolean fp_import_roles_ask(const FpImportDialog *self, const FpDoubt *doubt) {
  for (FpAsk ask = 0; ask < FP_N_ASKS; ask++)
    if (stands_for(self, ask, doubt))
      return TRUE;
  return FALSE;
}

/* From the mapping to the questions. */

/* "Work center · Saw, Mill, Lathe" */
static char *describe_column(const FpGrid *grid, const FpColumn *column) {
  GString *text = g_string_new(column->key);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0;
       row < MIN(fp_grid_n_rows(grid), SAMPLED_ROWS) && g_hash_table_size(seen) < SAMPLES; row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (!*cell || !g_hash_table_add(seen, (gpointer)cell))
      continue;

    glong length = g_utf8_strlen(cell, -1);
    g_autofree char *sample = g_utf8_substring(cell, 0, MIN(length, LONGEST_SAMPLE));
    g_string_append_printf(text, "%s%s%s", g_hash_table_size(seen) > 1 ? "; " : " · ",
                           g_strdelimit(sample, "\n", ' '), length > LONGEST_SAMPLE ? "…" : "");
  }
  return g_string_free(text, FALSE);
}

static char *list_holders(const FpGrid *grid, FpRole role) {
  GString *text = g_string_new(NULL);
  for (int i = 0; i < fp_grid_n_columns(grid) && text->len < CHARACTERS_OF_LIST; i++)
    if (fp_grid_column(grid, i)->role == role)
      g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", fp_grid_column(grid, i)->key);
  return g_string_free(text, FALSE);
}

/* The columns on offer come first, then "None", and last all the columns of a role that has
 * several. Returns the place of the answer that holds. */
static guint list_columns(const FpImportDialog *self, FpAsk ask, GtkStringList *answers) {
  const FpGrid *grid = self->import->grid;
  const GPtrArray *offers = self->view.offers[ask];
  for (guint i = 0; i < offers->len; i++)
    gtk_string_list_take(answers, describe_column(grid, offers->pdata[i]));
  gtk_string_list_append(answers, C_("column", "None"));

  int n_holders = fp_grid_count_role(grid, asks[ask].role);
  if (n_holders > 1)
    gtk_string_list_take(answers, list_holders(grid, asks[ask].role));
  guint place = offers->len;
  g_ptr_array_find((GPtrArray *)offers, fp_grid_find_role(grid, asks[ask].role), &place);
  return n_holders > 1 ? offers->len + 1 : place;
}

static int find_unit(const FpImportDialog *self, const FpColumn *column) {
  FpColumn shown = *column;
  if (!shown.unit.length)
    shown.unit.length =
        fp_unit_length(fp_grid_unit(self->import->grid, fp_document_plan(self->document)));
  FpReading scope = shown.unit.per_piece ? FP_READ_PER_PIECE : FP_READ_PER_JOB;

  gboolean is_plain = !column->unit_column && !column->base_column && column->unit.pieces == 0;
  for (int i = 0; is_plain && i < (int)G_N_ELEMENTS(units); i++)
    if (units[i].unit == fp_column_unit_reading(&shown) && units[i].scope == scope)
      return i;
  return -1;
}

/* Times that differ in their units, or have one that is not on offer, get a last answer. */
static guint list_units(const FpImportDialog *self, GtkStringList *answers) {
  for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
    gtk_string_list_append(answers, _(units[i].label));

  const FpGrid *grid = self->import->grid;
  int unit = find_unit(self, fp_grid_find_role(grid, FP_ROLE_STAGE));
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE &&
        find_unit(self, fp_grid_column(grid, i)) != unit)
      unit = -1;
  if (unit >= 0)
    return (guint)unit;

  gtk_string_list_append(answers, _("As the table says"));
  return G_N_ELEMENTS(units);
}

static const FpDoubt *find_open_doubt(const FpImportDialog *self, FpAsk ask) {
  const FpMessages *messages = self->import->messages;
  for (guint i = 0; i < messages->doubts->len; i++) {
    const FpDoubt *doubt = fp_messages_doubt(messages, i);
    if (doubt->state == FP_DOUBT_UNSURE && stands_for(self, ask, doubt))
      return doubt;
  }
  return NULL;
}

/* A question mark says it too, for those who cannot tell the colour. */
static void show_label(FpImportDialog *self, FpAsk ask) {
  const FpDoubt *doubt = find_open_doubt(self, ask);
  gboolean names_parts = ask == FP_ASK_ORDER && self->options->kind == FP_IMPORT_ROUTES;
  const char *name = names_parts ? _("Part") : _(asks[ask].label);
  g_autofree char *label = g_strconcat(name, doubt ? " ?" : "", NULL);
  gtk_label_set_text(self->ask_labels[ask], label);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->asks[ask]), doubt ? doubt->question : NULL);

  const char *classes[] = {doubt ? "in-doubt" : NULL, NULL};
  gtk_widget_set_css_classes(GTK_WIDGET(self->ask_labels[ask]), classes);
  gtk_widget_set_css_classes(GTK_WIDGET(self->asks[ask]), classes);
}

void fp_import_roles_refresh(FpImportDialog *self) {
  self->is_filling = TRUE;
  for (FpAsk ask = 0; ask < FP_N_ASKS; ask++) {
    const GPtrArray *offers = self->view.offers[ask];
    gboolean is_asked = offers && (offers->len > 0 || ask == FP_ASK_UNIT);
    gtk_widget_set_visible(GTK_WIDGET(self->ask_labels[ask]), is_asked);
    gtk_widget_set_visible(GTK_WIDGET(self->asks[ask]), is_asked);
    if (!is_asked)
      continue;

    g_autoptr(GtkStringList) answers = gtk_string_list_new(NULL);
    guint taken = ask == FP_ASK_UNIT ? list_units(self, answers) : list_columns(self, ask, answers);
    gtk_drop_down_set_model(self->asks[ask], G_LIST_MODEL(answers));
    gtk_drop_down_set_selected(self->asks[ask], taken);
    show_label(self, ask);
  }
  self->is_filling = FALSE;
}

/* From the answers to the mapping. */

static void say_role(FpMapping *said, const FpColumn *column, FpRole role) {
  if (fp_role_may_repeat(role))
    said->vacant_roles &= ~((guint64)1 << role);
  else
    fp_mapping_move_role(said, role, column->key);
  fp_mapping_edit_column(said, column->key)->role = role;
}

void fp_import_roles_give(FpImportDialog *self, const FpColumn *column, FpRole role) {
  const FpGrid *grid = self->import->grid;
  gboolean changes_stages = role == FP_ROLE_STAGE || column->role == FP_ROLE_STAGE;
  for (int i = 0; changes_stages && !fp_grid_is_by_operation(grid) && i < fp_grid_n_columns(grid);
       i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
      say_role(self->options->said, fp_grid_column(grid, i), FP_ROLE_STAGE);

  /* To name a column of machines is to choose a row an operation. */
  if (role == FP_ROLE_MACHINE)
    self->options->said->layout = FP_LAYOUT_AUTO;
  say_role(self->options->said, column, role);
}

/* The column then has the role alone. @column is NULL for none. */
static void choose_column(FpImportDialog *self, FpRole role, const FpColumn *column) {
  const FpGrid *grid = self->import->grid;
  FpMapping *said = self->options->said;
  fp_mapping_move_role(said, role, column ? column->key : "");
  if (role == FP_ROLE_MACHINE)
    said->layout = FP_LAYOUT_AUTO;

  /* A column with the name of a stage would otherwise stay one. */
  for (int i = 0;
       role == FP_ROLE_STAGE && !fp_grid_is_by_operation(grid) && i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == role && fp_grid_column(grid, i) != column)
      say_role(said, fp_grid_column(grid, i), FP_ROLE_EXTRA);
}

/* Bare numbers elsewhere in the row, such as its setup, are in the same unit. */
static void choose_unit(FpImportDialog *self, guint index) {
  const FpGrid *grid = self->import->grid;
  FpMapping *said = self->options->said;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role != FP_ROLE_STAGE)
      continue;
    FpMappedColumn *mapped = fp_mapping_edit_column(said, column->key);
    mapped->readings = fp_readings_with(mapped->readings, units[index].unit);
    mapped->readings = fp_readings_with(mapped->readings, units[index].scope);
  }

  if (units[index].unit <= FP_READ_HOURS)
    said->unit = FP_UNIT_SECONDS + (int)(units[index].unit - FP_READ_SECONDS);
}

static void on_answer(FpImportDialog *self, GParamSpec *spec, GtkDropDown *chooser) {
  FpAsk ask = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(chooser), "ask"));
  const GPtrArray *offers = self->view.offers[ask];
  guint index = gtk_drop_down_get_selected(chooser);
  if (self->is_filling || !offers)
    return;

  if (ask == FP_ASK_UNIT && index < G_N_ELEMENTS(units))
    choose_unit(self, index);
  else if (ask != FP_ASK_UNIT && index <= offers->len)
    choose_column(self, asks[ask].role, index < offers->len ? offers->pdata[index] : NULL);
  fp_import_dialog_answered(self);
}

/* The widgets. */

static void set_up_item(GtkSignalListItemFactory *factory, GtkListItem *item, gpointer characters) {
  gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE,
                                             "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                                             GPOINTER_TO_INT(characters), NULL));
}

static void bind_item(GtkSignalListItemFactory *factory, GtkListItem *item, gpointer unused) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

/* A long heading must not widen the side bar. */
static GtkListItemFactory *factory_new(int characters) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), GINT_TO_POINTER(characters));
  g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
  return factory;
}

void fp_import_roles_attach(FpImportDialog *self) {
  g_autoptr(GtkListItemFactory) of_button = factory_new(CHARACTERS_OF_BUTTON);
  g_autoptr(GtkListItemFactory) of_list = factory_new(CHARACTERS_OF_LIST);
  for (FpAsk ask = 0; ask < FP_N_ASKS; ask++) {
    self->ask_labels[ask] =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 10, NULL);
    self->asks[ask] =
        g_object_new(GTK_TYPE_DROP_DOWN, "factory", of_button, "list-factory", of_list, "hexpand",
                     TRUE, "valign", GTK_ALIGN_CENTER, "tooltip-text", _(asks[ask].label), NULL);
    g_object_set_data(G_OBJECT(self->asks[ask]), "ask", GINT_TO_POINTER(ask));
    g_signal_connect_object(self->asks[ask], "notify::selected", G_CALLBACK(on_answer), self,
                            G_CONNECT_SWAPPED);
    gtk_grid_attach(self->roles, GTK_WIDGET(self->ask_labels[ask]), 0, (int)ask, 1, 1);
    gtk_grid_attach(self->roles, GTK_WIDGET(self->asks[ask]), 1, (int)ask, 1, 1);
  }
}
