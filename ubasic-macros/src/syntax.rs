//! The form in which a script writes a function or a statement.

use syn::{Error, LitStr, Result};

use crate::{
    options::is_name,
    parameter::{Parameter, Role},
};

/// Keeps step with the compiler's `MOST_VARIABLE_PARAMETERS`.
const MOST_VARIABLES: usize = 4;

/// One piece of what follows the name.
#[derive(Clone, PartialEq, Eq)]
pub enum Piece {
    /// A keyword or a symbol.
    Literal(String),
    /// The argument for the parameter at this position.
    Argument(usize),
    GroupStart,
    GroupEnd,
}

/// A statement's own syntax.
pub struct Syntax {
    pub name: String,
    pub pieces: Vec<Piece>,
    pub signature: String,
}

impl Syntax {
    pub fn parse(written: &LitStr, parameters: &[Parameter]) -> Result<Self> {
        let fail = |message: String| Error::new(written.span(), message);
        let text = written.value();
        let mut pieces = split(&text, parameters).map_err(fail)?;
        let is_keyword = |piece: &Piece| matches!(piece, Piece::Literal(word) if is_name(word));
        let keywords = pieces.iter().take_while(|piece| is_keyword(piece)).count();
        let name: Vec<String> = pieces
            .drain(..keywords)
            .filter_map(|piece| if let Piece::Literal(word) = piece { Some(word) } else { None })
            .collect();
        if name.first().is_none_or(|first| first.len() < 2) {
            return Err(fail("start the syntax with the statement's name, of two letters or more".to_owned()));
        }
        check_arguments(&pieces, parameters, written)?;
        Ok(Self { name: name.join(" "), pieces, signature: text.replace(['{', '}'], "").replace(['\t', '\n'], " ") })
    }

    /// The syntax of a statement that has none of its own: arguments between commas.
    pub fn plain(name: String, parameters: &[Parameter]) -> Result<Self> {
        let mut pieces = Vec::new();
        for (position, parameter) in parameters.iter().enumerate() {
            let is_optional = parameter.role == Role::Optional;
            pieces.extend(is_optional.then_some(Piece::GroupStart));
            pieces.extend((position > 0).then(|| Piece::Literal(",".to_owned())));
            pieces.push(Piece::Argument(position));
            pieces.extend(is_optional.then_some(Piece::GroupEnd));
        }
        check_roles(parameters)?;
        Ok(Self { signature: format!("{name} {}", argument_list(parameters)), name, pieces })
    }
}

/// Parameters as a signature shows them, such as `hertz [, millis]`.
pub fn argument_list(parameters: &[Parameter]) -> String {
    let describe = |(position, Parameter { name, role, .. }): (usize, &Parameter)| {
        let (space, comma) = if position == 0 { ("", "") } else { (" ", ", ") };
        match role {
            Role::Optional => format!("{space}[{comma}{name}]"),
            Role::Rest => format!("{space}[{comma}{name}]..."),
            Role::Array | Role::ArrayMut => format!("{comma}{name}()"),
            Role::Value | Role::Variable => format!("{comma}{name}"),
        }
    };
    parameters.iter().enumerate().map(describe).collect()
}

fn split(text: &str, parameters: &[Parameter]) -> std::result::Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (piece, len) = match first {
            '[' => (Piece::GroupStart, 1),
            ']' => (Piece::GroupEnd, 1),
            '(' | ')' | ',' | ';' | '=' => (Piece::Literal(first.into()), 1),
            '{' => {
                let (name, _) = rest[1..].split_once('}').ok_or("close the `{` with a `}`")?;
                let position = parameters.iter().position(|parameter| parameter.name == name.trim_start_matches('_'));
                (
                    Piece::Argument(position.ok_or(format!("there is no parameter `{name}`; use a parameter's name"))?),
                    name.len() + 2,
                )
            }
            'a'..='z' | 'A'..='Z' => {
                let len = rest.find(|next: char| !next.is_ascii_alphanumeric() && next != '_').unwrap_or(rest.len());
                (Piece::Literal(rest[..len].to_ascii_lowercase()), len)
            }
            _ => {
                return Err(format!(
                    "`{first}` cannot be part of a syntax; use keywords, `{{parameter}}`, `[...]` and `( ) , ; =`"
                ));
            }
        };
        pieces.push(piece);
        rest = rest[len..].trim_start();
    }
    Ok(pieces)
}

fn check_roles(parameters: &[Parameter]) -> Result<()> {
    let receivers = parameters.iter().enumerate().filter(|(_, parameter)| parameter.is_receiver());
    if let Some((_, receiver)) =
        receivers.into_iter().find(|(position, receiver)| *position > 0 || receiver.role != Role::Value)
    {
        return Err(Error::new_spanned(
            &receiver.written,
            "a `Receiver` is the first argument, and cannot be left out; move it there",
        ));
    }
    if let Some(rest) = parameters.iter().find(|parameter| parameter.role == Role::Rest) {
        return Err(Error::new_spanned(
            &rest.written,
            "`Rest` goes with neither `syntax` nor variables to write to; use `Option`s",
        ));
    }
    match parameters.iter().filter(|parameter| parameter.role == Role::Variable).nth(MOST_VARIABLES) {
        Some(extra) => Err(Error::new_spanned(
            &extra.written,
            format!("a statement writes at most {MOST_VARIABLES} variables; take an array"),
        )),
        None => Ok(()),
    }
}

fn check_arguments(pieces: &[Piece], parameters: &[Parameter], written: &LitStr) -> Result<()> {
    check_roles(parameters)?;
    let fail = |message: String| Err(Error::new(written.span(), message));
    let mut is_in_group = false;
    for piece in pieces {
        match *piece {
            Piece::GroupStart | Piece::GroupEnd if is_in_group == (*piece == Piece::GroupStart) => {
                return fail("write each `[` with its `]`, and not inside another".to_owned());
            }
            Piece::GroupStart | Piece::GroupEnd => is_in_group = !is_in_group,
            Piece::Argument(position) if (parameters[position].role == Role::Optional) != is_in_group => {
                let remedy = if is_in_group {
                    "this stands in `[...]`, so make it an `Option`"
                } else {
                    "put this `Option` in `[...]` in the syntax"
                };
                return Err(Error::new_spanned(&parameters[position].written, remedy));
            }
            Piece::Argument(_) | Piece::Literal(_) => {}
        }
    }
    if is_in_group {
        return fail("close the `[` with a `]`".to_owned());
    }
    let uses = |position: usize| pieces.iter().filter(|&piece| *piece == Piece::Argument(position)).count();
    match (0..parameters.len()).find(|&position| uses(position) != 1) {
        Some(position) => fail(format!("write `{{{}}}` in the syntax exactly once", parameters[position].name)),
        None => Ok(()),
    }
}
