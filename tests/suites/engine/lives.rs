//! Generated lives of a script, beside a model of what its procedures must see.

use fastrand::Rng;
use ubasic::{Error, ErrorKind, Handler, Sleep, Status};

#[derive(Default)]
struct Host {
    is_down: bool,
    spawned: i64,
    /// How often a main program has come past its last `dim`.
    set_ups: u32,
    handler: Option<Handler>,
}

type Engine = ubasic::Engine<f64, Host>;
type Script = ubasic::Script<f64, Host>;

fn engine() -> Engine {
    Engine::new()
        .function("spawn", |host: &mut Host| {
            host.spawned += 1;
            host.spawned
        })
        .function("load", |host: &mut Host, price: i64| if host.is_down { Err("busy") } else { Ok(price) })
        .function("ready", |host: &mut Host| host.set_ups += 1)
        .function("keep", |host: &mut Host, handler: Handler| host.handler = Some(handler))
        .function("wait", || Sleep(1))
}

/// What differs between the texts.
#[derive(Clone, Copy, Debug)]
struct Text {
    gain: i64,
    price: i64,
    /// The same call is written in two ways.
    spawn: &'static str,
    size: (&'static str, usize),
    /// It moves all addresses and slots.
    padding: &'static str,
    wait: &'static str,
    ending: &'static str,
}

const LOOP: &str = "do: laps += 1: wait: loop";

impl Text {
    fn new(random: &mut Rng, ending: &'static str) -> Self {
        let sizes = [("2", 2), ("1 + 2", 3), ("2 ^ 2", 4), ("max(5, 1)", 5)];
        Self {
            gain: random.i64(7..9),
            price: random.i64(100..102),
            spawn: ["spawn()", "spawn()", "0 + spawn()"][random.usize(..3)],
            size: sizes[random.usize(..4)],
            padding: ["", "dim other = 1, others(3)\nsub idle: others(other) = 2: end sub"][random.usize(..2)],
            wait: ["", "wait"][random.usize(..2)],
            ending,
        }
    }

    fn module(self) -> ubasic::Module<f64, Host> {
        let Self { gain, price, spawn, size: (size, _), padding, wait, ending } = self;
        let data = Vec::from_iter((1..100).map(|datum| datum.to_string())).join(", ");
        let text = format!(
            r#"{padding}
            const LAST = {size}
            dim gain = {gain}, guard = {spawn}
            {wait}
            dim price = load({price})
            dim fixed(LAST), grown(1), name$ = "n{gain}"
            ready
            data {data}
            {ending}
            function all$()
              all$ = str$(gain) + " " + str$(guard) + " " + str$(price) + " " + name$ + " ["
              for i = 0 to ubound(fixed): all$ += str$(fixed(i)): next
              all$ += "] ["
              for i = 0 to ubound(grown): all$ += str$(grown(i)): next
              all$ += "]"
            end function
            sub rename: name$ += "+": end sub
            sub change(what, n)
              if all$() = "" then return
              select case what
                case 0: gain = 20 + n
                case 1: fixed(n mod 3) = n
                case 2: redim preserve grown(ubound(grown) + 1): grown(ubound(grown)) = n
                case 3: price += 1000: error "half done"
                case 4: keep rename
              end select
            end sub
            function datum()
              if all$() > "" then read datum
            end function"#
        );
        engine().compile(text.as_str()).unwrap()
    }
}

/// A variable that is `None` has the first value of its text.
#[derive(Debug, Default)]
struct Values {
    gain: Option<i64>,
    guard: Option<i64>,
    price: Option<i64>,
    name: Option<String>,
    fixed: Vec<i64>,
    grown: Vec<i64>,
}

struct Life {
    script: Script,
    host: Host,
    text: Text,
    values: Values,
    data_read: i64,
    /// Whether the main program has set all variables, so that no call may be refused.
    is_set_up: bool,
    /// The gain that the host has set in place of the first value.
    preset: Option<i64>,
}

impl Life {
    fn expected(&self) -> String {
        let Values { gain, guard, price, name, fixed, grown } = &self.values;
        let digits = |list: &[i64], len: usize| {
            String::from_iter((0..len).map(|index| list.get(index).unwrap_or(&0).to_string()))
        };
        format!(
            "{} {} {} {} [{}] [00{}]",
            gain.unwrap_or(self.text.gain),
            guard.unwrap_or(-1),
            price.unwrap_or(self.text.price),
            name.clone().unwrap_or(format!("n{}", self.text.gain)),
            digits(fixed, self.text.size.1 + 1),
            digits(grown, grown.len())
        )
    }

    /// Does something that may run a main program, and notes what that has spawned.
    fn watch<T>(&mut self, act: impl FnOnce(&mut Script, &mut Host) -> T) -> T {
        let (spawned, set_ups) = (self.host.spawned, self.host.set_ups);
        let outcome = act(&mut self.script, &mut self.host);
        if self.host.spawned > spawned {
            assert!(!self.is_set_up && self.host.spawned == spawned + 1, "a guard too many");
            self.values.guard = Some(self.host.spawned);
        }
        self.is_set_up |= self.host.set_ups > set_ups && self.text.ending != "wait";
        outcome
    }

    /// A refusal is right only before the script is set up.
    fn admitted<T>(&mut self, outcome: Result<T, Error>) -> Option<T> {
        let value = outcome.inspect_err(|error| {
            let is_cause =
                error.kind() == ErrorKind::MainUnfinished || self.host.is_down && error.to_string().contains("busy");
            // Only `resume` can sleep.
            let has_slept = error.to_string().contains("has paused") && [self.text.wait, self.text.ending] != ["", ""];
            assert!(!self.is_set_up && (is_cause || has_slept), "{error}");
        });
        value.ok()
    }

    fn look(&mut self) -> bool {
        let outcome = self.watch(|script, host| script.call::<String>(host, "all$", ()));
        let Some(seen) = self.admitted(outcome) else { return false };
        assert_eq!(seen, self.expected());
        self.is_set_up = true;
        true
    }

    fn change(&mut self, what: u8, n: i64) {
        let outcome = self.script.call::<()>(&mut self.host, "change", (what, n));
        assert_eq!(outcome.err().map(|error| error.number()), (what == 3).then_some(52));
        let Values { gain, price, fixed, grown, .. } = &mut self.values;
        match what {
            0 => *gain = Some(20 + n),
            1 => {
                fixed.resize(fixed.len().max(3), 0);
                fixed[n as usize % 3] = n;
            }
            2 => grown.push(n),
            3 => *price = Some(price.unwrap_or(self.text.price) + 1000),
            _ => {}
        }
    }

    fn reload(&mut self, text: Text) {
        let (spawned, set_ups, before) = (self.host.spawned, self.host.set_ups, self.script.save());
        if let Err(error) = self.script.reload(&mut self.host, &text.module()) {
            assert!(self.host.is_down && error.to_string().contains("busy"), "{error}");
            let needs_price = text.price != self.text.price && self.values.price.is_none();
            assert!(needs_price || !self.is_set_up, "the price was loaded again");
            return assert_eq!(self.script.save(), before);
        }
        let is_edited = text.spawn != self.text.spawn;
        if self.is_set_up {
            assert_eq!(self.host.spawned, spawned + i64::from(is_edited));
        }
        if self.host.spawned > spawned {
            self.values.guard = Some(self.host.spawned);
        }
        self.is_set_up |= self.host.set_ups > set_ups && (text.ending != "wait" || !self.script.is_paused());
        self.text = text;
    }

    /// Gives what it has done.
    fn step(&mut self, random: &mut Rng) -> String {
        let is_endless = self.text.ending == LOOP;
        match random.u8(..12) {
            0 => {
                self.host.is_down = random.u8(..3) == 0;
                format!("is_down = {}", self.host.is_down)
            }
            // What the host has set stands only until a main program has finished.
            1 if !is_endless && (self.preset.is_none() || self.host.set_ups == 0 && !self.is_set_up) => {
                (self.values, self.data_read, self.is_set_up) = (Values::default(), 0, false);
                self.values.gain = self.preset;
                let outcome = self.watch(Script::run);
                self.admitted(outcome);
                "run".into()
            }
            1..=3 => {
                let fuel = random.usize(1..8);
                let outcome = self.watch(|script, host| script.resume(host, fuel));
                format!("resume {fuel}: {:?}", self.admitted(outcome))
            }
            4 => {
                self.script.cancel();
                "cancel".into()
            }
            5 => {
                let saved = self.script.save();
                self.script = self.text.module().restore(&saved).unwrap();
                assert_eq!(self.script.save(), saved);
                "save and restore".into()
            }
            6 | 7 => {
                let text = Text::new(random, self.text.ending);
                self.reload(text);
                format!("reload {text:?}")
            }
            8 => {
                let outcome = self.watch(|script, host| script.start(host, "all$", ()));
                let mut status = self.admitted(outcome).map(|()| Status::Running);
                for _ in 0..random.usize(..40) {
                    if status.is_some_and(|status| status != Status::Finished) {
                        let outcome = self.watch(|script, host| script.resume(host, 3));
                        status = self.admitted(outcome);
                    }
                }
                if status == Some(Status::Finished) {
                    assert_eq!(self.script.result::<String>().unwrap(), self.expected());
                }
                format!("start: {status:?}")
            }
            // Only `resume` can run a main program that never ends.
            _ if is_endless && !self.is_set_up => "nothing".into(),
            _ if !self.look() => "refused call".into(),
            9 => {
                self.data_read += 1;
                assert_eq!(self.script.call::<i64>(&mut self.host, "datum", ()).unwrap(), self.data_read);
                "read".into()
            }
            10 if let Some(handler) = self.host.handler => {
                self.script.call::<()>(&mut self.host, handler, ()).unwrap();
                *self.values.name.get_or_insert(format!("n{}", self.text.gain)) += "+";
                "handler".into()
            }
            _ => {
                let (what, n) = (random.u8(..5), random.i64(1..10));
                self.change(what, n);
                format!("change {what}, {n}")
            }
        }
    }
}

/// Tells what has led to a failure.
struct Diary(Vec<String>);

impl Drop for Diary {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0.join("\n"));
        }
    }
}

#[test]
fn procedures_see_what_the_rules_say() {
    let (mut looks, mut refusals) = (0, 0);
    for seed in (0..300).chain([430]) {
        let mut random = Rng::with_seed(seed);
        let text = Text::new(&mut random, ["", "wait", LOOP][seed as usize % 3]);
        let (mut script, preset) = (text.module().instantiate(), (random.u8(..4) == 0).then_some(50));
        preset.into_iter().for_each(|gain| script.set("gain", gain).unwrap());
        let (host, values) =
            (Host { is_down: random.bool(), ..Host::default() }, Values { gain: preset, ..Values::default() });
        let mut life = Life { script, host, text, values, data_read: 0, is_set_up: false, preset };
        let mut diary = Diary(vec![format!("seed {seed}: {text:?}, gain {preset:?}, down {}", life.host.is_down)]);
        for _ in 0..40 {
            diary.0.push(life.step(&mut random));
            looks += usize::from(life.is_set_up && life.look());
        }
        refusals += diary.0.iter().filter(|step| *step == "refused call").count();
    }
    assert!(looks > 5000 && refusals > 50, "{looks} {refusals}");
}
