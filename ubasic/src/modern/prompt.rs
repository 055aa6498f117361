//! Compiles what is typed at a prompt, together with the program that is being edited.

use alloc::{string::String, vec, vec::Vec};
use core::ops::Range;

use super::{
    Compilation, Numbers,
    generator::{self, Pins, Runner, Session},
    headroom::Step,
    loading::Loaded,
    mistakes::Mistake,
    names::NameId,
    nesting,
    parser::{self, Parsed},
    resolved::Program,
    resolver::{self, Surroundings},
    text::{Span, Text},
    tree::{Dimensioning, Statement, StatementKind, walk},
};
use crate::{
    compiler::Settings,
    error::{Error, ErrorKind},
    source::Source,
};

/// The file that holds what was typed.
const TYPED: usize = 1;

/// What of the typed text stays in the program.
pub(crate) struct Definition {
    pub text: Vec<u8>,
    /// The part of the program that it replaces, which may be empty.
    pub place: Range<usize>,
}

fn parse(source: &mut dyn Source, typed: Option<&[u8]>, settings: &Settings<'_>) -> Result<(Loaded, Parsed), Error> {
    let mut loaded = Loaded::watching_heap(source, typed, settings);
    // The parser starts by collecting the declared names.
    loaded.ensure_room_for(Step::DeclareAll)?;
    let parsed = parser::parse(&mut loaded, typed.is_some(), nesting(settings));
    loaded.ensure_room_for(Step::DeclareAll).map(|()| (loaded, parsed))
}

/// Gives the definitions in `typed`, or `None` if that needs a further line.
pub(crate) fn read(
    source: &mut dyn Source,
    typed: &[u8],
    settings: &Settings<'_>,
) -> Result<Option<Vec<Definition>>, Error> {
    let (loaded, parsed) = parse(source, Some(typed), settings)?;
    let Loaded { text, mistakes, tokens, .. } = &loaded;
    // An empty line ends what an open parenthesis has continued.
    if tokens[TYPED].is_continued && !typed.ends_with(b"\n\n") && !mistakes.is_full() {
        return Ok(None);
    }
    let typed_mistakes =
        mistakes.list.iter().filter(|mistake| text.file_of(mistake.span) == TYPED || mistakes.is_full());
    let (open, wrong): (Vec<&Mistake>, Vec<_>) =
        typed_mistakes.partition(|mistake| parsed.unfinished.contains(&mistake.span));
    if let Some(mistake) = wrong.first() {
        return Err(mistake.to_error(text));
    }
    let definitions = parsed.typed.iter().flatten().filter_map(|statement| definition(text, &parsed.main, statement));
    Ok(open.is_empty().then(|| definitions.collect()))
}

/// The name that `statement` defines, if it is only one.
fn defined_name(statement: &Statement) -> Option<NameId> {
    match &statement.kind {
        StatementKind::Procedure(procedure) => procedure.name.map(|name| name.id),
        StatementKind::Dim(Dimensioning::Dim, declarations) | StatementKind::Const(declarations) => {
            declarations.first().filter(|_| declarations.len() == 1).map(|declaration| declaration.name.id)
        }
        _ => None,
    }
}

fn is_declaration(statement: &Statement) -> bool {
    matches!(
        statement.kind,
        StatementKind::Dim(Dimensioning::Dim, _) | StatementKind::Const(_) | StatementKind::Include(_)
    )
}

/// A declaration goes before the program's first statement that does something, and all else to the end.
fn definition(text: &Text, program: &[Statement], typed: &Statement) -> Option<Definition> {
    let (written, end) = (text.bytes(typed.span), text.files[0].span.end as usize);
    if !is_declaration(typed) && !matches!(typed.kind, StatementKind::Procedure(_) | StatementKind::Data(_)) {
        return None;
    }
    let is_same = |old: &&Statement| match defined_name(typed) {
        Some(name) => defined_name(old) == Some(name),
        None => is_declaration(typed) && text.bytes(old.span) == written,
    };
    if let Some(old) = program.iter().find(is_same) {
        return Some(Definition { text: written.into(), place: old.span.range() });
    }
    let acts = |old: &&Statement| {
        is_declaration(typed)
            && !is_declaration(old)
            && !matches!(old.kind, StatementKind::Nothing | StatementKind::Procedure(_))
    };
    let place = program.iter().find(acts).map_or(end, |first| text.whole_lines(first.span).start as usize);
    Some(Definition { text: [written, b"\n"].concat(), place: place..place })
}

/// Without `typed`, this is for a run of the program. With it, only the mistakes count that it can come upon.
pub(crate) fn compile(
    source: &mut dyn Source,
    typed: Option<&[u8]>,
    settings: &Settings<'_>,
    numbers: Numbers,
    (pins, paused): (&mut Pins, Option<(usize, usize)>),
) -> Result<Compilation, Error> {
    let (mut loaded, parsed) = parse(source, typed, settings)?;
    let surroundings =
        Surroundings { remembered: &Vec::from_iter(pins.names()), paused: paused.map(|(procedure, _)| procedure) };
    let program = resolver::resolve(&mut loaded, &parsed, numbers, Some(&surroundings));
    drop(parsed);
    loaded.ensure_room_for(Step::GenerateStatement)?;
    let assembly = generator::generate(
        &mut loaded,
        &program,
        numbers,
        settings.vocabulary.features(),
        Runner::Shell(Session { pins, paused }),
    );
    loaded.ensure_room_for(Step::GenerateStatement)?;
    let Loaded { text, mistakes, .. } = &mut loaded;
    if let Some(typed) = program.typed.filter(|_| !mistakes.is_full()) {
        let reached = reached_from(&program, typed);
        let included =
            Vec::from_iter(program.procedures[typed].body.iter().map(|statement| text.file_of(statement.span)));
        mistakes.list.retain(|mistake| {
            let is_typed = text.file_of(mistake.span) == TYPED;
            match program.procedures.iter().position(|procedure| procedure.span.contains(mistake.span)) {
                // A procedure may call one that is yet to be typed.
                Some(owner) => reached[owner] || is_typed && !may_be_defined_later(mistake),
                None => is_typed || included.contains(&text.file_of(mistake.span)),
            }
        });
    }
    Ok(Compilation::sorted(loaded, assembly))
}

fn may_be_defined_later(mistake: &Mistake) -> bool {
    matches!(mistake.kind, ErrorKind::UnknownFunction | ErrorKind::UnknownStatement)
        && !mistake.help.starts_with("did you mean")
}

/// For each procedure, whether a chain of calls leads to it from `start`.
fn reached_from(program: &Program, start: usize) -> Vec<bool> {
    let (mut reached, mut unread) = (vec![false; program.procedures.len()], vec![start]);
    while let Some(procedure) = unread.pop() {
        if !core::mem::replace(&mut reached[procedure], true) {
            unread.extend(&program.procedures[procedure].callees);
        }
    }
    reached
}

/// The first line of the program's procedure `name`, and the remarks on that line and right above it.
pub(crate) fn describe(source: &mut dyn Source, name: &[u8], settings: &Settings<'_>) -> Option<(String, String)> {
    let ((loaded, parsed), mut found) = (parse(source, None, settings).ok()?, None);
    let text = &loaded.text;
    walk(&parsed.main, &mut |statement| {
        if let StatementKind::Procedure(procedure) = &statement.kind
            && procedure.name.is_some_and(|known| text.bytes(known.span).eq_ignore_ascii_case(name))
        {
            found = Some(procedure.head);
        }
    });
    let (head, lossy) = (found?, |span: Span| String::from_utf8_lossy(text.bytes(span)).into_owned());
    let (mut line, mut lines) = (text.line_index(head), Vec::new());
    for &remark in loaded.tokens[text.file_of(head)]
        .remarks
        .iter()
        .rev()
        .filter(|remark| text.line_index(**remark) <= text.line_index(head))
    {
        let stands_alone = text.whole_lines(remark).start as usize + text.indentation(remark) == remark.start as usize;
        if text.line_index(remark) != line && !(stands_alone && text.line_index(remark) + 1 == line) {
            break;
        }
        let written = lossy(remark);
        line = text.line_index(remark);
        lines.insert(
            0,
            String::from(written.strip_prefix('\'').or(written.get("rem".len()..)).unwrap_or_default().trim()),
        );
    }
    Some((lossy(head), lines.join(" ")))
}
