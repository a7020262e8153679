// Boost.Test itself, for a compiler that finds its headers but no library, as a cross compiler does.
#define BOOST_TEST_NO_MAIN
#define BOOST_TEST_ALTERNATIVE_INIT_API
#include <boost/test/included/unit_test.hpp>
