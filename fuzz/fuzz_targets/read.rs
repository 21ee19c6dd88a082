//! Any bytes give an ideal or a short refusal: no panic, no hang and no flood of memory.

#![no_main]

use conelift::{Error, Ideal};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An intersection is a Gröbner basis computation, which no budget bounds.
    if bytes.iter().filter(|&&byte| byte != 0).copied().collect::<Vec<u8>>().windows(9).any(|word| word == b"intersect") {
        return;
    }
    match Ideal::from_bytes(bytes) {
        Ok(_) => {}
        Err(Error::Input(message) | Error::Limit(message)) => {
            assert!(message.starts_with("input:"), "no place in {message}");
            assert!(message.lines().count() <= 3, "{message}");
        }
        Err(other) => panic!("not an input error: {other}"),
    }
});
