// Writes kstest's journal: a line of JSON for each event, flushed at once, so that a crash loses none.
#ifndef KSTEST_JOURNAL_H
#define KSTEST_JOURNAL_H

#include <string>

namespace kstest {

// The first thing that went wrong in a test. Each member may be empty or 0.
struct failure {
    failure() : reason(0), line(0) {}

    const char* reason;
    std::string message;
    std::string file;
    size_t line;
};

void open_journal(const char* path);
// `event` is "start" or "end".
void note_event(const char* event, const std::string& identifier);
// `cause` is null for a test that passed.
void note_result(const std::string& name, double seconds, const failure* cause);
void note_skip(const std::string& message);

}

#endif
