#![no_main]

// The command is no library.
#[path = "../../ubasic-cli/src/commands/lsp/transport.rs"]
mod transport;

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    transport::messages(bytes).for_each(drop);
    // Whatever one message holds, the next is read.
    let stream = [framed(&[br#"{"method":"a","params":""#, bytes].concat()), framed(br#"{"method":"b"}"#)].concat();
    assert!(matches!(Vec::from_iter(transport::messages(&stream[..]))[..], [_, Ok(_)]));
});
