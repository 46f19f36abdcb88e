/* The rows that a file of bookings has for one step. They add up, and each counts once however
 * often it is read. */
#pragma once

#include "fp-oddities.h"
#include "fp-report.h"
#include "fp-shop.h"

/* A new array of FpReport, one for each stint of work and the earliest first. Rows that tell of the
 * same stint are joined, as where one has its start and another its end. */
GArray *fp_stints_of(const FpShop *shop, const FpJob *job, const FpReport *rows, int count,
                     FpOddities *oddities);

/* Adds the @stints to the bookings of @job, or corrects those that it has of them. Returns a new
 * array by stint: whether it has changed anything. */
gboolean *fp_stints_book(const FpShop *shop, FpJob *job, guint step_id, const GArray *stints);

/* Whether the step has a booking that began after @stint. */
gboolean fp_stint_is_superseded(const FpShop *shop, const FpJob *job, guint step_id,
                                const FpReport *stint);
