/* The steps by which fp_shop_new() fills a shop, in the sequence in which it takes them. */
#pragma once

#include "fp-shop.h"

static inline void fp_shop_note_rule(FpShop *shop, FpShopRule rule, gboolean applies) {
  shop->rules |= applies ? rule : 0;
}

/* fp-shop-hours.c: the time axis. */
gboolean fp_shop_add_timeline(FpShop *shop, const FpPlan *plan, GError **error);

/* fp-shop-open-work.c: the routes that are left to plan. Fills shop->routes, and the jobs' counts
 * of operations. */
gboolean fp_shop_add_open_work(FpShop *shop, const FpPlan *plan, GError **error);

/* fp-shop-routes.c: the line's view, the general one, or both. */
gboolean fp_shop_add_routes(FpShop *shop, const FpPlan *plan, GError **error);

/* fp-shop-changeovers.c: also numbers the jobs' families. */
gboolean fp_shop_add_changeovers(FpShop *shop, const FpPlan *plan, GError **error);

/* fp-shop-hours.c: when each machine stands, for as long as @work can take. */
gboolean fp_shop_add_time_off(FpShop *shop, const FpPlan *plan, double work, GError **error);

/* fp-shop-frozen.c: the state that the frozen work leaves. Fails if a later edit of @plan
 * has taken away its step or its machine. */
gboolean fp_shop_add_frozen_work(FpShop *shop, const FpPlan *plan, GError **error);

/* fp-shop-stops.c: what paused work has left on the machines. */
void fp_shop_add_stops(FpShop *shop, const FpPlan *plan);

/* fp-shop-routes.c */
gboolean fp_shop_add_after(FpShop *shop, const FpPlan *plan, GError **error);
