#include "rdf/gzip.h"

#include "base/memory.h"

#define ZLIB_CONST
#include <zlib.h>

struct obr_gzip {
  z_stream stream;
  obr_write_fn write;
  void* user;
  unsigned char buffer[1 << 16];
};

obr_gzip* obr_gzip_start(obr_write_fn write, void* user) {
  obr_gzip* gzip = OBR_NEW(obr_gzip, 1);
  gzip->write = write;
  gzip->user = user;
  if (deflateInit2(&gzip->stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 16 + MAX_WBITS, 8,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    obr_require(NULL);
  return gzip;
}

static bool pump(obr_gzip* gzip, int flush) {
  do {
    gzip->stream.next_out = gzip->buffer;
    gzip->stream.avail_out = sizeof gzip->buffer;
    deflate(&gzip->stream, flush);
    size_t size = sizeof gzip->buffer - gzip->stream.avail_out;
    if (size && !gzip->write(gzip->user, gzip->buffer, size)) return false;
  } while (!gzip->stream.avail_out);
  return true;
}

bool obr_gzip_write(void* user, const void* bytes, size_t size) {
  obr_gzip* gzip = user;
  gzip->stream.next_in = bytes;
  gzip->stream.avail_in = (uInt)size;
  return pump(gzip, Z_NO_FLUSH);
}

bool obr_gzip_end(obr_gzip* gzip, bool whole) {
  bool done = whole && pump(gzip, Z_FINISH);
  deflateEnd(&gzip->stream);
  free(gzip);
  return done;
}
