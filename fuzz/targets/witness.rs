//! A witness that is read can be written, read again and evaluated.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use cltlb::{Formula, Options, Trace, Witness};
use cltlb_fuzz::check_error;

static FORMULAS: LazyLock<[Formula; 2]> = LazyLock::new(|| {
    ["real x; G (p -> X x > x) & F (p S x < 9)", "p U (Y x != 2 * X X x & Z p)"]
        .map(|text| Formula::parse(text).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let trace = match Trace::from_json(bytes) {
        Ok(trace) => trace,
        Err(error) => return check_error(&error),
    };
    let json = trace.witness().to_json();
    assert_eq!(Witness::from_json(&json).unwrap().to_json(), json);
    for formula in FORMULAS.iter() {
        let options = Options::new().timeout(Duration::from_millis(100));
        if let Err(error) = formula.eval(&trace, &options) {
            check_error(&error);
        }
    }
});
