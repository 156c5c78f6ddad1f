#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cltlb_fuzz::read_formula(bytes, cltlb::Syntax::Black));
