// kstest's bundled C++ runtime: the operations that need no stream.
#include <kaitai/exceptions.h>
#include <kaitai/kaitaistream.h>

#include <iconv.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>

namespace kaitai {

namespace {

const size_t CHUNK_SIZE = 4096;

struct converter {
    explicit converter(const char* encoding) : handle(iconv_open("UTF-8", encoding)) {
        if (handle == reinterpret_cast<iconv_t>(-1)) throw unknown_encoding(encoding);
    }
    ~converter() { iconv_close(handle); }
    iconv_t handle;
};

struct inflater {
    inflater() : state() {
        if (inflateInit(&state) != Z_OK) throw std::runtime_error("zlib could not start");
    }
    ~inflater() { inflateEnd(&state); }
    z_stream state;
};

uint8_t extreme_byte(const std::string& bytes, bool greatest) {
    if (bytes.empty()) throw std::out_of_range("an empty byte array has no minimum or maximum");
    uint8_t best = bytes[0];
    for (size_t i = 1; i < bytes.size(); i++) {
        const uint8_t byte = bytes[i];
        if (greatest ? byte > best : byte < best) best = byte;
    }
    return best;
}

}

std::string kstream::bytes_strip_right(const std::string& bytes, char padding) {
    // With nothing but padding, npos + 1 is 0.
    return bytes.substr(0, bytes.find_last_not_of(padding) + 1);
}

std::string kstream::bytes_terminate(const std::string& bytes, char terminator, bool include) {
    return bytes_terminate_multi(bytes, std::string(1, terminator), include);
}

std::string kstream::bytes_terminate_multi(const std::string& bytes, const std::string& terminator, bool include) {
    const size_t width = terminator.size();
    for (size_t at = 0; at < bytes.size(); at += width) {
        if (bytes.compare(at, width, terminator) == 0) return bytes.substr(0, include ? at + width : at);
    }
    return bytes;
}

std::string kstream::bytes_to_str(const std::string& bytes, const char* encoding) {
    const converter from(encoding);
    char* input = const_cast<char*>(bytes.data());
    size_t input_left = bytes.size();
    std::string text;
    // Some encodings hold a character back until a last call without input.
    for (bool flushed = false; !flushed;) {
        char chunk[CHUNK_SIZE];
        char* output = chunk;
        size_t room = sizeof chunk;
        flushed = input_left == 0;
        const size_t outcome = iconv(from.handle, flushed ? NULL : &input, &input_left, &output, &room);
        if (outcome == static_cast<size_t>(-1) && errno != E2BIG) {
            throw illegal_seq_in_encoding("byte " + to_string(bytes.size() - input_left) + " is not valid " + encoding);
        }
        text.append(chunk, output - chunk);
    }
    return text;
}

std::string kstream::bytes_to_str(const std::string& bytes, const std::string& encoding) {
    return bytes_to_str(bytes, encoding.c_str());
}

uint8_t kstream::byte_array_min(const std::string& bytes) { return extreme_byte(bytes, false); }
uint8_t kstream::byte_array_max(const std::string& bytes) { return extreme_byte(bytes, true); }

std::string kstream::process_xor_one(std::string bytes, uint8_t key) {
    return process_xor_many(bytes, std::string(1, key));
}

std::string kstream::process_xor_many(std::string bytes, const std::string& key) {
    if (key.empty()) throw std::invalid_argument("the key of xor is empty");
    for (size_t i = 0; i < bytes.size(); i++) bytes[i] ^= key[i % key.size()];
    return bytes;
}

std::string kstream::process_rotate_left(std::string bytes, int amount) {
    const int shift = mod(amount, 8);
    for (size_t i = 0; i < bytes.size(); i++) {
        const uint8_t byte = bytes[i];
        bytes[i] = byte << shift | byte >> (8 - shift);
    }
    return bytes;
}

std::string kstream::process_zlib(const std::string& bytes) {
    inflater zlib;
    zlib.state.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
    zlib.state.avail_in = bytes.size();
    std::string inflated;
    for (int outcome = Z_OK; outcome != Z_STREAM_END;) {
        char chunk[CHUNK_SIZE];
        zlib.state.next_out = reinterpret_cast<Bytef*>(chunk);
        zlib.state.avail_out = sizeof chunk;
        outcome = inflate(&zlib.state, Z_NO_FLUSH);
        if (outcome != Z_OK && outcome != Z_STREAM_END) {
            throw std::runtime_error(std::string("zlib: ") + (zlib.state.msg ? zlib.state.msg : "the data is cut off"));
        }
        inflated.append(chunk, sizeof chunk - zlib.state.avail_out);
    }
    return inflated;
}

int kstream::mod(int dividend, int divisor) {
    if (divisor <= 0) throw std::invalid_argument("the divisor of % must be positive, not " + to_string(divisor));
    return (static_cast<int64_t>(dividend % divisor) + divisor) % divisor;
}

int64_t kstream::string_to_int(const std::string& text, int radix) {
    char* end = NULL;
    errno = 0;
    const int64_t number = strtoll(text.c_str(), &end, radix);
    // As in 0.11, the empty string is 0.
    if (end != text.c_str() + text.size()) throw std::invalid_argument("not an integer: " + text);
    if (errno == ERANGE) throw std::out_of_range("beyond 64 bits: " + text);
    return number;
}

std::string kstream::reverse(const std::string& text) {
    return std::string(text.rbegin(), text.rend());
}

std::string kstream::to_string(int number) { return to_string(static_cast<long long>(number)); }
std::string kstream::to_string(long number) { return to_string(static_cast<long long>(number)); }
std::string kstream::to_string(unsigned number) { return to_string(static_cast<unsigned long long>(number)); }
std::string kstream::to_string(unsigned long number) { return to_string(static_cast<unsigned long long>(number)); }

std::string kstream::to_string(long long number) {
    const unsigned long long bits = number;
    return number < 0 ? "-" + to_string(0 - bits) : to_string(bits);
}

std::string kstream::to_string(unsigned long long number) {
    char digits[21];
    return std::string(digits, snprintf(digits, sizeof digits, "%llu", number));
}

}
