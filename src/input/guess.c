/* uchardet is made for prose, and a CAD file often has a single short name. So the four code pages
 * that real files bring are also scored by how much of the text looks ordinary in each. */
#include "input/guess.h"

#include "base/interner.h"
#include "input/codepage.h"

#include <string.h>
#include <uchardet/uchardet.h>

/* With this many non-ASCII bytes, uchardet is believed when it names another code page. */
enum { ENOUGH_EVIDENCE = 24 };

/* How ordinary the non-ASCII character at `at` is, from 0 to 1, and its length in bytes.
 * There is a line end on either side of every text. */
typedef double (*rating_fn)(const unsigned char* at, int* length);

static bool within(unsigned byte, unsigned low, unsigned high) {
  return byte >= low && byte <= high;
}

static bool beside_latin(const unsigned char* at) {
  return obr_is_letter((char)at[-1]) || obr_is_letter((char)at[1]);
}

static double rate_western(const unsigned char* at, int* length) {
  *length = 1;
  if (at[-1] < 0x80 && at[1] < 0x80) return 1;
  return *at >= 0xC0 && beside_latin(at) ? 0.9 : 0;
}

static double rate_cyrillic(const unsigned char* at, int* length) {
  *length = 1;
  if (beside_latin(at)) return 0;
  if (*at == 0xA8 || *at == 0xB8 || *at >= 0xE0) return 0.95;
  return *at >= 0xC0 && at[-1] < 0xE0 ? 0.85 : 0;
}

static double rate_chinese(const unsigned char* at, int* length) {
  *length = at[1] >= 0x40 ? 2 : 1;
  if (at[1] < 0xA1) return 0;
  return within(*at, 0xB0, 0xD7) || within(*at, 0xA1, 0xA3) ? 0.92
         : within(*at, 0xD8, 0xF7)                          ? 0.3
                                                            : 0;
}

static double rate_japanese(const unsigned char* at, int* length) {
  bool half_width = within(*at, 0xA1, 0xDF);
  *length = !half_width && at[1] >= 0x40 ? 2 : 1;
  if (*length == 1) return half_width ? 0.5 : 0;
  return within(*at, 0x81, 0x83) || within(*at, 0x88, 0x98) ? 0.98 : 0.3;
}

static const struct {
  const char *name, *uchardet_name;
  rating_fn rate;
} common[] = {
    {"CP1252", "WINDOWS-1252", rate_western},
    {"CP1251", "WINDOWS-1251", rate_cyrillic},
    {"GBK", "GB18030", rate_chinese},
    {"CP932", "SHIFT_JIS", rate_japanese},
};

static double score(const obr_text* text, rating_fn rate) {
  double sum = 0, bytes = 0;
  for (size_t i = 1; i + 1 < text->count;) {
    int length = 1;
    if ((unsigned char)text->items[i] >= 0x80) {
      double rating = rate((const unsigned char*)text->items + i, &length);
      sum += rating * length;
      bytes += length;
    }
    i += (size_t)length;
  }
  return bytes > 0 ? sum / bytes : 0;
}

static bool decodes(const obr_text* text, const char* name) {
  obr_text utf8 = {0};
  bool valid = *name && obr_transcode(name, text->items, text->count, &utf8);
  free(utf8.items);
  return valid;
}

/* Each text that is not UTF-8, once: a name repeated is no more evidence. */
static obr_text distinct_legacy_lines(const obr_text* sample) {
  obr_text lines = {0};
  obr_interner seen = {0};
  obr_text_putc(&lines, '\n');
  for (const char *line = sample->items, *end = line + sample->count; line < end;) {
    const char* line_end = memchr(line, '\n', (size_t)(end - line));
    size_t size = (size_t)((line_end ? line_end : end) - line), known = obr_interner_count(&seen);
    if (!obr_utf8_valid(line, size) && obr_intern(&seen, line, size) > known) {
      obr_text_add(&lines, line, size);
      obr_text_putc(&lines, '\n');
    }
    line += size + 1;
  }
  obr_interner_free(&seen);
  return lines;
}

char* obr_guess_codepage(const obr_text* sample) {
  obr_text text = distinct_legacy_lines(sample);
  uchardet_t detector = obr_require(uchardet_new());
  uchardet_handle_data(detector, text.items, text.count);
  uchardet_data_end(detector);
  const char* detected = uchardet_get_charset(detector);

  const char* best = common[0].name;
  double best_score = 0;
  bool detected_is_common = !strcmp(detected, "ISO-8859-1") || !strcmp(detected, "ISO-8859-15") ||
                            !strcmp(detected, "MAC-CYRILLIC");
  for (size_t i = 0; i < OBR_LENGTH(common); i++) {
    bool named = !strcmp(detected, common[i].uchardet_name);
    double points =
        decodes(&text, common[i].name) ? score(&text, common[i].rate) + (named ? 0.2 : 0) : 0;
    detected_is_common |= named;
    if (points > best_score) {
      best_score = points;
      best = common[i].name;
    }
  }
  size_t evidence = 0;
  OBR_EACH(byte, text) evidence += (unsigned char)*byte >= 0x80;
  if (!detected_is_common && (evidence >= ENOUGH_EVIDENCE || best_score < 0.5) &&
      decodes(&text, detected))
    best = detected;
  char* name = obr_strdup(best);
  uchardet_delete(detector);
  free(text.items);
  return name;
}
