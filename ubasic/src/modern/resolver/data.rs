//! The items of `data`. One without quotes is the text that is written there, and may be a number too.

use alloc::format;

use super::{Meaning, Resolver};
use crate::{
    error::ErrorKind,
    modern::{
        notes::Note,
        numbers::Bits,
        resolved::{Datum, Value},
        tree::{Expression, ExpressionKind},
    },
};

impl Resolver<'_> {
    pub(super) fn datum(&mut self, item: &Expression) {
        let written = self.text.bytes(item.span);
        let datum = match written.first() {
            Some(b'"') => {
                let Value::String(text) = self.expression(item).value else {
                    let help = "write the value out, or put text in quotes";
                    self.fail(ErrorKind::Syntax, item.span, "`data` holds only numbers and strings", help);
                    return;
                };
                Datum::Text(text)
            }
            _ => match self.number_in_data(item) {
                Some(bits) if self.reads_strings && (self.numbers.printed)(bits) != written => {
                    Datum::Both(bits, written.into())
                }
                Some(bits) => Datum::Number(bits),
                None => Datum::Text(written.into()),
            },
        };
        if matches!(&datum, Datum::Text(text) | Datum::Both(_, text) if text.len() > u16::MAX.into()) {
            self.fail(ErrorKind::StringTooLong, item.span, "a datum has at most 65535 bytes", "split it");
        }
        self.program.data.push(datum);
    }

    /// Where nothing reads a string, what keeps an item from being a number is a mistake.
    fn number_in_data(&mut self, item: &Expression) -> Option<Bits> {
        let (earlier, is_constant) = (self.mistakes.list.len(), self.names_only_constants(item));
        let value = is_constant.then(|| self.expression(item).value);
        let is_faulty = self.mistakes.list.len() > earlier;
        if self.reads_strings {
            self.mistakes.list.truncate(earlier);
        }
        if let Some(Value::Number(bits)) = value.filter(|_| !is_faulty) {
            self.notes.add(item.span, Note::Verbatim);
            return Some(bits);
        }
        if item.span.start < item.span.end {
            self.notes.add(item.span, Note::Text);
        }
        if !self.reads_strings && !is_faulty && !matches!(item.kind, ExpressionKind::Name(_) | ExpressionKind::Missing)
        {
            let what = if item.span.start < item.span.end { self.quote(item.span) } else { "an empty datum".into() };
            let message = format!("{what} is no number, and nothing reads a string");
            let help = "write a number between each two commas; to read text, write `read name$`";
            self.fail(ErrorKind::WrongDataType, item.span, message, help);
        }
        None
    }

    fn names_only_constants(&self, item: &Expression) -> bool {
        match &item.kind {
            ExpressionKind::Number | ExpressionKind::Truth(_) => true,
            ExpressionKind::Name(name) => matches!(
                self.meaning(name.id),
                Some(Meaning::Constant(index)) if matches!(self.constants[index].value, Some(Value::Number(_)))
            ),
            ExpressionKind::Parenthesised(inner) | ExpressionKind::Prefixed(_, inner) => {
                self.names_only_constants(inner)
            }
            ExpressionKind::Chain(first, links) => {
                self.names_only_constants(first) && links.iter().all(|link| self.names_only_constants(&link.operand))
            }
            _ => false,
        }
    }
}
