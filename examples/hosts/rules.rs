//! A shop's discounts as rules, one file each, which someone who writes no Rust can change.
//!
//! `rules FOLDER` reads orders such as `120.50 3 DE` from standard input, and prints what each costs. A bad rule is
//! reported and left out, and the others go on. `rules --manifest` describes the shop's words for the rules' editors.

use std::{env, error::Error, fs, io, path::Path, process::ExitCode, time::Duration};

use ubasic::{Budget, Engine, Procedure, Script, basic_call};

#[derive(Clone, Default)]
struct Order {
    total: f64,
    items: u32,
    country: String,
    reasons: Vec<String>,
}

#[derive(Debug)]
struct TooGenerous(f64);

impl std::fmt::Display for TooGenerous {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "a discount is from 0 to 50 percent, and this is {}", self.0)
    }
}

impl Error for TooGenerous {}

#[basic_call]
impl Order {
    /// What is to pay, after the discounts so far.
    #[basic_var]
    fn total(&self) -> f64 {
        self.total
    }

    /// How many things are in the order.
    #[basic_var]
    fn items(&self) -> u32 {
        self.items
    }

    /// Where the order goes, as the customer has typed it: `DE`, or `de`.
    #[basic_var(name = "country$")]
    fn country(&self) -> &str {
        &self.country
    }

    /// Takes from 0 to 50 percent off the total.
    ///
    /// The customer sees the reason on the bill.
    #[basic_statement(syntax = "grant {share} percent because {reason}")]
    fn grant(&mut self, share: f64, reason: String) -> Result<(), TooGenerous> {
        if !(0.0..=50.0).contains(&share) {
            return Err(TooGenerous(share));
        }
        self.total -= self.total * share / 100.0;
        self.reasons.push(reason);
        Ok(())
    }

    fn parse(line: &str) -> Option<Self> {
        let [total, items, country] = Vec::from_iter(line.split_whitespace())[..] else { return None };
        Some(Self {
            total: total.parse().ok()?,
            items: items.parse().ok()?,
            country: country.into(),
            reasons: Vec::new(),
        })
    }
}

struct Rule {
    name: String,
    script: Script<f64, Order>,
    apply: Procedure,
}

impl Rule {
    fn load(engine: &Engine<f64, Order>, name: &str, text: &[u8]) -> Result<Self, ubasic::Error> {
        let module = engine.compile_named(name, text)?;
        let (apply, mut script) = (module.procedure("apply")?, module.instantiate());
        script.run(&mut Order::default())?;
        Ok(Self { name: name.into(), script, apply })
    }

    /// The rule gets a copy, so that one which fails leaves no half of its work.
    fn applied_to(&mut self, order: &Order) -> Result<Order, ubasic::Error> {
        let mut changed = order.clone();
        self.script.call(&mut changed, &self.apply, ()).map(|()| changed)
    }
}

/// In the order of their names. Also tells whether all are good.
fn load_rules(engine: &Engine<f64, Order>, folder: &Path) -> io::Result<(Vec<Rule>, bool)> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas")));
    paths.sort();
    let mut rules = Vec::new();
    for path in &paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match fs::read(path).map(|text| Rule::load(engine, &name, &text)) {
            Ok(Ok(rule)) => rules.push(rule),
            Ok(Err(error)) => eprintln!("{}\n{name} is left out.\n", error.render()),
            Err(error) => eprintln!("{name} is left out: {error}\n"),
        }
    }
    let are_all_good = rules.len() == paths.len();
    Ok((rules, are_all_good))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let engine = Engine::new().budget(Budget::new().fuel(1_000_000).time(Duration::from_secs(5)).memory(1 << 20));
    let argument = env::args_os().nth(1).ok_or("usage: rules FOLDER | --manifest")?;
    if argument == "--manifest" {
        print!("{}", engine.manifest()?);
        return Ok(ExitCode::SUCCESS);
    }
    let (mut rules, mut is_good) = load_rules(&engine, argument.as_ref())?;
    for line in io::stdin().lines() {
        let line = line?;
        let mut order = Order::parse(&line).ok_or_else(|| format!("`{line}` is no order such as `120.50 3 DE`"))?;
        for rule in &mut rules {
            match rule.applied_to(&order) {
                Ok(changed) => order = changed,
                Err(error) => {
                    let advice =
                        error.source().filter(|source| source.is::<TooGenerous>()).map_or("", |_| " Ask the manager.");
                    eprintln!("{}\n{} is left out for `{line}`.{advice}\n", error.render(), rule.name);
                    is_good = false;
                }
            }
        }
        println!("{:.2}{}", order.total, String::from_iter(order.reasons.iter().map(|reason| format!(", {reason}"))));
    }
    Ok(if is_good { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
