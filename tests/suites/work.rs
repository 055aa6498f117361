//! Work is bounded by fuel, and grows no faster than the script. Both are counted in bytes, not timed.

use std::cell::Cell;

use ubasic::{Builder, Dialect, ErrorKind, Limits, Source, Status};
use ubasic_tests::{MODES, Mode, finish, image, memory, run};

/// Counts the bytes that are read.
struct Counted<'a>(&'a str, &'a Cell<usize>);

impl Source for Counted<'_> {
    fn byte(&mut self, offset: usize) -> Result<u8, ErrorKind> {
        self.1.set(self.1.get() + 1);
        self.0.byte(offset)
    }
}

/// How often a script that counts in `n` comes round on 1,000 units of fuel, in each mode.
fn passes(body: &str) -> [i32; 3] {
    let text = format!("1 n = n + 1 : {body}\n9 goto 1");
    let builder = || Builder::<i32>::new().limits(Limits::PC.line_space(40_000));
    macro_rules! count {
        ($script:expr) => {{
            let mut script = $script.unwrap();
            assert_eq!(script.run(&mut Vec::new(), 1000), Ok(Status::Running), "{body:.60}");
            script.variable('n').unwrap()
        }};
    }
    let memory = &mut vec![0; 1 << 22];
    [
        count!(builder().compile(&text, memory)),
        count!(builder().stream(&text, memory)),
        count!(builder().load(image(&builder(), &text).unwrap(), memory)),
    ]
}

#[test]
fn bulk_work_takes_a_unit_for_each_256_bytes() {
    let far = "a = 1\n".repeat(5120);
    let (long, short) = ("a".repeat(250), "a".repeat(124));
    for body in [
        "print tab(25600);".to_owned(),
        format!("print \"{}\";", "x".repeat(25_600)),
        "dim a(6400)".to_owned(),
        "dim a$(100)".to_owned(),
        "dim a(n & 1) : if n = 1 then dim z(6400)".to_owned(),
        format!("a = instr$(\"{long}\", \"{short}b\") + instr$(\"{long}\", \"{short}b\")"),
        format!("restore : read a : goto 9\n{far}data 1"),
        format!("do : exit\n{far}loop"),
    ] {
        let passes = passes(&body);
        assert!((7..=11).contains(&passes[0]) && passes.iter().all(|&count| count <= 11), "{body:.60}: {passes:?}");
    }
    assert!(passes("print tab(255); \"short\" : dim a(60)").iter().all(|&count| count > 80));
}

#[test]
fn fuel_bounds_what_is_read_of_the_text() {
    let filler: String = (100..2100).rev().map(|line| format!("{line} rem some words\n")).collect();
    let limits = Limits::PC.line_cache(0).line_space(100);
    for (dialect, mode, text) in [
        (Dialect::Classic, Mode::Streamed, format!("1 goto 2\n{filler}2 goto 1")),
        (Dialect::Classic, Mode::Streamed, format!("1 rem {}\n2 goto 1", "x".repeat(30_000))),
        (Dialect::Classic, Mode::Compiled, format!("on err gosub 2\n1 a = 1 / 0 : goto 1\n{filler}2 return")),
        (
            Dialect::Tiny,
            Mode::Streamed,
            format!("2 GOTO 1\n{}1 A = 1", &filler[filler.len() / 2..].split_once('\n').unwrap().1),
        ),
    ] {
        let (reads, memory, builder) =
            (Cell::new(0), &mut memory(), Builder::<i32>::new().dialect(dialect).limits(limits));
        macro_rules! check {
            ($script:expr) => {{
                let mut script = $script.unwrap();
                reads.set(0);
                assert_eq!(script.run(&mut Vec::new(), 2000), Ok(Status::Running));
            }};
        }
        match mode {
            Mode::Compiled => check!(builder.compile(Counted(&text, &reads), memory)),
            _ => check!(builder.stream(Counted(&text, &reads), memory)),
        }
        assert!((200_000..800_000).contains(&reads.get()), "{text:.40}: {}", reads.get());
    }
}

/// Each fourth line jumps over nothing, calls the last line, or comes back from far ahead.
#[test]
fn streaming_ten_times_the_lines_reads_under_twenty_times_the_bytes() {
    let shapes: [fn(usize, usize) -> String; 3] = [
        |line, _| format!("goto {}", line + 1),
        |line, lines| format!("gosub {} : goto {}", lines + 2 + line % 100, line + 1),
        |line, _| format!("t = {line} : goto t + 1"),
    ];
    for (jump, first) in shapes.into_iter().zip(["", "", "99999 rem out of order\n"]) {
        let [few, many] = [2000, 20_000].map(|lines| {
            let statement = |line| if line % 4 == 0 { jump(line, lines) } else { "a = a + 1".to_owned() };
            let body: String = (1..=lines).map(|line| format!("{line} {}\n", statement(line))).collect();
            let tail: String = (lines + 2..lines + 102).map(|line| format!("{line} return\n")).collect();
            let (text, reads) = (format!("{first}{body}{} print a : end\n{tail}", lines + 1), Cell::new(0));
            let run = finish(Builder::<i32>::new().stream(Counted(&text, &reads), &mut memory()), "");
            assert_eq!(run.output, format!("{}\n", lines / 4 * 3));
            reads.get()
        });
        assert!(many < 20 * few, "{few} and {many}");
    }
}

#[test]
fn a_streamed_jump_finds_the_first_line_of_its_number_in_any_text() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut label, mut labels, mut lines) = (0, Vec::new(), String::new());
        for place in 0..random.usize(1..80) {
            label = if random.u64(..12) < seed % 5 { random.u32(1..=label + 1) } else { label + random.u32(1..4) };
            labels.push(label);
            let indent = " ".repeat(random.usize(..2) * random.usize(..30));
            let end = ["\n", "\r\n", "\r", "\n\n\n", "\nrem 5\n", "\n  \n"][random.usize(..6)];
            lines += &format!("{indent}{label} print {place}, : return{end}");
        }
        let targets: Vec<u32> = (0..40).map(|_| labels[random.usize(..labels.len())]).collect();
        let calls: String = targets.iter().map(|target| format!("gosub {target}\n")).collect();
        let missing = (1..).find(|label| !labels.contains(label)).unwrap();
        let text = format!("{calls}a = {missing} : goto a\n{lines}");
        let first = |target| labels.iter().position(|label| label == target).unwrap();
        let wanted: String = targets.iter().map(|target| format!("{} ", first(target))).collect();
        for mode in MODES {
            let run = run(Builder::<i32>::new().limits(Limits::PC.line_cache(0)), mode, &text, "");
            assert_eq!((&run.output, run.error.map(|error| error.number())), (&wanted, Some(18)), "{text}");
        }
    }
}

#[test]
fn a_search_for_data_compiles_each_line_once() {
    let reads_of = |text: &str| {
        let reads = Cell::new(0);
        assert_eq!(run(Builder::<i32>::new(), Mode::Streamed, Counted(text, &reads), "").error, None);
        reads.get()
    };
    let lines = format!("a = 1\nrem {}\n", "x".repeat(1000)).repeat(10);
    for text in [format!("read a : end\n{lines}data 1"), format!("do : exit\n{lines}loop")] {
        assert!(reads_of(&text) < text.len() * 5 / 4, "{text:.12}");
    }
}
