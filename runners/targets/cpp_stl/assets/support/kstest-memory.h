// Tells Valgrind or the sanitizers where each spec starts and ends, so that what they find belongs to one spec.
#ifndef KSTEST_MEMORY_H
#define KSTEST_MEMORY_H

#include <string>

namespace kstest {

// What static initialisers have leaked is not the fault of the first spec.
void ignore_earlier_leaks();
void start_memory_check(const std::string& identifier);
// Looks for leaks. Returns false if the later specs need a new process.
bool end_memory_check();

}

#endif
