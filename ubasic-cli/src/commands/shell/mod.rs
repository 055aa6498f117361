//! `ubasic shell`.

mod conversation;
mod editing;

use std::{collections::VecDeque, io, path::Path};

use anyhow::{Result, ensure};
use ubasic::{embedded_io::Write, tools::ImageFile};

use super::shell::conversation::{Conversation, PROGRAM_MEMORY};
use crate::{
    arguments::{LanguageOptions, ShellOptions},
    files::{self, folder_of},
    language::{Language, WINDOW, with_number},
    reporting::Outcome,
    terminal::{self, Console, Output, Prompt, keyboard},
    world::World,
};

pub fn shell(chosen: &LanguageOptions, options: &ShellOptions) -> Result<Outcome> {
    let usual = Language::beside(options.file.as_deref().unwrap_or(Path::new("")), chosen, None)?.to_run();
    let opened = options.file.as_deref().map(|file| read_program(file, &usual).map(|text| (file, text))).transpose()?;
    let language = usual.for_script(opened.as_ref().map_or("", |(_, text)| text));
    let home = options.file.as_deref().map(folder_of);
    let folder = home.or((!language.traits().has_controller).then_some(Path::new("")));
    let mut world = World::new(&language, &options.world, folder)?;
    world.root = home.map(Path::to_owned).or(world.root);
    keyboard::catch_break()?;
    let ended = converse(&language, &mut world, opened, VecDeque::new()).and_then(|further| {
        let Some(lines) = further else { return Ok(None) };
        converse(&language.for_script("option modern"), &mut world, None, lines)
    });
    ended.and(world.finish(false)).map(|()| Outcome::Success)
}

/// Takes and gives what [`Conversation::hold`] does.
fn converse(
    language: &Language,
    world: &mut World,
    opened: Option<(&Path, String)>,
    lines: VecDeque<String>,
) -> Result<Option<VecDeque<String>>> {
    world.store.language = language.clone();
    let lasting = if world.root.is_some() { "" } else { " Without --store, `save` lasts only until then." };
    let (mut text, mut memory, mut window) = (vec![0; PROGRAM_MEMORY], language.memory_for(0), vec![0; WINDOW]);
    with_number!(language, N => {
        let builder = language.builder::<N>(world).memory_window(&mut window);
        let commands = ubasic::shell::COMMANDS.split_whitespace().chain(editing::COMMANDS.iter().map(|[name, ..]| *name));
        let words = builder.words().map(|word| word.name).chain(commands).map(str::to_owned);
        let prompt = terminal::is_interactive().then(|| Prompt::new(words.collect())).transpose()?;
        let shell = builder.terminal_echoes(prompt.is_some()).shell(&mut text, &mut memory)?;
        let mut output = prompt.as_ref().map_or_else(|| Output::new(Console::new(io::stdout())), |prompt| Output::new(prompt.screen()));
        if prompt.is_some() {
            let version = env!("CARGO_PKG_VERSION");
            let banner = format!("ubasic {version}, {} dialect. `help` lists the words; `quit` leaves.{lasting}\n", language.dialect);
            output.write_all(banner.as_bytes())?;
            output.flush_all()?;
        }
        Conversation::new(shell, language, prompt, output)?.hold(opened, lines)
    })
}

fn read_program(file: &Path, language: &Language) -> Result<String> {
    let bytes = files::read(file)?;
    ensure!(!ImageFile::is_recognised(&bytes), "{} is an image, and the shell needs the text", file.display());
    language.text_of(file, &bytes)
}
