//! Checks the headers against the Rust side: a C++ program writes each declaration as Rust would name its type.

use core::{any::type_name_of_val, mem::offset_of};
use std::{collections::BTreeSet, format, fs, process::Command, string::String, vec, vec::Vec};

use crate::{
    handle::*,
    options::{ChosenLimits, Options},
    original::{peek_poke::*, *},
    source::Reader,
    status::{Progress, Refusal},
    words::*,
};

const INCLUDE: &str = concat!("-I", env!("CARGO_MANIFEST_DIR"), "/include");

/// What C++ is to print, and what Rust has for it.
type Fact = (String, String);

macro_rules! functions {
    ($($name:ident($($blank:tt)*))*) => {
        vec![$((stringify!($name), type_name_of_val(&($name as unsafe extern "C" fn($($blank),*) -> _)))),*]
    };
}

#[rustfmt::skip]
fn functions() -> Vec<(&'static str, &'static str)> {
    functions! {
        ubasic_fail(_ _ _) ubasic_context(_) ubasic_sleep(_ _)

        ubasic_init(_) ubasic_init_from(_) ubasic_init_peek_poke(_ _ _) ubasic_run() ubasic_finished() ubasic_failed()
        ubasic_break() ubasic_get_variable(_) ubasic_set_variable(_ _)

        ubasic_memory_needed(_) ubasic_open(_ _ _ _) ubasic_close(_) ubasic_print_manifest(_)
        ubasic_compile(_ _) ubasic_stream(_ _) ubasic_load(_ _ _)
        ubasic_compile_from(_ _) ubasic_stream_from(_ _) ubasic_load_from(_ _)
        ubasic_resume(_ _) ubasic_step(_) ubasic_input(_ _) ubasic_get_sleep(_ _) ubasic_call(_ _ _ _ _ _)
        ubasic_get_integer(_ _ _) ubasic_set_integer(_ _ _) ubasic_get_real(_ _ _) ubasic_set_real(_ _ _)
        ubasic_get_string(_ _ _ _) ubasic_set_string(_ _ _) ubasic_get_array(_ _ _ _)
        ubasic_get_error(_ _) ubasic_get_error_text(_ _ _) ubasic_print_error(_)

        ubasic_register_(_) ubasic_may_call_(_) ubasic_may_run_syntax_(_) ubasic_take_index_(_ _) ubasic_take_letter_code_(_)
        ubasic_take_bool_(_) ubasic_give_bool_(_ _) ubasic_access_bool_(_ _ _)
        ubasic_take_int8_(_) ubasic_give_int8_(_ _) ubasic_access_int8_(_ _ _)
        ubasic_take_uint8_(_) ubasic_give_uint8_(_ _) ubasic_access_uint8_(_ _ _)
        ubasic_take_int16_(_) ubasic_give_int16_(_ _) ubasic_access_int16_(_ _ _) ubasic_take_int16_elements_(_ _)
        ubasic_take_uint16_(_) ubasic_give_uint16_(_ _) ubasic_access_uint16_(_ _ _)
        ubasic_take_int32_(_) ubasic_give_int32_(_ _) ubasic_access_int32_(_ _ _) ubasic_take_int32_elements_(_ _)
        ubasic_take_uint32_(_) ubasic_give_uint32_(_ _) ubasic_access_uint32_(_ _ _)
        ubasic_take_int64_(_) ubasic_give_int64_(_ _) ubasic_access_int64_(_ _ _) ubasic_take_int64_elements_(_ _)
        ubasic_take_uint64_(_) ubasic_give_uint64_(_ _) ubasic_access_uint64_(_ _ _)
        ubasic_take_float32_(_) ubasic_give_float32_(_ _) ubasic_access_float32_(_ _ _) ubasic_take_float32_elements_(_ _)
        ubasic_take_float64_(_) ubasic_give_float64_(_ _) ubasic_access_float64_(_ _ _) ubasic_take_float64_elements_(_ _)
        ubasic_take_string_(_) ubasic_give_string_(_ _) ubasic_access_string_(_ _ _) ubasic_access_chars_(_ _ _ _)
    }
}

/// A type's name without paths and lifetimes. To C, a reference or an `Option` of one is a pointer.
fn as_in_c(name: &str) -> String {
    let name = name.replace("<'_, '_>", "").replace("&mut ", "*mut ").replace("unsafe extern \"C\" ", "");
    let words = name.split_inclusive(|next: char| !next.is_alphanumeric() && !"_:".contains(next));
    let name: String = words.map(|word| word.rsplit("::").next().unwrap()).collect();
    name.replace("Option<", "").replace("->", "gives").replace('>', "").replace("&'_ mut ", "*mut ")
}

fn type_of_field<S, T>(_: fn(S) -> T) -> String {
    as_in_c(core::any::type_name::<T>())
}

macro_rules! structures {
    ($($in_c:ident = $type:ident { $($field:ident)* })*) => {
        vec![$(
            (format!("sizeof({})", stringify!($in_c)), format!("{}", size_of::<$type>())),
            $((
                format!("FIELD({}, {})", stringify!($in_c), stringify!($field).trim_start_matches("r#")),
                format!("{} at {}", type_of_field(|whole: $type| whole.$field), offset_of!($type, $field)),
            ),)*
        )*]
    };
}

#[rustfmt::skip]
fn structures() -> Vec<Fact> {
    structures! {
        ubasic_reader = Reader { read find name context }
        ubasic_limits = ChosenLimits {
            gosub_depth for_depth call_depth variables nesting string_length text_space line_space line_cache
        }
        ubasic_options = Options { context output input window window_size seed dialect number terminal_echoes limits }
        ubasic_value = Value { r#type integer real string }
        ubasic_error = Place { number line column basic_line }
        ubasic_word_ = Record { call descriptor size }
    }
}

fn constants() -> Vec<(&'static str, i32)> {
    use crate::number::Number;
    let code_of =
        |dialect| (0..9).find(|&code| Options { dialect: code, ..Options::DEFAULT }.dialect() == Ok(dialect)).unwrap();
    vec![
        ("OK", Progress::Ok as _),
        ("FINISHED", Progress::Finished as _),
        ("RUNNING", Progress::Running as _),
        ("NEEDS_INPUT", Progress::NeedsInput as _),
        ("SLEEPING", Progress::Sleeping as _),
        ("FAILED", Refusal::Failed as _),
        ("NULL_POINTER", Refusal::NullPointer as _),
        ("TOO_SMALL", Refusal::TooSmall as _),
        ("MISALIGNED", Refusal::Misaligned as _),
        ("WRONG_STATE", Refusal::WrongState as _),
        ("BAD_ARGUMENT", Refusal::BadArgument as _),
        ("PANICKED", Refusal::Panicked as _),
        ("END", crate::source::END),
        ("CLASSIC", code_of(ubasic::Dialect::Classic)),
        ("TINY", code_of(ubasic::Dialect::Tiny)),
        ("PAHL", code_of(ubasic::Dialect::Pahl)),
        ("MODERN", code_of(ubasic::Dialect::Modern)),
        ("I16", i16::CODE),
        ("I32", i32::CODE),
        ("F32", f32::CODE),
        ("I64", i64::CODE),
        ("F64", f64::CODE),
        ("NOTHING", Value::NOTHING),
        ("INTEGER", Value::INTEGER),
        ("REAL", Value::REAL),
        ("STRING", Value::STRING),
    ]
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_declaration_is_as_in_rust() {
    let mut facts = structures();
    let signature = |(name, in_rust)| (format!("name_of<decltype(&{name})>::get()"), as_in_c(in_rust));
    facts.extend(functions().into_iter().map(signature));
    facts.extend(constants().into_iter().map(|(name, value)| (format!("int(UBASIC_{name})"), format!("{value}"))));

    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (folder.path().join("facts.cpp"), folder.path().join("facts"));
    let lines: String = facts.iter().map(|(in_c, _)| format!("std::cout << {in_c} << '\\n';\n")).collect();
    fs::write(&source, format!("{}\nint main() {{\n{lines}}}", include_str!("rust_names.hpp"))).unwrap();
    output_of(Command::new("c++").args(["-std=c++17", INCLUDE, "-o"]).arg(&program).arg(source));
    let printed = output_of(&mut Command::new(program));
    assert_eq!(printed.lines().count(), facts.len());
    for ((what, in_rust), in_c) in facts.iter().zip(printed.lines()) {
        assert_eq!(in_c, in_rust.replace("usize", &format!("u{}", usize::BITS)), "{what}");
    }
}

#[test]
fn that_covers_each_function_of_the_header() {
    let header =
        output_of(Command::new("cc").args(["-E", "-P", concat!(env!("CARGO_MANIFEST_DIR"), "/include/ubasic.h")]));
    let is_in_name = |next: char| next.is_alphanumeric() || next == '_';
    let declarations =
        header.split([';', '{', '}']).filter(|part| !part.contains("static inline") && !part.contains('='));
    let names = declarations.filter_map(|part| part.split_once('(')?.0.rsplit(|next| !is_in_name(next)).next());
    let declared: BTreeSet<&str> = names.filter(|name| name.starts_with("ubasic_")).collect();
    assert_eq!(declared, functions().into_iter().map(|(name, _)| name).collect());
}
