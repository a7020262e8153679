#include "kstest-values.h"

#include <cxxabi.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>

namespace kstest {

namespace {

const uint64_t ALL_BITS = ~static_cast<uint64_t>(0);

void require_range(bool fits) {
    if (!fits) throw std::overflow_error("an integer is beyond 64 bits");
}

uint64_t magnitude(integer number) {
    require_range(!number.negative || number.bits != 0);
    return number.negative ? 0 - number.bits : number.bits;
}

integer with_sign(bool negative, uint64_t size) {
    return integer(negative && size != 0, negative ? 0 - size : size);
}

std::vector<std::string> characters(const std::string& text) {
    std::vector<std::string> found;
    for (size_t i = 0; i < text.size(); i++) {
        if (found.empty() || (text[i] & 0xc0) != 0x80) found.push_back("");
        found.back() += text[i];
    }
    return found;
}

array<uint8_t> each_byte(const std::string& bytes) {
    array<uint8_t> items;
    items->assign(bytes.begin(), bytes.end());
    return items;
}

}

integer operator+(integer left, integer right) {
    const uint64_t sum = left.bits + right.bits;
    const int high = (sum < left.bits) - left.negative - right.negative;
    require_range(high == 0 || high == -1);
    return integer(high < 0, sum);
}

integer operator-(integer left, integer right) { return left + -right; }

integer operator*(integer left, integer right) {
    require_range(right.bits == 0 || magnitude(left) <= ALL_BITS / magnitude(right));
    return with_sign(left.negative != right.negative, magnitude(left) * magnitude(right));
}

integer operator%(integer left, integer right) {
    if (right == 0) throw std::domain_error("division by zero");
    const integer remainder = with_sign(left.negative, magnitude(left) % magnitude(right));
    return remainder.bits != 0 && left.negative != right.negative ? remainder + right : remainder;
}

integer operator/(integer left, integer right) {
    const bool negative = left.negative != right.negative;
    const bool exact = left % right == 0;
    return with_sign(negative, magnitude(left) / magnitude(right) + (negative && !exact));
}

integer operator&(integer left, integer right) { return integer(left.negative && right.negative, left.bits & right.bits); }
integer operator|(integer left, integer right) { return integer(left.negative || right.negative, left.bits | right.bits); }
integer operator^(integer left, integer right) { return integer(left.negative != right.negative, left.bits ^ right.bits); }

integer operator<<(integer left, integer right) {
    if (left == 0) return left;
    require_range(index(right) < 64);
    return left * (static_cast<uint64_t>(1) << index(right));
}

integer operator>>(integer left, integer right) {
    if (left.negative) return ~(~left >> right);
    return index(right) < 64 ? left.bits >> index(right) : 0;
}

integer operator-(integer operand) { return with_sign(!operand.negative, magnitude(operand)); }
integer operator~(integer operand) { return integer(!operand.negative, ~operand.bits); }

bool operator==(integer left, integer right) { return left.negative == right.negative && left.bits == right.bits; }
bool operator<(integer left, integer right) { return left.negative == right.negative ? left.bits < right.bits : left.negative; }
bool operator<=(integer left, integer right) { return !(right < left); }
bool operator>(integer left, integer right) { return right < left; }
bool operator>=(integer left, integer right) { return !(left < right); }

std::string to_s(integer number) {
    std::string digits;
    for (uint64_t rest = magnitude(number); rest != 0 || digits.empty(); rest /= 10) digits.insert(0, 1, '0' + rest % 10);
    return number.negative ? "-" + digits : digits;
}

double to_f(integer number) {
    const double size = magnitude(number);
    return number.negative ? -size : size;
}

integer to_i(double number) {
    require_range(std::fabs(number) < std::ldexp(1.0, 64));
    return with_sign(number < 0, static_cast<uint64_t>(std::fabs(number)));
}

integer to_i(const std::string& text, integer radix) {
    const std::string digits = std::string("0123456789abcdefghijklmnopqrstuvwxyz").substr(0, index(radix));
    const size_t start = !text.empty() && (text[0] == '-' || text[0] == '+');
    if (start == text.size()) throw std::invalid_argument("not an integer: " + text);
    integer number = 0;
    for (size_t i = start; i < text.size(); i++) {
        const size_t digit = digits.find(std::tolower(static_cast<uint8_t>(text[i])));
        if (digit == std::string::npos) throw std::invalid_argument("not an integer: " + text);
        number = number * radix + digit;
    }
    return text[0] == '-' ? -number : number;
}

size_t index(integer number) {
    if (number.negative || number.bits != static_cast<size_t>(number.bits)) throw std::out_of_range(to_s(number));
    return number.bits;
}

size_t length(const std::string& text) {
    return characters(text).size();
}

std::string reverse(const std::string& text) {
    std::string reversed;
    for (std::vector<std::string> rest = characters(text); !rest.empty(); rest.pop_back()) reversed += rest.back();
    return reversed;
}

std::string substring(const std::string& text, integer from, integer to) {
    const std::vector<std::string> all = characters(text);
    std::string part;
    for (size_t i = index(from); i < std::min(index(to), all.size()); i++) part += all[i];
    return part;
}

bytes& bytes::add(integer byte) {
    push_back(static_cast<char>(byte.bits));
    return *this;
}

uint8_t byte_at(const std::string& bytes, integer position) { return bytes.at(index(position)); }
uint8_t byte_min(const std::string& bytes) { return min(each_byte(bytes)); }
uint8_t byte_max(const std::string& bytes) { return max(each_byte(bytes)); }

std::string class_name(const std::type_info& type) {
    char* const demangled = abi::__cxa_demangle(type.name(), 0, 0, 0);
    const std::string name = demangled ? demangled : type.name();
    std::free(demangled);
    return name;
}

std::string unparsed(bool no_case_matched, const std::string& raw) {
    if (!no_case_matched) throw std::logic_error("the switch gave an object, not bytes");
    return raw;
}

}
