#include "kstest-memory.h"

#if defined(KSTEST_VALGRIND)

#include <valgrind/memcheck.h>

// Valgrind's log gets a line before and after each spec.
namespace kstest {

static unsigned errors_before = 0;

void ignore_earlier_leaks() {
    VALGRIND_DO_ADDED_LEAK_CHECK;
}

void start_memory_check(const std::string& identifier) {
    VALGRIND_PRINTF("kstest: start %s\n", identifier.c_str());
    errors_before = VALGRIND_COUNT_ERRORS;
}

// Valgrind reports a repeated error only once, and an error may have damaged the heap.
bool end_memory_check() {
    const bool is_clean = VALGRIND_COUNT_ERRORS == errors_before;
    VALGRIND_DO_ADDED_LEAK_CHECK;
    VALGRIND_PRINTF("kstest: end%s\n", is_clean ? "" : " with errors");
    return is_clean;
}

}

#elif defined(KSTEST_SANITIZERS)

#include <fcntl.h>
#include <sanitizer/lsan_interface.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

// A test goes on after an error. Leaks are looked for after each spec, not at exit.
extern "C" const char* __asan_default_options() { return "halt_on_error=0:leak_check_at_exit=0:handle_abort=1"; }
extern "C" const char* __ubsan_default_options() { return "print_stacktrace=1"; }

// While a spec runs, stderr is the file `<identifier>.txt` in the folder KSTEST_SANITIZER_REPORTS. The sanitizers' own
// way to name a report file would lose findings: GCC's UndefinedBehaviorSanitizer ignores it.
namespace kstest {

static char report_path[4096];
static int original_stderr = -1;
static bool ignores_leaks = false;

// The priority puts this before every static initialiser.
__attribute__((constructor(101))) static void start_ignoring_leaks() {
    __lsan_disable();
    ignores_leaks = true;
}

// A stale pointer that a finished test left on the stack would hide its leak until a later test.
__attribute__((noinline, no_sanitize_address)) static void clear_unused_stack() {
    volatile size_t unused[8192];
    for (size_t i = 0; i < sizeof unused / sizeof *unused; i++) unused[i] = 0;
}

void ignore_earlier_leaks() {
    if (ignores_leaks) __lsan_enable();
    ignores_leaks = false;
}

void start_memory_check(const std::string& identifier) {
    const char* const folder = std::getenv("KSTEST_SANITIZER_REPORTS");
    if (!folder) std::abort();
    snprintf(report_path, sizeof report_path, "%s/%s.txt", folder, identifier.c_str());
    if (original_stderr < 0) original_stderr = dup(STDERR_FILENO);
    const int report = open(report_path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    if (report < 0 || dup2(report, STDERR_FILENO) < 0) std::abort();
    close(report);
}

// The sanitizers report a repeated error only once, and an old leak again at every check. So after any output on
// stderr, the later specs get a new process.
bool end_memory_check() {
    clear_unused_stack();
    __lsan_do_recoverable_leak_check();
    const bool is_clean = lseek(STDERR_FILENO, 0, SEEK_END) == 0;
    dup2(original_stderr, STDERR_FILENO);
    if (is_clean) unlink(report_path);
    return is_clean;
}

}

#else

namespace kstest {

void ignore_earlier_leaks() {}
void start_memory_check(const std::string&) {}
bool end_memory_check() { return true; }

}

#endif
