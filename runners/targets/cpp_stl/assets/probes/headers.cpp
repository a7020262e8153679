// Preprocessed, this lists the libraries whose headers the compiler finds.
#if __has_include(<boost/test/unit_test.hpp>)
#include <boost/version.hpp>
found boost BOOST_VERSION
#endif
#if __has_include(<zlib.h>)
found zlib 1
#endif
#if __has_include(<valgrind/memcheck.h>)
found memcheck 1
#endif
