//! pahlbasic's manual, entry by entry, at the prompt. The entries about devices are in controller.rs.

use crate::Desk;

/// An entry, what is typed, and what is printed with the errors after it. `|` ends a line.
const ENTRIES: &[[&str; 3]] = &[
    ["lines", "20 ? 2|10 ?1:?3.4.5|run", "1|3.45|2|"],
    ["direct mode", "let B = 9|print B", "9|"],
    ["clear", "A = 1|$1 = \"x\"|pwm1 = 9|set rel1|clear|? A; : ? $1; : ? pwm1; : ? rel1", "000|"],
    ["clear: loops", "1 do : clear : loop|run", "error 15|"],
    ["close", "1 end|save \"a\"|write 4|new|write 5|open \"a\"|close|read A|? A; : ? dnr", "50|"],
    ["cls", "cls", "\x0c"],
    ["cont", "1 ? 1 : end : ? 2|run|cont", "1|2|"],
    ["cont: after an error", "1 ? 1 / 0 : ? 2|run|cont", "error 13|error 12|"],
    ["debug", "debug|debug|? 1", "1|"],
    ["dec", "time = 8|dec time|dec D|? time; : ? D", "7-1|"],
    ["dec: stack", "1 gosub 2 : ? \"back\"|2 ? stack; : dec stack : ? stack : return|run", "10|error 6|"],
    ["del", "1 end|save \"a\"|save \"b\"|save \"c\"|del \"a\"|del 2|dir", "3  c|"],
    ["dir", "1 end|save \"one\"|save \"two\", 1|dir", "1  one|2* two|"],
    ["do", "1 do : inc A : B = 0 : do : inc B : inc C : loop until B = 2 : loop until A = 3 : ? C|run", "6|"],
    ["end", "1 end|2 ? 2|run", ""],
    ["exit", "1 for I = 1 to 9|2 if I = 4 then exit|3 next|4 ? I|run", "4|"],
    ["for", "1 for X = 1 to 0 step (-.5) : ? X : next|run", "1|0.5|0|"],
    ["get", "1 get A : ? A|run|z", "122|"],
    ["goto", "1 ? 1|2 ? A|A = 5|goto 2", "5|"],
    ["gosub", "1 N = 2 : gosub 3 * N : ? 2 : end|6 ? 1 : return|run", "1|2|"],
    ["if", "1 if .5 then ? 1 : ? 2 else ? 3|2 if 0 then ? 4 else ? 5|run", "1|2|5|"],
    ["inc", "inc A(1)|inc rel2|? B; : ? rel2", "11|"],
    ["input", "1 input A : input $1 : ? A; : ? $1|run|-2.5|word", "-2.5word|"],
    ["input bin", "1 input bin A : ? A|run|1010", "10|"],
    ["input hex", "1 input hex pwm2 : ? pwm2|run|7f", "127|"],
    ["input#", "1 input# A : input# $1 : ? A : ? val $1|run|6 / 4|A * 2", "1.5|3|"],
    ["let", "let $1 = \"relay\"|let $2 = $1, 2, 3|? $2", "ela|"],
    ["list", "1 end|2 end|3 end|list 2|list -1|list 3 -|list 1 - 2", "2 end|1 end|3 end|1 end|2 end|"],
    ["load", "1 ? A|save \"a\"|new|1 A = 4 : load \"a\"|run|new|load 1|list", "4|1 ? A|"],
    ["new", "1 end|A = 1|new|list|? A", "0|"],
    ["on err", "1 on err gosub 3|2 ? 1 / 0 : ? 2 : end|3 ? err : return|run", "13|2|"],
    ["on err: in the handler", "1 on err gosub 2 : ? 1 / 0|2 goto 9 + 0|run", "error 8|"],
    ["open", "1 end|save \"a\"|write 4|new|open 1|read A|? A; : ? dnr", "41|"],
    ["peek and poke", "A = 1|poke @B + 3, peek(@A + 3)|poke @B + 2, peek(@A + 2)|? B", "1|"],
    ["print", "1 ? \"a\"; : print 1, : ? 2 * 2|run", "a1        4|"],
    ["read", "write 3|write \"ab\"|read pwm1|read $7|? pwm1; : ? $7", "3ab|"],
    ["restore", "write 1|write 2|restore 0, 4|read A|restore 1|write 5|restore|read B|? A; : ? B", "25|"],
    ["return", "1 gosub 3 : ? 1|2 ? stack : end|3 return 2|run", "0|"],
    ["run", "1 ? A|save \"a\"|A = 1|run|new|run \"a\"|run 1", "0|0|0|"],
    ["save", "1 ? 1|save 1|save \"a\"|1 ? 2|save|new|run 0|run \"a\"|dir", "1|2|0* |1  a|"],
    ["wait", "time = 0|wait 25|? time", "2|"],
    ["write", "write 2 * 3|write clock|write # 1 + 1|read A|read $1|read $2|? A; : ? $1; : ? val $2", "600:00:002|"],
    ["variables", "Z = 1 / 3|? Z; : ? P", "0.333330|"],
    ["arrays", "A(9) = 1|B(0) = 2|? J; : ? K|? A(10)", "12|error 13|"],
    ["string variables", "1 for N = 1 to 80 : $0(N) = 65 : next : ? $0(80) : $0(81) = 65|run", "65|error 13|"],
    ["dptr", "write 1|write \"ab\"|? dptr|read A|? dptr", "7|4|"],
    ["erl", "7 ? 1 / 0|run|? erl", "7|error 13|"],
    ["err", "7 ? 1 / 0|run|? err|? err|err = 5", "13|0|error 13|error 5|"],
    ["free", "A = free|1 end|? A - free", "6|"],
    ["pgm", "? pgm|1 end|save \"a\"|? pgm", "0|1|"],
    ["bits", "N = 3|A.N = 7|A.0 = 1|? A; : ? A.3|? A.16", "91|error 13|"],
    ["arithmetic", "? 1 + 2 * 3 - 1 / 4 ^ 2|? 17 mod 5", "4|2|"],
    ["shifts", "? 3 << 15|? 256 >> 4|? 1 << 17", "32768|16|error 13|"],
    ["logic", "? not(1)|? 6 and 3|? 6 or 3|? 6 xor 3", "65534|2|7|5|"],
    ["comparisons", "? 1 < 2|? 1 > 2|? 2 <= 2|? 1 >= 2|? 2 = 2|? 2 <> 2", "65535|0|65535|0|65535|0|"],
    ["abs, rnd, sqr", "? abs((-2.5))|? rnd(2.6)|? sqr(6.25)", "2.5|3|2.5|"],
    ["sin, cos, tan, atn", "? sin(pi / 6)|? cos(pi / 3)|? tan(pi / 4)|? atn(1)", "0.5|0.5|1|0.7854|"],
    ["hi, lo", "? hi(515)|? lo(515)", "2|3|"],
    ["lg, log", "? lg(e ^ 2)|? log(1000)", "2|3|"],
    ["asc", "? (\"B\")|? 2 * (\"a\" + 1)", "66|196|"],
    ["bin", "$1 = bin 2 + 3|? $1; : ? val $1", "%1015|"],
    ["chr", "$1 = chr 66|? $1", "B|"],
    ["hex", "? hex 5 * 51", "&FF|"],
    ["in", "$1 = \"relay\"|$2 = \"la\"|? $2 in $1|? $1 in $2", "3|0|"],
    ["str", "$1 = str 1 + (2 * 2)|? $1", "5|"],
    ["val", "$1 = \"2.25\"|$2 = # 2 ^ 3|$3 = \"none\"|? val $1|? val $2|? val $3", "2.25|8|0|"],
    ["string comparisons", "$1 = \"a\"|? $1 = \"a\"|? $1 <> \"a\"", "65535|0|"],
    ["string positions", "$1 = \"abc\"|$1(2) = $1(3) + 1|? $1; : ? $1(1); : ? $1(1) = \"a\"", "adc9765535|"],
    ["constants", "? pi|? e|? true|? false", "3.14159|2.71828|65535|0|"],
    ["numbers", "? &1F|? %110|? &10000|? 10000001", "31|6|error 19|error 19|"],
    ["remarks", "1 ? 1 ' : ? 2|run", "1|"],
    ["errors 1 to 5", "return|1 ? +|1 ? (1|1 for A = 1|next", "error 1|error 2|error 3|error 4|error 5|"],
    ["errors 6 to 9", "1 return|run|let A 1|goto 5|1 exit|run", "error 6|error 7|error 8|error 9|"],
    ["errors 11 to 15", "1 new|cont|A = $0|1 gosub 1|run|clear|loop", "error 11|error 12|error 13|error 14|error 15|"],
    ["errors 16 and 18", "save \"a\"|load \"a\"", "error 16|error 18|"],
];

#[test]
fn each_entry_holds() {
    let shown = |typed: &str| {
        let ran = Desk::with(&[]).typing("shell --dialect pahl --virtual-time", &typed.replace('|', "\n"));
        let errors = ran.errors.lines().filter_map(|line| line.split_once(':').filter(|_| line.starts_with("error ")));
        ran.output.replace('\n', "|") + &errors.map(|(error, _)| format!("{error}|")).collect::<String>()
    };
    let outcomes = ENTRIES.iter().map(|&[entry, typed, wanted]| (entry, shown(typed), wanted));
    let wrong: Vec<_> = outcomes.filter(|(_, shown, wanted)| shown != wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
