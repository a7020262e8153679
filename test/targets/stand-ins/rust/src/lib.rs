//! A stand-in for Kaitai's Rust runtime, written from what the generated code calls. It has only what kstest's own
//! tests need, so that they can run on a machine without the real one.

mod objects;
mod stream;

pub use objects::{KStruct, KStructUnit, OptRc, SharedType};
pub use stream::{BytesReader, KStream};

#[derive(Debug, PartialEq)]
pub enum KError {
    Eof { missing: usize },
    NoTerminatorFound,
    UndecidedEndianness { src_path: String },
    BytesDecodingError { msg: String },
    UnknownEncoding { name: String },
    ValidationFailed(ValidationFailedError),
    CastError,
    EmptyIterator,
    NoLink,
}

pub type KResult<T> = Result<T, KError>;

#[derive(Debug, PartialEq)]
pub struct ValidationFailedError {
    pub kind: ValidationKind,
    pub src_path: String,
}

#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub enum ValidationKind {
    NotEqual,
    LessThan,
    GreaterThan,
    NotAnyOf,
    NotInEnum,
    Expr,
}

pub trait CustomDecoder {
    fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>, String>;
}

/// Bytes that are not valid text become U+FFFD, which is how the real runtime behaves in kstest's tests.
pub fn bytes_to_str(bytes: &Vec<u8>, encoding: &str) -> KResult<String> {
    match encoding {
        "UTF-8" | "ASCII" => Ok(String::from_utf8_lossy(bytes).into_owned()),
        _ => Err(KError::UnknownEncoding { name: encoding.to_string() }),
    }
}

pub fn process_xor_one(bytes: &Vec<u8>, key: u8) -> Vec<u8> {
    bytes.iter().map(|byte| byte ^ key).collect()
}

pub fn modulo(left: i64, right: i64) -> i64 {
    left.rem_euclid(right)
}
