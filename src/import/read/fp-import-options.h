/* What the caller asks of an import. */
#pragma once

#include "fp-mapping.h"

/* What a list of jobs does to those that the plan has. */
typedef enum {
  FP_MERGE_REPLACE,
  FP_MERGE_APPEND,
  FP_MERGE_UPDATE, /* they are matched by name */
} FpMergeMode;

typedef struct {
  FpImportKind kind;
  FpMapping *said;           /* what the planner has said about the table; never overruled */
  FpMapping *said_of_routes; /* the same for a sheet of routes in the same workbook */
  char *saved_mappings;      /* the text of a mapping file, to go before the plan's own; or NULL */
  char *recent_mappings;     /* the same from other plans, for the very same headings; or NULL */
  gboolean starts_afresh;    /* neither those nor the plan's own are used */
  gboolean lists_every_cell; /* a refusal has a line for each bad cell, however many there are */
  GHashTable *corrections;   /* see fp_corrections_set() */
  gboolean skip_bad_rows;
  FpMergeMode mode;
  FpMoment as_planned_until;  /* freezes the plan first, if it is given */
  FpMoment now;               /* as of when progress is reported; see fp_import_as_of() */
  FpMoment clock;             /* the present minute, if that is to be taken in place of a "now" */
  gboolean defers_progress;   /* a list leaves it to fp_import_record_progress() */
  gboolean keeps_unlisted;    /* an update leaves it to fp_update_finish() to remove jobs */
  gboolean keeps_if_in_doubt; /* a list that looks incomplete removes nothing, unless asked to */
  gboolean is_strict;         /* refuses such a list, a bad row and a reading that is not sure */
  FpMoment default_start;     /* for a plan that has none, if the file has dates */
} FpImportOptions;

/* Before a flag that is about the sheet of routes. */
#define FP_ROUTING_PREFIX "routing-"

FpImportOptions *fp_import_options_new(FpImportKind kind);
FpImportOptions *fp_import_options_copy(const FpImportOptions *options);
void fp_import_options_free(FpImportOptions *options);

/* As fp_mapping_take(), for what is said about the table, or with the prefix about its routes. */
gboolean fp_import_options_take(FpImportOptions *options, const char *flag, const char *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpImportOptions, fp_import_options_free)
