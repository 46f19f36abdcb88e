/* XML files, alone or inside a ZIP archive, parsed as they are unpacked. Document types, and with
 * them all entities, are refused; so are deep nesting and unpacking more than a limit in all. */
#pragma once

#include "fp-table.h"

typedef struct FpXml FpXml;

/* Element names come without their prefix. A handler stops the parse by setting xml->error. */
typedef void (*FpXmlHandler)(FpXml *xml, const char *element);

struct FpXml {
  /* For the handlers. */
  gpointer data;
  GString *text; /* character data is appended while collecting is set */
  gboolean collecting;
  int depth; /* of the element that starts, or of the parent of the one that ends */
  GError *error;
  GBytes *archive;
  gsize most_unpacked; /* FP_MAX_FILE_SIZE, unless it is raised */

  /* The parser's own. */
  FpXmlHandler start, end;
  gsize unpacked;
  int n_attributes;
  const guchar **attributes;
  GString *value;
  gpointer parser;
};

/* Sets libxml2 up, which must not happen on two threads at once. */
void fp_xml_get_ready(void);

/* @archive must outlive @xml. */
void fp_xml_init(FpXml *xml, GBytes *archive, gpointer data);
void fp_xml_clear(FpXml *xml);

gboolean fp_package_has(GBytes *archive, const char *member);

/* Runs the handlers over one @member, which must exist; or with NULL over the bytes themselves.
 * Either handler may be NULL. */
gboolean fp_xml_parse(FpXml *xml, const char *member, FpXmlHandler start, FpXmlHandler end,
                      GError **error);

/* In a start handler: an attribute's value, good until the next call, or "". */
const char *fp_xml_attribute(FpXml *xml, const char *name);
gboolean fp_xml_is_true(FpXml *xml, const char *name);
/* Kept between -1 and G_MAXINT, so that sums of them cannot overflow. */
gint64 fp_xml_integer(FpXml *xml, const char *name, gint64 otherwise);
/* A place that the file counts from 1. The result counts from 0, as does @otherwise. */
gint64 fp_xml_index(FpXml *xml, const char *name, gint64 otherwise);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpXml, fp_xml_clear)
