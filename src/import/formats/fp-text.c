/* Tells a text's encoding: by its mark, by its NUL bytes, by being valid UTF-8, by the header
 * words that a code page makes of it, and only then by uchardet, which guesses badly on the few
 * letters that a job list has. */
#include "fp-source.h"
#include "fp-words.h"

#include <glib/gi18n-lib.h>
#include <uchardet.h>

#define SAMPLE_SIZE 16384

/* A stray byte in UTF-8 is then reported, instead of garbling every other accent. */
static gboolean is_mostly_utf8(const char *text, gsize size) {
  gsize letters = 0, faults = 0;
  for (const char *end = text + size, *stop; text < end; text = stop + 1, faults++) {
    gboolean valid = g_utf8_validate_len(text, end - text, &stop);
    if (valid && faults == 0)
      return TRUE;
    for (; text < stop; text++)
      letters += (guchar)*text >= 0xc0;
    if (valid)
      break;
  }
  return letters > 3 * faults;
}

static const char *unicode_encoding(const guint8 *data, gsize size) {
  if (size >= 4 && memcmp(data, "\xff\xfe\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 2 && (memcmp(data, "\xff\xfe", 2) == 0 || memcmp(data, "\xfe\xff", 2) == 0))
    return data[0] == 0xff ? "UTF-16LE" : "UTF-16BE";
  gsize zeros[2] = {0, 0}, sample = MIN(size, SAMPLE_SIZE);
  for (gsize i = 0; i < sample; i++)
    zeros[i % 2] += data[i] == 0;
  /* Digits and separators give any table in UTF-16 many NULs, all on one side. */
  if (size % 2 == 0 && MAX(zeros[0], zeros[1]) > sample / 10 + 4 * MIN(zeros[0], zeros[1]))
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
  return is_mostly_utf8((const char *)data, size) ? "UTF-8" : NULL;
}

static gboolean is_binary(const guint8 *data, gsize size) {
  gsize controls = 0, sample = MIN(size, SAMPLE_SIZE);
  for (gsize i = 0; i < sample; i++)
    controls += data[i] < ' ' && !g_ascii_isspace(data[i]) && data[i] != 0x1a;
  return controls > sample / 50 + 1 || (size > 0 && memchr(data, 0, size));
}

/* How many header words with letters beyond ASCII the first lines have in @encoding. */
static int count_known_words(const char *data, gsize size, const char *encoding) {
  gsize sample = MIN(size, 1024), read;
  g_autofree char *text = g_convert(data, (gssize)sample, "UTF-8", encoding, &read, NULL, NULL);
  g_auto(GStrv) cells = g_strsplit_set(text ? text : "", ",;\t|\r\n()", -1);
  int count = 0;
  for (char **cell = cells; *cell; cell++)
    count += !g_str_is_ascii(*cell) && fp_words_spell_exactly(*cell);
  return count;
}

/* Western text has its few special letters singly, within words of ASCII letters. */
static gboolean looks_western(const guint8 *data, gsize size) {
  /* In Windows-1252, bytes that are signs there but letters in Central European text. */
  static const char other_letters[] = "\x8c\x8d\x8f\x9c\x9d\x9f\xa5\xaf\xb9\xbf\xc6\xe6\xf8\xec";
  int run = 0;
  for (gsize i = 0; i < size; i++) {
    run = data[i] >= 0x80 ? run + 1 : 0;
    gboolean in_word =
        (i > 0 && g_ascii_isalpha(data[i - 1])) && (i + 1 < size && g_ascii_isalpha(data[i + 1]));
    if (run > 2 || (run > 0 && data[i] < 0xa0 && in_word && data[i] != 0x92 && data[i] != 0x96) ||
        (run > 0 && strchr(other_letters, data[i])) ||
        (in_word && (data[i] == 0xb3 || data[i] == 0xa3)))
      return FALSE;
  }
  return TRUE;
}

/* Chinese has two bytes to a character, and its names have several characters. */
static gboolean comes_in_pairs(const guint8 *data, gsize size) {
  gsize run = 0, longest = 0;
  for (gsize i = 0; i < size; i++) {
    if (data[i] < 0x80 && run % 2)
      return FALSE;
    run = data[i] >= 0x80 ? run + 1 : 0;
    longest = MAX(longest, run);
  }
  return longest >= 4;
}

/* Japanese has bytes that Windows-1252 lacks, and pairs whose second byte looks like ASCII. */
static const char *western_or_japanese(const char *data, gsize size) {
  g_autofree char *western =
      g_convert(data, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  g_autofree char *japanese =
      western ? NULL : g_convert(data, (gssize)size, "UTF-8", "CP932", NULL, NULL, NULL);
  return japanese ? "CP932" : "WINDOWS-1252";
}

static char *legacy_encoding(const char *data, gsize size) {
  static const char *const usual[] = {"WINDOWS-1252", "WINDOWS-1250", "WINDOWS-874", "GB18030",
                                      "BIG5",         "IBM850",       "MACINTOSH",   "ISO-8859-2"};
  const char *best = NULL;
  int most = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(usual); i++) {
    int count = count_known_words(data, size, usual[i]);
    if (count > most) {
      most = count;
      best = usual[i];
    }
  }
  gsize plain = 0;
  while (plain < size && (guchar)data[plain] < 0x80)
    plain++;
  plain -= MIN(plain, 100);
  gsize sample = MIN(size - plain, (gsize)4 * SAMPLE_SIZE);
  if (best || looks_western((const guint8 *)data + plain, sample))
    return g_strdup(best ? best : usual[0]);

  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, data + plain, sample);
  uchardet_data_end(detector);
  const char *guess = uchardet_get_charset(detector);
  /* Spreadsheets write the Windows pages, which hold the ISO ones and more. */
  if (g_str_equal(guess, "TIS-620") || g_str_equal(guess, "ISO-8859-11"))
    guess = "WINDOWS-874";
  else if (!*guess || g_str_equal(guess, "ISO-8859-1") || g_str_equal(guess, "UTF-8") ||
           g_str_equal(guess, usual[0]))
    guess = comes_in_pairs((const guint8 *)data + plain, sample) ? "GB18030"
                                                                 : western_or_japanese(data, size);
  char *name = g_strdup(guess);
  uchardet_delete(detector);
  return name;
}

static GBytes *convert(GBytes *bytes, const char *encoding, GError **error) {
  gsize size, read = 0, written;
  const char *data = g_bytes_get_data(bytes, &size);
  g_autoptr(GError) cause = NULL;
  if (size == 0 || (g_str_equal(encoding, "UTF-8") && g_utf8_validate_len(data, size, NULL)))
    return g_bytes_ref(bytes);
  char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &read, &written, &cause);
  if (text && read == size)
    return g_bytes_new_take(text, written);
  g_free(text);
  int row = 1;
  for (gsize i = 0; i < MIN(read, size); i++)
    row += data[i] == '\n';
  if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT,
                _("“%s” is not a known text encoding."), encoding);
  else
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT,
                _("Row %d is not %s text. Choose the file’s encoding."), row, encoding);
  return NULL;
}

GBytes *fp_text_decode(GBytes *bytes, const char *encoding, char **used, GError **error) {
  gsize size;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  if (!encoding)
    encoding = size > 0 ? unicode_encoding(data, size) : "UTF-8";
  g_autoptr(GBytes) text = NULL;
  if (encoding || !is_binary(data, size)) {
    *used = encoding ? g_ascii_strup(encoding, -1) : legacy_encoding((const char *)data, size);
    text = convert(bytes, *used, error);
    if (!text)
      return NULL;
    data = g_bytes_get_data(text, &size);
  }
  if (!text || is_binary(data, size)) {
    g_set_error_literal(
        error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT,
        _("This is a binary file, not a table. Import a workbook, a CSV file or a text."));
    return NULL;
  }
  gsize mark = size >= 3 && memcmp(data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
  return g_bytes_new_from_bytes(text, mark, size - mark);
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
  GBytes *text = own || declared ? fp_text_decode(bytes, own ? own : declared, used, NULL) : NULL;
  if (text)
    return text;
  g_clear_pointer(used, g_free);
  return fp_text_decode(bytes, NULL, used, error);
}
