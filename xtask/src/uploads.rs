//! `ubasic upload` and `ubasic monitor`, against the example firmware.

use std::{
    fs,
    io::Write,
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

use crate::{
    cable::{Cable, Terminal},
    copies::copy_example,
    deepest,
    firmware::Firmware,
    promises,
    simulator::Simulator,
    toolchain::{CrossCrate, output_of, root},
};

const GREETING: &str = "\x03#H3cac7787\r";
const VERIFIED: &str = "stored, verified and started";

fn repeating(word: &str) -> String {
    format!("10 print \"{word}\" : wait 50 : goto 10\n")
}

/// It prints `word`, and has 450 bytes; as an image it would have more.
fn long_script(word: &str) -> String {
    format!("{:449}\n", format!("{}print \"{word}\"", "a=a+1:b=a*a-b\n".repeat(30)))
}

fn ensure_starts(chip: &mut Simulator, word: &str) -> Result<()> {
    chip.power_cycle()?;
    chip.run_until(word, 2500).map(drop)
}

/// The cable is pulled after so many bytes.
fn cut_after(most: usize) -> impl FnMut(usize, &mut Vec<u8>, &mut Simulator) -> Result<()> {
    move |count, bytes, _| {
        bytes.truncate(most.saturating_sub(count));
        Ok(())
    }
}

/// With nothing plugged in, and then with a plug that scrapes, the program that prints `word` never stops.
fn ensure_noise_passes(chip: &mut Simulator, word: &str) -> Result<()> {
    chip.pc().is_plugged_in = false;
    chip.power_cycle()?;
    for round in 0..20 {
        chip.run_until(word, 100).and_then(|text| {
            ensure!(round == 0 || text.trim() == word, "after noise, it has printed {text:?}");
            Ok(())
        })?;
        chip.disturb_line(round % 4);
    }
    chip.pc().is_plugged_in = true;
    Ok(())
}

pub fn loader() -> Result<String> {
    let firmware = Firmware::example("loader", "atmega328p", "")?;
    let mut cable = Cable::to(Simulator::new(&firmware)?)?;
    cable.chip.eeprom()[32..40].copy_from_slice(b"a sketch");
    cable.upload(&repeating("first"), "")?.says(0, &["sent 48 of 100", VERIFIED, "an image"])?;
    cable.chip.run_until("first", 200)?;
    ensure_noise_passes(&mut cable.chip, "first")?;

    cable.resets = false;
    cable
        .upload_with(&long_script("lost"), "", &mut cut_after(400))?
        .says(2, &["cut off after 144 of", "unchanged"])?;
    cable.chip.run_until("first", 6000)?;
    cable.upload("print nothing(1)", "")?.says(1, &["script.bas:1"])?;
    let deep = format!("\n{}print {}1{}", "a=a+1:b=a*a-b\n".repeat(28), "(".repeat(12), ")".repeat(12));
    cable.upload(&deep, "")?.says(1, &["error 26", "line 30 of script.bas"])?;
    cable.upload(&long_script("large").repeat(2), "")?.says(2, &["takes 900 bytes, and the board has room for 456"])?;

    // A bit flips in one request, and a later one is followed by a reset.
    let mut mishaps = |count: usize, bytes: &mut Vec<u8>, chip: &mut Simulator| {
        bytes.get_mut(150usize.wrapping_sub(count)).into_iter().for_each(|byte| *byte ^= 1);
        if (count..count + bytes.len()).contains(&500) { chip.power_cycle() } else { Ok(()) }
    };
    cable.upload_with(&long_script("second"), "", &mut mishaps)?.says(0, &[VERIFIED, "a text of 450 bytes"])?;
    cable.upload(&long_script("third"), "")?.says(0, &[VERIFIED])?;
    ensure_starts(&mut cable.chip, "third")?;

    cable.resets = true;
    cable.upload(&repeating("lost"), "--baud 115200")?.says(2, &["115200 baud", "--baud"])?;
    ensure_starts(&mut cable.chip, "third")?;
    nests_within_its_ram(&firmware)?;
    Ok(format!(
        "{} bytes; noise, a cut, a flipped bit, a reset and a wrong baud rate lose nothing",
        firmware.flash.len()
    ))
}

/// The loader's RAM is too small for the worst of what its limits allow, so the compiler must stop in time.
fn nests_within_its_ram(firmware: &Firmware) -> Result<()> {
    let mut chip = Simulator::new(&Firmware { reserved_stack: None, ..firmware.clone() })?;
    chip.run_for(100)?;
    for line in deepest::lines(&[("if a=0 or a=", 0), ("a=", 0), ("out(b,1)=", 1)], 4) {
        deepest::upload(&mut chip, &line)?;
    }
    let answer = deepest::upload(&mut chip, "print a*(b*(c*(d*(e))))")?;
    ensure!(answer == "0 0\r\n", "four parentheses give {answer}");
    ensure!(chip.spare_ram() >= deepest::INTERRUPT_FRAME, "it leaves no room for an interrupt");
    Ok(())
}

/// The first release's loader has no protocol. It takes the bytes of an image, or those of a text and a Ctrl-D.
pub fn first_loader() -> Result<String> {
    let release = tempfile::tempdir()?;
    promises::export(promises::FIRST_RELEASE, release.path())?;
    let first = Firmware::build(&CrossCrate::at(release.path().join("examples/firmware/loader"))?, "atmega328p", "")?;
    let current = Firmware::example("loader", "atmega328p", "")?;
    let mut cable = Cable::to(Simulator::new(&first)?)?;

    // Its ports race with its interrupt, which the simulator would report. Loading links the words all the same.
    let every_word = "epoke(1)=1:wait 1:print \"got\",epeek(1):end\ndir(b,5)=1:out(b,5)=in(b,5)+adc(0)";
    cable.put("script.bas", every_word)?;
    output_of(&mut cable.command("compile --number i16 script.bas -o script.ubc"))?;
    for (program, printed) in [(cable.get("script.ubc")?, "got 1"), ((long_script("text") + "\x04").into(), "text")] {
        cable.chip.run_for(100)?;
        cable.chip.send(program);
        cable.chip.run_until("stored", 10_000)?;
        let stored = cable.chip.eeprom().to_vec();
        cable.upload(&repeating("lost"), "")?.says(2, &["flash the loader or the shell again"])?;
        ensure!(cable.chip.eeprom()[32..] == stored[32..], "the refused upload has changed its store");

        let mut flashed = Cable::to(Simulator::new(&current)?)?;
        flashed.chip.eeprom().copy_from_slice(&stored);
        ensure_starts(&mut flashed.chip, printed)?;
        flashed.upload(&repeating("next"), "")?.says(0, &[VERIFIED])?;
        ensure_starts(&mut flashed.chip, "next")?;
    }
    // Its Ctrl-D has no checksum, so no garbled greeting may hold one.
    for baud in [1200, 2400, 4800, 14400, 19200, 38400, 57600, 115_200] {
        let (stored, usual) = (cable.chip.eeprom().to_vec(), cable.chip.pc().baud.replace(baud));
        cable.chip.send(GREETING);
        cable.chip.run_for(1300)?;
        ensure!(cable.chip.eeprom() == stored, "a greeting at {baud} baud has changed its program");
        cable.chip.pc().baud = usual;
    }
    Ok("an upload says to flash it again, and its image and its text start after that".to_owned())
}

pub fn shell() -> Result<String> {
    let mut cable = Cable::to(Simulator::new(&Firmware::example("shell", "atmega328p", "classic")?)?)?;
    cable
        .upload("\u{feff}#!/usr/bin/env ubasic\r\nprint \"first\"\r\n\r\n10 wait 50\r\nprint \"again\" : goto 10", "")?
        .says(0, &[VERIFIED, "a text"])?;
    ensure_starts(&mut cable.chip, "first")?;
    cable.upload(&repeating("second"), "")?.says(0, &[VERIFIED])?;
    ensure_noise_passes(&mut cable.chip, "second")?;
    cable.upload_with(&long_script("lost"), "", &mut cut_after(400))?.says(2, &["cut off", "unchanged"])?;
    cable.chip.run_until("second", 6000)?;
    cable.upload("print 1\n\nprint ((((1))))", "")?.says(1, &["error 26", "line 3 of script.bas"])?;
    cable.chip.run_until("second", 200)?;
    cable.upload("print 1", "--name pump")?.says(2, &["--name"])?;
    cable.chip.run_until("second", 200)?;
    cable.put("script.bas", "print 1")?;
    output_of(&mut cable.command("compile --int 16 script.bas -o script.ubc"))?;
    cable.run("upload script.ubc", Stdio::null(), &mut |_, _, _| Ok(()))?.says(2, &["takes no images"])?;
    cable.upload(&repeating("lost"), "--baud 19200")?.says(2, &["garbage at 19200 baud"])?;
    ensure_starts(&mut cable.chip, "second")?;
    goes_on_after_a_typo(&mut cable)?;

    let mut cable = Cable::to(Simulator::new(&Firmware::example("shell", "atmega328p", "tiny")?)?)?;
    cable.upload("30 PRINT A\n10 A = 1\n20 A = ((A + 1)) * 7\n10 A = 5", "")?.says(0, &[VERIFIED])?;
    ensure_starts(&mut cable.chip, "42")?;
    cable.put("dos.bas", b"10 REM f\x81r\r\n20 PRINT \"Gr\x94\xe1e\"\r\n")?;
    cable.run("upload dos.bas", Stdio::null(), &mut |_, _, _| Ok(()))?.says(2, &["line 2", "--encoding"])?;
    cable.run("upload dos.bas --encoding cp850", Stdio::null(), &mut |_, _, _| Ok(()))?.says(0, &[VERIFIED])?;
    ensure_starts(&mut cable.chip, "Größe")?;
    cable.upload("10 PRINT A|A+A*ADC(A|A+A*ADC(A|A+A*ADC(A|A+A*ADC(A))))", "")?.says(1, &["error 26"])?;
    Ok("classic and tiny; a cut and a wrong baud rate lose nothing".to_owned())
}

/// Without a reset, even a program that is not saved goes on, with its variables.
fn goes_on_after_a_typo(cable: &mut Cable) -> Result<()> {
    cable.resets = false;
    cable.chip.send("\x03new\r10 print a : wait 50 : goto 10\ra = 6 * 111\rgoto 10\r");
    cable.chip.run_until("666", 1000)?;
    cable.upload("prnt 1", "")?.says(1, &["script.bas:1"])?;
    cable.chip.run_until("666\r\n666", 200)?;
    cable.upload(&long_script("large").repeat(2), "")?.says(2, &["has room for 768"])?;
    cable.chip.run_until("666\r\n666", 200).map(drop)
}

/// The second program on a port is turned away before it changes anything.
fn port_is_locked(cable: &Cable) -> Result<()> {
    let port = Terminal::open()?;
    let mut first = cable.command("monitor").args(["--port", &port.path]).stdin(Stdio::piped()).spawn()?;
    let start = Instant::now();
    while !port.is_raw()? && start.elapsed().as_secs() < 10 {}
    let ends = ["monitor", "upload script.bas"]
        .map(|arguments| cable.command(arguments).args(["--baud", "300", "--port", &port.path]).output());
    first.kill().and_then(|()| first.wait())?;
    for ended in ends {
        let ended = ended?;
        let has_cause = String::from_utf8_lossy(&ended.stderr).contains("another program has it open");
        ensure!(ended.status.code() == Some(2) && has_cause, "{ended:?}");
    }
    ensure!(
        rustix::termios::tcgetattr(&port.slave)?.output_speed() == 9600,
        "it has changed the first one's baud rate"
    );
    Ok(())
}

pub fn monitor() -> Result<String> {
    let mut cable = Cable::to(Simulator::new(&Firmware::example("shell", "atmega328p", "classic")?)?)?;
    let lines: String = (1..=20).map(|line| format!("{line} a = a + {line}\n")).collect();
    let ended =
        cable.monitor(&format!("{lines}save 0\nnew\nload 0\n{}", "run\nprint a; \" in all\"\n".repeat(8)), "")?;
    ended.says(0, &[])?;
    ensure!(ended.output.matches("210 in all").count() == 8 && !ended.output.contains("error"), "{ended:?}");
    cable.stale = b"tick\r\n\x13tick\r\n";
    let ended = cable.monitor("print 6 * 111\n", "")?;
    ensure!(ended.output.contains("666"), "after stale bytes: {ended:?}");
    cable.upload("10 rem", "")?.says(0, &[VERIFIED])?;
    cable.stale = b"";
    cable.monitor(&format!("1 goto 1\nrun\n{}", "print 1\n".repeat(20)), "")?.says(2, &["XOFF", "were not sent"])?;
    port_is_locked(&cable)?;
    cable.monitor("", "--baud 2400")?.says(0, &["garbage at 2400 baud"])?;

    // At a terminal, Ctrl-C breaks a program that has made the board send XOFF, and Ctrl-] leaves.
    let (mut keyboard, mut keys) = (Terminal::open()?, vec![&b"\x1d"[..], b"\x03", &[b'x'; 50], b"1 goto 1\rrun\r"]);
    let (input, mut due) = (keyboard.slave.try_clone()?.into(), 0.0);
    let ended = cable.run("monitor", input, &mut |_, _, chip| {
        if chip.micros() >= due
            && keyboard.is_raw()?
            && let Some(next) = keys.pop()
        {
            keyboard.master.write_all(next)?;
            due = chip.micros() + 700_000.0;
        }
        Ok(())
    })?;
    ended.says(0, &["Ctrl-]"])?;
    ensure!(ended.output.contains("break in line 1") && !keyboard.is_raw()?, "{ended:?}");

    // The adapter is pulled out.
    cable.put("script.bas", "print 1")?;
    for arguments in ["monitor", "upload script.bas"] {
        let port = Terminal::open()?;
        let command = cable
            .command(arguments)
            .args(["--port", &port.path])
            .stdin(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let start = Instant::now();
        while !port.is_raw()? && start.elapsed().as_secs() < 10 {}
        thread::sleep(Duration::from_millis(300));
        drop(port);
        let ended = command.wait_with_output()?;
        ensure!(ended.status.code() == Some(2) && ended.stderr.ends_with(b"is gone\n"), "{arguments}: {ended:?}");
    }
    Ok("from a pipe and at a terminal; a port that goes or is taken is an error".to_owned())
}

/// The start of docs/chips.md, but for avrdude.
pub fn walkthrough() -> Result<String> {
    let page = fs::read_to_string(root().join("docs/chips.md"))?;
    let between = |start: &str, end: &str| page.split_once(start).and_then(|(_, rest)| Some(rest.split_once(end)?.0));
    let (word, script) =
        between("```rust\n", "```").zip(between("echo '", "'")).context("the page has no word and script")?;
    let parent = tempfile::tempdir()?;
    let copy = copy_example("loader", parent.path())?;
    let main = fs::read_to_string(copy.join("src/main.rs"))?;
    fs::write(copy.join("src/main.rs"), main.replace("// A word of your own goes here.", word))?;
    let firmware = Firmware::build(&CrossCrate::at(copy)?, "atmega328p", "")?;
    ensure!(firmware.flash.len() <= 32_256, "it leaves no room for an Uno's bootloader");
    let mut cable = Cable::to(Simulator::new(&firmware)?)?;
    cable.upload(&fs::read_to_string(root().join("examples/scripts/blink.bas"))?, "")?.says(0, &[VERIFIED])?;
    ensure!(cable.chip.run_to(600, |chip| chip.drives_high('b', 5))?, "the LED stays off");
    let ended = cable.monitor("", "")?;
    ensure!(ended.output == "done\r\n", "{ended:?}");
    cable.chip.set_analogue(0, 2500);
    cable.upload(script, "")?.says(0, &[VERIFIED])?;
    cable.chip.run_until("2495\r\n", 1000).map(|_| "it blinks, and has the new word".to_owned())
}
