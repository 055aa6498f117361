//! Assignment and `dim`.

use crate::{
    bytecode::{Builtin, VARIABLES},
    compiler::{Compiler, Event, Token},
    feature::{EXTRAS, Feature, WORDS},
    number::Scalar,
    source::Source,
};

impl<N: Scalar, S: Source> Compiler<'_, N, S> {
    pub fn assignment(&mut self) {
        if self.lexer.token == Token::LET && self.lexer.advance() == Token::WORD && WORDS && Feature::BareNames.is_on()
        {
            return self.word(true);
        }
        match self.token() {
            Token::STRING_VARIABLE if EXTRAS && self.allows(Feature::Strings) => return self.string_assignment(),
            Token::ERR if EXTRAS && self.allows(Feature::Trapping) => return self.raise_statement(),
            _ => {}
        }
        let target = self.target();
        self.expect(Token::EQUAL, "`=`");
        self.expression();
        self.assign(target);
    }

    pub fn dim_statement(&mut self) {
        loop {
            self.lexer.advance();
            self.free = VARIABLES;
            let is_text = EXTRAS && self.lexer.token == Token::STRING_VARIABLE;
            let array = if is_text { self.string_variable() } else { self.variable() };
            self.observe(Event::ArrayMade(array.wrapping_add(u8::from(is_text) * VARIABLES)));
            let size = self.parenthesized_in_register();
            self.emit_builtin(if is_text { Builtin::DIM_TEXT } else { Builtin::DIM }, size, array);
            if self.lexer.token != Token::COMMA {
                return;
            }
        }
    }

    fn string_assignment(&mut self) {
        let target = self.text_target();
        self.expect(Token::EQUAL, "`=`");
        self.text_expression();
        self.store_text(target);
    }
}
