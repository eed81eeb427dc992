/* The program's system on Windows. Its manifest makes arguments and file names UTF-8. */
#include "system/system.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <windows.h>

#define WRITABLE 2

static UINT former_code_page;
static void (*volatile interrupt_handler)(int) = SIG_DFL;

static void restore_console(void) {
  fflush(stdout);
  SetConsoleOutputCP(former_code_page);
}

void prepare_streams(void) {
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  _setmode(_fileno(stderr), _O_BINARY);
  former_code_page = GetConsoleOutputCP();
  if (former_code_page != 0 && SetConsoleOutputCP(CP_UTF8)) {
    atexit(restore_console);
  }
}

bool errors_reach_a_terminal(void) {
  HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(errors, &mode) &&
         SetConsoleMode(errors, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

static BOOL WINAPI on_console_event(DWORD event) {
  void (*handler)(int) = interrupt_handler;
  bool handled = handler != SIG_DFL && (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT);
  if (handled) {
    handler(SIGINT);
  }
  return handled;
}

void handle_interrupts(void (*handler)(int)) {
  interrupt_handler = handler;
  SetConsoleCtrlHandler(on_console_event, handler != SIG_DFL);
}

static bool describe(HANDLE file, BY_HANDLE_FILE_INFORMATION *facts) {
  return file != INVALID_HANDLE_VALUE && GetFileType(file) == FILE_TYPE_DISK &&
         GetFileInformationByHandle(file, facts);
}

uintmax_t regular_file_size(FILE *file) {
  int64_t size = _filelengthi64(_fileno(file));
  return size > 0 ? (uintmax_t)size : 0;
}

static bool describe_path(const char *path, BY_HANDLE_FILE_INFORMATION *facts) {
  if (path == NULL) {
    return describe(GetStdHandle(STD_INPUT_HANDLE), facts);
  }
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileA(path, 0, sharing, NULL, OPEN_EXISTING, 0, NULL);
  bool described = describe(file, facts);
  if (file != INVALID_HANDLE_VALUE) {
    CloseHandle(file);
  }
  return described;
}

bool is_same_regular_file(const char *a, const char *b) {
  BY_HANDLE_FILE_INFORMATION first;
  BY_HANDLE_FILE_INFORMATION second;
  return describe_path(a, &first) && describe_path(b, &second) &&
         first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
         first.nFileIndexHigh == second.nFileIndexHigh &&
         first.nFileIndexLow == second.nFileIndexLow;
}

bool try_for_writing(const char *path, bool *made) {
  DWORD attributes = GetFileAttributesA(path);
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    errno = EISDIR;
    return false;
  }
  int file = _open(path, _O_WRONLY | _O_CREAT | _O_EXCL, _S_IREAD | _S_IWRITE);
  *made = file >= 0;
  if (*made) {
    _close(file);
  }
  return *made || (errno == EEXIST && _access(path, WRITABLE) == 0);
}
#endif
