//! Assertions that fail with the message that kstest reads back.

use super::{dynamic, Error, Exception, Fallible, Value};

#[track_caller]
fn fail(label: &str, expected: &str, actual: &str) -> ! {
    panic!("{}\n  expected: {}\n  actual:   {}", label, expected, actual)
}

#[track_caller]
pub fn assert_equal<A: Value, E: Value + Clone>(label: &str, actual: A, expected: E) {
    let actual = dynamic(actual);
    if !actual.get::<E>().map_or(false, |value| value.matches(&expected)) {
        fail(label, &expected.show(), &actual.show());
    }
}

#[track_caller]
pub fn assert_null<A: Value>(label: &str, actual: A) {
    if !actual.is_absent() {
        fail(label, "null", &actual.show());
    }
}

pub fn error_of<T>(evaluate: impl FnOnce() -> Fallible<T>) -> Option<Error> {
    evaluate().err()
}

/// `KError` has no `Display`, so its message is its `Debug` form.
#[track_caller]
pub fn assert_fails(label: &str, name: &str, expected: Exception, message: Option<&str>, error: Option<Error>) {
    let error = match error {
        Some(error) => error,
        None => fail(label, name, "no error"),
    };
    let text = format!("{:?}", error);
    if !error.is(expected) {
        let origin = if let Error::Assertion(_) = error { ", from the assertion itself" } else { "" };
        fail(label, name, &(text + origin));
    }
    if let Some(message) = message.filter(|message| *message != text) {
        fail(label, &format!("{:?}", message), &format!("{:?}", text));
    }
}
