// kstest's bundled C++ runtime: positioning and reading.
#include <kaitai/kaitaistream.h>

#include <algorithm>
#include <cstring>
#include <sstream>
#include <stdexcept>

namespace kaitai {

namespace {

template <class Float, class Bits>
Float from_bits(Bits bits) {
    Float number;
    std::memcpy(&number, &bits, sizeof number);
    return number;
}

// Up to release 0.11, generated code calls align_to_byte() itself. Later compilers leave that to the runtime.
#ifdef KSTEST_RUNTIME_ALIGNS
const bool ALIGNS_ITSELF = true;
#else
const bool ALIGNS_ITSELF = false;
#endif

unsigned low_bits(unsigned bits, int count) {
    return bits & ((1u << count) - 1);
}

}

kstream::kstream(std::istream* source) : m_source(source->rdbuf()), m_owns_source(false), m_bits(0), m_bit_count(0) {
    measure();
}

kstream::kstream(const std::string& bytes)
    : m_source(new std::stringbuf(bytes, std::ios::in)), m_owns_source(true), m_bits(0), m_bit_count(0) {
    measure();
}

kstream::~kstream() {
    if (m_owns_source) delete m_source;
}

void kstream::measure() {
    const std::streamoff start = m_source->pubseekoff(0, std::ios::cur, std::ios::in);
    const std::streamoff end = m_source->pubseekoff(0, std::ios::end, std::ios::in);
    if (start < 0 || end < 0) throw std::runtime_error("the stream is not open, or cannot seek");
    m_size = end;
    seek(start);
}

bool kstream::is_eof() const {
    return m_bit_count == 0 && m_position >= m_size;
}

void kstream::seek(uint64_t position) {
    if (ALIGNS_ITSELF) align_to_byte();
    if (m_source->pubseekpos(position, std::ios::in) == std::streampos(-1)) {
        throw std::ios_base::failure("end of stream: cannot seek to byte " + to_string(position));
    }
    m_position = position;
}

uint64_t kstream::pos() const { return m_position; }
uint64_t kstream::size() const { return m_size; }

void kstream::require(uint64_t count) const {
    const uint64_t left = m_size - std::min(m_position, m_size);
    if (count <= left) return;
    throw std::ios_base::failure("end of stream: " + to_string(count) + " bytes wanted, " + to_string(left) + " left");
}

void kstream::fill(char* target, uint64_t count) {
    require(count);
    const std::streamsize wanted = count;
    if (m_source->sgetn(target, wanted) != wanted) throw std::runtime_error("the stream is shorter than its size");
    m_position += count;
}

uint64_t kstream::read_unsigned(int width, bool big_endian) {
    if (ALIGNS_ITSELF) align_to_byte();
    char bytes[8];
    fill(bytes, width);
    uint64_t number = 0;
    for (int i = 0; i < width; i++) number = number << 8 | static_cast<uint8_t>(bytes[big_endian ? i : width - 1 - i]);
    return number;
}

uint8_t kstream::read_u1() { return read_unsigned(1, true); }
uint16_t kstream::read_u2be() { return read_unsigned(2, true); }
uint32_t kstream::read_u4be() { return read_unsigned(4, true); }
uint64_t kstream::read_u8be() { return read_unsigned(8, true); }
uint16_t kstream::read_u2le() { return read_unsigned(2, false); }
uint32_t kstream::read_u4le() { return read_unsigned(4, false); }
uint64_t kstream::read_u8le() { return read_unsigned(8, false); }

int8_t kstream::read_s1() { return read_u1(); }
int16_t kstream::read_s2be() { return read_u2be(); }
int32_t kstream::read_s4be() { return read_u4be(); }
int64_t kstream::read_s8be() { return read_u8be(); }
int16_t kstream::read_s2le() { return read_u2le(); }
int32_t kstream::read_s4le() { return read_u4le(); }
int64_t kstream::read_s8le() { return read_u8le(); }

float kstream::read_f4be() { return from_bits<float>(read_u4be()); }
double kstream::read_f8be() { return from_bits<double>(read_u8be()); }
float kstream::read_f4le() { return from_bits<float>(read_u4le()); }
double kstream::read_f8le() { return from_bits<double>(read_u8le()); }

void kstream::align_to_byte() {
    m_bits = 0;
    m_bit_count = 0;
}

// Checked first, so that a read which fails consumes nothing.
void kstream::require_bits(int count) const {
    if (count > 64) throw std::invalid_argument("an integer cannot have more than 64 bits");
    if (count > m_bit_count) require((count - m_bit_count + 7) / 8);
}

void kstream::load_bits() {
    if (m_bit_count > 0) return;
    m_bits = read_u1();
    m_bit_count = 8;
}

uint64_t kstream::read_bits_int_be(int count) {
    require_bits(count);
    uint64_t number = 0;
    for (int done = 0; done < count;) {
        load_bits();
        const int step = std::min(count - done, m_bit_count);
        m_bit_count -= step;
        number = number << step | m_bits >> m_bit_count;
        m_bits = low_bits(m_bits, m_bit_count);
        done += step;
    }
    return number;
}

uint64_t kstream::read_bits_int_le(int count) {
    require_bits(count);
    uint64_t number = 0;
    for (int done = 0; done < count;) {
        load_bits();
        const int step = std::min(count - done, m_bit_count);
        m_bit_count -= step;
        number |= static_cast<uint64_t>(low_bits(m_bits, step)) << done;
        m_bits >>= step;
        done += step;
    }
    return number;
}

std::string kstream::read_bytes(int64_t count) {
    if (count < 0) throw std::runtime_error("cannot read a negative number of bytes: " + to_string(count));
    if (ALIGNS_ITSELF) align_to_byte();
    require(count);
    std::string bytes(count, '\0');
    if (count > 0) fill(&bytes[0], count);
    return bytes;
}

std::string kstream::read_bytes_full() {
    return read_bytes(m_size - std::min(m_position, m_size));
}

std::string kstream::read_bytes_term(char terminator, bool include, bool consume, bool /* eos_error */) {
    std::string bytes;
    if (read_until(std::string(1, terminator), include, consume, bytes)) return bytes;
    throw std::ios_base::failure("end of stream: no terminator was found");
}

std::string kstream::read_bytes_term_multi(const std::string& terminator, bool include, bool consume, bool eos_error) {
    std::string bytes;
    if (read_until(terminator, include, consume, bytes)) return bytes;
    // As in 0.11, this is not the usual error for the end of a stream.
    if (eos_error) throw std::runtime_error("end of stream: no terminator was found");
    return bytes + read_bytes_full();
}

// A terminator counts only at a multiple of its own length, as in UTF-16. Returns whether there was one.
bool kstream::read_until(const std::string& terminator, bool include, bool consume, std::string& bytes) {
    if (terminator.empty()) throw std::invalid_argument("the terminator is empty");
    while (m_position < m_size && m_size - m_position >= terminator.size()) {
        const std::string unit = read_bytes(terminator.size());
        if (unit == terminator) {
            if (!consume) seek(m_position - unit.size());
            if (include) bytes += unit;
            return true;
        }
        bytes += unit;
    }
    return false;
}

}
