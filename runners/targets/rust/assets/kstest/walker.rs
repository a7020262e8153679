//! Writes the values that a generated walker visits, a line for each.

use super::{Dynamic, Exception, Fallible, Member, Value};
use kaitai::{KResult, OptRc};
use std::cell::RefCell;
use std::fmt::Arguments;
use std::fs::{self, File};
use std::io::{BufWriter, Write};

thread_local! {
    /// It is global so that a panic, which ends the process without unwinding, can flush it.
    static OUTPUT: RefCell<Option<BufWriter<File>>> = RefCell::new(None);
}

pub fn flush() {
    if let Some(mut output) = OUTPUT.with(|output| output.take()) {
        output.flush().expect("the values cannot be written");
    }
}

fn write(line: Arguments) {
    let written = OUTPUT.with(|output| output.borrow_mut().as_mut().map(|output| output.write_fmt(line)));
    written.unwrap().expect("the values cannot be written");
}

fn write_hex(tag: char, bytes: &[u8]) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut hex = vec![0; 2 * bytes.len()];
    let digits = &mut hex[..];
    // Iterators are several times slower than this in a build that is not optimized.
    let mut index = 0;
    while index < bytes.len() {
        digits[2 * index] = DIGITS[bytes[index] as usize >> 4];
        digits[2 * index + 1] = DIGITS[bytes[index] as usize & 15];
        index += 1;
    }
    write(format_args!("{} {}\n", tag, String::from_utf8_lossy(&hex)));
}

pub fn int(value: i128) {
    write(format_args!("i {}\n", value));
}

pub fn float(value: f64) {
    if value.is_nan() { write(format_args!("f nan\n")) } else { write(format_args!("f {:?}\n", value)) }
}

pub fn bool(value: bool) {
    write(format_args!("b {}\n", value as u8));
}

pub fn string(value: String) {
    write_hex('s', value.as_bytes());
}

pub fn bytes(value: Vec<u8>) {
    write_hex('x', &value);
}

/// The value of a switched field, when it is not an object of one of the switch's types.
pub fn other(value: &Dynamic) {
    if let Some(number) = value.get() {
        int(number)
    } else if let Some(number) = value.get() {
        float(number)
    } else if let Some(truth) = value.get() {
        bool(truth)
    } else if let Some(text) = value.get() {
        string(text)
    } else if let Some(data) = value.get() {
        bytes(data)
    } else if let Some(member) = value.get::<Member>() {
        int(member.number)
    } else if value.is_absent() {
        write(format_args!("n\n"))
    } else {
        write(format_args!("u {}\n", value.show()))
    }
}

pub fn open_array(size: usize) {
    write(format_args!("[ {}\n", size));
}

pub fn close_array() {
    write(format_args!("]\n"));
}

pub type Visit<T> = fn(&mut Walk, &OptRc<T>);

/// The walk of one input.
pub struct Walk<'a> {
    follow: std::str::Chars<'a>,
    errors: &'a [(&'a str, Exception)],
}

impl Walk<'_> {
    /// Whether to read the next recursive instance.
    pub fn follow(&mut self) -> bool {
        let follows = self.follow.next() == Some('1');
        if !follows {
            write(format_args!("?\n"));
        }
        follows
    }

    /// The value, or nothing after the parser's error has been written.
    pub fn read<T>(&self, read: impl FnOnce() -> Fallible<T>) -> Option<T> {
        read().map_err(|error| self.write_error(error)).ok()
    }

    fn write_error(&self, error: super::Error) {
        match self.errors.iter().find(|(_, exception)| error.is(*exception)) {
            Some((name, _)) => write(format_args!("! {} {:?}\n", name, error)),
            None => panic!("{:?}", error),
        }
    }

    pub fn object<T>(&mut self, object: &OptRc<T>, index: usize, visit: Visit<T>) {
        if object.is_none() {
            return write(format_args!("n\n"));
        }
        write(format_args!("{{ {}\n", index));
        visit(self, object);
        write(format_args!("}}\n"));
    }
}

/// Walks each input that the file `list` names.
pub fn walk_all<T>(list: &str, errors: &[(&str, Exception)], parse: fn(&str) -> KResult<OptRc<T>>, visit: Visit<T>) {
    for line in fs::read_to_string(list).expect("the list of inputs cannot be read").lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        let file = File::create(fields[1]).expect("the file of values cannot be created");
        OUTPUT.with(|output| output.replace(Some(BufWriter::new(file))));
        let mut walk = Walk { follow: fields[2].chars(), errors };
        if let Some(root) = walk.read(|| Ok(parse(fields[0])?)) {
            walk.object(&root, 0, visit);
        }
        write(format_args!("end\n"));
        flush();
    }
}
