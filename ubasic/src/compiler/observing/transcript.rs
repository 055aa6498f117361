//! The tokens that the lexer has read, and what the parser has made of them. Only the tools ask for these.

use crate::{
    compiler::{Lexer, Token},
    error::Line,
    number::Scalar,
    source::Source,
};

/// What the token at an offset is to the parser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It starts a statement, which an `if` may govern.
    Statement {
        is_conditional: bool,
    },
    Sign,
    /// It is the number of a line that is compiled.
    Label,
    /// The text up to `end` gives a line number: this one, unless it is computed.
    LineOperand {
        end: usize,
        label: Option<Line>,
    },
    /// It opens the index of an array whose elements are the plain variables.
    Aliasing,
    /// It is a letter that stands for itself.
    Letter,
    /// It is the name of a host's word, in quotes.
    QuotedWord,
    /// It names this program.
    Program(u8),
    /// The text up to `end` is kept in the code as it is written.
    Formula {
        end: usize,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub start: usize,
    pub end: usize,
    /// `None` for a part of the syntax of a host's statement.
    pub token: Option<Token>,
    /// That of a variable.
    pub index: u16,
}

#[cfg(feature = "tools")]
#[derive(Default)]
pub(crate) struct Transcript {
    /// In the order they were compiled.
    pub programs: alloc::vec::Vec<Script>,
}

/// Its lines are in the order they were compiled.
#[cfg(feature = "tools")]
#[derive(Default)]
pub(crate) struct Script {
    pub program: u8,
    pub lexemes: alloc::vec::Vec<Lexeme>,
    pub roles: alloc::vec::Vec<(usize, Role)>,
    /// The index of the first lexeme of the current line.
    line: usize,
}

/// Without the `tools` feature, none of these leaves any code.
#[cfg_attr(not(feature = "tools"), allow(unused_variables))]
impl<N: Scalar, S: Source> Lexer<'_, N, S> {
    #[cfg(feature = "tools")]
    fn script(&mut self) -> Option<&mut Script> {
        self.transcript.as_mut()?.programs.last_mut()
    }

    #[inline(always)]
    pub fn transcribe_program(&mut self, program: u8) {
        #[cfg(feature = "tools")]
        if let Some(transcript) = &mut self.transcript {
            transcript.programs.push(Script { program, ..Script::default() });
        }
    }

    #[inline(always)]
    pub fn transcribe_line(&mut self) {
        #[cfg(feature = "tools")]
        if let Some(script) = self.script() {
            script.line = script.lexemes.len();
        }
    }

    /// Puts `token`, which ends at `end`, in place of all that was read from the current token on: the parser looks
    /// ahead, and comes back. The end of the line only does the latter.
    #[inline(always)]
    pub fn transcribe(&mut self, token: Option<Token>, end: usize) {
        #[cfg(feature = "tools")]
        if let (start, index, Some(script)) = (self.start, self.index, self.script()) {
            while script.lexemes.len() > script.line && script.lexemes.pop_if(|last| last.end > start).is_some() {}
            script.lexemes.extend((token != Some(Token::END_OF_LINE)).then_some(Lexeme { start, end, token, index }));
        }
    }

    /// Notes what the token at `offset` is.
    #[inline(always)]
    pub fn transcribe_role(&mut self, offset: usize, role: Role) {
        #[cfg(feature = "tools")]
        if let Some(script) = self.script() {
            script.roles.push((offset, role));
        }
    }
}
