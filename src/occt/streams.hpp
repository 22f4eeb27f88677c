// Lets OpenCASCADE's readers at bytes in memory.
#pragma once

#include "occt/shim.hpp"

#include <istream>
#include <sys/mman.h>
#include <unistd.h>

namespace obr {

class MemoryStream : private std::streambuf, public std::istream {
public:
  explicit MemoryStream(obr_text& bytes) : std::istream(this) {
    setg(bytes.items, bytes.items, bytes.items + bytes.count);
  }
};

// For the readers and writers that only take a path.
class MemoryFile {
public:
  MemoryFile() : descriptor_(memfd_create("ontobrep", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw Refusal("cannot make a scratch file in memory");
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  void write(const obr_text& bytes) const {
    for (size_t done = 0; done < bytes.count;) {
      const ssize_t size = ::write(descriptor_, bytes.items + done, bytes.count - done);
      if (size <= 0) throw Refusal("cannot fill a scratch file in memory");
      done += size;
    }
  }
  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

private:
  int descriptor_;
};

inline void release(obr_text& bytes) {
  free(bytes.items);
  bytes = {};
}

} // namespace obr
