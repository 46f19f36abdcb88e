/* What the words of data/header-words.ini mean. */
#pragma once

#include <glib.h>

/* A heading with words of several meanings in it has the first of them. */
typedef enum {
  FP_WORD_NONE,
  FP_WORD_TOTAL,
  FP_WORD_DUE,
  FP_WORD_RELEASE,
  FP_WORD_COUNT,
  FP_WORD_QUANTITY,
  FP_WORD_PRIORITY,
  FP_WORD_FAMILY,
  FP_WORD_PROCESS,
  FP_WORD_CHANGEOVER,
  FP_WORD_MACHINE,
  FP_WORD_OTHER,
  FP_WORD_TIME,
  FP_WORD_NAME,
  FP_WORD_PRODUCT,
  FP_WORD_SERIAL,
  FP_WORD_STAGE,
  FP_WORD_STEP,
  /* These are only ever asked for by name. */
  FP_WORD_FROM,
  FP_WORD_TO,
  FP_WORD_ANY,
  FP_WORD_PIECE,
  FP_WORD_OTHER_UNIT,
  FP_WORD_NOTHING,
  FP_WORD_URGENT,
  FP_WORD_NORMAL,
  FP_WORD_LOW,
  FP_WORD_WAIT,
  FP_WORD_AFTER,
  FP_WORD_ALTERNATIVE,
  FP_WORD_PARENT,
  FP_WORD_STATUS,
  FP_WORD_STARTED,
  FP_WORD_FINISHED,
  FP_WORD_START,
  FP_WORD_END,
  FP_WORD_REMAINING,
  FP_WORD_NOT_STARTED,
  FP_WORD_RUNNING,
  FP_WORD_DONE,
  FP_WORD_OPEN,
  FP_WORD_ACTUAL,
  FP_WORD_RUN,
  FP_WORD_TRANSIT,
  FP_WORD_COMPLETED,
  FP_WORD_UNIT,
  FP_WORD_WEEK,
  FP_WORD_MATERIAL,
  FP_WORD_CANCELLED,
  FP_WORD_YES,
  FP_WORD_NO,
  FP_WORD_MACHINES,
  FP_WORD_LINE,
  FP_WORD_BASE,
  FP_WORD_PAUSED,
  FP_WORD_HOLD,
  FP_WORD_SCRAP,
  FP_WORD_ID,
  FP_WORD_PRINTED,
  FP_WORD_DAY,
  FP_WORD_CYCLE,
  FP_WORD_LABOUR,
  FP_WORD_LABEL,
  FP_WORD_ENTERED,
  FP_WORD_PERCENT,
  FP_N_WORDS,
} FpWord;

static inline gboolean fp_word_is_job_or_part(FpWord word) {
  return word == FP_WORD_NAME || word == FP_WORD_PRODUCT;
}

static inline gboolean fp_word_is_place(FpWord word) {
  return word == FP_WORD_MACHINE || word == FP_WORD_STAGE;
}

/* What a heading means: by the whole of it, or else by a word in it. */
FpWord fp_words_classify(const char *heading);

/* Whether the whole of @text has the meaning, and whether a starred word in it has. */
gboolean fp_words_is(const char *text, FpWord meaning);
gboolean fp_words_contain(const char *text, FpWord meaning);
/* Either of the two. */
gboolean fp_words_mean(const char *text, FpWord meaning);

/* Whether @heading has the meaning once words such as "ID" and "code" are taken off. */
gboolean fp_words_name(const char *heading, FpWord meaning);
/* Whether any one of its words has the meaning. */
gboolean fp_words_include(const char *heading, FpWord meaning);
/* Whether @word has any meaning at all. */
gboolean fp_words_know(const char *word);

/* A new array of the words of @heading, as they are written. */
char **fp_words_split(const char *heading);
/* The same in lower case and without accents, and with "dueDate" as two words. */
char **fp_words_split_plainly(const char *heading);

/* Whether @text has a listed word beyond ASCII in it, accents included. */
gboolean fp_words_spell_exactly(const char *text);
