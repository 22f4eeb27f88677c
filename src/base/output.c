#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char* obr_folder_of(const char* path) {
  const char* slash = strrchr(path, '/');
  if (!slash) return obr_strdup(".");
  return obr_sprintf("%.*s", slash == path ? 1 : (int)(slash - path), path);
}

static char* temporary_name(const char* target) {
  static atomic_uint serial;
  char* folder = obr_folder_of(target);
  char* name = obr_sprintf("%s/.ontobrep-%ld-%u-%ld.tmp", folder, (long)getpid(), serial++,
                           (long)(obr_now() * 1e6));
  free(folder);
  return name;
}

/* A file without a name vanishes even after SIGKILL. Not every file system has them. */
static int open_temporary(obr_output* output) {
  char* folder = obr_folder_of(output->target);
  int descriptor =
      access("/proc/self/fd", F_OK) ? -1 : open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  free(folder);
  if (descriptor >= 0) return descriptor;
  output->temporary = temporary_name(output->target);
  return open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
}

static bool is_standard_output(const char* path) {
  return !path || !strcmp(path, "-") || !strcmp(path, "/dev/stdout");
}

bool obr_output_open(obr_output* output, const char* path, obr_report* report) {
  *output = (obr_output){.name = obr_strdup(is_standard_output(path) ? "standard output" : path)};
  struct stat existing = {0};
  bool exists = !is_standard_output(path) && !stat(path, &existing);
  if (is_standard_output(path)) {
    output->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
  } else {
    char* behind_links = realpath(path, NULL);
    output->target = behind_links ? behind_links : obr_strdup(path);
    output->descriptor = open_temporary(output);
    if (exists && output->descriptor >= 0) fchmod(output->descriptor, existing.st_mode & 0777);
  }
  if (output->descriptor >= 0) return true;
  output->error = errno;
  obr_output_check(output, report);
  obr_output_discard(output);
  return false;
}

bool obr_output_write(void* user, const void* bytes, size_t size) {
  obr_output* output = user;
  for (size_t done = 0; done < size && !output->error;) {
    ssize_t written = write(output->descriptor, (const char*)bytes + done, size - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno != EINTR)
      output->error = errno;
  }
  return !output->error;
}

bool obr_output_check(const obr_output* output, obr_report* report) {
  if (!output->error) return true;
  return OBR_FAIL(report, "cannot write %s: %s", output->name, strerror(output->error));
}

bool obr_output_is_unchanged(const obr_output* output) {
  int existing = output->target ? open(output->target, O_RDONLY | O_CLOEXEC) : -1;
  if (existing < 0) return false;
  char old[16384], fresh[16384];
  ssize_t size = 1;
  bool same = true;
  for (off_t at = 0; same && size > 0; at += size) {
    size = pread(existing, old, sizeof old, at);
    same = size >= 0 && pread(output->descriptor, fresh, sizeof fresh, at) == size &&
           !memcmp(old, fresh, (size_t)size);
  }
  close(existing);
  return same;
}

/* Gives a nameless file the target's name if that is free, else a temporary one. */
static int link_nameless(obr_output* output) {
  char self[40];
  snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
  if (!linkat(AT_FDCWD, self, AT_FDCWD, output->target, AT_SYMLINK_FOLLOW)) return 0;
  output->temporary = temporary_name(output->target);
  return linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) ? errno : 0;
}

bool obr_output_commit(obr_output* output, obr_report* report) {
  if (!output->error && output->target && !output->temporary) output->error = link_nameless(output);
  if (close(output->descriptor) && !output->error) output->error = errno;
  output->descriptor = -1;
  if (!output->error && output->temporary && rename(output->temporary, output->target))
    output->error = errno;
  bool written = obr_output_check(output, report);
  obr_output_discard(output);
  return written;
}

void obr_output_discard(obr_output* output) {
  if (output->descriptor >= 0) close(output->descriptor);
  if (output->temporary) unlink(output->temporary);
  free(output->name);
  free(output->target);
  free(output->temporary);
  *output = (obr_output){.descriptor = -1};
}

bool obr_make_parents(const char* path, obr_report* report) {
  char* partial = obr_strdup(path);
  bool made = true;
  for (char* slash = strchr(partial, '/'); made && slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (*partial && mkdir(partial, 0777) && errno != EEXIST)
      made = OBR_FAIL(report, "cannot create the folder %s: %s", partial, strerror(errno));
    *slash = '/';
  }
  free(partial);
  return made;
}
