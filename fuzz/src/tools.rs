//! What an editor asks of a text: its analysis, and its layout.

use ubasic::{
    Arithmetic, Builder, Dialect, ErrorKind, LineTable,
    tools::{Finding, TokenKind},
};

use crate::{Host, MEMORY, builder, host};

/// The first byte chooses the dialect.
pub fn analyse_and_format(bytes: &[u8]) {
    let (Some((choice, text)), host) = (bytes.split_first(), &mut host()) else { return };
    match choice % 4 {
        0 => examine(&builder::<i16>(host, Dialect::Classic), text),
        1 => examine(&builder::<i32>(host, Dialect::Tiny), text),
        2 => examine(&builder::<f32>(host, Dialect::Pahl), text),
        _ => examine(&builder::<f64>(host, Dialect::Modern), text),
    }
}

fn examine<A: Arithmetic>(builder: &Builder<'_, A, Host>, text: &[u8]) {
    let analysis = builder.analyse(text);
    assert_eq!(analysis.findings, builder.check(text));
    let mut read = 0;
    for token in &analysis.tokens {
        assert!(read <= token.range.start && !token.range.is_empty() && token.range.end <= text.len(), "{token:?}");
        read = token.range.end;
    }
    for (index, symbol) in analysis.symbols.iter().enumerate() {
        assert_eq!(analysis.tokens[symbol.definition].kind, TokenKind::Name(index));
    }

    let has_mistakes = analysis.findings.iter().any(|finding| matches!(finding, Finding::Error(_)));
    match builder.format(text, 0) {
        Ok(once) => {
            assert!(!has_mistakes);
            assert_eq!(bytecode(builder, &once), bytecode(builder, text));
            assert_eq!(builder.format(&once, 0), Ok(once));
        }
        // That is the formatter's refusal of a layout that would read differently.
        Err(error) => assert!(has_mistakes || error.kind() == ErrorKind::TooComplex, "{error}"),
    }
}

fn bytecode<A: Arithmetic>(builder: &Builder<'_, A, Host>, text: &[u8]) -> Option<Vec<u8>> {
    let mut image = Vec::new();
    builder.write_image(text, &mut [0; MEMORY], LineTable::Strip, &mut image).ok().map(|()| image)
}
