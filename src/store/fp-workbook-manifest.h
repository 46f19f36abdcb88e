/* The hidden sheet that lets an exported workbook be read back whatever its language. The exporter
 * writes it and the importer reads it. Its first row is the mark and the version; every other row
 * is a key and its values:
 *
 *   sheet    jobs|machines|changeovers|calendar    the sheet's name
 *   column   its heading on the jobs sheet         its role          its name in the plan
 *   setting  unit|objective|flow|dispatch|…        the value
 *   freeze   working time in milliseconds          the moment
 *   frozen   job   stage   machine   changeover start   start   end   started
 *
 * The columns of the machines, changeovers and calendar sheets are known by their places. */
#pragma once

#define FP_MANIFEST_SHEET "Flowplan"
#define FP_MANIFEST_MARK "flowplan-workbook"
#define FP_MANIFEST_VERSION 1
#define FP_MANIFEST_KEY_SHEET "sheet"

enum {
  FP_CALENDAR_SHEET_START,
  FP_CALENDAR_SHEET_ZONE,
  FP_CALENDAR_SHEET_SHIFT,
  FP_CALENDAR_SHEET_HOLIDAY,
  FP_CALENDAR_SHEET_DOWN_MACHINE,
  FP_CALENDAR_SHEET_DOWN_FROM,
  FP_CALENDAR_SHEET_DOWN_TO,
};
