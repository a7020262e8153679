//! What kstest's generated tests call.

#![allow(dead_code, unused_imports, unused_macros)]

mod assertions;
mod errors;
mod operations;
mod report;
mod values;
pub mod walker;

pub use self::{assertions::*, errors::*, operations::*, report::*, values::*};

use kaitai::{BytesReader, KResult, KStruct, OptRc};

fn open(path: &str) -> BytesReader {
    BytesReader::open(path).expect("the test's data cannot be opened")
}

pub fn parse<T: KStruct + 'static>(path: &str) -> KResult<OptRc<T>> {
    T::read_into::<_, T>(&open(path), None, None)
}

pub fn parse_with<T: KStruct + 'static>(path: &str, set_params: &dyn Fn(&mut T) -> KResult<()>) -> KResult<OptRc<T>> {
    T::read_into_with_init::<_, T>(&open(path), None, None, set_params)
}

/// Makes a `Dynamic` of the Rust enum that holds a switched field, with a conversion for each variant.
macro_rules! ks_switch {
    ($value:expr, $name:ident { $($variant:ident => $convert:expr),* }) => {
        match Option::<$name>::from($value) {
            $(Some($name::$variant(inner)) => $crate::kstest::dynamic($convert(inner)),)*
            None => $crate::kstest::Dynamic::ABSENT,
        }
    };
}
pub(crate) use ks_switch;
