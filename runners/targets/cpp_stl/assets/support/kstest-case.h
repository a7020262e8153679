// Declares a generated test. The driver registers each one as a Boost.Test case, so that a test need not include
// Boost.Test's header, which takes longer to compile than the test does.
#ifndef KSTEST_CASE_H
#define KSTEST_CASE_H

#include <string>

namespace kstest {

// Constructing one appends it to the list that starts at `first`.
struct test_case {
    test_case(const char* name, const char* file, int line, void (*run)());

    const char* name;
    const char* file;
    int line;
    void (*run)();
    test_case* next;

    static test_case* first;
};

// What a failed assertion throws. It is not a std::exception, so a test that expects an error cannot catch it.
struct assertion_failure {
    std::string message;
};

// Tells kstest which assertion is about to be evaluated.
void note_assertion(const char* mark);

// Makes the running test `skipped`, whatever it does next, because this machine lacks something that it needs.
void skip_running_test(const char* cause);

}

// A stack trace shows the body as `name::test_method()`, as it would for BOOST_AUTO_TEST_CASE.
#define KSTEST_CASE(name) \
    namespace kstest_cases { \
    struct name { \
        static void test_method(); \
        static kstest::test_case entry; \
    }; \
    kstest::test_case name::entry(#name, __FILE__, __LINE__, &test_method); \
    } \
    void kstest_cases::name::test_method()

#endif
