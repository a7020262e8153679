// Shows that a program can be built and run, with the libraries that the macros name. It includes few headers, to be
// quick. It prints whether iconv has its modules.
#include <iconv.h>

#include <cstdio>

extern "C" const char* zlibVersion();
namespace boost { namespace unit_test { namespace framework { bool is_initialized(); } } }

static bool converts(const char* encoding) {
    const iconv_t converter = iconv_open("UTF-8", encoding);
    return converter != reinterpret_cast<iconv_t>(-1) && iconv_close(converter) == 0;
}

int main() {
#ifdef WITH_ZLIB
    zlibVersion();
#endif
#ifdef WITH_BOOST
    boost::unit_test::framework::is_initialized();
#endif
    delete new int;
    if (converts("UTF-16LE") && converts("SJIS") && converts("CP437")) std::puts("found converters");
}
