//! Any bytes give an ideal or a short refusal: no panic, no hang and no flood of memory.

#![no_main]

use conelift::{Error, Ideal};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Ideal::from_bytes(bytes) {
        Ok(_) => {}
        Err(Error::Input(message) | Error::Limit(message)) => {
            assert!(message.starts_with("input:"), "no place in {message}");
            assert!(message.lines().count() <= 3, "{message}");
        }
        Err(other) => panic!("not an input error: {other}"),
    }
});
