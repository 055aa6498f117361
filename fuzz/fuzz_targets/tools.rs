#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ubasic_fuzz::tools::analyse_and_format(bytes));
