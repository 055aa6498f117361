//! What each fuzz target does with its bytes. None may panic or hang.

pub mod engine;
pub mod nor;
pub mod tools;

use embedded_storage::{ReadStorage, Storage};
use ubasic::{
    Arithmetic, Builder, Dialect, Error, ErrorKind, Interpreter, Limits, LineTable, Program, Status,
    shell::{ShellHost, Terminal, Typed},
    store::{DeviceStore, LONGEST_NAME, Store},
    tools::{Finding, ImageFile, Manifest},
    upload::Request,
};
use ubasic_plc::{HasPlc, Plc, SimulatedController, devices::Dcf77};

const LIMITS: Limits = Limits::PC.gosub_depth(8).for_depth(8).nesting(20).array_space(500);
const MEMORY: usize = 1 << 14;

struct Chip(Vec<u8>);

impl ReadStorage for Chip {
    type Error = ();

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), ()> {
        self.0.get(offset as usize..offset as usize + bytes.len()).map(|stored| bytes.copy_from_slice(stored)).ok_or(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl Storage for Chip {
    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), ()> {
        self.0
            .get_mut(offset as usize..offset as usize + bytes.len())
            .map(|stored| stored.copy_from_slice(bytes))
            .ok_or(())
    }
}

struct Host(Plc<SimulatedController>, DeviceStore<Chip>);

ubasic_plc::words!(Host, group = "controller");

impl HasPlc for Host {
    type Controller = SimulatedController;

    fn plc(&mut self) -> &mut Plc<SimulatedController> {
        &mut self.0
    }
}

impl ShellHost for Host {
    type Store = DeviceStore<Chip>;

    fn store(&mut self) -> Result<&mut Self::Store, ErrorKind> {
        Ok(&mut self.1)
    }

    fn take_chained(&mut self) -> Option<u8> {
        self.0.take_chained()
    }

    fn program_changed(&mut self, number: u8, free: usize) {
        self.0.program_changed(number, free);
    }
}

#[ubasic::basic_call]
fn total(first: u8, text: Option<&str>) -> usize {
    usize::from(first) + text.map_or(0, str::len)
}

#[ubasic::basic_call(group = "modern")]
fn twice(text: &str, handler: Option<ubasic::Handler>) -> String {
    text.repeat(1 + usize::from(handler.is_none()))
}

#[ubasic::basic_statement(syntax = "fill {values} with {value} counting {count}", group = "modern")]
fn fill(values: &mut [i16], value: i16, count: &mut i16) {
    values.fill(value);
    *count = values.len() as i16;
}

fn host() -> Host {
    Host(Plc::new(SimulatedController::default()), DeviceStore::new(Chip(vec![0xff; 80 << 10]), 0))
}

fn builder<A: Arithmetic>(host: &mut Host, dialect: Dialect) -> Builder<'_, A, Host> {
    let builder = Builder::with_state(host).limits(LIMITS).dialect(dialect).seed(1);
    match dialect {
        Dialect::Pahl => ubasic_plc::connect(builder).groups(&["controller"]),
        Dialect::Modern => builder.groups(&["modern"]),
        _ => builder,
    }
}

fn run<A: Arithmetic>(script: Result<Interpreter<'_, A, impl Program, Host>, Error>) -> Option<Error> {
    let mut script = match script {
        Ok(script) => script,
        Err(error) => return Some(error),
    };
    let mut output = &mut [0; 500][..];
    for _ in 0..8 {
        if let outcome @ (Ok(Status::Finished) | Err(_)) = script.run(&mut output, 60) {
            return outcome.err();
        }
        script.input("2*(A+1)");
        script.retry();
        script.state_mut().0.controller.millis += 700;
        script.state_mut().0.controller.key = Some(b'1');
        ubasic_plc::poll(&mut script);
    }
    None
}

/// What compiles must also load as an image.
fn source<A: Arithmetic>(dialect: Dialect, text: &[u8]) {
    let (host, memory, mut image) = (&mut host(), &mut [0; MEMORY], Vec::new());
    run(builder::<A>(host, dialect).memory_window(&mut [0; 8]).compile(text, memory));
    run(builder::<A>(host, dialect).stream(text, memory));
    _ = builder::<A>(host, dialect).check(text);
    _ = builder::<A>(host, dialect).renumber(text, 10, 10);
    if builder::<A>(host, dialect).write_image(text, memory, LineTable::Keep, &mut image).is_ok() {
        run(Ok(builder::<A>(host, dialect).load(&image, memory).expect("an image that was just written loads")));
    }
}

pub fn classic(text: &[u8]) {
    source::<i16>(Dialect::Classic, text);
}

pub fn tiny(text: &[u8]) {
    source::<i32>(Dialect::Tiny, text);
}

pub fn pahl(text: &[u8]) {
    source::<f32>(Dialect::Pahl, text);
}

/// The first mistake that a check finds is the one that compiling gives, and the code of a sound script is never damaged.
fn modern_source<A: Arithmetic>(text: &[u8]) {
    let (host, memory, mut image) = (&mut host(), &mut [0; MEMORY], Vec::new());
    let mistake = builder::<A>(host, Dialect::Modern).check(text).into_iter().find_map(|finding| match finding {
        Finding::Error(error) => Some(error),
        Finding::Warning(_) => None,
    });
    assert_eq!(
        builder::<A>(host, Dialect::Modern).write_image(text, memory, LineTable::Keep, &mut image).err(),
        mistake
    );
    if mistake.is_some() {
        return;
    }
    ImageFile::new(&image).expect("it was just written").disassemble(|_, _| None);
    let error = run(builder::<A>(host, Dialect::Modern).load(&image, memory));
    let is_damage = |error: &Error| matches!(error.kind(), ErrorKind::ImageDamaged | ErrorKind::ReadFailed);
    assert_eq!(error.filter(is_damage), None);
}

pub fn modern(text: &[u8]) {
    if text.len().is_multiple_of(2) { modern_source::<i16>(text) } else { modern_source::<f64>(text) }
}

/// The checksum is put right, as a forger would.
pub fn image(bytes: &[u8]) {
    let body = &bytes[..bytes.len().saturating_sub(4)];
    let (image, host, memory) = ([body, &crc32fast::hash(body).to_le_bytes()].concat(), &mut host(), &mut [0; MEMORY]);
    _ = ImageFile::new(&image).map(|file| file.disassemble(|_, _| None));
    run(builder::<i32>(host, Dialect::Classic).load(&image, memory));
    run(builder::<f32>(host, Dialect::Pahl).load(&image, memory));
    run(builder::<i16>(host, Dialect::Modern).load(&image, memory));
    run(builder::<f64>(host, Dialect::Modern).load(&image, memory));
}

pub fn shell(keys: &[u8]) {
    match keys.len() % 4 {
        0 => typing::<i16>(Dialect::Classic, keys),
        1 => typing::<i32>(Dialect::Tiny, keys),
        2 => typing::<f64>(Dialect::Modern, keys),
        _ => typing::<f32>(Dialect::Pahl, keys),
    }
}

/// A line that is refused leaves the program as it was.
fn typing<A: Arithmetic>(dialect: Dialect, keys: &[u8]) {
    let (mut host, mut text, mut memory, mut line) = (host(), [0; 200], [0; MEMORY], [0; 100]);
    let mut shell = builder::<A>(&mut host, dialect).shell(&mut text, &mut memory).expect("the memory is enough");
    let mut terminal = Terminal::new(Vec::new());
    for &key in keys {
        match terminal.feed(key, &mut line) {
            // The checksum of an upload's request is put right.
            Some(Typed::Line(line @ [b'#', ..])) => {
                let line = [line, format!("{:08x}", crc32fast::hash(line).swap_bytes()).as_bytes()].concat();
                _ = Request::parse(&line).map(|request| shell.serve(request, &mut terminal));
            }
            Some(Typed::Line(line)) => {
                let before = shell.program().to_vec();
                if let Err(error) = shell.enter(line, &mut terminal) {
                    assert_eq!(shell.program(), before);
                    _ = shell.report(&error, &mut terminal);
                }
            }
            Some(_) => _ = shell.interrupt(),
            None => continue,
        }
        for _ in 0..4 {
            _ = shell.run(&mut terminal, 20).map_err(|error| shell.report(&error, &mut terminal));
        }
    }
}

/// What a damaged store accepts, it gives back.
pub fn store(bytes: &[u8]) {
    use_store(&mut DeviceStore::new(Chip(bytes.to_vec()), 0));
}

fn use_store(store: &mut impl Store) {
    let mut buffer = [0; 300];
    for number in 0..9 {
        _ = (store.name(number, &mut [0; LONGEST_NAME]).is_ok(), store.load(number, &mut buffer), store.autostart());
        _ = store.read_data(number, 100, &mut buffer);
    }
    if let Ok(number) = store.save(b"new", b"10 end") {
        assert_eq!(store.load(number, &mut buffer).map(|len| &buffer[..len]), Ok(&b"10 end"[..]));
    }
    _ = store.remove(1);
}

/// A manifest, and after a zero a script for its host.
pub fn manifest(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (manifest, script) = text.split_once('\0').unwrap_or((&text, "half 1"));
    let Ok(manifest) = manifest.parse::<Manifest>() else { return };
    let builder = Builder::<i16>::new().host(&manifest);
    _ = (builder.check(script), builder.markdown().to_string());
    _ = builder.write_image(script, &mut [0; MEMORY], LineTable::Keep, &mut Vec::new());
}

/// Each byte is a second of the radio clock: the length of its pulse, and in the lowest bits that of a spike.
pub fn radio(bytes: &[u8]) {
    let mut radio = Dcf77::new();
    for (&byte, millis) in bytes.iter().flat_map(|byte| (0..1000).step_by(10).map(move |millis| (byte, millis))) {
        radio.sample(millis < u16::from(byte & !7) || (500..500 + 10 * u16::from(byte & 7)).contains(&millis), 10);
        if let Ok(Some(time)) = radio.take() {
            assert!(
                time.minute < 60 && time.hour < 24 && (1..=12).contains(&time.month) && (1..=7).contains(&time.weekday)
            );
        }
    }
}
