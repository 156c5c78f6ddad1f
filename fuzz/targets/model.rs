//! The input is a model, then optionally `@` and a property.
#![no_main]

use cltlb::Parser;
use cltlb_fuzz::{check_error, check_reading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == b'@');
    match Parser::new().model(parts.next().unwrap_or_default()) {
        Ok(model) => {
            let property = Parser::new().property(&model, parts.next().unwrap_or(b"true"));
            check_reading(property.map(|property| property.satisfying_runs()));
        }
        Err(error) => check_error(&error),
    }
});
