// Writes the values that a generated walker visits, a line for each. It is all in this header, so that a run with no
// walker does not compile it.
#ifndef KSTEST_WALKER_H
#define KSTEST_WALKER_H

#include "kstest.h"

#include <cstdio>
#include <fstream>

namespace kstest {

class walker {
public:
    // Gives null for an error that the parser did not raise.
    typedef const char* (*error_namer)(const std::exception& error);

    // Walks each input that the file lists. `parse` constructs the root object and passes it to `root`.
    static void walk_all(const char* list_path, void (*parse)(walker&, kaitai::kstream*), error_namer name_of) {
        std::ifstream list(list_path);
        if (!list) throw std::runtime_error(std::string("cannot open ") + list_path);
        std::string data_path, output_path, decisions;
        while (std::getline(list, data_path, '\t') && std::getline(list, output_path, '\t') && std::getline(list, decisions)) {
            walker writer(output_path, decisions, name_of);
            input data(data_path.c_str());
            try {
                parse(writer, data.stream());
            } catch (const std::exception& error) {
                if (writer.m_has_root || !writer.write_error(error)) throw;
                writer.end();
            }
        }
    }

    // The file is complete before the object is destroyed, which may crash.
    template <class T>
    void root(T* parsed, void (*visit)(walker&, T*)) {
        m_has_root = true;
        object(0, parsed, visit);
        end();
    }

    // Whether to read the next recursive instance.
    bool follows() {
        if (m_next_decision < m_decisions.size() && m_decisions[m_next_decision++] == '1') return true;
        line("?");
        return false;
    }

    // Reads an instance. Returns false after writing the parser's error.
    template <class T, class Result>
    bool read(T* owner, Result (T::*instance)()) {
        try {
            (owner->*instance)();
            return true;
        } catch (const std::exception& error) {
            if (!write_error(error)) throw;
            return false;
        }
    }

    // Writes the value if it points to a T, and says whether it does.
    template <class T, class Declared>
    bool object(int index, Declared* pointer, void (*visit)(walker&, T*)) {
        T* const found = dynamic_cast<T*>(pointer);
        if (!found) return false;
        std::fprintf(m_file, "{ %d\n", index);
        visit(*this, found);
        line("}");
        return true;
    }
    template <class T, class Other>
    bool object(int, const Other&, void (*)(walker&, T*)) { return false; }

    // Returns false for an absent array.
    template <class T>
    bool start_array(const std::vector<T>* items) {
        if (items) std::fprintf(m_file, "[ %llu\n", static_cast<unsigned long long>(items->size()));
        else absent();
        return items != 0;
    }

    void end_array() { line("]"); }
    void absent() { line("n"); }
    void bytes(const std::string& data) { hex_line('x', data); }

    // The bytes of an optional switch with no object. If there are none, the field may be absent or empty.
    void bytes_unless_absent(const std::string& data) {
        if (data.empty()) line("?");
        else bytes(data);
    }

    // An enum does not record whether its field is signed, so the upper half of a `u4` may have become negative.
    template <class Enum>
    void unsigned_enum(Enum item) {
        const integer number = +item;
        write(sizeof item == 4 ? integer(static_cast<uint32_t>(number.bits)) : integer(number.bits));
    }

    void write(const value& found) {
        switch (found.m_kind) {
        case value::NONE: return absent();
        case value::BOOLEAN: return line(found.m_integer.bits ? "b 1" : "b 0");
        case value::ENUM:
        case value::INTEGER: return write_integer(found.m_integer);
        case value::FLOAT: return write_float(found.m_float);
        case value::STRING: return hex_line('s', found.m_text);
        default: return line(("u " + found.show(found)).c_str());
        }
    }

private:
    walker(const std::string& path, const std::string& decisions, error_namer name_of)
        : m_file(std::fopen(path.c_str(), "wb")), m_decisions(decisions), m_next_decision(0), m_name_of(name_of), m_has_root(false) {
        if (!m_file) throw std::runtime_error("cannot create " + path);
    }
    walker(const walker&);
    ~walker() { std::fclose(m_file); }

    void line(const char* text) {
        std::fputs(text, m_file);
        std::fputc('\n', m_file);
    }

    void end() {
        line("end");
        if (std::fflush(m_file) != 0) throw std::runtime_error("cannot write the values");
    }

    void write_integer(integer number) {
        const unsigned long long size = number.negative ? 0 - number.bits : number.bits;
        std::fprintf(m_file, number.negative ? "i -%llu\n" : "i %llu\n", size);
    }

    void write_float(double number) {
        if (number != number) line("f nan");
        else std::fprintf(m_file, "f %.17g\n", number);
    }

    void hex_line(char kind, const std::string& data) {
        std::string text(2 + 2 * data.size(), ' ');
        text[0] = kind;
        for (size_t i = 0; i < data.size(); i++) {
            const uint8_t byte = data[i];
            text[2 + 2 * i] = "0123456789abcdef"[byte >> 4];
            text[3 + 2 * i] = "0123456789abcdef"[byte & 15];
        }
        line(text.c_str());
    }

    bool write_error(const std::exception& error) {
        const char* const name = m_name_of(error);
        if (!name) return false;
        std::string message = class_name(typeid(error)) + ": " + error.what();
        for (size_t i = 0; i < message.size(); i++) {
            if (static_cast<uint8_t>(message[i]) < ' ') message[i] = ' ';
        }
        std::fprintf(m_file, "! %s %s\n", name, message.c_str());
        return true;
    }

    std::FILE* m_file;
    std::string m_decisions;
    size_t m_next_decision;
    error_namer m_name_of;
    bool m_has_root;
};

}

#endif
