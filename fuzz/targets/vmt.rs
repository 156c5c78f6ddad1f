#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cltlb_fuzz::read_system(bytes, cltlb::Syntax::Vmt));
