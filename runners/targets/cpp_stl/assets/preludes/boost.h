// What a hand-written spec includes first.
#include <boost/test/unit_test.hpp>
