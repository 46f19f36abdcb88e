/* Between a shop's working time and the clock. All of it works as soon as the shop has its
 * timelines, so the later steps of making one can use it. */
#include "fp-shop.h"

FpTime fp_shop_instant_of(const FpShop *shop, FpMoment moment, gboolean is_end) {
  return shop->timeline ? fp_timeline_moment_to_instant(shop->regular_timeline, moment, is_end)
                        : moment.value;
}

FpTime fp_shop_working_time_at(const FpShop *shop, FpTime instant) {
  return shop->timeline ? fp_timeline_to_working(shop->timeline, instant) : instant;
}

FpTime fp_shop_working_time_of(const FpShop *shop, FpMoment moment, gboolean is_end) {
  /* A number counts the plan's own shifts, which may be less than the time on the axis. */
  gboolean counts_alike = shop->regular_timeline == shop->timeline || moment.value <= 0;
  if (!fp_moment_is_date(moment) && counts_alike)
    return moment.value;
  return fp_shop_working_time_at(shop, fp_shop_instant_of(shop, moment, is_end));
}

FpMoment fp_shop_moment_at(const FpShop *shop, FpTime instant) {
  return shop->timeline ? fp_moment_from_instant(fp_timeline_get_zone(shop->timeline), instant)
                        : (FpMoment){FP_MOMENT_ELAPSED, instant};
}

FpSpan fp_shop_instants(const FpShop *shop, FpTime start, FpTime end) {
  return shop->timeline ? fp_timeline_instants(shop->timeline, start, end) : (FpSpan){start, end};
}
