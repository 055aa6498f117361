//! What each token is taken for.

use ubasic::{
    Bundle, Dialect,
    tools::{Analysis, SymbolKind, TokenKind},
};

use crate::builder;

fn analysis(dialect: Dialect, text: &str) -> Analysis {
    match dialect {
        Dialect::Pahl => builder::<f32>(dialect).analyse(text),
        _ => builder::<i32>(dialect).analyse(text),
    }
}

/// Each token but the punctuation, after a mark for its kind. A name has the line and the column of its definition.
fn marked(dialect: Dialect, text: &str) -> String {
    let analysis = analysis(dialect, text);
    let marked = analysis.tokens.iter().filter_map(|token| {
        let written = &text[token.range.clone()];
        let mark = match token.kind {
            TokenKind::Name(symbol) => {
                let before = &text[..analysis.tokens[analysis.symbols[symbol].definition].range.start];
                let column = before.rsplit('\n').next().unwrap().len();
                return Some(format!("{written}@{}.{column}", 1 + before.matches('\n').count()));
            }
            TokenKind::Punctuation => return None,
            TokenKind::Keyword | TokenKind::Number => "",
            TokenKind::BuiltIn => "b:",
            TokenKind::HostWord => "h:",
            TokenKind::StringLiteral => "s:",
            TokenKind::Remark => "r:",
            _ => "?:",
        };
        Some(format!("{mark}{written}"))
    });
    Vec::from_iter(marked).join(" ")
}

#[track_caller]
fn assert_reads(dialect: Dialect, cases: &[(&str, &str)]) {
    cases.iter().for_each(|(text, expected)| assert_eq!(marked(dialect, text), *expected));
}

#[test]
fn a_modern_name_leads_to_the_innermost_declaration() {
    assert_reads(
        Dialect::Modern,
        &[
            (
                "dim g\nx = G\nsub s(x)\nprint x, g\ny = 1\nend sub\ny = x",
                "dim g@1.4 x@2.0 G@1.4 sub s@3.4 x@3.6 print x@3.6 g@1.4 y@5.0 1 end sub y@7.0 x@2.0",
            ),
            (
                "function f(n)\nf = f(n) + f\nend function",
                "function f@1.9 n@1.11 f@1.9 f@1.9 n@1.11 f@1.9 end function",
            ),
            ("for i = 1 to 2: next i", "for i@1.4 1 to 2 next i@1.4"),
            ("len = len(\"\")\nhalf = half(level)", "len@1.0 b:len s:\"\" half@2.0 h:half h:level"),
            (
                "dim a(1)\nsub s(a)\nprint a, a(0), ubound(a)\nend sub",
                "dim a@1.4 1 sub s@2.4 a@2.6 print a@2.6 a@1.4 0 b:ubound a@1.4 end sub",
            ),
            ("const größe = 1: print GRÖßE ' ü", "const größe@1.6 1 print GRÖßE@1.6 r:' ü"),
        ],
    );
}

#[test]
fn the_place_of_a_modern_word_decides_what_it_is() {
    assert_reads(
        Dialect::Modern,
        &[
            ("a: a = 1\n10 on a goto a, 010", "a@1.0 a@1.3 1 10@2.0 on a@1.3 goto a@1.0 010@2.0"),
            ("beep: print 10\nsub beep\nend sub", "beep@2.4 print 10 sub beep@2.4 end sub"),
            (
                "const k = 1: red = 2\nt: data red, k\nrestore t",
                "const k@1.6 1 red@1.13 2 t@2.0 data s:red k@1.6 restore t@2.0",
            ),
            ("b = 1: out(b, b) = 1", "b@1.0 1 h:out s:b b@1.0 1"),
            ("plus = 1: hoist  to plus plus 2", "plus@1.0 1 h:hoist  to plus@1.0 plus 2"),
            ("option modern\nis = 1: print tab(is)", "option modern is@2.0 1 print b:tab is@2.0"),
            ("on alarm gosub s\nsub s\nend sub", "h:on alarm gosub s@2.4 sub s@2.4 end sub"),
        ],
    );
}

#[test]
fn a_broken_modern_script_keeps_its_names() {
    assert_reads(
        Dialect::Modern,
        &[
            ("x = 1\nprint x x ) half(x, y", "x@1.0 1 print x@1.0 x@1.0 h:half x@1.0 ?:y"),
            ("sub s(n)\nif n + then\nprint n; \"open", "sub s@1.4 n@1.6 if n@1.6 then print n@1.6 s:\"open"),
        ],
    );
}

#[test]
fn the_old_dialects_need_no_blanks() {
    assert_reads(
        Dialect::Classic,
        &[
            ("10printi:fori=1to2:ifithen10", "10@1.0 print i@1.12 for i@1.12 1 to 2 if i@1.12 then 10@1.0"),
            ("a$=\"\":a=1 rem a", "a$@1.0 s:\"\" a@1.6 1 r:rem a"),
            ("keep (b), 1 : out(b, b) = abs(1)", "h:keep b@1.6 1 h:out s:b b@1.6 b:abs 1"),
            ("a = call(\"half\", 1) : hoist to a plus 2", "a@1.0 b:call h:\"half\" 1 h:hoist to a@1.0 plus 2"),
            ("5 goto (5) : on alarm gosub 5\n5 gosub 5 * 1", "5@1.0 goto 5@1.0 h:on alarm gosub 5@1.0 5@2.0 gosub 5 1"),
            ("#!/bin/ubasic\n1 total = half(a : goto 1", "r:#!/bin/ubasic 1@2.0 ?:total h:half a@2.15 goto 1@2.0"),
        ],
    );
    assert_reads(
        Dialect::Tiny,
        &[("20 GOTO 10\n10 A = 1\n10 B = A", "20@1.0 GOTO 10@3.0 10@2.0 A@2.3 1 10@3.0 B@3.3 A@2.3")],
    );
    assert_reads(Dialect::Pahl, &[("10 $1 = #A+pi ' a\n20 ? $1", "10@1.0 $1@1.3 A@1.9 b:pi r:' a 20@2.0 ? $1@1.3")]);
}

#[test]
fn a_symbol_tells_who_sees_it() {
    let text = "dim a(1)\nconst C = 1\nv = 1\nfunction f(p)\n  const L = 2\nend function";
    let symbols = analysis(Dialect::Modern, text).symbols;
    let told =
        symbols.iter().map(|symbol| (&text[symbol.extent.clone()], symbol.kind, symbol.procedure, symbol.is_global));
    assert_eq!(
        Vec::from_iter(told),
        [
            ("a", SymbolKind::Array, None, true),
            ("C", SymbolKind::Constant, None, true),
            ("v", SymbolKind::Variable, None, false),
            (&text[text.find("function").unwrap()..], SymbolKind::Function, None, true),
            ("p", SymbolKind::Parameter, Some(3), false),
            ("L", SymbolKind::Constant, Some(3), false),
        ]
    );
}

#[test]
fn what_a_computed_value_may_reach_is_marked() {
    for (dialect, text, expected) in [
        (Dialect::Classic, "10 a = 1 : goto 10", ""),
        (Dialect::Classic, "10 goto 10 * a", "10"),
        (Dialect::Classic, "10 if erl = 10 then end", "10"),
        (Dialect::Pahl, "10 C = A(2) : $1 = $2", "C A"),
    ] {
        let symbols = analysis(dialect, text).symbols;
        let computed = symbols.iter().filter(|symbol| symbol.is_computed).map(|symbol| &text[symbol.extent.clone()]);
        assert_eq!(Vec::from_iter(computed).join(" "), expected, "{text}");
    }
}

#[test]
fn names_reach_across_programs() {
    for (main, part, shared) in [
        ("\u{feff}option modern\ninclude \"part\"\nprint n", "\u{feff}dim n", "n"),
        ("gosub \"part\" : print n", "n = 1 : return", "n"),
    ] {
        let texts = [main, "", part];
        let analysis = builder::<i32>(Dialect::Classic).analyse(Bundle::new(&mut [
            ("main", main),
            ("unused", ""),
            ("part", part),
        ]));
        assert!(analysis.tokens.iter().any(|token| token.kind == TokenKind::Program(2)));
        let last = analysis.tokens.iter().rfind(|token| token.program == 0).unwrap();
        let TokenKind::Name(symbol) = last.kind else { panic!("{last:?}") };
        let definition = &analysis.tokens[analysis.symbols[symbol].definition];
        assert_eq!((definition.program, &texts[2][definition.range.clone()]), (2, shared));
    }
}
