/* Guesses the code page of a text: by the header words that each makes of it, by its letters, and
 * only then by uchardet, which guesses badly on the few letters that a job list has. */
#include "fp-source.h"
#include "fp-words.h"

#include <uchardet.h>

/* In bytes. */
#define SAMPLE_SIZE 65536
#define HEADER_SIZE 1024
#define LEAD_IN 100 /* what uchardet gets before the first byte beyond ASCII */

#define PERCENT_OF_KANA 20
#define PERCENT_OF_COMMON_SYLLABLES 65

/* How many header words with letters beyond ASCII the first lines have in @encoding. */
static int count_known_words(const char *data, gsize size, const char *encoding) {
  /* Asking how much was read lets the sample end within a character. */
  gsize sample = MIN(size, HEADER_SIZE), read;
  g_autofree char *text = g_convert(data, (gssize)sample, "UTF-8", encoding, &read, NULL, NULL);
  g_auto(GStrv) cells = g_strsplit_set(text ? text : "", ",;\t|\r\n()", -1);
  int count = 0;
  for (char **cell = cells; *cell; cell++)
    count += !g_str_is_ascii(*cell) && fp_words_spell_exactly(*cell);
  return count;
}

/* Bytes that are rare in Windows-1252, but common letters in Central European text. */
static gboolean is_central_european(guint8 byte) {
  return strchr("\x8c\x8d\x8f\x9c\x9d\x9f\xa5\xaf\xb9\xbf\xc6\xe6\xf8\xec", byte) != NULL;
}

/* In Windows-1252: ³, £, and the row of punctuation apart from the apostrophe and the dash. */
static gboolean is_odd_within_a_word(guint8 byte) {
  return byte == 0xb3 || byte == 0xa3 || (byte < 0xa0 && byte != 0x92 && byte != 0x96);
}

/* Western text has its few special letters singly, within words of ASCII letters. */
static gboolean looks_western(const guint8 *data, gsize size) {
  int run = 0;
  for (gsize i = 0; i < size; i++) {
    run = data[i] >= 0x80 ? run + 1 : 0;
    if (run == 0)
      continue;

    gboolean in_word =
        i > 0 && g_ascii_isalpha(data[i - 1]) && i + 1 < size && g_ascii_isalpha(data[i + 1]);
    if (run > 2 || is_central_european(data[i]) || (in_word && is_odd_within_a_word(data[i])))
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

/* Turkish has ğ, ı and ş where Windows-1252 has the letters of Icelandic, and it lacks the acute
 * accents that Icelandic and Czech are full of. */
static gboolean looks_turkish(const guint8 *data, gsize size) {
  gboolean has_own_letter = FALSE;
  for (gsize i = 0; i < size; i++) {
    if (data[i] < 0xc0)
      continue;
    gboolean is_own = strchr("\xd0\xdd\xde\xf0\xfd\xfe", data[i]) != NULL;
    if (!is_own && !strchr("\xc2\xc7\xd6\xdc\xe2\xe7\xee\xf6\xfb\xfc", data[i]))
      return FALSE;
    has_own_letter |= is_own;
  }
  return has_own_letter;
}

static gboolean is_kana(gunichar c) {
  GUnicodeScript script = g_unichar_get_script(c);
  /* The half-width forms are single bytes, which any other text has too. */
  return (script == G_UNICODE_SCRIPT_KATAKANA || script == G_UNICODE_SCRIPT_HIRAGANA) && c < 0xff00;
}

/* Chinese that is read as Korean gives syllables too, but mostly rare ones. These are about the
 * most frequent in names of parts and machines. */
static gboolean is_common_syllable(gunichar c) {
  static const char common[] =
      "가각간강개거건검결경계고공과관광교구금기나내너노니다단대더덕도동드디라락래랙랜러레렉로록롤류르"
      "리린립링마머메면명모몸무문물미밀바반발밥방배버베벨보본볼부분브블비사삭산상샤서선설성세센셔소속"
      "수스시식신아안압어업에연열오외용우원위유음의이인일임입자작장재저전절접정제조주중지진차착체축치"
      "카캡커컨케코크클키타탱터테토통트티파판패퍼펌페평포폼품프플피핀하한함합해핸허형호홀화후휠히";
  return g_utf8_strchr(common, -1, c) != NULL;
}

/* Whether the text can be in @encoding, and so many in a hundred of its letters beyond ASCII, and
 * at least two, are then typical of its language. */
static gboolean is_typical_in(const guint8 *data, gsize size, const char *encoding,
                              gboolean (*is_typical)(gunichar c), int percent) {
  gsize read;
  g_autofree char *text =
      g_convert((const char *)data, (gssize)size, "UTF-8", encoding, &read, NULL, NULL);
  int n_letters = 0, n_typical = 0;
  for (const char *at = text ? text : ""; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    n_letters += c >= 0x80;
    n_typical += c >= 0x80 && is_typical(c);
  }
  return n_typical >= 2 && 100 * n_typical >= percent * n_letters;
}

/* For the few names of a short list, which uchardet cannot tell apart. NULL if it is none of these.
 */
static const char *encoding_by_letters(const guint8 *data, gsize size) {
  if (is_typical_in(data, size, "CP932", is_kana, PERCENT_OF_KANA))
    return "CP932";
  if (is_typical_in(data, size, "CP949", is_common_syllable, PERCENT_OF_COMMON_SYLLABLES))
    return "CP949";
  return looks_turkish(data, size) ? "WINDOWS-1254" : NULL;
}

/* Japanese has bytes that Windows-1252 lacks, and pairs whose second byte looks like ASCII. */
static const char *western_or_japanese(const char *data, gsize size) {
  g_autofree char *western =
      g_convert(data, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  g_autofree char *japanese =
      western ? NULL : g_convert(data, (gssize)size, "UTF-8", "CP932", NULL, NULL, NULL);
  return japanese ? "CP932" : "WINDOWS-1252";
}

/* The usual code page in which the header has the most known words; NULL if it has none in any. */
static const char *encoding_by_header(const char *data, gsize size) {
  static const char *const usual[] = {"WINDOWS-1252", "WINDOWS-1250", "WINDOWS-874", "GB18030",
                                      "BIG5",         "IBM850",       "MACINTOSH",   "ISO-8859-2",
                                      "WINDOWS-1254", "CP932",        "CP949"};
  const char *best = NULL;
  int most = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(usual); i++) {
    int count = count_known_words(data, size, usual[i]);
    if (count > most) {
      most = count;
      best = usual[i];
    }
  }
  return best;
}

/* A long list may have its first special letter far down. */
static gsize start_of_sample(const char *data, gsize size) {
  gsize n_plain = 0;
  while (n_plain < size && (guchar)data[n_plain] < 0x80)
    n_plain++;
  return n_plain - MIN(n_plain, LEAD_IN);
}

/* A new string, which is empty if it has no idea. */
static char *ask_uchardet(const char *data, gsize size) {
  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, data, size);
  uchardet_data_end(detector);
  char *guess = g_strdup(uchardet_get_charset(detector));
  uchardet_delete(detector);
  return guess;
}

char *fp_guess_code_page(const char *data, gsize size) {
  gsize start = start_of_sample(data, size);
  const guint8 *sample = (const guint8 *)data + start;
  gsize sample_size = MIN(size - start, SAMPLE_SIZE);

  /* A word such as "Süre" has the same bytes in the Western and the Turkish page. */
  const char *by_header = encoding_by_header(data, size);
  if (g_strcmp0(by_header, "WINDOWS-1252") == 0 && looks_turkish(sample, sample_size))
    return g_strdup("WINDOWS-1254");
  if (by_header)
    return g_strdup(by_header);

  const char *by_letters = encoding_by_letters(sample, sample_size);
  if (by_letters)
    return g_strdup(by_letters);
  if (looks_western(sample, sample_size))
    return g_strdup("WINDOWS-1252");

  /* Spreadsheets write the Windows pages, which hold the ISO ones and more. */
  g_autofree char *guess = ask_uchardet(data + start, sample_size);
  if (g_str_equal(guess, "TIS-620") || g_str_equal(guess, "ISO-8859-11"))
    return g_strdup("WINDOWS-874");

  /* These are ruled out or in doubt by now. */
  static const char *const weak_guesses[] = {"", "ISO-8859-1", "WINDOWS-1252", "UTF-8", NULL};
  if (!g_strv_contains(weak_guesses, guess))
    return g_steal_pointer(&guess);
  if (comes_in_pairs(sample, sample_size))
    return g_strdup("GB18030");
  return g_strdup(western_or_japanese(data, size));
}
