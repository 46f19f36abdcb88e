/* Finds the saved mapping that is for a table, by its headings. */
#pragma once

#include "fp-propose.h"

typedef struct {
  GPtrArray *mappings; /* FpMapping, the newest first */
  guint n_loose;       /* so many of the first also fit a table with some other headings */
} FpSavedMappings;

typedef struct {
  FpMapping *mapping; /* a new one; NULL if none fits */
  double score;       /* the higher, the better it fits */
} FpFit;

/* The best of those that are of the kind which @proposal is for. */
FpFit fp_find_saved_mapping(const FpSavedMappings *saved, const FpProposal *proposal,
                            const FpTable *table);

static inline void fp_saved_mappings_clear(FpSavedMappings *saved) {
  g_ptr_array_unref(saved->mappings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpSavedMappings, fp_saved_mappings_clear)
