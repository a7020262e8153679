// Shows that a program can be built and run, with the libraries that the macros name. It includes few headers, to be
// quick. It prints whether iconv has its modules.
#include <iconv.h>

#include <cstdio>

extern "C" const char* zlibVersion();
namespace boost { namespace unit_test { int unit_test_main(bool (*)(), int, char**); } }

static bool converts(const char* encoding) {
    const iconv_t converter = iconv_open("UTF-8", encoding);
    return converter != reinterpret_cast<iconv_t>(-1) && iconv_close(converter) == 0;
}

int main(int argc, char** argv) {
#ifdef WITH_ZLIB
    zlibVersion();
#endif
#ifdef WITH_BOOST
    // Never called: it only has to link.
    if (argc > 1) boost::unit_test::unit_test_main(0, argc, argv);
#endif
    delete new int;
    if (converts("UTF-16LE") && converts("SJIS") && converts("CP437")) std::puts("found converters");
}
