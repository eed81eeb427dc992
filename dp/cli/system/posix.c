/* The program's system on Linux, macOS and their kin. */
#include "system/system.h"

#ifndef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

void prepare_streams(void) {}

bool errors_reach_a_terminal(void) {
  return isatty(STDERR_FILENO) != 0;
}

void handle_interrupts(void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

uintmax_t regular_file_size(FILE *file) {
  struct stat status;
  bool regular = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
  return regular ? (uintmax_t)status.st_size : 0;
}

bool is_same_regular_file(const char *a, const char *b) {
  struct stat first;
  struct stat second;
  int found = a == NULL ? fstat(STDIN_FILENO, &first) : stat(a, &first);
  return found == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool try_for_writing(const char *path, bool *made) {
  struct stat status;
  if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
    errno = EISDIR;
    return false;
  }
  int file = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
  *made = file >= 0;
  if (*made) {
    close(file);
  }
  return *made || (errno == EEXIST && (access(path, W_OK) == 0 || errno == ENOENT));
}
#endif
