//! Tells kstest which assertion is being evaluated, and how a test ended.

use super::{walker, Fallible};
use std::fs::{File, OpenOptions};
use std::io::Write;
use std::{env, panic, process};

thread_local! {
    static JOURNAL: Option<File> =
        env::var_os("KSTEST_JOURNAL").map(|path| OpenOptions::new().append(true).open(path).unwrap());
}

/// Call this before an assertion is evaluated, and with an empty mark after the last one.
pub fn mark(assertion: &str) {
    JOURNAL.with(|journal| {
        if let Some(mut file) = journal.as_ref() {
            file.write_all(format!("{{\"check\": \"{}\"}}\n", assertion).as_bytes()).unwrap();
        }
    });
}

fn json(text: &str) -> String {
    let mut quoted = String::from("\"");
    for character in text.chars() {
        if character < ' ' || character == '"' || character == '\\' {
            quoted += &format!("\\u{:04x}", character as u32);
        } else {
            quoted.push(character);
        }
    }
    quoted + "\""
}

/// `fields` are those of a result in kstest's journal.
fn finish(fields: &str) -> ! {
    walker::flush();
    println!("\nkstest-result {{{}}}", fields);
    process::exit(0)
}

fn failure(message: &str) -> String {
    format!("\"status\": \"failed\", \"message\": {}", json(message))
}

/// Runs the test that the program's argument names, and prints its result.
pub fn run_named_test(tests: &[(&str, fn() -> Fallible<()>)]) {
    let name = env::args().nth(1).expect("no test is named");
    let (_, run) = tests.iter().find(|(each, _)| *each == name).expect("there is no such test");
    panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        let mut fields = failure(message.unwrap_or("a panic with no message"));
        if let Some(place) = panic.location() {
            fields += &format!(", \"file\": {}, \"line\": {}", json(place.file()), place.line());
        }
        finish(&fields)
    }));
    match run() {
        Ok(()) => finish("\"status\": \"passed\""),
        Err(error) => finish(&failure(&format!("KError::{:?}", error))),
    }
}
