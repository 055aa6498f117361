//! What C and C++ compilers make of the macros.

use std::{format, fs, path::Path, process::Command, string::String};

const LANGUAGES: [(&str, &str, &str); 4] =
    [("cc", "c", "c99"), ("cc", "c", "c17"), ("c++", "c++", "c++11"), ("c++", "c++", "c++20")];

/// The compiler's complaints, if it has refused the file.
fn complaints((compiler, language, standard): (&str, &str, &str), file: &Path, flags: &str) -> Option<String> {
    let mut command = Command::new(compiler);
    command
        .args(["-fsyntax-only", "-Iinclude", "-x", language, &format!("-std={standard}")])
        .args(flags.split(' '))
        .arg(file);
    let output = command.output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn the_header_and_every_kind_of_word_compile_without_warnings() {
    let strict =
        "-Werror -Wall -Wextra -pedantic -Wshadow -Wconversion -Wsign-conversion -Wcast-qual -Wundef -Wredundant-decls";
    for language in LANGUAGES {
        let own = if language.0 == "cc" { "-Wstrict-prototypes" } else { "-Wold-style-cast" };
        let said = complaints(language, "tests/c/every_word.c".as_ref(), &format!("{strict} {own}"));
        assert!(said.is_none(), "as {}:\n{}", language.2, said.unwrap_or_default());
    }
}

#[test]
fn a_misused_macro_is_an_error_even_with_warnings_off() {
    const MISMATCH: &str = "do_not_match|static_cast";
    const NO_SUCH_TYPE: &str = "_Generic|generic association|enumeration type|no member|not a member";
    let declared = "int add(int, int); void act(int); long count(void); int say(const char *); void *find(void *);\n\
        int early(ubasic_caller *, int); ubasic_array made(void); int grid[2][2]; char names[2][8]; int *pointer; int whole;";
    let cases = [
        ("UBASIC_CALL(add, int, int, int);", ""),
        ("UBASIC_CALL(add, int, int);", MISMATCH),
        ("UBASIC_CALL(add, int, int, int, int);", MISMATCH),
        ("UBASIC_CALL(add, int, int, unsigned);", MISMATCH),
        ("UBASIC_CALL(add, int, int, float);", MISMATCH),
        ("UBASIC_CALL(add, void, int, int);", MISMATCH),
        ("UBASIC_CALL(count, int);", MISMATCH),
        ("UBASIC_CALL(act, int, int);", MISMATCH),
        ("UBASIC_CALL(say, int, char *);", MISMATCH),
        ("UBASIC_CALL(whole, int);", MISMATCH),
        ("int old() { return 1; } UBASIC_CALL(old, int, int);", MISMATCH),
        ("UBASIC_STATEMENT(add, int, int);", MISMATCH),
        ("UBASIC_SYNTAX(\"act\", \"on N\", act, long);", MISMATCH),
        ("UBASIC_CALL(early, int, ubasic_caller *, int);", "must_be_the_last"),
        ("UBASIC_CALL(find, void *, void *);", NO_SUCH_TYPE),
        ("UBASIC_CALL(made, ubasic_array);", NO_SUCH_TYPE),
        ("UBASIC_VAR(pointer);", NO_SUCH_TYPE),
        ("UBASIC_VAR(grid);", "only_one_index"),
        ("UBASIC_VAR(names);", "only_one_index"),
        ("UBASIC_VAR(missing);", "undeclared|not declared"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("host.c");
    for (line, wanted) in cases {
        fs::write(&file, format!("#include <ubasic.h>\n{declared}\n{line}\n")).unwrap();
        for language in [LANGUAGES[0], LANGUAGES[2]] {
            let said = complaints(language, &file, "-w");
            let is_as_wanted = said.as_ref().map_or(wanted.is_empty(), |said| {
                !wanted.is_empty() && wanted.split('|').any(|part| said.contains(part))
            });
            assert!(is_as_wanted, "{line} as {} gives {}", language.2, said.unwrap_or("no error".into()));
        }
    }
}
