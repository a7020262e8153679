#include "kstest-journal.h"

#include "kstest-case.h"

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace kstest {

namespace {

// Null when the tests run without kstest.
std::FILE* journal = 0;
const char* cause_to_skip = 0;

std::string json(const std::string& text) {
    std::string quoted = "\"";
    for (size_t i = 0; i < text.size(); i++) {
        const unsigned char byte = text[i];
        char escape[8];
        if (byte >= ' ' && byte != '"' && byte != '\\') quoted += text[i];
        else quoted.append(escape, snprintf(escape, sizeof escape, "\\u%04x", byte));
    }
    return quoted + '"';
}

std::string digits(const char* format, double number) {
    char text[32];
    return std::string(text, snprintf(text, sizeof text, format, number));
}

void write_line(const std::string& members) {
    // A failure that went unrecorded could look like a pass, so this must end as a crash.
    if (std::fprintf(journal, "{%s}\n", members.c_str()) < 0 || std::fflush(journal) != 0) std::abort();
}

}

void open_journal(const char* path) {
    journal = std::fopen(path, "ab");
    if (!journal) throw std::runtime_error("cannot open the journal");
}

void note_event(const char* event, const std::string& identifier) {
    write_line(json(event) + ": " + json(identifier));
}

void note_assertion(const char* mark) {
    if (journal) note_event("check", mark);
}

void skip_running_test(const char* cause) {
    cause_to_skip = cause;
}

void note_skip(const std::string& message) {
    write_line("\"status\": \"skipped\", \"message\": " + json(message));
}

void note_result(const std::string& name, double seconds, const failure* cause) {
    if (cause_to_skip) {
        note_skip(cause_to_skip);
        cause_to_skip = 0;
        return;
    }
    std::string line = "\"case\": " + json(name) + ", \"elapsed\": " + digits("%.0fe-6", seconds * 1e6);
    line += cause ? ", \"status\": \"failed\", \"message\": " + json(cause->message) : ", \"status\": \"passed\"";
    if (cause && cause->reason) line += ", \"reason\": " + json(cause->reason);
    if (cause && cause->line) line += ", \"file\": " + json(cause->file) + ", \"line\": " + digits("%.0f", cause->line);
    write_line(line);
}

}
