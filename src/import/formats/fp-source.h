/* From bytes to tables. The format is told by the content, never by a file's name. */
#pragma once

#include "fp-table.h"

/* A new book with at least one cell. @encoding is for text, and NULL to detect it. */
FpBook *fp_source_read(GBytes *bytes, const char *encoding, GError **error);

/* The readers behind it. Each adds its tables to @book. */
gboolean fp_xlsx_read(FpBook *book, GBytes *bytes, GError **error);
/* @member is NULL for a flat file. */
gboolean fp_ods_read(FpBook *book, GBytes *bytes, const char *member, GError **error);
gboolean fp_spreadsheet_xml_read(FpBook *book, GBytes *bytes, GError **error);
/* A binary Excel workbook: in its container, and its bare records. */
gboolean fp_compound_read(FpBook *book, GBytes *bytes, GError **error);
gboolean fp_xls_sniff(GBytes *bytes);
gboolean fp_xls_read(FpBook *book, GBytes *stream, GError **error);
gboolean fp_mhtml_read(FpBook *book, GBytes *bytes, const char *encoding, GError **error);
/* A web page in UTF-8, as a sheet called @name. */
gboolean fp_html_read(FpBook *book, const char *name, const char *text, gsize size, GError **error);

/* Splits UTF-8 @text at @separator, or at the likeliest one if that is 0. */
gboolean fp_delimited_read(FpBook *book, const char *text, gsize size, char separator,
                           GError **error);

/* If the book's one table is in the form of Taillard, the OR-Library or VRF, replaces it by a
 * plain table for each instance. */
gboolean fp_instances_unpack(FpBook *book, GError **error);

/* If @text is a job shop of the literature, adds it as a table with a row an operation. */
gboolean fp_shop_instance_read(FpBook *book, const char *text, gsize size, GError **error);

/* New bytes: UTF-8 without a byte-order mark. @used receives a new string, the name of the
 * encoding, even if the text then turns out not to be in it. */
GBytes *fp_text_decode(GBytes *bytes, const char *encoding, char **used, GError **error);

/* A new string: the likeliest encoding of a text that is not Unicode. */
char *fp_guess_code_page(const char *data, gsize size);

/* A new string: the encoding that the beginning of a web page names; or NULL. */
char *fp_html_declared_encoding(const char *text, gsize size);

/* Like fp_text_decode(), for a web page, which may name its own encoding, or have it @declared from
 * outside. */
GBytes *fp_page_decode(GBytes *bytes, const char *encoding, const char *declared, char **used,
                       GError **error);
