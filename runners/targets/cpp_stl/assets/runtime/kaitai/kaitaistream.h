// kstest's bundled C++ runtime: the stream API that generated code calls, for C++98 and later.
// It includes as little as it can, so as not to hide an #include that generated code lacks.
// "As in 0.11" marks a limit of Kaitai's runtime that this one shares, so that the two give the same verdicts.
#ifndef KSTEST_RUNTIME_KAITAISTREAM_H
#define KSTEST_RUNTIME_KAITAISTREAM_H

#include <stdint.h>

#include <istream>
#include <string>

#define KAITAI_STRUCT_VERSION 11000L

namespace kaitai {

// Reading past the end throws std::ios_base::failure.
class kstream {
public:
    // The source must be seekable, and outlive this object.
    kstream(std::istream* source);
    kstream(const std::string& bytes);
    ~kstream();

    bool is_eof() const;
    // As in 0.11, it may go beyond the end of a file, but not of a substream.
    void seek(uint64_t position);
    uint64_t pos() const;
    uint64_t size() const;

    uint8_t read_u1();
    uint16_t read_u2be();
    uint32_t read_u4be();
    uint64_t read_u8be();
    uint16_t read_u2le();
    uint32_t read_u4le();
    uint64_t read_u8le();

    int8_t read_s1();
    int16_t read_s2be();
    int32_t read_s4be();
    int64_t read_s8be();
    int16_t read_s2le();
    int32_t read_s4le();
    int64_t read_s8le();

    float read_f4be();
    double read_f8be();
    float read_f4le();
    double read_f8le();

    // Discards the bits that are left of a byte. With KSTEST_RUNTIME_ALIGNS, a seek and each read of bytes do so too.
    void align_to_byte();
    uint64_t read_bits_int_be(int count);
    uint64_t read_bits_int_le(int count);

    std::string read_bytes(int64_t count);
    std::string read_bytes_full();
    // As in 0.11, a missing terminator of one byte is an error whatever `eos_error` says.
    std::string read_bytes_term(char terminator, bool include, bool consume, bool eos_error);
    std::string read_bytes_term_multi(const std::string& terminator, bool include, bool consume, bool eos_error);

    static std::string bytes_strip_right(const std::string& bytes, char padding);
    static std::string bytes_terminate(const std::string& bytes, char terminator, bool include);
    static std::string bytes_terminate_multi(const std::string& bytes, const std::string& terminator, bool include);
    // The result is UTF-8.
    static std::string bytes_to_str(const std::string& bytes, const char* encoding);
    // What compiler 0.10 calls.
    static std::string bytes_to_str(const std::string& bytes, const std::string& encoding);
    static uint8_t byte_array_min(const std::string& bytes);
    static uint8_t byte_array_max(const std::string& bytes);

    static std::string process_xor_one(std::string bytes, uint8_t key);
    static std::string process_xor_many(std::string bytes, const std::string& key);
    static std::string process_rotate_left(std::string bytes, int amount);
    static std::string process_zlib(const std::string& bytes);

    // Never negative. As in 0.11, it takes 32 bits and a positive divisor.
    static int mod(int dividend, int divisor);
    static int64_t string_to_int(const std::string& text, int radix = 10);
    // Byte by byte, as generated code takes the length and the substrings of a string.
    static std::string reverse(const std::string& text);

    // Overloads, where a template would do, let narrow integers and enums be promoted.
    static std::string to_string(int number);
    static std::string to_string(unsigned number);
    static std::string to_string(long number);
    static std::string to_string(unsigned long number);
    static std::string to_string(long long number);
    static std::string to_string(unsigned long long number);

private:
    kstream(const kstream&);
    kstream& operator=(const kstream&);

    void measure();
    bool read_until(const std::string& terminator, bool include, bool consume, std::string& bytes);
    void require(uint64_t count) const;
    void fill(char* target, uint64_t count);
    uint64_t read_unsigned(int width, bool big_endian);
    void require_bits(int count) const;
    void load_bits();

    std::streambuf* m_source;
    bool m_owns_source;
    uint64_t m_size;
    uint64_t m_position;
    // What bit reads have left of the last byte, in the low bits.
    unsigned m_bits;
    int m_bit_count;
};

}

#endif
