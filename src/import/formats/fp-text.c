/* Tells a text's encoding by its mark, by its NUL bytes or by being valid UTF-8, and converts it.
 */
#include "fp-source.h"

#include <glib/gi18n-lib.h>

#define SAMPLE_SIZE 16384
#define PAGE_HEAD_SIZE 2048 /* bytes, within which a page names its encoding */
#define LETTERS_FOR_A_FAULT 3
#define DOS_END_OF_FILE 0x1a
#define UTF8_MARK "\xef\xbb\xbf"

/* A stray byte in UTF-8 is then reported, instead of garbling every other accent. */
static gboolean is_mostly_utf8(const char *text, gsize size) {
  if (g_utf8_validate_len(text, size, NULL))
    return TRUE;

  gsize letters = 0, faults = 0;
  for (const char *end = text + size; text < end;) {
    const char *stop;
    gboolean is_valid = g_utf8_validate_len(text, end - text, &stop);
    /* Each character beyond ASCII begins with one such byte. */
    for (; text < stop; text++)
      letters += (guchar)*text >= 0xc0;
    if (!is_valid) {
      faults++;
      text++;
    }
  }
  return letters > LETTERS_FOR_A_FAULT * faults;
}

/* NULL if the text is in none of them. */
static const char *unicode_encoding(const guint8 *data, gsize size) {
  if (size >= 4 && memcmp(data, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 2 && memcmp(data, "\xff\xfe", 2) == 0)
    return "UTF-16LE";
  if (size >= 2 && memcmp(data, "\xfe\xff", 2) == 0)
    return "UTF-16BE";

  /* Digits and separators give any table in UTF-16 many NULs, all on one side. */
  gsize zeros[2] = {0, 0}, sample = MIN(size, SAMPLE_SIZE);
  for (gsize i = 0; i < sample; i++)
    zeros[i % 2] += data[i] == 0;
  gboolean are_one_sided = MAX(zeros[0], zeros[1]) > sample / 10 + 4 * MIN(zeros[0], zeros[1]);
  if (size % 2 == 0 && are_one_sided)
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";

  return is_mostly_utf8((const char *)data, size) ? "UTF-8" : NULL;
}

/* A text has no NUL, and other control characters only as strays. */
static gboolean is_binary(const guint8 *data, gsize size) {
  gsize controls = 0, sample = MIN(size, SAMPLE_SIZE);
  for (gsize i = 0; i < sample; i++)
    controls += data[i] < ' ' && !g_ascii_isspace(data[i]) && data[i] != DOS_END_OF_FILE;
  gsize most_strays = sample / 50 + 1;
  return controls > most_strays || (size > 0 && memchr(data, 0, size));
}

static int row_at(const char *data, gsize offset) {
  int row = 1;
  for (gsize i = 0; i < offset; i++)
    row += data[i] == '\n';
  return row;
}

static GBytes *convert(GBytes *bytes, const char *encoding, GError **error) {
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);
  if (size == 0 || (g_str_equal(encoding, "UTF-8") && g_utf8_validate_len(data, size, NULL)))
    return g_bytes_ref(bytes);

  gsize read = 0, written;
  g_autoptr(GError) cause = NULL;
  g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &read, &written, &cause);
  if (text && read == size)
    return g_bytes_new_take(g_steal_pointer(&text), written);

  if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT,
                _("“%s” is not a known text encoding."), encoding);
  else
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT,
                _("Row %d is not %s text. Choose the file’s encoding."),
                row_at(data, MIN(read, size)), encoding);
  return NULL;
}

GBytes *fp_text_decode(GBytes *bytes, const char *encoding, char **used, GError **error) {
  gsize size;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  if (!encoding)
    encoding = size > 0 ? unicode_encoding(data, size) : "UTF-8";
  /* UTF-16 looks binary until it is converted. */
  if (!encoding && is_binary(data, size)) {
    fp_fail_binary(error);
    return NULL;
  }

  *used = encoding ? g_ascii_strup(encoding, -1) : fp_guess_code_page((const char *)data, size);
  g_autoptr(GBytes) text = convert(bytes, *used, error);
  if (!text)
    return NULL;

  data = g_bytes_get_data(text, &size);
  if (is_binary(data, size)) {
    fp_fail_binary(error);
    return NULL;
  }
  gboolean has_mark = size >= strlen(UTF8_MARK) && memcmp(data, UTF8_MARK, strlen(UTF8_MARK)) == 0;
  gsize start = has_mark ? strlen(UTF8_MARK) : 0;
  return g_bytes_new_from_bytes(text, start, size - start);
}

char *fp_html_declared_encoding(const char *text, gsize size) {
  g_autoptr(GRegex) declaration =
      g_regex_new("charset=[\"']?([-\\w]{3,30})", G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match_full(declaration, text, (gssize)MIN(size, PAGE_HEAD_SIZE), 0, 0, &match, NULL))
    return NULL;
  return g_match_info_fetch(match, 1);
}

/* Browsers take these names for the Windows code pages that extend them, and so do the programs
 * that write pages. */
static const char *as_browsers_take(const char *name) {
  static const char *const pages[][2] = {
      {"iso-8859-1", "WINDOWS-1252"}, {"latin1", "WINDOWS-1252"}, {"us-ascii", "WINDOWS-1252"},
      {"iso-8859-9", "WINDOWS-1254"}, {"tis-620", "WINDOWS-874"}, {"iso-8859-11", "WINDOWS-874"},
      {"shift_jis", "CP932"},         {"shift-jis", "CP932"},     {"x-sjis", "CP932"},
      {"gb2312", "GB18030"},          {"gbk", "GB18030"},         {"euc-kr", "CP949"},
      {"ks_c_5601-1987", "CP949"}};
  for (gsize i = 0; i < G_N_ELEMENTS(pages); i++)
    if (g_ascii_strcasecmp(name, pages[i][0]) == 0)
      return pages[i][1];
  return name;
}

/* Pages often name an encoding that they do not have, so UTF-8 goes first and a guess comes last.
 */
GBytes *fp_page_decode(GBytes *bytes, const char *encoding, const char *declared, char **used,
                       GError **error) {
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);
  if (encoding || size == 0 || unicode_encoding((const guint8 *)data, size))
    return fp_text_decode(bytes, encoding, used, error);

  g_autofree char *own = fp_html_declared_encoding(data, size);
  const char *named = own ? own : declared;
  GBytes *text = named ? fp_text_decode(bytes, as_browsers_take(named), used, NULL) : NULL;
  if (text)
    return text;

  g_clear_pointer(used, g_free);
  return fp_text_decode(bytes, NULL, used, error);
}
