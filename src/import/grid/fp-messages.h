/* What an import tells the planner beside its result: notes, questions, and cells that cannot be
 * read. */
#pragma once

#include "fp-mapping.h"
#include "fp-table.h"

/* How much a note matters, from the most to the least. */
typedef enum {
  FP_WEIGHT_SUMMARY,
  FP_WEIGHT_QUESTION,
  FP_WEIGHT_WARNING, /* work is left out, or is not planned */
  FP_WEIGHT_NOTE,
  FP_WEIGHT_ASIDE, /* the plan is the same without it */
  FP_N_WEIGHTS
} FpWeight;

#define FP_MAX_ANSWERS 5

/* A reading, and the setting that asks for it: "column" and "RAL=stage". */
typedef struct {
  char *label, *flag, *value;
} FpDoubtAnswer;

typedef enum {
  FP_DOUBT_UNSURE,    /* the answer that was taken is a guess */
  FP_DOUBT_ANNOUNCED, /* there is evidence for it, but the planner may want another */
  FP_DOUBT_ANSWERED,  /* the mapping has said so */
} FpDoubtState;

/* A question for the planner. The import goes on with the answer that is taken. */
typedef struct {
  char *question;
  FpDoubtAnswer answers[FP_MAX_ANSWERS];
  int n_answers, taken;
  FpDoubtState state;
  FpRole role; /* if it asks which column has that role; else FP_ROLE_UNDECIDED */
} FpDoubt;

typedef struct {
  const FpTable *table;
  int row, column; /* in the table */
  char *message;   /* names the place and the text */
} FpBadCell;

typedef struct {
  GPtrArray *notes;    /* sentences; others may append to it */
  GHashTable *weights; /* a note → its FpWeight, unless that is FP_WEIGHT_NOTE */
  GArray *doubts;      /* FpDoubt */
  GArray *bad_cells;   /* FpBadCell */
} FpMessages;

FpMessages *fp_messages_new(void);
void fp_messages_free(FpMessages *messages);

void fp_note_with_weight(FpMessages *messages, FpWeight weight, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
#define fp_warn(messages, ...) fp_note_with_weight(messages, FP_WEIGHT_WARNING, __VA_ARGS__)
#define fp_note(messages, ...) fp_note_with_weight(messages, FP_WEIGHT_NOTE, __VA_ARGS__)
#define fp_note_aside(messages, ...) fp_note_with_weight(messages, FP_WEIGHT_ASIDE, __VA_ARGS__)

FpWeight fp_note_weight(const FpMessages *messages, const char *note);
/* Moves all notes of @source to the end of those of @messages. */
void fp_messages_take_notes(FpMessages *messages, FpMessages *source);

/* Takes @message, which names the place. */
void fp_add_bad_cell(FpMessages *messages, const FpTable *table, int row, int column,
                     char *message);

static inline const char *fp_bad_cell_message(const FpMessages *messages, guint index) {
  return g_array_index(messages->bad_cells, FpBadCell, index).message;
}

/* Adds an unsure question whose first answer is taken. It is good until the next is added. */
FpDoubt *fp_doubt(FpMessages *messages, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Passes over an answer that there is no room for. */
void fp_doubt_offer(FpDoubt *doubt, const char *label, const char *flag, const char *value);
/* An answer that gives the column with @key the role or the reading with @id. */
void fp_doubt_offer_column(FpDoubt *doubt, const char *label, const char *key, const char *id);
/* Gives @doubt the two answers of a switch, and returns what fp_switch_is_on() does. */
gboolean fp_doubt_offer_switch(FpDoubt *doubt, const FpMapping *mapping, FpSwitch which,
                               gboolean otherwise, const char *first, const char *second);

/* The same as fp_doubt(), for a question whose answer has evidence. */
#define fp_announce(messages, ...) fp_doubt_announced(fp_doubt(messages, __VA_ARGS__))

static inline FpDoubt *fp_doubt_announced(FpDoubt *doubt) {
  doubt->state = FP_DOUBT_ANNOUNCED;
  return doubt;
}

static inline FpDoubt *fp_messages_doubt(const FpMessages *messages, guint index) {
  return &g_array_index(messages->doubts, FpDoubt, index);
}

/* A reading is sure if there are none. */
int fp_count_unsure(const FpMessages *messages);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpMessages, fp_messages_free)
