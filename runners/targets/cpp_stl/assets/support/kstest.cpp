#include "kstest.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <new>

namespace kstest {

namespace {

const double ABSOLUTE_TOLERANCE = 1e-6;
const double RELATIVE_TOLERANCE = 1e-5;

bool floats_match(double first, double second) {
    if (first == second || (first != first && second != second)) return true;
    const double difference = std::fabs(first - second);
    const double size = std::max(std::fabs(first), std::fabs(second));
    return difference <= ABSOLUTE_TOLERANCE && difference <= RELATIVE_TOLERANCE * size;
}

std::string hex(uint8_t byte) {
    const char* const digits = "0123456789abcdef";
    return std::string(1, digits[byte >> 4]) + digits[byte & 15];
}

std::string show_bytes(const std::string& data) {
    std::string shown;
    for (size_t i = 0; i < data.size(); i++) shown += (i ? " " : "") + hex(data[i]);
    return "[" + shown + "]";
}

std::string show_string(const std::string& text) {
    std::string shown;
    for (size_t i = 0; i < text.size(); i++) {
        const uint8_t byte = text[i];
        if (byte == '"' || byte == '\\') shown += '\\';
        shown += byte < ' ' || byte == 0x7f ? "\\x" + hex(byte) : std::string(1, text[i]);
    }
    return '"' + shown + '"';
}

std::string show_float(double number) {
    char shown[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(shown, sizeof shown, "%.*g", digits, number);
        if (std::strtod(shown, 0) == number) break;
    }
    return shown;
}

std::istream* opened(std::ifstream& file, const std::string& path) {
    if (!file) throw std::runtime_error("cannot open " + path);
    return &file;
}

}

text::text(const char* literal) : m_start(literal), m_size(std::strlen(literal)) {}
text::text(const std::string& string) : m_start(string.data()), m_size(string.size()) {}
std::string text::str() const { return std::string(m_start, m_size); }

value::value() : m_kind(NONE), m_integer(0), m_float(0) {}
value::value(bool truth) : m_kind(BOOLEAN), m_integer(+truth), m_float(0) {}
value::value(int number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(long number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(long long number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(unsigned number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(unsigned long number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(unsigned long long number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(integer number) : m_kind(INTEGER), m_integer(number), m_float(0) {}
value::value(double number) : m_kind(FLOAT), m_integer(0), m_float(number) {}
value::value(const char* literal) : m_kind(STRING), m_integer(0), m_float(0), m_text(literal) {}
value::value(const std::string& string) : m_kind(STRING), m_integer(0), m_float(0), m_text(string) {}
value::value(const bytes& data) : m_kind(BYTES), m_integer(0), m_float(0), m_text(data) {}
value::value(const kaitai::kstruct* object) : m_kind(object ? OBJECT : NONE), m_integer(0), m_float(0) {}
value::value(const kaitai::kstream* stream) : m_kind(stream ? OBJECT : NONE), m_integer(0), m_float(0) {}
value::~value() {}

bool value::matches(const value& expected) const {
    if ((m_kind == BYTES ? STRING : m_kind) != (expected.m_kind == BYTES ? STRING : expected.m_kind)) return false;
    if (m_kind == OBJECT || m_items.size() != expected.m_items.size()) return false;
    for (size_t i = 0; i < m_items.size(); i++) {
        if (!m_items[i].matches(expected.m_items[i])) return false;
    }
    return floats_match(m_float, expected.m_float) && m_integer == expected.m_integer && m_text == expected.m_text;
}

std::string value::show(const value& expected) const {
    switch (m_kind) {
    case NONE: return "null";
    case BOOLEAN: return m_integer == 0 ? "false" : "true";
    case INTEGER: return to_s(m_integer);
    case FLOAT: return show_float(m_float);
    case STRING: return expected.m_kind == BYTES ? show_bytes(m_text) : show_string(m_text);
    case BYTES: return show_bytes(m_text);
    case ENUM: return m_text + "(" + to_s(m_integer) + ")";
    case OBJECT: return "an object";
    case ARRAY: break;
    }
    std::string shown;
    for (size_t i = 0; i < m_items.size(); i++) {
        shown += (i ? ", " : "") + m_items[i].show(expected.m_items.empty() ? expected : expected.m_items[0]);
    }
    return "[" + shown + "]";
}

struct input::opened_file {
    explicit opened_file(const char* path) : file(path, std::ios::binary), stream(opened(file, path)) {}

    std::ifstream file;
    kaitai::kstream stream;
};

input::input(const char* path) : m_opened(new opened_file(path)) {}
input::~input() { delete m_opened; }
kaitai::kstream* input::stream() { return &m_opened->stream; }

bool an_instance_threw = false;

void mark(const char* assertion) {
    an_instance_threw = false;
    note_assertion(assertion);
}

void fail(text label, text expected, text actual) {
    const assertion_failure failed = {label.str() + "\n  expected: " + expected.str() + "\n  actual:   " + actual.str()};
    throw failed;
}

void expect_equal(text label, const value& actual, const value& expected) {
    if (!actual.matches(expected)) fail(label, expected.show(expected), actual.show(expected));
}

void expect_error(text label, text name, const std::exception& error, bool is_that_class) {
    if (!is_that_class) fail(label, name, class_name(typeid(error)) + ": " + show_string(error.what()));
}

bool is_parse_error(const std::exception& error) {
    return !is<std::bad_alloc>(error) && !is<std::length_error>(error);
}

bool is_any(const std::exception& error, text class_template) {
    return class_name(typeid(error)).find(class_template.str() + "<") == 0;
}

}
