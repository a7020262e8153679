//! The operations of Kaitai's expression language that Rust lacks, or defines differently.

use super::{Error, Fallible};
use kaitai::{BytesReader, KError, KStream};
use std::convert::TryFrom;

pub fn div(left: i128, right: i128) -> i128 {
    (left - modulo(left, right)) / right
}

pub fn modulo(left: i128, right: i128) -> i128 {
    (left % right + right) % right
}

pub fn shl(value: i128, count: i128) -> i128 {
    (0..count).fold(value, |shifted, _| shifted * 2)
}

pub fn shr(value: i128, count: i128) -> i128 {
    value >> count.min(127)
}

pub fn compare<T: Ord>(left: T, right: T) -> i128 {
    left.cmp(&right) as i128
}

pub fn substring(text: &str, from: i128, to: i128) -> String {
    let inside = |(index, _): &(i128, char)| (from..to).contains(index);
    (0..).zip(text.chars()).filter(inside).map(|(_, character)| character).collect()
}

pub fn parse_int(text: &str, radix: i128) -> Fallible<i128> {
    i128::from_str_radix(text, radix as u32).map_err(|_| Error::Assertion(KError::CastError))
}

pub fn decode(bytes: &Vec<u8>, encoding: &str) -> Fallible<String> {
    // The runtime replaces invalid bytes without an error.
    let is_invalid = match encoding.to_uppercase().as_str() {
        "UTF-8" => std::str::from_utf8(bytes).is_err(),
        "ASCII" => !bytes.is_ascii(),
        _ => false,
    };
    if is_invalid {
        return Err(Error::Assertion(KError::BytesDecodingError { msg: format!("not valid {}", encoding) }));
    }
    // The runtime uses the web's names of encodings, where this one means Windows-1252.
    if encoding.eq_ignore_ascii_case("ISO-8859-1") {
        return Ok(bytes.iter().map(|&byte| char::from(byte)).collect());
    }
    kaitai::bytes_to_str(bytes, encoding).map_err(Error::Assertion)
}

pub fn byte(value: i128) -> u8 {
    u8::try_from(value).expect("an item of a byte array is not a byte")
}

#[track_caller]
pub fn at<T: Clone>(items: &[T], index: i128) -> T {
    match usize::try_from(index).ok().and_then(|index| items.get(index)) {
        Some(item) => item.clone(),
        None => panic!("there is no item {} among {}", index, items.len()),
    }
}

const NO_ITEMS: Error = Error::Assertion(KError::EmptyIterator);

pub fn min<T: PartialOrd>(items: Vec<T>) -> Fallible<T> {
    items.into_iter().reduce(|best, item| if item < best { item } else { best }).ok_or(NO_ITEMS)
}

pub fn max<T: PartialOrd>(items: Vec<T>) -> Fallible<T> {
    items.into_iter().reduce(|best, item| if item > best { item } else { best }).ok_or(NO_ITEMS)
}

pub fn stream_size(stream: BytesReader) -> i128 {
    stream.size() as i128
}

pub fn stream_pos(stream: BytesReader) -> i128 {
    stream.pos() as i128
}

pub fn stream_eof(stream: BytesReader) -> bool {
    stream.is_eof()
}
