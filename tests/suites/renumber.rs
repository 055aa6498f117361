//! `Builder::renumber`.

use ubasic::{Builder, Dialect, Handler, basic_statement};

#[basic_statement(syntax = "after {seconds} call {line}")]
fn after(seconds: u8, line: Handler) {
    _ = (seconds, line);
}

/// The program from 100 in steps of 5, and the line of each warning.
fn renumbered(dialect: Dialect, program: &str) -> Result<(String, Vec<u32>), String> {
    let outcome = Builder::<i16>::new().dialect(dialect).renumber(program.as_bytes(), 100, 5);
    let (text, warnings) = outcome.map_err(|error| error.to_string())?;
    Ok((String::from_utf8(text).unwrap(), warnings.iter().map(|warning| warning.line).collect()))
}

#[test]
fn every_reference_follows_its_line() {
    let program = "1 goto 2 : gosub3:if a=1 then 2 else 3 rem goto 2\r\n  print \"goto 2\", 2\n\
                   2: on err gosub 3 : after 2 call 1 : gosub \"none\"\n3 if a goto (0x2) : return 1 \n2 end";
    let wanted = "100 goto 105 : gosub110:if a=1 then 105 else 110 rem goto 2\r\n  print \"goto 2\", 2\n\
                  105: on err gosub 110 : after 2 call 100 : gosub \"none\"\n110 if a goto 105 : return 100 \n115 end";
    assert_eq!(renumbered(Dialect::Classic, program), Ok((wanted.to_owned(), vec![])));
}

#[test]
fn lines_that_run_by_number_keep_that_order() {
    let (text, _) = renumbered(Dialect::Tiny, "30 GOTO 012\n10 END\n10 IF A = 1 THEN GOTO 30\n").unwrap();
    assert_eq!(text, "105 GOTO 100\n100 END\n100 IF A = 1 THEN GOTO 105\n");
    assert_eq!(renumbered(Dialect::Pahl, "7 gosub 7 ' 7\n").unwrap().0, "100 gosub 100 ' 7\n");
}

#[test]
fn what_cannot_follow_is_warned_of() {
    let program = "1 goto a\n2 gosub 1 + 1\n3 goto 9\n4 if erl = 1 then 1";
    let wanted = "100 goto a\n105 gosub 1 + 1\n110 goto 9\n115 if erl = 1 then 100";
    assert_eq!(renumbered(Dialect::Classic, program), Ok((wanted.to_owned(), vec![1, 2, 3, 4])));
}

#[test]
fn what_would_change_the_program_is_refused() {
    let refusal = |program: &str| renumbered(Dialect::Classic, program).unwrap_err();
    assert!(refusal("1 end\n2 print ) : goto 1").starts_with("error 1: syntax error"));
    assert!(refusal("1 end\n2 goto 105").contains("no line 105, and another would get its number, at line 2"));
    assert!(refusal(&"1 end\n".repeat(13_100)).contains("the highest line is 65535"));
    assert_eq!(Builder::<i32>::new().renumber(b"1 end", 1, 0).unwrap_err().number(), 28);
}
