#include "fp-diary.h"

void fp_diary_init(FpDiary *diary) {
  *diary = (FpDiary){.entries = g_array_new(FALSE, FALSE, sizeof(FpDiaryEntry)), .running = -1};
}

void fp_diary_clear(FpDiary *diary) {
  g_array_unref(diary->entries);
}

static const FpDiaryEntry *entry_at(const FpDiary *diary, guint index) {
  return index < diary->entries->len ? &g_array_index(diary->entries, FpDiaryEntry, index) : NULL;
}

/* How many entries are over by @time. */
static guint count_over(const FpDiary *diary, FpTime time) {
  guint low = 0, high = diary->entries->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index(diary->entries, FpDiaryEntry, middle).span.to <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void fp_diary_add(FpDiary *diary, FpSpan span, int operation) {
  FpDiaryEntry entry = {span, operation};
  if (span.to > span.from)
    g_array_insert_val(diary->entries, count_over(diary, span.from), entry);
}

void fp_diary_remove(FpDiary *diary, FpSpan span, int operation) {
  guint index = count_over(diary, span.from);
  const FpDiaryEntry *entry = entry_at(diary, index);
  if (entry && entry->operation == operation)
    g_array_remove_index(diary->entries, index);
}

const FpDiaryEntry *fp_diary_next(const FpDiary *diary, FpTime time) {
  return entry_at(diary, count_over(diary, time));
}

const FpDiaryEntry *fp_diary_previous(const FpDiary *diary, FpTime time) {
  guint n_over = count_over(diary, time);
  const FpDiaryEntry *next = entry_at(diary, n_over);
  if (next && next->span.from < time)
    return next;
  return n_over > 0 ? entry_at(diary, n_over - 1) : NULL;
}

const FpDiaryEntry *fp_diary_clash(const FpDiary *diary, FpSpan span) {
  const FpDiaryEntry *next = fp_diary_next(diary, span.from);
  return next && next->span.from < span.to ? next : NULL;
}
