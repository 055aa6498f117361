//! `ubasic upload`.

mod refusal;
mod text;

use std::{
    fs,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use text::ChipText;
use ubasic::{Dialect, LineTable, tools::ImageFile};

use crate::{
    arguments::{LanguageOptions, UploadOptions},
    commands::compile::image_of,
    files::{self, Folder, OpenTexts, cannot_read},
    includers::{Includers, Search},
    language::Language,
    reporting::{Diagnostic, Outcome, note, warn},
    serial::{Firmware, Port, greet},
    settings::{Settings, encoding_for},
};

/// One way to send the program. For a text, `lines` has the file's number of each line.
struct Form {
    bytes: Vec<u8>,
    lines: Option<Vec<usize>>,
}

impl Form {
    fn of_text(folder: &Folder, language: &Language) -> Self {
        let ChipText { bytes, lines } = ChipText::new(&folder.main().text, language.traits().sorts_lines);
        Self { bytes, lines: Some(lines) }
    }
}

pub fn upload(language: &LanguageOptions, options: &UploadOptions) -> Result<Outcome> {
    let (file, name) = (options.file.display().to_string(), options.name.as_deref().unwrap_or_default());
    let bytes = files::read_script(&options.file)?;
    let (settings, encoding) = (Settings::for_script(&options.file)?, encoding_for(&options.file, language.encoding)?);
    let decoded = (!ImageFile::is_recognised(&bytes)).then(|| files::decode(&bytes, encoding));
    let text = decoded.transpose().with_context(|| cannot_read(&options.file))?.map(|decoded| decoded.text);
    ensure!(text.as_ref().is_none_or(|text| !ChipText::new(text, false).bytes.is_empty()), "{file} is empty");
    let mut port = Port::open(&options.port)?;
    let firmware = greet(&mut port)?;
    // The greeting has stopped the board's program, which must start again whatever comes of this.
    let form = best_form(&firmware, bytes, language, &settings, options);
    let Ok(Some(form)) = form else {
        if let Err(error) = port.end_upload() {
            warn(format_args!("the board's program may not have started again: {error}"));
        }
        return form.map(|_| Outcome::ScriptError);
    };
    let answer = port.store(name, &form.bytes, &mut progress_of(form.bytes.len()));
    if io::stderr().is_terminal() {
        _ = writeln!(io::stderr());
    }
    // A board that no longer answers starts again by itself.
    let answer = answer?;
    port.end_upload().context(if answer.is_ok() { "stored, but not started" } else { "not stored" })?;
    if let Err(refusal) = answer {
        let line = form.lines.as_ref().and_then(|lines| lines.get(refusal.line.checked_sub(1)?).copied());
        _ = writeln!(io::stderr(), "{}", refusal::explain(refusal, &file, line));
        return Ok(Outcome::ScriptError);
    }
    let what =
        format!("{file} as {} of {} bytes", if form.lines.is_some() { "a text" } else { "an image" }, form.bytes.len());
    match name {
        "" => note(format_args!("stored, verified and started {what}")),
        name => note(format_args!("stored and verified {what}; `run \"{name}\"` starts it")),
    }
    Ok(Outcome::Success)
}

/// What to send of the file's `bytes`, unless a mistake has been reported.
fn best_form(
    firmware: &Firmware,
    bytes: Vec<u8>,
    language: &LanguageOptions,
    settings: &Settings,
    options: &UploadOptions,
) -> Result<Option<Form>> {
    let (file, is_named) = (options.file.display(), options.name.as_ref().is_some_and(|name| !name.is_empty()));
    ensure!(!is_named || firmware.takes_names, "this firmware has one program, without a name; leave out --name");
    let forms = if ImageFile::is_recognised(&bytes) {
        ensure!(firmware.takes_images, "this firmware takes no images; upload the script of {file}");
        let checked = ImageFile::new(&bytes).and_then(|image| image.check_for(&firmware.manifest));
        checked
            .map(|()| vec![Form { bytes, lines: None }])
            .map_err(|error| Diagnostic::without_source(&error, &options.file).report())
            .ok()
    } else {
        let usual = language_on(firmware, language, settings)?;
        let (own, folder) = usual.open(&options.file, &bytes)?;
        // A file that is included may use its includer's names, and so is compiled as a part of that.
        match (is_named && own.dialect == Dialect::Modern).then(|| includer_of(&options.file, language)).flatten() {
            Some(main) => {
                let (outer, mut whole) = usual.open(&main, &files::read_script(&main)?)?;
                image_of(&outer, &mut whole, LineTable::Strip).map(|_| vec![Form::of_text(&folder, &own)])
            }
            None => forms_of(folder, &own, firmware)?,
        }
    };
    let Some(forms) = forms else { return Ok(None) };
    let smallest = forms.iter().map(|form| form.bytes.len()).min().unwrap_or(0);
    let form = forms.into_iter().find(|form| form.bytes.len() <= firmware.room);
    form.map(Some)
        .with_context(|| format!("{file} takes {smallest} bytes, and the board has room for {}", firmware.room))
}

fn includer_of(file: &Path, options: &LanguageOptions) -> Option<PathBuf> {
    let (roots, open) = (&Vec::from_iter(fs::canonicalize(".")), &OpenTexts::default());
    let search = Search { roots, goes_above_project: false, options, host: None, open };
    Includers::default().of(file, &search).mains.into_iter().next()
}

/// The board knows best what it has. `ubasic.toml` can still say what a script is written in, as `option modern` can.
fn language_on(firmware: &Firmware, options: &LanguageOptions, settings: &Settings) -> Result<Language> {
    let mut language = Language::of_manifest(options, firmware.manifest.clone(), "the board")?;
    if let Some(number) = settings.keys.number.filter(|&number| number != language.number) {
        warn(format_args!(
            "the board computes with {}, and {} says {number}",
            language.number,
            settings.path.display()
        ));
    }
    language.dialect = settings.keys.dialect.filter(|_| options.dialect.is_none()).unwrap_or(language.dialect);
    Ok(language)
}

/// Compiles for the firmware, and gives the forms that it takes, the best first; or reports why there is none.
fn forms_of(mut folder: Folder, language: &Language, firmware: &Firmware) -> Result<Option<Vec<Form>>> {
    let own = firmware.manifest.dialect();
    let Some(image) = image_of(language, &mut folder, LineTable::Keep) else { return Ok(None) };
    let (text, others) = (Form::of_text(&folder, language), folder.others());
    if !firmware.takes_images {
        ensure!(language.dialect == own, "the script is {}, and the board's shell is {own}", language.dialect);
        for other in others.iter().map(|other| other.path.display()) {
            match firmware.takes_names {
                true => note(format_args!("it calls {other}: upload that with --name")),
                false => warn(format_args!("it calls {other}, which is not sent: this firmware stores one program")),
            }
        }
        return Ok(Some(vec![text]));
    }
    let text = (others.is_empty() && language.dialect == own && own != Dialect::Modern).then_some(text);
    let [image, stripped] = [Some(image), image_of(language, &mut folder, LineTable::Strip)]
        .map(|bytes| Some(Form { bytes: bytes?, lines: None }));
    // A stripped image tells no line with its errors.
    Ok(Some([image, text, stripped].into_iter().flatten().collect()))
}

/// On a terminal one line that changes, and else a line for each quarter.
fn progress_of(total: usize) -> impl FnMut(usize) {
    let (is_terminal, mut quarter) = (io::stderr().is_terminal(), 0);
    move |sent| {
        if is_terminal {
            _ = write!(io::stderr(), "\rsent {sent} of {total} bytes");
        } else if std::mem::replace(&mut quarter, sent * 4 / total) != quarter {
            _ = writeln!(io::stderr(), "sent {sent} of {total} bytes");
        }
    }
}
