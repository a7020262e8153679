//! A stream over bytes in memory.

use crate::{KError, KResult};
use std::cell::Cell;
use std::convert::TryInto;
use std::rc::Rc;

/// A copy shares the bytes, and has a position of its own.
#[derive(Debug, Default, Clone)]
pub struct BytesReader {
    bytes: Rc<Vec<u8>>,
    position: Cell<usize>,
    /// How many bits of the byte before `position` are still unread.
    spare_bits: Cell<u8>,
}

impl BytesReader {
    pub fn open(path: impl AsRef<std::path::Path>) -> std::io::Result<Self> {
        std::fs::read(path).map(Self::from)
    }

    fn rest(&self) -> &[u8] {
        self.bytes.get(self.position.get()..).unwrap_or_default()
    }

    fn take(&self, count: usize) -> KResult<&[u8]> {
        let rest = self.rest();
        let taken = rest.get(..count).ok_or_else(|| KError::Eof { missing: count - rest.len() })?;
        self.seek(self.pos() + count)?;
        Ok(taken)
    }

    fn take_bit(&self, most_significant_first: bool) -> KResult<u64> {
        if self.spare_bits.get() == 0 {
            self.take(1)?;
            self.spare_bits.set(8);
        }
        let spare = self.spare_bits.get() - 1;
        self.spare_bits.set(spare);
        let shift = if most_significant_first { spare } else { 7 - spare };
        Ok(u64::from(self.bytes[self.pos() - 1] >> shift & 1))
    }
}

impl From<Vec<u8>> for BytesReader {
    fn from(bytes: Vec<u8>) -> Self {
        BytesReader { bytes: Rc::new(bytes), ..Self::default() }
    }
}

macro_rules! numbers {
    ($($number:ty: $($method:ident $from_bytes:ident),*;)*) => {
        $($(fn $method(&self) -> KResult<$number> {
            let bytes = self.reader().take(std::mem::size_of::<$number>())?;
            Ok(<$number>::$from_bytes(bytes.try_into().unwrap()))
        })*)*
    };
}

pub trait KStream {
    fn reader(&self) -> &BytesReader;

    fn clone(&self) -> BytesReader {
        Clone::clone(self.reader())
    }

    fn size(&self) -> usize {
        self.reader().bytes.len()
    }

    fn pos(&self) -> usize {
        self.reader().position.get()
    }

    fn is_eof(&self) -> bool {
        self.reader().rest().is_empty() && self.reader().spare_bits.get() == 0
    }

    fn seek(&self, position: usize) -> KResult<()> {
        self.reader().position.set(position);
        self.align_to_byte()
    }

    fn align_to_byte(&self) -> KResult<()> {
        self.reader().spare_bits.set(0);
        Ok(())
    }

    numbers! {
        u8: read_u1 from_be_bytes;
        i8: read_s1 from_be_bytes;
        u16: read_u2be from_be_bytes, read_u2le from_le_bytes;
        i16: read_s2be from_be_bytes, read_s2le from_le_bytes;
        u32: read_u4be from_be_bytes, read_u4le from_le_bytes;
        i32: read_s4be from_be_bytes, read_s4le from_le_bytes;
        u64: read_u8be from_be_bytes, read_u8le from_le_bytes;
        i64: read_s8be from_be_bytes, read_s8le from_le_bytes;
        f32: read_f4be from_be_bytes, read_f4le from_le_bytes;
        f64: read_f8be from_be_bytes, read_f8le from_le_bytes;
    }

    fn read_bits_int_be(&self, count: usize) -> KResult<u64> {
        (0..count).try_fold(0, |bits, _| Ok(bits << 1 | self.reader().take_bit(true)?))
    }

    fn read_bits_int_le(&self, count: usize) -> KResult<u64> {
        (0..count).try_fold(0, |bits, place| Ok(bits | self.reader().take_bit(false)? << place))
    }

    fn read_bytes(&self, count: usize) -> KResult<Vec<u8>> {
        self.reader().take(count).map(<[u8]>::to_vec)
    }

    fn read_bytes_full(&self) -> KResult<Vec<u8>> {
        self.read_bytes(self.reader().rest().len())
    }

    fn read_bytes_term(&self, terminator: u8, include: bool, consume: bool, required: bool) -> KResult<Vec<u8>> {
        let rest = self.reader().rest();
        match rest.iter().position(|&byte| byte == terminator) {
            Some(length) => {
                self.seek(self.pos() + length + usize::from(consume))?;
                Ok(rest[..length + usize::from(include)].to_vec())
            }
            None if required => Err(KError::NoTerminatorFound),
            None => self.read_bytes_full(),
        }
    }
}

impl KStream for BytesReader {
    fn reader(&self) -> &BytesReader {
        self
    }
}
