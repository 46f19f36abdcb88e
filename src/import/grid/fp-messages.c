#include "fp-messages.h"

/* A file with more is wrong as a whole, and listing them would take gigabytes. */
#define MOST_MESSAGES 20000
#define LONGEST_MESSAGE 400

static void doubt_clear(gpointer data) {
  FpDoubt *doubt = data;
  g_free(doubt->question);
  for (int i = 0; i < doubt->n_answers; i++) {
    g_free(doubt->answers[i].label);
    g_free(doubt->answers[i].flag);
    g_free(doubt->answers[i].value);
  }
}

static void bad_cell_clear(gpointer data) {
  g_free(((FpBadCell *)data)->message);
}

FpMessages *fp_messages_new(void) {
  FpMessages *messages = g_new(FpMessages, 1);
  *messages = (FpMessages){.notes = g_ptr_array_new_with_free_func(g_free),
                           .weights = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                           .doubts = g_array_new(FALSE, FALSE, sizeof(FpDoubt)),
                           .bad_cells = g_array_new(FALSE, FALSE, sizeof(FpBadCell))};
  g_array_set_clear_func(messages->doubts, doubt_clear);
  g_array_set_clear_func(messages->bad_cells, bad_cell_clear);
  return messages;
}

void fp_messages_free(FpMessages *messages) {
  g_ptr_array_unref(messages->notes);
  g_hash_table_unref(messages->weights);
  g_array_unref(messages->doubts);
  g_array_unref(messages->bad_cells);
  g_free(messages);
}

/* Notes and bad cells. */

/* Takes @message, which may quote a cell of any length. */
static char *shorten(char *message) {
  if (g_utf8_strlen(message, -1) <= LONGEST_MESSAGE)
    return message;
  g_autofree char *whole = message;
  g_autofree char *beginning = g_utf8_substring(whole, 0, LONGEST_MESSAGE);
  return g_strconcat(beginning, "…", NULL);
}

/* Takes @note. */
static void add_note(FpMessages *messages, FpWeight weight, char *note) {
  g_ptr_array_add(messages->notes, note);
  if (weight != FP_WEIGHT_NOTE)
    g_hash_table_insert(messages->weights, g_strdup(note), GINT_TO_POINTER(weight));
}

void fp_note_with_weight(FpMessages *messages, FpWeight weight, const char *format, ...) {
  if (messages->notes->len >= MOST_MESSAGES && weight > FP_WEIGHT_QUESTION)
    return;

  va_list arguments;
  va_start(arguments, format);
  char *note = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  add_note(messages, weight, weight > FP_WEIGHT_QUESTION ? shorten(note) : note);
}

FpWeight fp_note_weight(const FpMessages *messages, const char *note) {
  gpointer weight;
  if (g_hash_table_lookup_extended(messages->weights, note, NULL, &weight))
    return GPOINTER_TO_INT(weight);
  return FP_WEIGHT_NOTE;
}

void fp_messages_take_notes(FpMessages *messages, FpMessages *source) {
  for (guint i = 0; i < source->notes->len; i++) {
    const char *note = source->notes->pdata[i];
    add_note(messages, fp_note_weight(source, note), g_strdup(note));
  }
  g_ptr_array_set_size(source->notes, 0);
}

void fp_add_bad_cell(FpMessages *messages, const FpTable *table, int row, int column,
                     char *message) {
  FpBadCell bad = {.table = table, .row = row, .column = column, .message = shorten(message)};
  if (messages->bad_cells->len < MOST_MESSAGES)
    g_array_append_val(messages->bad_cells, bad);
  else
    g_free(bad.message);
}

/* Questions. */

FpDoubt *fp_doubt(FpMessages *messages, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  FpDoubt doubt = {.question = shorten(g_strdup_vprintf(format, arguments)),
                   .role = FP_ROLE_UNDECIDED};
  va_end(arguments);
  g_array_append_val(messages->doubts, doubt);
  return fp_messages_doubt(messages, messages->doubts->len - 1);
}

void fp_doubt_offer(FpDoubt *doubt, const char *label, const char *flag, const char *value) {
  if (doubt->n_answers == FP_MAX_ANSWERS)
    return;
  doubt->answers[doubt->n_answers] =
      (FpDoubtAnswer){.label = g_strdup(label), .flag = g_strdup(flag), .value = g_strdup(value)};
  doubt->n_answers++;
}

void fp_doubt_offer_column(FpDoubt *doubt, const char *label, const char *key, const char *id) {
  g_autofree char *value = g_strconcat(key, "=", id, NULL);
  fp_doubt_offer(doubt, label, "column", value);
}

gboolean fp_doubt_offer_switch(FpDoubt *doubt, const FpMapping *mapping, FpSwitch which,
                               gboolean otherwise, const char *first, const char *second) {
  const FpSwitchNames *names = &fp_switches[which];
  gboolean is_on = fp_switch_is_on(mapping, which, otherwise);
  fp_doubt_offer(doubt, first, names->flag, names->values[0]);
  fp_doubt_offer(doubt, second, names->flag, names->values[1]);
  doubt->taken = is_on ? 0 : 1;
  if (mapping->switches[which] != FP_CHOICE_AUTO)
    doubt->state = FP_DOUBT_ANSWERED;
  return is_on;
}

int fp_count_unsure(const FpMessages *messages) {
  int count = 0;
  for (guint i = 0; i < messages->doubts->len; i++)
    count += fp_messages_doubt(messages, i)->state == FP_DOUBT_UNSURE;
  return count;
}
