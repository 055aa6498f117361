//! Random modern programs that catch their errors, and so go round until their fuel is spent.

use fastrand::Rng;

const OPERATORS: &[&str] =
    &["+", "+", "+", "-", "-", "*", "*", "/", "/", "\\", "mod", "mod", "^", "shl", "shr", "&", "|", "xor", "<", "="];
const RELATIONS: &[&str] = &["=", "<>", "<", "<=", ">", ">="];
/// The arrays of a wide loop.
const LISTS: u8 = 16;

/// What the code that is being written may use. Each level has all of those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// Only goes forward, and so can be inlined.
    Leaf,
    Recursive,
    Sub,
    Main,
}

struct Writer {
    random: Rng,
    edges: &'static [&'static str],
    level: Level,
    has_strings: bool,
    has_host: bool,
}

pub fn program(seed: u64, edges: &'static [&'static str]) -> String {
    let mut random = Rng::with_seed(seed);
    let (has_strings, has_host) = (random.u8(..3) == 0, random.u8(..4) == 0);
    let mut writer = Writer { random, edges, level: Level::Leaf, has_strings, has_host };
    let leaf = format!("z = {}\n{}\nreturn {}", writer.literal(), writer.statement(0), writer.expression(2));
    writer.level = Level::Recursive;
    let (first, second) = (writer.statement(0), writer.pick(&["deep(x - 2, z)", "y", "leaf(y, z)"]));
    let deep = format!("z = y\nif x < 1 then return y\n{first}\nreturn deep(x - 1, {}) + {second}", writer.operand());
    writer.level = Level::Sub;
    let alter = format!("y = 1 : z = 2\n{}", writer.block(1));
    writer.level = Level::Main;
    let start = format!("x = {} : y = {} : z = 3", writer.literal(), writer.literal());
    let guarded = |_| format!("try\n{}\ncatch\nh = err\nend try\n", writer.block(2));
    let main = String::from_iter((0..1 + seed % 3).map(guarded));
    let lists = String::from_iter((0..LISTS).map(|list| format!("dim list{list}(3)\n")));
    format!(
        "option modern\ndim g = 5, h, s$ = \"a0z\", t$, row(7), other(4), grid(3, 4)\n\
         {lists}\
         function leaf(x, y)\n{leaf}\nend function\nfunction deep(x, y)\n{deep}\nend function\n\
         sub alter(list(), x)\n{alter}\nend sub\n{start}\ngosub more\ndo\ng += 1\n{main}loop\nmore: z += 1 : return\n"
    )
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn literal(&mut self) -> String {
        match self.random.u8(..4) {
            0 => format!("({})", self.pick(self.edges)),
            _ => format!("({})", self.random.i8(-2..10)),
        }
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&["x", "y", "z", "x", "y", "z", "g", "h"])
    }

    /// Now and then it is outside its array.
    fn index(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.literal(),
            1 | 2 => self.variable().to_owned(),
            3 => format!("{} {} 1", self.variable(), self.pick(&["+", "-"])),
            4 => format!("({} & 7) / 2", self.variable()),
            _ => format!("{} & 3", self.variable()),
        }
    }

    fn element(&mut self) -> String {
        match self.random.u8(..5) {
            0 => format!("grid({}, {})", self.index(), self.index()),
            1 | 2 if self.level == Level::Sub => format!("list({})", self.index()),
            _ => format!("{}({})", self.pick(&["row", "row", "other"]), self.index()),
        }
    }

    fn place(&mut self) -> String {
        if self.random.u8(..3) == 0 { self.element() } else { self.variable().to_owned() }
    }

    fn operand(&mut self) -> String {
        if self.random.u8(..3) == 0 { self.literal() } else { self.place() }
    }

    fn text(&mut self) -> String {
        match self.random.u8(..10) {
            0 | 1 => self.pick(&["\"\"", "\"0\"", "\"a\"", "\"z\"", "\"word\""]).to_owned(),
            2 => format!("chr$({})", self.operand()),
            3 | 4 => format!("mid$(s$, {}, {})", self.index(), self.pick(&["1", "1", "1", "2", "z"])),
            5 => format!("str$({})", self.operand()),
            6 => format!("left$(s$ + t$, {})", self.random.u8(..90)),
            _ => self.pick(&["s$", "t$"]).to_owned(),
        }
    }

    fn expression(&mut self, depth: u8) -> String {
        let Some(deeper) = depth.checked_sub(1) else { return self.operand() };
        let left = self.expression(deeper);
        let has_fractions = self.edges.contains(&"0.5");
        match self.random.u8(..24) {
            0 => format!("{}({left})", self.pick(&["abs", "sgn", "int", "fix", "round", "-"])),
            1 if has_fractions => format!("{}({left})", self.pick(&["sqr", "sqr", "sin", "exp", "log"])),
            2 => format!("{}({left}, {})", self.pick(&["min", "max"]), self.operand()),
            3 | 4 if self.level > Level::Leaf => format!("leaf({left}, {})", self.operand()),
            5 if self.level > Level::Recursive => {
                format!("deep({}, {left})", self.pick(&["2", "5", "x & 7", "g & 15", "y"]))
            }
            6 | 7 if self.has_strings => format!("{}({})", self.pick(&["len", "asc"]), self.text()),
            8 | 9 if self.has_host => format!("{}({left})", self.pick(&["tally", "tally", "odd", "ask"])),
            10..14 => left,
            14 => format!("rand({left})"),
            15 if has_fractions => format!("rnd * {left}"),
            _ => format!("({left} {} {})", self.pick(OPERATORS), self.expression(deeper / 2)),
        }
    }

    fn condition(&mut self) -> String {
        match self.random.u8(..8) {
            0 => format!("{} {} {}", self.condition(), self.pick(&["and", "or", "and not"]), self.place()),
            1..4 if self.has_strings => format!("{} {} {}", self.text(), self.pick(RELATIONS), self.text()),
            _ => format!("{} {} {}", self.expression(1), self.pick(RELATIONS), self.operand()),
        }
    }

    fn block(&mut self, depth: u8) -> String {
        Vec::from_iter((0..self.random.u8(1..4)).map(|_| self.statement(depth))).join("\n")
    }

    fn counting(&mut self, depth: u8) -> String {
        let range = match self.random.u8(..8) {
            0 => format!("{} to {} step {}", self.operand(), self.operand(), self.operand()),
            1 => format!("{0} - 5 to {0} step {1}", self.literal(), self.literal()),
            2 => format!("{} to {}", self.operand(), self.operand()),
            3 => format!("7 to 0 step -{}", self.random.u8(1..4)),
            4 => format!("0 to 7 step {} & 3", self.variable()),
            _ => format!("0 to {}", self.random.u8(..9)),
        };
        let (variable, leaving) = (["x", "y"][usize::from(depth)], self.pick(&["exit for", "continue for"]));
        // A loop whose variable is set may never end.
        let leaving = format!("h += 1 : if (h & 31) = 0 then exit for\nif {} then {leaving}", self.condition());
        let leaving = if self.random.u8(..3) == 0 { &leaving } else { "" };
        format!("for {variable} = {range}\n{leaving}\n{}\nnext", self.block(depth))
    }

    /// A loop that cannot fail on its indices, and uses more than the processor has registers for.
    fn wide_loop(&mut self) -> String {
        let names = ["z", "g", "h", "p", "q", "r", "u", "v", "w"];
        let mut text = format!("p = 1 : q = 2 : r = 3 : u = 4 : v = 5 : w = 6\nfor n = 0 to {}\n", self.random.u8(..4));
        for _ in 0..self.random.u8(3..8) {
            let terms = Vec::from_iter((0..self.random.u8(2..7)).map(|_| match self.random.u8(..LISTS + 6) {
                list @ 0..LISTS => format!("list{list}({})", self.pick(&["n", "1"])),
                LISTS => "grid(n, 2)".to_owned(),
                _ => self.pick(&names).to_owned(),
            }));
            let condition = if self.random.u8(..8) == 0 { "if n & 1 then" } else { "" };
            text += &format!("{condition} {} = ({}) & 255\n", self.pick(&names), terms.join(" + "));
        }
        text + "next"
    }

    fn statement(&mut self, depth: u8) -> String {
        let deeper = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 16 } else { 32 }) {
            0 => format!("{} = {}", self.variable(), self.literal()),
            1 => format!("swap {}, {}", self.place(), self.place()),
            2 | 3 => format!("if {} then {} = {}", self.condition(), self.place(), self.expression(1)),
            4..7 if self.has_strings => {
                format!("{} {} {}", self.pick(&["s$", "t$", "t$"]), self.pick(&["=", "+="]), self.text())
            }
            7 if self.level == Level::Main => format!("alter {}(), {}", self.pick(&["row", "other"]), self.operand()),
            16..21 => self.counting(deeper),
            21 => format!("z = 0\nwhile z < 6 and {}\n{}\nz += 1\nwend", self.condition(), self.block(deeper)),
            22..25 => format!("if {} then\n{}\nelse\n{}\nend if", self.condition(), self.block(deeper), self.block(0)),
            25 => {
                let (value, [first, second]) = (self.expression(1), [(); 2].map(|()| self.block(0)));
                format!("select case {value}\ncase 0, 2\n{first}\ncase 3 to 6\n{second}\nend select")
            }
            26 => format!("redim {} other({})", self.pick(&["", "preserve"]), self.pick(&["3", "9", "g & 15"])),
            27 if self.level == Level::Main => self.pick(&["gosub more", "on g & 3 gosub more, more"]).to_owned(),
            30 | 31 => self.wide_loop(),
            28 => format!("print {};", self.operand()),
            _ => format!("{} {} {}", self.place(), self.pick(&["=", "=", "=", "+=", "-=", "*="]), self.expression(2)),
        }
    }
}
