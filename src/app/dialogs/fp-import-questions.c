/* The import's questions that the side bar does not ask, each with its likely answers. The one that
 * holds is pressed. */
#include "fp-import-dialog.h"

/* Returns whether @value gives a role to one column of the table. */
static gboolean give_role(FpImportDialog *self, const char *value) {
  const char *sign = strrchr(value, '=');
  g_autofree char *key = g_strndup(value, sign - value);
  const FpGrid *grid = self->import->grid;
  const FpColumn *column = grid && *key ? fp_grid_find_column(grid, key) : NULL;
  int role = fp_id_index(fp_role_ids, sign + 1);
  if (column && role >= 0)
    fp_import_roles_give(self, column, role);
  return column && role >= 0;
}

static void on_answer(FpImportDialog *self, GtkToggleButton *button) {
  const char *flag = g_object_get_data(G_OBJECT(button), "flag"),
             *value = g_object_get_data(G_OBJECT(button), "value");
  if (g_str_equal(flag, "sheet"))
    fp_mapping_forget_columns(self->options->said);
  if (!g_str_equal(flag, "column") || !give_role(self, value))
    fp_import_options_take(self->options, flag, value);
  fp_import_dialog_answered(self);
}

static GtkWidget *answer_button_new(FpImportDialog *self, const FpDoubt *doubt, int index) {
  const FpDoubtAnswer *answer = &doubt->answers[index];
  gboolean holds = index == doubt->taken;
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", answer->label, "ellipsize",
                                  PANGO_ELLIPSIZE_END, "max-width-chars", 36, NULL);
  GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, "active", holds, NULL);
  if (holds)
    gtk_widget_add_css_class(button, "accent");
  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 doubt->question, -1);

  g_object_set_data_full(G_OBJECT(button), "flag", g_strdup(answer->flag), g_free);
  g_object_set_data_full(G_OBJECT(button), "value", g_strdup(answer->value), g_free);
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_answer), self, G_CONNECT_SWAPPED);
  return button;
}

static GtkWidget *question_row_new(FpImportDialog *self, const FpDoubt *doubt) {
  GtkWidget *answers = g_object_new(GTK_TYPE_BOX, "valign", GTK_ALIGN_CENTER, "css-classes",
                                    (const char *[]){"linked", NULL}, NULL);
  for (int i = 0; i < doubt->n_answers; i++)
    gtk_box_append(GTK_BOX(answers), answer_button_new(self, doubt, i));

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *question =
      g_object_new(GTK_TYPE_LABEL, "label", doubt->question, "xalign", 0.0, "hexpand", TRUE, "wrap",
                   TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  if (doubt->state == FP_DOUBT_UNSURE)
    gtk_widget_add_css_class(question, "in-doubt");
  gtk_box_append(GTK_BOX(row), question);
  gtk_box_append(GTK_BOX(row), answers);
  return row;
}

static gboolean is_about_one_day(const FpDoubt *doubt) {
  for (FpSwitch which = FP_SWITCH_MISSING; which < FP_N_SWITCHES; which++)
    if (g_str_equal(doubt->answers[0].flag, fp_switches[which].flag))
      return TRUE;
  return FALSE;
}

/* What a saved mapping has settled is shown only with the further settings. A question that has
 * been shown stays, so that no row moves from under the pointer. */
static gboolean is_shown(const FpImportDialog *self, const FpDoubt *doubt) {
  if (fp_import_roles_ask(self, doubt))
    return FALSE;

  gboolean is_settled =
      doubt->state != FP_DOUBT_UNSURE && self->import->is_as_before && !is_about_one_day(doubt);
  if (!is_settled)
    g_hash_table_add(self->asked, g_strdup(doubt->question));
  return g_hash_table_contains(self->asked, doubt->question) ||
         gtk_expander_get_expanded(self->more);
}

void fp_import_questions_refresh(FpImportDialog *self) {
  while (gtk_widget_get_first_child(GTK_WIDGET(self->questions)))
    gtk_box_remove(self->questions, gtk_widget_get_first_child(GTK_WIDGET(self->questions)));

  const FpMessages *messages = self->import->messages;
  for (guint i = 0; i < messages->doubts->len; i++)
    if (is_shown(self, fp_messages_doubt(messages, i)))
      gtk_box_append(self->questions, question_row_new(self, fp_messages_doubt(messages, i)));
  gboolean has_any = gtk_widget_get_first_child(GTK_WIDGET(self->questions)) != NULL;

  gboolean side_bar_comes_first = fp_import_waits_for(self->import, FP_CHOOSE_DECIMAL) ||
                                  fp_import_waits_for(self->import, FP_CHOOSE_DATES);
  gtk_widget_set_visible(self->questions_area, has_any && !side_bar_comes_first);
}
