/* The hidden sheet that lets an exported workbook be read back whatever its language. The exporter
 * writes it and the importer reads it. Its first row is the mark and the version; every other row
 * is a key and its values:
 *
 *   sheet    jobs|routes|machines|changeovers|calendar    the sheet's name
 *   column   its heading on the jobs sheet         its role          its name in the plan
 *   setting  unit|objective|flow|dispatch|…        the value
 *   freeze   working time in milliseconds          the moment
 *   frozen   job   stage   machine   changeover start   start   end   started   step
 *   now      the moment
 *   fact     job   stage   machine   step   known   work   left   kind   its three moments
 *   set-up   family   stage   machine   since
 *   baseline
 *   sent-job   job, or nothing if it is gone   its name then   finish   late
 *   sent     job   stage   machine   step   start
 *   rate     job   stage   setup   time   per piece   what they came to
 *   part-cycle, job-cycle   the part or the job   its alternative, counted through the route pieces
 *   sequence
 *   turn     job   stage   machine   step   pinned
 *   records  a piece of the JSON of fp-records.h, in base 64 so that no spreadsheet changes it
 *
 * Times are in milliseconds, and machines and steps count from 0. A moment is a date, or else such
 * a time. The versions are those of the plan file. Version 1 has "freeze" and "frozen" for the
 * past, without the step, and nothing after them in this list; nor has it a routes sheet.
 *
 * A line has a column of times for each stage on its jobs sheet, and a rate holds while that time
 * is what it came to. Every other plan has a routes sheet instead.
 *
 * If its rows do not fit one sheet, they go on in "Flowplan 2", and so on.
 *
 * The columns of the routes, machines, changeovers and calendar sheets are known by their places.
 */
#pragma once

#define FP_MANIFEST_SHEET "Flowplan"
#define FP_MANIFEST_MARK "flowplan-workbook"
#define FP_MANIFEST_KEY_SHEET "sheet"

enum {
  FP_ROUTES_SHEET_JOB, /* a row is for a job, or else for a part */
  FP_ROUTES_SHEET_PART,
  FP_ROUTES_SHEET_STEP,
  FP_ROUTES_SHEET_STAGE,
  FP_ROUTES_SHEET_MACHINE, /* empty for any of the stage */
  FP_ROUTES_SHEET_SETUP,
  FP_ROUTES_SHEET_TIME,
  FP_ROUTES_SHEET_PIECE_TIME,
  FP_ROUTES_SHEET_WAIT,
  FP_ROUTES_SHEET_COLUMNS
};

enum {
  FP_CALENDAR_SHEET_START,
  FP_CALENDAR_SHEET_ZONE,
  FP_CALENDAR_SHEET_SHIFT,
  FP_CALENDAR_SHEET_HOLIDAY,
  FP_CALENDAR_SHEET_PERIODS, /* machine, from and to, for downtime and then for overtime */
  FP_CALENDAR_SHEET_COLUMNS = FP_CALENDAR_SHEET_PERIODS + 6
};
