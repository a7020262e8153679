//! The forms in which a test holds values. Every integer is an `i128` and every float an `f64`, so a `Vec<u8>` is
//! always a byte array.

use kaitai::{BytesReader, OptRc, SharedType};
use std::any::{type_name, Any};
use std::cell::Ref;
use std::fmt::Debug;
use std::rc::Rc;

const ABSOLUTE_TOLERANCE: f64 = 1e-6;
const RELATIVE_TOLERANCE: f64 = 1e-5;

/// Ends the borrow of a field. An instance that is read twice in one statement would otherwise panic.
pub trait Own<T> {
    fn own(self) -> T;
}

impl<T: Clone> Own<T> for Ref<'_, T> {
    fn own(self) -> T {
        T::clone(&self)
    }
}

macro_rules! widening {
    ($name:ident, $method:ident, $wide:ty, $($narrow:ty),*) => {
        pub trait $name {
            fn $method(self) -> $wide;
        }
        $(impl $name for $narrow {
            fn $method(self) -> $wide {
                self as $wide
            }
        })*
        impl<T: $name + Copy> $name for Ref<'_, T> {
            fn $method(self) -> $wide {
                (*self).$method()
            }
        }
        pub fn $method<T: $name>(value: T) -> $wide {
            value.$method()
        }
    };
}
widening!(Int, int, i128, u8, u16, u32, u64, usize, i8, i16, i32, i64);
widening!(Float, float, f64, f32, f64);

pub fn same<T>(value: T) -> T {
    value
}

pub fn each<T, U>(items: Vec<T>, convert: impl Fn(T) -> U) -> Vec<U> {
    items.into_iter().map(convert).collect()
}

/// `_parent` or `_root`, which may be absent.
pub fn linked<T>(link: &SharedType<T>) -> OptRc<T> {
    link.get().unwrap_or_default()
}

/// A value of any enum.
#[derive(Clone, PartialEq)]
pub struct Member {
    name: String,
    pub number: i128,
}

pub fn member<T: Debug>(value: T) -> Member
where
    for<'a> &'a T: Into<i64>,
{
    let number: i64 = (&value).into();
    Member { name: format!("{}::{:?}", short_name::<T>(), value), number: number.into() }
}

fn short_name<T>() -> &'static str {
    type_name::<T>().rsplit("::").next().unwrap_or_default()
}

pub trait Value: Any {
    fn show(&self) -> String;

    fn matches(&self, _expected: &Self) -> bool
    where
        Self: Sized,
    {
        false
    }

    fn is_absent(&self) -> bool {
        false
    }
}

macro_rules! exact {
    ($($name:ty => $show:expr),*) => {
        $(impl Value for $name {
            fn show(&self) -> String {
                $show(self)
            }
            fn matches(&self, expected: &Self) -> bool {
                self == expected
            }
        })*
    };
}
exact!(
    i128 => i128::to_string,
    bool => bool::to_string,
    u8 => |byte| format!("{:#04x}", byte),
    String => |text| format!("{:?}", text),
    Member => |member: &Member| member.name.clone()
);

impl Value for f64 {
    fn show(&self) -> String {
        format!("{:?}", self)
    }
    fn matches(&self, expected: &f64) -> bool {
        let tolerance = ABSOLUTE_TOLERANCE.min(RELATIVE_TOLERANCE * self.abs().max(expected.abs()));
        self == expected || (self - expected).abs() <= tolerance || (self.is_nan() && expected.is_nan())
    }
}

impl<T: Value> Value for Vec<T> {
    fn show(&self) -> String {
        format!("[{}]", self.iter().map(T::show).collect::<Vec<_>>().join(", "))
    }
    fn matches(&self, expected: &Self) -> bool {
        self.len() == expected.len() && self.iter().zip(expected).all(|(item, wanted)| item.matches(wanted))
    }
}

impl<T: 'static> Value for OptRc<T> {
    fn show(&self) -> String {
        if self.is_none() { "null".to_string() } else { format!("an object of type {}", short_name::<T>()) }
    }
    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl Value for BytesReader {
    fn show(&self) -> String {
        "a stream".to_string()
    }
}

/// A value whose type is known only at run time, such as that of a switched field.
#[derive(Clone)]
pub struct Dynamic(Option<(Rc<dyn Any>, Rc<dyn Value>)>);

pub fn dynamic<T: Value>(value: T) -> Dynamic {
    if let Some(already) = (&value as &dyn Any).downcast_ref::<Dynamic>() {
        return already.clone();
    }
    let shared = Rc::new(value);
    Dynamic(Some((shared.clone(), shared)))
}

impl Dynamic {
    pub const ABSENT: Dynamic = Dynamic(None);

    pub fn get<T: Any + Clone>(&self) -> Option<T> {
        let (held, _) = self.0.as_ref()?;
        // A switch over integers and floats is a float.
        let widened = held.downcast_ref::<i128>().map(|&number| number as f64);
        held.downcast_ref::<T>().or_else(|| (widened.as_ref()? as &dyn Any).downcast_ref()).cloned()
    }

    #[track_caller]
    pub fn cast<T: Any + Clone>(&self) -> T {
        match self.get() {
            Some(value) => value,
            None => panic!("cannot cast {} to {}", self.show(), type_name::<T>()),
        }
    }
}

impl Value for Dynamic {
    fn show(&self) -> String {
        self.0.as_ref().map_or("null".to_string(), |(_, value)| value.show())
    }
    fn is_absent(&self) -> bool {
        self.0.as_ref().map_or(true, |(_, value)| value.is_absent())
    }
}
