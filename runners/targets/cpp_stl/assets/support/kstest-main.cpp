// Starts Boost.Test. Under kstest it runs only the listed specs, and writes the journal.
#include <boost/test/unit_test.hpp>

#include <boost/core/demangle.hpp>
#include <boost/test/execution_monitor.hpp>
#include <boost/test/results_collector.hpp>
#include <boost/test/tree/traverse.hpp>
#include <boost/test/tree/visitor.hpp>
#include <boost/test/unit_test_log_formatter.hpp>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>

#include "kstest-case.h"
#include "kstest-journal.h"
#include "kstest-memory.h"

kstest::test_case* kstest::test_case::first = 0;

kstest::test_case::test_case(const char* name, const char* file, int line, void (*run)())
    : name(name), file(file), line(line), run(run), next(0) {
    static test_case** end_of_list = &first;
    *end_of_list = this;
    end_of_list = &next;
}

namespace {

using namespace boost::unit_test;
using kstest::failure;

struct spec {
    spec() : cases_left(0), started(false) {}
    std::string identifier;
    int cases_left;
    bool started;
};

// The listed specs, by the path of their files.
std::map<std::string, spec> specs;
failure first_failure;

std::string text_of(const_string text) {
    return std::string(text.begin(), text.end());
}

// __FILE__ starts with ./ where the file was included.
std::string path_of(const_string file) {
    const std::string path = text_of(file);
    return path.compare(0, 2, "./") == 0 ? path.substr(2) : path;
}

void start_spec(spec& next) {
    next.started = true;
    kstest::note_event("start", next.identifier);
    kstest::start_memory_check(next.identifier);
}

// Returns false if the later specs need a new process.
bool end_spec(const spec& ended) {
    const bool can_go_on = kstest::end_memory_check();
    kstest::note_event("end", ended.identifier);
    return can_go_on;
}

// Only a log formatter is told the text of a failure.
class failure_recorder : public unit_test_log_formatter {
public:
    failure_recorder() : m_recording(false) {}

    void log_exception_start(std::ostream&, const log_checkpoint_data&, const boost::execution_exception& error) {
        if (first_failure.reason) return;
        first_failure.reason = "exception";
        first_failure.message = text_of(error.what());
    }
    void log_entry_start(std::ostream&, const log_entry_data& entry, log_entry_types type) {
        m_recording = !first_failure.reason && (type == BOOST_UTL_ET_ERROR || type == BOOST_UTL_ET_FATAL_ERROR);
        if (!m_recording) return;
        first_failure.reason = "assertion";
        first_failure.file = path_of(entry.m_file_name);
        first_failure.line = entry.m_line_num;
    }
    void log_entry_value(std::ostream&, const_string text) {
        if (m_recording) first_failure.message += text_of(text);
    }

    void log_start(std::ostream&, counter_t) {}
    void log_finish(std::ostream&) {}
    void log_build_info(std::ostream&) {}
    void log_build_info(std::ostream&, bool) {}
    void test_unit_start(std::ostream&, const test_unit&) {}
    void test_unit_finish(std::ostream&, const test_unit&, unsigned long) {}
    void log_exception_finish(std::ostream&) {}
    void log_entry_finish(std::ostream&) {}
    void entry_context_start(std::ostream&, log_level) {}
    void log_entry_context(std::ostream&, log_level, const_string) {}
    void entry_context_finish(std::ostream&, log_level) {}

private:
    bool m_recording;
};

// std::exit would run Boost.Test's static destructors, which crash while its log file is open.
void exit_in_mid_run(int status) {
    std::cout.flush();
    _Exit(status);
}

class journal_writer : public test_observer {
public:
    journal_writer() : m_open(0), m_must_restart(false), m_left_cases(false) {}

    void test_unit_start(const test_unit& unit) {
        if (unit.p_type != TUT_CASE) return;
        spec& next = specs[path_of(unit.p_file_name)];
        first_failure = failure();
        if (m_open == &next) return;
        end_open_spec();
        // Boost.Test interleaves the cases of files that share a test suite, but the journal has one entry for each
        // file. A failing exit between two specs makes kstest run them in smaller groups.
        if (next.started || (m_must_restart && m_left_cases)) exit_in_mid_run(1);
        if (m_must_restart) exit_in_mid_run(0);
        m_open = &next;
        start_spec(next);
    }

    void test_unit_finish(const test_unit& unit, unsigned long microseconds) {
        if (unit.p_type != TUT_CASE) return;
        const bool passed = results_collector.results(unit.p_id).passed();
        kstest::note_result(unit.p_name, microseconds / 1e6, passed ? 0 : &first_failure);
        if (--m_open->cases_left == 0) end_open_spec();
    }

    void end_open_spec() {
        if (!m_open) return;
        m_must_restart = !end_spec(*m_open);
        m_left_cases = m_left_cases || m_open->cases_left > 0;
        m_open = 0;
    }

    // Boost.Test's log has priority 2, and must come later, so that an exit leaves no entry open in it. Its first
    // observer has priority 0, and must come earlier, because it is uninitialised until it is called.
    int priority() { return 1; }

private:
    spec* m_open;
    bool m_must_restart;
    bool m_left_cases;
} writer;

struct case_finder : test_tree_visitor {
    void visit(const test_case& found) { cases.push_back(&found); }
    std::vector<const test_case*> cases;
};

// Cases are removed, not disabled, or Boost.Test's log would call them skipped. Returns how many will run.
size_t keep_listed_cases() {
    case_finder finder;
    traverse_test_tree(framework::master_test_suite(), finder, true);
    size_t kept = 0;
    for (size_t i = 0; i < finder.cases.size(); i++) {
        const test_case& each = *finder.cases[i];
        const std::map<std::string, spec>::iterator listed = specs.find(path_of(each.p_file_name));
        if (listed == specs.end()) {
            framework::get<test_suite>(each.p_parent_id).remove(each.p_id);
        } else {
            listed->second.cases_left++;
            kept += each.p_default_status != test_unit::RS_DISABLED;
        }
    }
    return kept;
}

void note_specs_that_did_not_run() {
    for (std::map<std::string, spec>::iterator each = specs.begin(); each != specs.end(); ++each) {
        if (each->second.started) continue;
        start_spec(each->second);
        if (each->second.cases_left > 0) kstest::note_skip("Boost.Test skipped it");
        end_spec(each->second);
    }
}

struct generated_case {
    void (*run)();

    void operator()() const {
        try {
            run();
        } catch (const kstest::assertion_failure& failed) {
            BOOST_FAIL(failed.message);
        }
        BOOST_CHECK_MESSAGE(true, "every assertion holds");
    }
};

bool register_generated_cases() {
    for (const kstest::test_case* each = kstest::test_case::first; each; each = each->next) {
        const generated_case body = {each->run};
        framework::master_test_suite().add(make_test_case(body, each->name, each->file, each->line));
    }
    return true;
}

void run_without_boost(const kstest::test_case& test) {
    failure cause;
    try {
        test.run();
        return kstest::note_result(test.name, 0, 0);
    } catch (const kstest::assertion_failure& failed) {
        cause.reason = "assertion";
        cause.message = failed.message;
    } catch (const std::exception& error) {
        cause.reason = "exception";
        cause.message = boost::core::demangle(typeid(error).name()) + ": " + error.what();
    } catch (...) {
        cause.reason = "exception";
        cause.message = "an exception of an unknown type";
    }
    kstest::note_result(test.name, 0, &cause);
}

// Under Valgrind, starting Boost.Test takes longer than dozens of tests do, and generated tests can do without it.
// Removes those that it ran from the list. Returns false if the rest need a new process.
bool run_generated_specs_without_boost() {
    kstest::ignore_earlier_leaks();
    for (const kstest::test_case* each = kstest::test_case::first; each; each = each->next) {
        const std::map<std::string, spec>::iterator listed = specs.find(path_of(each->file));
        if (listed == specs.end()) continue;
        start_spec(listed->second);
        run_without_boost(*each);
        if (!end_spec(listed->second)) return false;
        specs.erase(listed);
    }
    return true;
}

void run_specs_with_boost(int argc, char** argv) {
    framework::init(&register_generated_cases, argc, argv);
    framework::finalize_setup_phase();
    unit_test_log.add_formatter(new failure_recorder);
    unit_test_log.set_threshold_level(OF_CUSTOM_LOGGER, log_all_errors);
    framework::register_observer(writer);
    const size_t count = keep_listed_cases();
    kstest::ignore_earlier_leaks();
    if (count > 0) framework::run();
    writer.end_open_spec();
    note_specs_that_did_not_run();
    framework::shutdown();
}

void read_list(const char* list_path) {
    std::ifstream list(list_path);
    if (!list) throw std::runtime_error("cannot open the list of specs");
    for (std::string identifier, path; std::getline(list, identifier, '\t') && std::getline(list, path);) {
        specs[path].identifier = identifier;
    }
}

}

int main(int argc, char** argv) {
    const char* const list = std::getenv("KSTEST_LIST");
    const char* const journal = std::getenv("KSTEST_JOURNAL");
    if (!list || !journal) return unit_test_main(&register_generated_cases, argc, argv);
    try {
        read_list(list);
        kstest::open_journal(journal);
        if (std::getenv("KSTEST_AVOID_BOOST") && !run_generated_specs_without_boost()) return 0;
        if (!specs.empty()) run_specs_with_boost(argc, argv);
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << std::endl;
        return 1;
    }
}
