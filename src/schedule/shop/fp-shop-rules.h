/* The rules that a shop can have, beyond routes on machines. Each fast way to time or to search a
 * shop lists the rules that it supports. A new rule is in none of those lists, so a shop with it
 * gets the reference timing until somebody has taught them the rule. */
#pragma once

typedef enum {
  FP_HAS_PARALLEL_MACHINES = 1 << 0,
  FP_HAS_CHANGEOVERS = 1 << 1,
  FP_HAS_TIME_OFF = 1 << 2,
  FP_HAS_WAITS = 1 << 3,
  FP_HAS_WAITS_OFF_SHIFT = 1 << 4, /* they pass in breaks too, so timing reads the calendar */
  FP_HAS_AFTER = 1 << 5,
  FP_HAS_PAST = 1 << 6,
  FP_HAS_SECOND_SETUPS = 1 << 7,
} FpShopRule;

/* A set of them. */
typedef unsigned FpShopRules;
