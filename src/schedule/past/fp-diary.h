/* When one machine was taken, as spans on the clock that do not overlap. */
#pragma once

#include "fp-time.h"

typedef struct {
  FpSpan span;
  int operation;
} FpDiaryEntry;

typedef struct {
  GArray *entries; /* FpDiaryEntry, sorted */
  int running;     /* the operation that is still on it, or -1 */
} FpDiary;

void fp_diary_init(FpDiary *diary);
void fp_diary_clear(FpDiary *diary);

/* A span of no length takes no room, and is not kept. */
void fp_diary_add(FpDiary *diary, FpSpan span, int operation);

void fp_diary_remove(FpDiary *diary, FpSpan span, int operation);

/* The first entry that ends after @time, and the last that begins before it; or NULL. */
const FpDiaryEntry *fp_diary_next(const FpDiary *diary, FpTime time);
const FpDiaryEntry *fp_diary_previous(const FpDiary *diary, FpTime time);

/* The first entry that shares some time with @span, or has it strictly inside; or NULL. */
const FpDiaryEntry *fp_diary_clash(const FpDiary *diary, FpSpan span);
