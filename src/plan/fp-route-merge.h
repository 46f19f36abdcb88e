/* A job's route as today's list has it, with what the plan knows of its steps kept. */
#pragma once

#include "fp-route.h"

/* What stays of the old route although the list does not have it. */
typedef struct {
  int n_started; /* so many steps at its beginning, and nothing new goes before them */
  gboolean waits, setups, alternatives;
  const gboolean *at_stages; /* by stage: its steps stay; or NULL */
  gboolean is_line;          /* the steps must follow the stages */
} FpRouteKeeping;

/* A new reference. Steps that are in both routes keep their ids, and with them their turns, pins
 * and facts. */
FpRoute *fp_route_merge(const FpRoute *old, const FpRoute *listed, const FpRouteKeeping *keeping);
