/* Goes down the rows until the data begin. The header is the row above them that has the most words
 * over columns of values. */
#include "fp-header-row.h"

#include "fp-words.h"

/* How far a header may be below a title that has a number in it. */
#define MOST_ROWS_TO_HEADER 5
/* The jobs' names are in one of the first few columns. */
#define NAME_COLUMNS 4

typedef struct {
  const FpSample *sample;
  int most_values; /* in any row */
  int header;      /* the best so far, or -1 */
  int n_labels;    /* of that */
} Search;

/* What a row is by itself. */

static int width_of(const FpSample *sample) {
  return sample->end - sample->first;
}

/* "min", "(h)" or "[s/pc]". A capital letter alone is a name. */
static gboolean is_unit(const char *cell) {
  const char *word = cell + strspn(cell, "([");
  gboolean is_letter = strlen(word) == 1 && g_ascii_isupper(*word);
  return !is_letter && fp_parse_unit_word(word, (gssize)strcspn(word, ")]/")) != 0;
}

static gboolean is_unit_row(const FpSample *sample, int index) {
  if (index >= sample->n_rows)
    return FALSE;

  int n_units = 0;
  for (int column = sample->first; column < sample->end; column++)
    n_units += is_unit(fp_sample_cell(sample, index, column));
  FpRowFacts facts = fp_sample_facts(sample, index);
  return n_units > 0 && 2 * n_units >= facts.filled && facts.values == 0;
}

/* A full row that says what the rows are: jobs, or stages. */
static gboolean names_the_rows(const FpSample *sample, int index) {
  const char *first = fp_sample_cell(sample, index, sample->first);
  gboolean named = fp_words_is(first, FP_WORD_STAGE) || fp_words_is(first, FP_WORD_MACHINE);
  for (int column = sample->first; column < MIN(sample->end, sample->first + NAME_COLUMNS);
       column++)
    named |= fp_words_is(fp_sample_cell(sample, index, column), FP_WORD_NAME);
  return named && fp_sample_facts(sample, index).filled == width_of(sample);
}

/* "Job", or "Job/Machine". */
static gboolean is_word_for_a_corner(const char *cell) {
  static const FpWord words[] = {FP_WORD_NAME,  FP_WORD_PRODUCT, FP_WORD_MACHINE,
                                 FP_WORD_STAGE, FP_WORD_SERIAL,  FP_WORD_FROM};
  g_auto(GStrv) halves = g_strsplit_set(cell, "/\\", 2);
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (fp_words_is(halves[0], words[i]))
      return TRUE;
  return FALSE;
}

/* What a row is, after the rows above it. */

static gboolean has_header(const Search *search) {
  return search->header >= 0;
}

/* A row with few values may be a title like "Week; 12", if a better header still follows. */
static gboolean is_title(const Search *search, int index) {
  const FpSample *sample = search->sample;
  if (fp_sample_facts(sample, index).values >= search->most_values)
    return FALSE;

  int to_beat = MAX(search->n_labels, search->most_values / 2);
  for (int later = index + 1; later < sample->n_rows && later <= index + MOST_ROWS_TO_HEADER;
       later++)
    if (fp_sample_facts(sample, later).labels > to_beat)
      return TRUE;
  return FALSE;
}

/* "Job,1,2,3" or ",10,20,30": numbers as headings, after a known word or an empty corner. */
static gboolean is_numbered_header(const Search *search, int index) {
  const FpSample *sample = search->sample;
  FpRowFacts facts = fp_sample_facts(sample, index);
  gboolean is_full_of_values = facts.values > 0 && facts.values >= search->most_values - 1;
  if (has_header(search) || !is_full_of_values || is_title(search, index))
    return FALSE;

  const char *corner = fp_sample_cell(sample, index, sample->first);
  if (*corner)
    return is_word_for_a_corner(corner);
  gboolean has_name_below = index + 1 < sample->n_rows &&
                            fp_sample_kind(sample, index + 1, sample->first) != FP_VALUE_EMPTY;
  return has_name_below && facts.filled == width_of(sample) - 1;
}

/* With no header above it, a short row is more likely a title. */
static gboolean is_data(const Search *search, int index) {
  FpRowFacts facts = fp_sample_facts(search->sample, index);
  if (facts.values == 0 || facts.values < facts.labels || is_title(search, index))
    return FALSE;
  gboolean is_long =
      2 * facts.filled > search->most_values + 1 || facts.values == search->most_values;
  return has_header(search) || is_long;
}

/* That is what a row of words is, under a row that names the jobs' column. */
static gboolean is_job_with_bad_times(const Search *search, int index) {
  const FpSample *sample = search->sample;
  if (!has_header(search) || !names_the_rows(sample, search->header))
    return FALSE;
  return fp_sample_facts(sample, index).labels <= search->n_labels &&
         fp_sample_kind(sample, index, sample->first) == FP_VALUE_TEXT &&
         !names_the_rows(sample, index) && !is_unit_row(sample, index);
}

static gboolean is_best_header_so_far(const Search *search, int index) {
  const FpSample *sample = search->sample;
  FpRowFacts facts = fp_sample_facts(sample, index);
  gboolean is_lone_cell = facts.filled <= 1 && width_of(sample) > 2;
  if (facts.labels == 0 || facts.labels < search->n_labels || is_lone_cell)
    return FALSE;
  return !has_header(search) || !is_unit_row(sample, index);
}

/* The result. */

static FpHeaderRow header_at(const FpSample *sample, int index) {
  gboolean has_units = is_unit_row(sample, index + 1);
  return (FpHeaderRow){
      .index = index, .has_units = has_units, .first_data = index + (has_units ? 2 : 1)};
}

static FpHeaderRow data_from(int index) {
  return (FpHeaderRow){.index = -1, .first_data = index};
}

static FpHeaderRow search_header(const FpSample *sample, FpChoice choice) {
  Search search = {.sample = sample, .header = -1};
  for (int index = 0; index < sample->n_rows; index++)
    search.most_values = MAX(search.most_values, fp_sample_facts(sample, index).values);

  int index = 0;
  for (; index < MIN(sample->n_rows, FP_MAX_TITLE_ROWS); index++) {
    if (choice != FP_CHOICE_NO && is_numbered_header(&search, index))
      return header_at(sample, index);
    if (is_data(&search, index) || is_job_with_bad_times(&search, index))
      break;
    if (is_best_header_so_far(&search, index)) {
      search.header = index;
      search.n_labels = fp_sample_facts(sample, index).labels;
    }
  }

  gboolean has_no_data = search.most_values == 0 || index == sample->n_rows;
  if (has_no_data)
    return choice == FP_CHOICE_NO ? data_from(0) : header_at(sample, 0);
  if (has_header(&search))
    return choice == FP_CHOICE_NO ? data_from(search.header) : header_at(sample, search.header);
  return choice == FP_CHOICE_YES ? header_at(sample, index) : data_from(index);
}

FpHeaderRow fp_find_header_row(const FpSample *sample, const FpMapping *mapping) {
  for (int index = 0; mapping->header_row > 0 && index < sample->n_rows; index++)
    if (sample->rows[index] + 1 >= mapping->header_row)
      return header_at(sample, index);
  return search_header(sample, mapping->switches[FP_SWITCH_HEADER]);
}
