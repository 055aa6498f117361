//! Random classic programs that loop, jump and call without a plan. They run until they fail or their fuel is spent.

use fastrand::Rng;

const SUBROUTINES: u32 = 3;
const EDGES: [&str; 16] = [
    "0",
    "1",
    "-1",
    "2",
    "15",
    "16",
    "127",
    "128",
    "129",
    "255",
    "256",
    "-128",
    "32767",
    "0x8000",
    "-32767",
    "0x7fff * 0x7fff",
];

pub struct Restless {
    random: Rng,
    lines: u32,
    /// Whether it has `do`, loops over elements, and a handler that lets it go on after errors.
    has_extras: bool,
}

impl Restless {
    pub fn program(seed: u64, lines: u32, has_extras: bool) -> String {
        let mut writer = Self { random: Rng::with_seed(seed), lines, has_extras };
        let trap = if has_extras && writer.random.bool() { " : on err gosub 999" } else { "" };
        let mut text = format!("dim v(8), w(5) : a = 7 : b = {} : c = {}{trap}\n", writer.literal(), writer.literal());
        for line in 1..=lines {
            text += &format!("{line} {}\n", writer.statement(2));
        }
        text += "goto 1\n";
        for line in 0..SUBROUTINES {
            let end = if writer.random.u8(..4) == 0 { "" } else { " : return" };
            text += &format!("{} {}{end}\n", 900 + line, writer.statement(1));
        }
        text + "999 return\n"
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    fn literal(&mut self) -> String {
        match self.random.u8(..4) {
            0 => self.pick(&EDGES),
            1 => self.random.i16(-32767..).to_string(),
            _ => self.random.i16(-3..40).to_string(),
        }
    }

    fn variable(&mut self) -> String {
        self.pick(&["a", "b", "c", "d", "i", "j"])
    }

    /// Now and then it is outside its array.
    fn element(&mut self) -> String {
        match self.random.u8(..24) {
            0 => format!("w({})", self.variable()),
            1 => format!("w({} - 2)", self.variable()),
            2..8 => format!("v({})", self.random.u8(..8)),
            8..14 => format!("v(({} & 3) + {})", self.variable(), self.random.u8(..5)),
            _ => format!("{}({} & 3)", self.pick(&["v", "w"]), self.variable()),
        }
    }

    fn operand(&mut self) -> String {
        match self.random.u8(..8) {
            0..3 => format!("({})", self.literal()),
            3 => self.element(),
            _ => self.variable(),
        }
    }

    fn expression(&mut self) -> String {
        let (left, right) = (self.operand(), self.operand());
        match self.pick(&["+", "+", "-", "*", "/", "%", "&", "|", "xor", "shl", "shr", ""]).as_str() {
            "" => left,
            operator @ ("/" | "%") if self.random.bool() => format!("{left} {operator} ({right} | 1)"),
            operator => format!("{left} {operator} {right}"),
        }
    }

    fn condition(&mut self) -> String {
        format!("{} {} {}", self.operand(), self.pick(&["=", "<>", "<", "<=", ">", ">="]), self.operand())
    }

    /// A computed one may not be there.
    fn target(&mut self, first: u32, count: u32) -> String {
        match self.random.u8(..3) {
            0 => format!("{} + ({} & 1)", first + self.random.u32(..count), self.variable()),
            _ => (first + self.random.u32(..count)).to_string(),
        }
    }

    fn opening(&mut self) -> (String, String) {
        let is_over_element = self.has_extras && self.random.u8(..6) == 0;
        let variable = if is_over_element { "v(7)".to_owned() } else { self.pick(&["i", "j", "k"]) };
        let range = match self.random.u8(..8) {
            0 => "32760 to 32767 step 3".to_owned(),
            1 => "-32760 downto -32767 step 5".to_owned(),
            2 => format!("{} to {} step {}", self.operand(), self.operand(), self.operand()),
            3 => "4 downto 1".to_owned(),
            _ => format!("0 to {}", self.random.u8(..7)),
        };
        (format!("for {variable} = {range}"), variable)
    }

    fn statement(&mut self, depth: u8) -> String {
        let kinds = if self.has_extras { 44 } else { 40 };
        match self.random.u8(..if depth == 0 { 20 } else { kinds }) {
            0..10 => format!("{} = {}", self.pick(&["a", "b", "c", "d"]), self.expression()),
            10..14 => format!("{} = {}", self.element(), self.expression()),
            14 => format!("print {};", self.operand()),
            15..18 => format!("gosub {}", self.target(900, SUBROUTINES)),
            18..20 => format!("{0} = {0} + 1", self.variable()),
            20..24 => format!("if {} then goto {}", self.condition(), self.target(1, self.lines)),
            24..27 => format!("if {} then {}", self.condition(), self.statement(depth - 1)),
            27 => format!("if {} then {} else {}", self.condition(), self.statement(0), self.statement(depth - 1)),
            28..34 => {
                let (opening, variable) = self.opening();
                format!("{opening} : {} : next {}", self.statement(depth - 1), self.pick(&["", &variable, &variable]))
            }
            34 => self.opening().0,
            35 => format!("if {} then {}", self.condition(), self.pick(&["next", "next i", "next j", "return"])),
            36..40 => format!("{} : {}", self.statement(depth - 1), self.statement(depth - 1)),
            40..42 => format!("do : {} : d = d + 1 : loop until d & 3 = 0", self.statement(depth - 1)),
            42 => format!("for k = 1 to 3 : do : {} : next", self.statement(0)),
            _ => format!("dim w({})", self.random.u8(4..7)),
        }
    }
}
