//! Errors, and what a `.kst` calls them.

use kaitai::{KError, ValidationKind};
use std::fmt;

pub enum Error {
    Parser(KError),
    /// From an operation in the assertion itself, such as `.to_i`.
    Assertion(KError),
}

pub type Fallible<T> = Result<T, Error>;

impl From<KError> for Error {
    fn from(error: KError) -> Error {
        Error::Parser(error)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.cause().fmt(formatter)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exception {
    EndOfStreamError,
    UndecidedEndiannessError,
    ConversionError,
    ValidationNotEqualError,
    ValidationLessThanError,
    ValidationGreaterThanError,
    ValidationNotAnyOfError,
    ValidationNotInEnumError,
    ValidationExprError,
    DecodingError,
    /// `DecodingError` for a format whose `process` can fail. That gives the same `KError`, so the parser's is unsure.
    DecodingErrorOfAssertion,
    AnyError,
}

impl Error {
    fn cause(&self) -> &KError {
        match self {
            Error::Parser(cause) | Error::Assertion(cause) => cause,
        }
    }

    fn exception(&self) -> Option<Exception> {
        Some(match self.cause() {
            KError::Eof { .. } | KError::NoTerminatorFound => Exception::EndOfStreamError,
            KError::UndecidedEndianness { .. } => Exception::UndecidedEndiannessError,
            KError::CastError => Exception::ConversionError,
            KError::BytesDecodingError { .. } => Exception::DecodingError,
            KError::ValidationFailed(failure) => match failure.kind {
                ValidationKind::NotEqual => Exception::ValidationNotEqualError,
                ValidationKind::LessThan => Exception::ValidationLessThanError,
                ValidationKind::GreaterThan => Exception::ValidationGreaterThanError,
                ValidationKind::NotAnyOf => Exception::ValidationNotAnyOfError,
                ValidationKind::NotInEnum => Exception::ValidationNotInEnumError,
                ValidationKind::Expr => Exception::ValidationExprError,
                _ => return None,
            },
            _ => return None,
        })
    }

    pub fn is(&self, expected: Exception) -> bool {
        match expected {
            Exception::AnyError => matches!(self, Error::Parser(_)),
            Exception::DecodingErrorOfAssertion => matches!(self, Error::Assertion(KError::BytesDecodingError { .. })),
            _ => self.exception() == Some(expected),
        }
    }
}
