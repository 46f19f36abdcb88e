/* What the imports of one command have to say: as few lines on standard error, and as JSON. */
#include "fp-cli.h"

#include "fp-digest.h"
#include "fp-json.h"
#include "fp-values.h"

/* The result may have two remarks of its own. */
#define LINES_OF_NOTES (FP_DIGEST_LINES - 2)
/* The refusal and its advice follow. */
#define LINES_OF_QUESTIONS (FP_DIGEST_LINES - 2)

/* A new string. The flags for the sheet and the columns of a further table begin with its kind. */
static char *name_flag(const FpImport *import, const FpDoubtAnswer *answer) {
  gboolean is_about_a_place =
      g_str_equal(answer->flag, "column") || g_str_equal(answer->flag, "sheet");
  const char *prefix = "";
  if (is_about_a_place && import->options->kind == FP_IMPORT_ROUTES)
    prefix = FP_ROUTING_PREFIX;
  else if (is_about_a_place && import->options->kind == FP_IMPORT_PROGRESS)
    prefix = FP_PROGRESS_PREFIX;
  return g_strconcat("--", prefix, answer->flag, NULL);
}

/* A new string: each answer but the one that is @skipped, with its flag. */
static char *list_answers(const FpImport *import, const FpDoubt *doubt, int skipped) {
  GString *text = g_string_new(NULL);
  for (int i = 0; i < doubt->n_answers; i++) {
    const FpDoubtAnswer *answer = &doubt->answers[i];
    g_autofree char *flag = name_flag(import, answer);
    gboolean is_plain = fp_cell_has_only(answer->value, G_CSET_a_2_z G_CSET_DIGITS ":-");
    g_autofree char *value = is_plain ? g_strdup(answer->value) : g_shell_quote(answer->value);
    if (i == skipped)
      continue;

    g_string_append_printf(text, "%s%s %s", text->len > 0 ? ", " : "", flag, value);
    if (!g_str_has_prefix(answer->value, answer->label))
      g_string_append_printf(text, " (%s)", answer->label);
  }
  return g_string_free(text, FALSE);
}

static char *doubt_as_json(const FpImport *import, const FpDoubt *doubt, const char *path) {
  g_autofree char *name = g_filename_display_name(path);
  GString *json = g_string_new(NULL);
  fp_json_put_string(json, "\n  {", "file", name);
  fp_json_put_string(json, ", ", "question", doubt->question);

  g_string_append(json, ", \"answers\": [");
  for (int i = 0; i < doubt->n_answers; i++) {
    g_autofree char *flag = name_flag(import, &doubt->answers[i]);
    fp_json_put_string(json, i > 0 ? ", {" : "{", "label", doubt->answers[i].label);
    fp_json_put_string(json, ", ", "flag", flag);
    fp_json_put_string(json, ", ", "value", doubt->answers[i].value);
    g_string_append_printf(json, ", \"taken\": %s}", i == doubt->taken ? "true" : "false");
  }
  return g_string_free(g_string_append(json, "]}"), FALSE);
}

void fp_cli_gather_notes(const FpCommand *command, FpImport *import, const char *path) {
  FpMessages *all = command->messages;
  fp_messages_take_notes(all, import->messages);
  if (import->summary)
    fp_note_with_weight(all, FP_WEIGHT_SUMMARY, "%s", import->summary);

  for (guint i = 0; i < import->messages->doubts->len; i++) {
    const FpDoubt *doubt = fp_messages_doubt(import->messages, i);
    g_autofree char *others = list_answers(import, doubt, doubt->taken);
    if (doubt->state != FP_DOUBT_ANSWERED)
      fp_note_with_weight(all, FP_WEIGHT_QUESTION, _("%s Taken: %s. Otherwise give %s."),
                          doubt->question, doubt->answers[doubt->taken].label, others);
    if (doubt->state == FP_DOUBT_UNSURE)
      g_ptr_array_add(command->doubts, doubt_as_json(import, doubt, path));
  }
}

static void say_digest(const FpCommand *command, const FpMessages *messages, int most_lines) {
  g_autoptr(GPtrArray) lines =
      fp_digest_notes(messages, command->flags.all_notes ? FP_EVERY_NOTE : most_lines,
                      _("--all-notes lists them."));
  for (guint i = 0; i < lines->len; i++)
    fp_cli_say(_("Note: %s"), (const char *)lines->pdata[i]);
}

void fp_cli_say_questions(const FpCommand *command, const FpImport *import) {
  g_autoptr(FpMessages) questions = fp_messages_new();
  for (guint i = 0; i < import->messages->doubts->len; i++) {
    const FpDoubt *doubt = fp_messages_doubt(import->messages, i);
    g_autofree char *answers = list_answers(import, doubt, -1);
    if (doubt->state != FP_DOUBT_ANSWERED)
      fp_note_with_weight(questions,
                          doubt->state == FP_DOUBT_UNSURE ? FP_WEIGHT_SUMMARY : FP_WEIGHT_QUESTION,
                          _("%s Give one of %s."), doubt->question, answers);
  }

  /* The refusal may have a line for each of several bad cells. */
  int n_taken = 0;
  for (const char *at = import->error->message; *at; at++)
    n_taken += *at == '\n';
  say_digest(command, questions, MAX(LINES_OF_QUESTIONS - n_taken, 2));
}

void fp_cli_finish_notes(FpCommand *command) {
  say_digest(command, command->messages, LINES_OF_NOTES);

  GString *json = g_string_new(NULL);
  g_string_printf(json, "{\"sure\": %s, \"doubts\": [",
                  command->doubts->len == 0 ? "true" : "false");
  for (guint i = 0; i < command->doubts->len; i++)
    g_string_append_printf(json, "%s%s", i > 0 ? "," : "", (const char *)command->doubts->pdata[i]);
  command->reading = g_string_free(g_string_append(json, "]}"), FALSE);
  command->export.reading = command->reading;
}
