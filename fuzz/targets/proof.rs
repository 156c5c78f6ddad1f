//! No text is a proof about a formula that has traces of every kind, as has its negation.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use cltlb::{Formula, Options, Proof, Verdict};
use cltlb_fuzz::check_error;

static FORMULA: LazyLock<Formula> = LazyLock::new(|| {
    Formula::parse("real y; x = 0 & G (wX x = x + 1 & (p -> O y > x)) & F p").unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::new().timeout(Duration::from_millis(100));
    match Proof::parse(bytes).and_then(|proof| FORMULA.verify(&proof, None, &options)) {
        Ok(verification) => assert_ne!(verification.verdict(), Verdict::Verified),
        Err(error) => check_error(&error),
    }
});
