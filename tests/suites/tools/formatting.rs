//! The layout that the formatter gives.

use ubasic::{Bundle, Dialect, ErrorKind};

use crate::builder;

fn formatted(dialect: Dialect, text: &str) -> String {
    let formatted = match dialect {
        Dialect::Pahl => builder::<f32>(dialect).format(text, 0),
        _ => builder::<i32>(dialect).format(text, 0),
    };
    String::from_utf8(formatted.unwrap_or_else(|error| panic!("{error} in\n{text}"))).unwrap()
}

#[track_caller]
fn assert_formats(dialect: Dialect, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(formatted(dialect, text), *expected);
        assert_eq!(formatted(dialect, expected), *expected);
    }
}

/// `text` is what its lines give without their indentation.
#[track_caller]
fn assert_indents(dialect: Dialect, text: &str) {
    let flat: Vec<String> = text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect();
    assert_formats(dialect, &[(&flat.join("\n"), text)]);
}

#[test]
fn modern_data_stay_as_they_are_written() {
    assert_formats(
        Dialect::Modern,
        &[("DATA 555-0100,IF  Only,,0042\nREAD a$\n", "data 555-0100, IF  Only,, 0042\nread a$\n")],
    );
}

#[test]
fn modern_blocks_are_indented() {
    let text = "\
' Above all.
sub show(values(), n)
again:
  select case n
    ' The first.
    case 1, 2
      for i = 1 to 2
        for j = 1 to 2: print j: next
        ' The last of a body.
      next
    case is > 9: print
    case else
      ' Nothing.
  end select
  if n then
    ' Nothing.
  elseif n > 1 then
    if n then print 1 else print 2
  else
    try
      goto again
    catch
10       print err$
    end try
  endif
  do while n + _
      1
    print max(
        1,
        ' Within.
        2
    )
  loop
end sub

' Below all.";
    assert_indents(Dialect::Modern, text);
    let text = "if 1 then\n  print\n  ' Of the body.\nelse\n  print\n' Of what follows.\nend if";
    assert_eq!(formatted(Dialect::Modern, text), text.replace("' Of what", "  ' Of what"));
}

#[test]
fn modern_statements_are_spaced() {
    assert_formats(
        Dialect::Modern,
        &[
            ("DIM Grid ( 3,4 ),Name$=\"a  b\"", "dim Grid(3, 4), Name$ = \"a  b\""),
            ("x=-1:x-=- x*( 2--1 )^~x MOD 0X1F", "x = -1: x -= -x * (2 - -1) ^ ~x mod 0X1F"),
            (
                "IF NOT(1<>2)THEN PRINT(1);TAB (2),MID$ (\"a\",1);:END",
                "if not (1 <> 2) then print (1); tab(2), mid$(\"a\", 1);: end",
            ),
            ("KEEP -LEVEL,LEVELS [ 1 ]-1:KEEP(1):KEEP  (1)*2", "keep -LEVEL, LEVELS[1] - 1: keep(1): keep (1) * 2"),
            ("HOIST   TO  (1)PLUS 2:OUT(B,5)=1", "hoist to (1) plus 2: out(B, 5) = 1"),
            (
                "DATA Red,-1\nSELECT CASE 1:CASE IS<-1:END SELECT",
                "data Red, -1\nselect case 1: case is < -1: end select",
            ),
            ("print,1", "print , 1"),
        ],
    );
}

#[test]
fn remarks_keep_their_text_and_their_columns() {
    assert_formats(
        Dialect::Modern,
        &[
            ("a=1'x  =Y \nREM  IF x", "a = 1 'x  =Y\nrem  IF x"),
            (
                "a=1        ' one\nb$=\"ü\"     ' two\nlong=12345  ' three",
                "a = 1      ' one\nb$ = \"ü\"   ' two\nlong = 12345 ' three",
            ),
            ("#!/usr/bin/env ubasic\nOPTION MODERN", "#!/usr/bin/env ubasic\noption modern"),
        ],
    );
    assert_formats(Dialect::Classic, &[("10REMARK:A=1\n20 a=1REM  b", "10 REMARK:A=1\n20 a = 1 rem  b")]);
}

#[test]
fn line_ends_and_marks_stay() {
    for dialect in [Dialect::Modern, Dialect::Classic] {
        assert_formats(
            dialect,
            &[
                ("\u{feff}\ta=1 \r\n  \r\n\n\nb=2\rc=3", "\u{feff}a = 1\r\n\r\n\n\nb = 2\rc = 3"),
                ("a=1\n\x1a  junk=1\n more", "a = 1\n\x1a  junk=1\n more"),
                ("a\u{a0}=1\n", "a = 1\n"),
                ("", ""),
            ],
        );
    }
}

#[test]
fn old_loops_are_indented_where_they_pair_up() {
    let text = "\
10 for i = 1 to 2
20   do
30     if i then next i
40     rem Within.
50   loop until i
60   for j = 1 to 2 : next
70   for k = 1 to 2
80 next i
90 next
100: print
for i = 1 to 2
  print
next";
    assert_indents(Dialect::Classic, text);
}

#[test]
fn each_old_dialect_keeps_its_own_ways() {
    assert_formats(
        Dialect::Classic,
        &[
            (
                "  10IFa<-1ORb THEN10ELSEPRINTa$;LEFT$(b$,1),-c(1)",
                "10 if a < -1 or b then 10 else print a$; left$(b$, 1), -c(1)",
            ),
            (
                "VPOKE( \"Level\" )=CALL (\"half\",0xor1):DATA 1 -2",
                "vpoke(\"Level\") = call(\"half\", 0 xor 1) : data 1 -2",
            ),
            ("1 ON  ERR GOSUB1", "1 on err gosub 1"),
        ],
    );
    assert_formats(
        Dialect::Tiny,
        &[(
            "20 print \"a\":! a:\n10 rem x\n10 if a<>1 then goto 20",
            "20 PRINT \"a\" : !a :\n10 REM x\n10 IF a <> 1 THEN GOTO 20",
        )],
    );
    assert_formats(
        Dialect::Pahl,
        &[
            ("10 let A . 1=pi-1:$1=str-@ B'x", "10 let A.1 = pi - 1 : $1 = str -@B 'x"),
            ("10 $1=#A+  B:input # C:?&ff<<%1", "10 $1 = #A+  B : input #C : ? &ff << %1"),
        ],
    );
}

#[test]
fn a_named_program_is_read_as_its_script_reads_it() {
    let mut programs = [("main", "option modern\ndim total\ninclude \"part\""), ("part", "SUB add\ntotal+=1\nEND SUB")];
    let part = builder::<i32>(Dialect::Classic).format(Bundle::new(&mut programs), 1).unwrap();
    assert_eq!(part, b"sub add\n  total += 1\nend sub");
}

#[test]
fn a_mistake_or_a_change_of_meaning_is_an_error() {
    let error = builder::<i32>(Dialect::Modern).format("a=1\nprint b", 0).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::UnknownVariable, Some(2)));
    let longest = format!("a=1{}", "+1".repeat(12_000));
    assert_eq!(builder::<i32>(Dialect::Classic).format(&*longest, 0).unwrap_err().kind(), ErrorKind::TooComplex);
}
