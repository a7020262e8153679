// The assertions of generated tests. One that fails ends its test.
#ifndef KSTEST_H
#define KSTEST_H

#include "kstest-case.h"
#include "kstest-values.h"

#include <kaitai/exceptions.h>

namespace kstest {

// A string argument. Unlike std::string it has no destructor, which would cost code at each call.
class text {
public:
    text(const char* literal);
    text(const std::string& string);
    std::string str() const;

private:
    const char* m_start;
    size_t m_size;
};

// C++98 has no std::enable_if or std::is_enum.
template <class T>
struct is_enum { static const bool value = __is_enum(T); };
template <class T, bool = is_enum<T>::value>
struct only_for_enum {};
template <class T>
struct only_for_enum<T, true> { typedef void type; };

// Any value that a test can compare. It keeps its kind, so 1 is not true, and 0 is not null.
class value {
public:
    // Null.
    value();
    value(bool truth);
    value(int number);
    value(long number);
    value(long long number);
    value(unsigned number);
    value(unsigned long number);
    value(unsigned long long number);
    value(integer number);
    value(double number);
    value(const char* literal);
    value(const std::string& string);
    value(const bytes& data);
    value(const kaitai::kstruct* object);
    value(const kaitai::kstream* stream);

    template <class Enum>
    value(Enum item, typename only_for_enum<Enum>::type* = 0)
        : m_kind(ENUM), m_integer(+item), m_float(0), m_text(class_name(typeid(Enum))) {}
    template <class Enum>
    value(member<Enum> item) : m_kind(ENUM), m_integer(+item), m_float(0), m_text(class_name(typeid(Enum))) {}

    template <class T>
    value(const std::vector<T>* items) : m_kind(NONE), m_integer(0), m_float(0) { set_items(items); }
    template <class T>
    value(const array<T>& items) : m_kind(NONE), m_integer(0), m_float(0) { set_items(items.get()); }

    ~value();

    bool matches(const value& expected) const;
    // On one line. A std::string is shown as bytes where `expected` is bytes.
    std::string show(const value& expected) const;

private:
    friend class walker;

    enum kind { NONE, BOOLEAN, INTEGER, FLOAT, STRING, BYTES, ENUM, ARRAY, OBJECT };

    template <class T>
    void set_items(const std::vector<T>* items) {
        if (!items) return;
        m_kind = ARRAY;
        for (size_t i = 0; i < items->size(); i++) m_items.push_back(value(plain((*items)[i])));
    }

    kind m_kind;
    integer m_integer;
    double m_float;
    std::string m_text;
    std::vector<value> m_items;
};

// A test's data, as a stream.
class input {
public:
    explicit input(const char* path);
    ~input();
    kaitai::kstream* stream();

private:
    input(const input&);

    // Defined in kstest.cpp, so that tests need not include <fstream>.
    struct opened_file;
    opened_file* m_opened;
};

// Tells kstest which assertion is about to be evaluated.
void mark(const char* assertion);

void fail(text label, text expected, text actual);
void expect_equal(text label, const value& actual, const value& expected);
void expect_error(text label, text name, const std::exception& error, bool is_that_class);

template <class Error>
bool is(const std::exception& error) { return dynamic_cast<const Error*>(&error) != 0; }
// Whether the error is of this class template, with any argument.
bool is_any(const std::exception& error, text class_template);
// Whether it is an error of parsing, and not a lack of memory.
bool is_parse_error(const std::exception& error);

// Whether `reading` has seen an instance throw since the last mark. If not, an error came from the test's own code.
extern bool an_instance_threw;

// Reads an instance, which also sets the `_raw_` field that goes with it, and returns the object.
template <class T, class Result>
T* reading(T* object, Result (T::*instance)()) {
    try {
        (object->*instance)();
    } catch (...) {
        an_instance_threw = true;
        throw;
    }
    return object;
}

}

#endif
