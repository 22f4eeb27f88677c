#include "input/codepage.h"

#include "input/guess.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static bool opened(iconv_t converter) {
  return (intptr_t)converter != -1;
}

bool obr_encoding_is_known(const char* name) {
  iconv_t converter = iconv_open("UTF-8", name);
  if (!opened(converter)) return false;
  iconv_close(converter);
  return *name;
}

bool obr_transcode(const char* name, const char* bytes, size_t size, obr_text* utf8) {
  iconv_t converter = iconv_open("UTF-8", name);
  obr_text_add(utf8, "", 0);
  if (!opened(converter)) return false;
  bool valid = true;
  char* in = (char*)bytes;
  for (bool flushed = false; !flushed;) {
    char buffer[4096], *out = buffer;
    size_t room = sizeof buffer;
    /* Some converters hold a letter back in case an accent follows. */
    flushed = !size;
    bool stuck =
        iconv(converter, size ? &in : NULL, &size, &out, &room) == (size_t)-1 && errno != E2BIG;
    obr_text_add(utf8, buffer, sizeof buffer - room);
    if (stuck && size) {
      obr_text_putc(utf8, '\x1A');
      valid = false;
      in++;
      size--;
    }
  }
  iconv_close(converter);
  return valid;
}

bool obr_is_ascii(const char* bytes, size_t size) {
  unsigned char seen = 0;
  for (size_t i = 0; i < size; i++) seen |= (unsigned char)bytes[i];
  return seen < 0x80;
}

static const char* wide_encoding(const obr_text* bytes) {
  const char* b = bytes->items;
  if (bytes->count < 4) return NULL;
  if (!memcmp(b, "\xFF\xFE\0\0", 4)) return "UTF-32LE";
  if (!memcmp(b, "\0\0\xFE\xFF", 4)) return "UTF-32BE";
  if (!memcmp(b, "\xFF\xFE", 2)) return "UTF-16LE";
  if (!memcmp(b, "\xFE\xFF", 2)) return "UTF-16BE";
  if (bytes->count < 64) return NULL;
  size_t zeros[2] = {0};
  for (size_t i = 0; i < 64; i++) zeros[i % 2] += !b[i];
  return !zeros[0] && zeros[1] > 24 ? "UTF-16LE" : !zeros[1] && zeros[0] > 24 ? "UTF-16BE" : NULL;
}

bool obr_decode_wide_text(obr_text* bytes, obr_report* report) {
  const char* encoding = wide_encoding(bytes);
  if (encoding) {
    obr_text utf8 = {0};
    bool valid = obr_transcode(encoding, bytes->items, bytes->count - bytes->count % 2, &utf8);
    free(bytes->items);
    *bytes = utf8;
    if (!valid)
      return OBR_FAIL(report,
                      "the file starts as %s text but is not valid as such; save it again as UTF-8",
                      encoding);
  }
  size_t marks = 0;
  while (obr_starts_with(bytes->items + marks, "\xEF\xBB\xBF")) marks += 3;
  if (marks) {
    memmove(bytes->items, bytes->items + marks, bytes->count - marks);
    obr_text_truncate(bytes, bytes->count - marks);
  }
  return true;
}

void obr_codepage_choose(obr_codepage* codepage, const obr_text* sample, const char* wanted,
                         obr_report* report) {
  if (obr_utf8_valid(sample->items, sample->count)) return;
  codepage->name = wanted ? obr_strdup(wanted) : obr_guess_codepage(sample);
  if (!wanted)
    obr_warn(
        report,
        "its text is not UTF-8 and was read as %s, a guess; if names look wrong, pass --encoding",
        codepage->name);
}

/* Files mix UTF-8 names with legacy paths. But a short run of GBK or Shift-JIS can pass for
 * two-byte UTF-8 by chance, so there only longer characters count as proof. */
static bool is_really_utf8(const obr_codepage* codepage, const char* bytes, size_t size) {
  if (!obr_utf8_valid(bytes, size)) return false;
  if (obr_starts_with(codepage->name, "CP125")) return true;
  for (size_t i = 0; i < size; i++)
    if ((unsigned char)bytes[i] >= 0xE0) return true;
  return obr_is_ascii(bytes, size);
}

void obr_codepage_decode(const obr_codepage* codepage, const char* bytes, size_t size,
                         obr_text* utf8) {
  obr_text_add(utf8, "", 0);
  if (codepage->characters.count) {
    for (size_t i = 0; i < size; i++) {
      unsigned byte = (unsigned char)bytes[i];
      bool listed = byte >= 128 && byte - 128 < codepage->characters.count;
      obr_text_put_utf8(utf8, listed       ? codepage->characters.items[byte - 128]
                              : byte < 128 ? byte
                                           : 0x1A);
    }
  } else if (!codepage->name || is_really_utf8(codepage, bytes, size)) {
    obr_text_add(utf8, bytes, size);
  } else {
    obr_transcode(codepage->name, bytes, size, utf8);
  }
}

void obr_codepage_free(obr_codepage* codepage) {
  free(codepage->name);
  free(codepage->characters.items);
  *codepage = (obr_codepage){0};
}
