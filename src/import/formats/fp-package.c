#include "fp-package.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n-lib.h>
#include <libxml/parser.h>

#define MAX_DEPTH 64
#define MAX_MEMBERS 5000

/* libxml2 gives each attribute as these five pointers. */
enum {
  ATTRIBUTE_NAME,
  ATTRIBUTE_PREFIX,
  ATTRIBUTE_URI,
  ATTRIBUTE_VALUE,
  ATTRIBUTE_END,
  N_ATTRIBUTE_PARTS
};

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

void fp_xml_get_ready(void) {
  static gsize ready;
  if (g_once_init_enter(&ready)) {
    xmlInitParser();
    g_once_init_leave(&ready, 1);
  }
}

void fp_xml_init(FpXml *xml, GBytes *archive, gpointer data) {
  fp_xml_get_ready();
  *xml = (FpXml){.data = data,
                 .archive = archive,
                 .most_unpacked = FP_MAX_FILE_SIZE,
                 .text = g_string_new(NULL),
                 .value = g_string_new(NULL)};
}

void fp_xml_clear(FpXml *xml) {
  g_string_free(xml->text, TRUE);
  g_string_free(xml->value, TRUE);
}

/* The archive, ready to unpack @member, or NULL. */
static Archive *open_member(GBytes *bytes, const char *member, gint64 *size) {
  g_autoptr(Archive) archive = archive_read_new();
  struct archive_entry *entry;
  archive_read_support_format_zip_seekable(archive);
  if (archive_read_open_memory(archive, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) !=
      ARCHIVE_OK)
    return NULL;

  for (int i = 0; i < MAX_MEMBERS; i++) {
    int status = archive_read_next_header(archive, &entry);
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
      break;
    const char *name = archive_entry_pathname(entry);
    if (name && g_ascii_strcasecmp(name, member) == 0) {
      *size = archive_entry_size(entry);
      return g_steal_pointer(&archive);
    }
  }
  return NULL;
}

/* The bytes themselves, read as if they were the one member of an archive. */
static Archive *open_whole(GBytes *bytes, gint64 *size) {
  g_autoptr(Archive) archive = archive_read_new();
  struct archive_entry *entry;
  *size = (gint64)g_bytes_get_size(bytes);
  archive_read_support_format_raw(archive);
  gboolean is_open =
      archive_read_open_memory(archive, g_bytes_get_data(bytes, NULL), *size) == ARCHIVE_OK &&
      archive_read_next_header(archive, &entry) == ARCHIVE_OK;
  return is_open ? g_steal_pointer(&archive) : NULL;
}

gboolean fp_package_has(GBytes *archive, const char *member) {
  gint64 size;
  g_autoptr(Archive) opened = open_member(archive, member, &size);
  return opened != NULL;
}

const char *fp_xml_attribute(FpXml *xml, const char *name) {
  g_string_truncate(xml->value, 0);
  for (gsize i = 0; i < (gsize)xml->n_attributes; i++) {
    const char **attribute = (const char **)xml->attributes + N_ATTRIBUTE_PARTS * i;
    if (g_str_equal(attribute[ATTRIBUTE_NAME], name)) {
      const char *value = attribute[ATTRIBUTE_VALUE];
      g_string_append_len(xml->value, value, attribute[ATTRIBUTE_END] - value);
      break;
    }
  }
  return xml->value->str;
}

gboolean fp_xml_is_true(FpXml *xml, const char *name) {
  const char *text = fp_xml_attribute(xml, name);
  return *text == '1' || *text == 't';
}

gint64 fp_xml_integer(FpXml *xml, const char *name, gint64 otherwise) {
  const char *text = fp_xml_attribute(xml, name);
  gint64 number = *text ? g_ascii_strtoll(text, NULL, 10) : otherwise;
  return CLAMP(number, -1, G_MAXINT);
}

gint64 fp_xml_index(FpXml *xml, const char *name, gint64 otherwise) {
  return fp_xml_integer(xml, name, otherwise + 1) - 1;
}

static void damaged(FpXml *xml, const char *cause) {
  g_autofree char *valid = g_utf8_make_valid(cause ? cause : "", -1);
  if (!xml->error)
    fp_fail_damaged(&xml->error, g_strstrip(valid));
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int n_namespaces, const xmlChar **namespaces, int n_attributes,
                     int n_defaulted, const xmlChar **attributes) {
  FpXml *xml = data;
  xml->attributes = attributes;
  xml->n_attributes = n_attributes;
  xml->depth++;

  if (xml->depth > MAX_DEPTH)
    damaged(xml, _("It is nested too deeply."));
  if (!xml->error && xml->start)
    xml->start(xml, (const char *)name);
  if (xml->error)
    xmlStopParser(xml->parser);
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  FpXml *xml = data;
  xml->depth--;
  if (!xml->error && xml->end)
    xml->end(xml, (const char *)name);
}

static void on_characters(void *data, const xmlChar *text, int length) {
  FpXml *xml = data;
  if (xml->collecting)
    g_string_append_len(xml->text, (const char *)text, length);
}

static void on_document_type(void *data, const xmlChar *name, const xmlChar *external,
                             const xmlChar *system) {
  FpXml *xml = data;
  damaged(xml, _("It declares entities, which a workbook never does."));
  xmlStopParser(xml->parser);
}

/* libxml2 2.12 made the error const; a void pointer suits both. */
static void on_error(void *data, const void *error) {
  const xmlError *details = error;
  if (details->level == XML_ERR_FATAL)
    damaged(data, details->message);
}

static void check_size(FpXml *xml, gint64 more) {
  gint64 room = (gint64)(xml->most_unpacked - MIN(xml->unpacked, xml->most_unpacked));
  if (more > room && !xml->error)
    fp_fail_unpacked_size(&xml->error, xml->most_unpacked);
}

static void feed_parser(FpXml *xml, Archive *archive) {
  xmlSAXHandler handler = {
      .initialized = XML_SAX2_MAGIC,
      .startElementNs = on_start,
      .endElementNs = on_end,
      .characters = on_characters,
      .cdataBlock = on_characters,
      .internalSubset = on_document_type,
      .serror = (xmlStructuredErrorFunc)on_error,
  };
  xmlParserCtxtPtr parser = xmlCreatePushParserCtxt(&handler, xml, NULL, 0, NULL);
  xml->parser = parser;
  /* Without a document type, the only entities are &amp; and its like. */
  xmlCtxtUseOptions(parser, XML_PARSE_NONET | XML_PARSE_NOENT);

  for (la_ssize_t count = 1; count > 0 && !xml->error;) {
    char block[1 << 16];
    count = archive_read_data(archive, block, sizeof block);
    if (count < 0)
      damaged(xml, archive_error_string(archive));
    /* The size that the archive declares may be false. */
    check_size(xml, count);
    if (!xml->error) {
      xml->unpacked += count;
      xmlParseChunk(parser, block, (int)count, count == 0);
    }
  }
  xmlFreeParserCtxt(parser);
}

gboolean fp_xml_parse(FpXml *xml, const char *member, FpXmlHandler start, FpXmlHandler end,
                      GError **error) {
  gint64 size;
  g_autoptr(Archive) archive =
      member ? open_member(xml->archive, member, &size) : open_whole(xml->archive, &size);
  if (!archive)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_FORMAT,
        _("This archive is not an XLSX or ODS workbook, or it is damaged: “%s” is missing."),
        member ? member : "XML");

  xml->start = start;
  xml->end = end;
  xml->depth = 0;
  xml->collecting = FALSE;
  check_size(xml, size);
  if (!xml->error)
    feed_parser(xml, archive);

  if (!xml->error)
    return TRUE;
  g_propagate_error(error, g_steal_pointer(&xml->error));
  return FALSE;
}
