// Kaitai's values and operations, with their documented meaning, for the expressions of generated tests.
#ifndef KSTEST_VALUES_H
#define KSTEST_VALUES_H

#include <kaitai/kaitaistruct.h>

#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <typeinfo>
#include <vector>

namespace kstest {

// Holds any u8 and any s8, so that mixing them changes neither. Arithmetic throws where it would overflow.
struct integer {
    integer(int number) : negative(number < 0), bits(number) {}
    integer(long number) : negative(number < 0), bits(number) {}
    integer(long long number) : negative(number < 0), bits(number) {}
    integer(unsigned number) : negative(false), bits(number) {}
    integer(unsigned long number) : negative(false), bits(number) {}
    integer(unsigned long long number) : negative(false), bits(number) {}
    integer(bool is_negative, uint64_t low_bits) : negative(is_negative), bits(low_bits) {}

    // Two's complement in 65 bits, of which `negative` is the highest.
    bool negative;
    uint64_t bits;
};

integer operator+(integer left, integer right);
integer operator-(integer left, integer right);
integer operator*(integer left, integer right);
integer operator/(integer left, integer right);
integer operator%(integer left, integer right);
integer operator&(integer left, integer right);
integer operator|(integer left, integer right);
integer operator^(integer left, integer right);
integer operator<<(integer left, integer right);
integer operator>>(integer left, integer right);
integer operator-(integer operand);
integer operator~(integer operand);
bool operator==(integer left, integer right);
bool operator<(integer left, integer right);
bool operator<=(integer left, integer right);
bool operator>(integer left, integer right);
bool operator>=(integer left, integer right);

std::string to_s(integer number);
double to_f(integer number);
integer to_i(double number);
integer to_i(const std::string& text, integer radix);
size_t index(integer number);

// Strings are UTF-8, and these count in characters.
size_t length(const std::string& text);
std::string reverse(const std::string& text);
std::string substring(const std::string& text, integer from, integer to);

// Generated code holds byte arrays in std::string. This class only tells a failed assertion to print hex.
struct bytes : std::string {
    bytes(const char* data, size_t size) : std::string(data, size) {}
    explicit bytes(const std::string& data = "") : std::string(data) {}
    bytes& add(integer byte);
};

uint8_t byte_at(const std::string& bytes, integer position);
uint8_t byte_min(const std::string& bytes);
uint8_t byte_max(const std::string& bytes);

// A value of an enum. It can also hold a number that is too wide for the enum, which a cast would truncate.
template <class Enum>
struct member {
    member(Enum listed) : number(+listed) {}
    // The enum does not record whether its field is signed, so a number that fits either way is cast.
    explicit member(integer unlisted) : number(unlisted) {
        const integer half = integer(1) << (8 * sizeof(Enum) - 1);
        if (unlisted >= -half && unlisted - half < half) number = +static_cast<Enum>(unlisted.bits);
    }
    integer operator+() const { return number; }

    integer number;
};

// The pointer that an item of an array is, or owns.
template <class T>
const T& plain(const T& item) { return item; }
#if __cplusplus >= 201103L
template <class T>
T* plain(const std::unique_ptr<T>& item) { return item.get(); }
#endif

// An array that a test builds. Like a field, it is used through a pointer.
template <class T>
class array {
public:
    array() {}
    template <class U>
    array(const std::vector<U>* items) { add_all(*items); }
    template <class U>
    array(const array<U>& items) { add_all(*items.get()); }

    array& add(const T& item) {
        m_items.push_back(item);
        return *this;
    }
    std::vector<T>* get() const { return &m_items; }
    std::vector<T>* operator->() const { return get(); }

private:
    template <class U>
    void add_all(const std::vector<U>& items) {
        for (size_t i = 0; i < items.size(); i++) add(plain(items[i]));
    }

    mutable std::vector<T> m_items;
};

template <class T>
T min(const array<T>& items) {
    T least = items->at(0);
    for (size_t i = 1; i < items->size(); i++) {
        if (items->at(i) < least) least = items->at(i);
    }
    return least;
}

template <class T>
T max(const array<T>& items) {
    T greatest = items->at(0);
    for (size_t i = 1; i < items->size(); i++) {
        if (greatest < items->at(i)) greatest = items->at(i);
    }
    return greatest;
}

std::string class_name(const std::type_info& type);

// A cast that is checked: reading another class's fields could give the expected value by chance.
template <class T>
T* as(kaitai::kstruct* object) {
    T* cast = dynamic_cast<T*>(object);
    if (object && !cast) throw std::logic_error(class_name(typeid(*object)) + " is not a " + class_name(typeid(T)));
    return cast;
}

// Returns the object, and throws if the field is absent. The getter of an absent field returns garbage, or an empty string.
template <class T>
T* having(T* object, bool (T::*is_null)(), const char* field) {
    if ((object->*is_null)()) throw std::logic_error(std::string("`") + field + "` is absent");
    return object;
}

// The bytes of a sized switch where no case matched, which generated code keeps only in the `_raw_` field.
std::string unparsed(bool no_case_matched, const std::string& raw);

// The same for one item of a repeated switch. Generated code adds nothing to `items` where no case matched, so the
// two arrays then differ in size, and which of the items matched is not known.
template <class T>
std::string unparsed_item(const std::vector<T>* items, const std::vector<std::string>* raw, size_t position) {
    return unparsed(items->size() != raw->size() || !plain(items->at(position)), raw->at(position));
}

}

#endif
