//! What a check finds in a modern script.

use std::vec::Vec;

use super::{Finding, Warning, WarningKind};
use crate::modern::{Compilation, Doubt};

pub(super) fn findings(compilation: &Compilation) -> Vec<Finding> {
    let (text, mistakes) = (&compilation.loaded.text, &compilation.loaded.mistakes);
    let errors = mistakes.list.iter().map(|mistake| mistake.span).zip(compilation.errors().map(Finding::Error));
    // A mistake may be the cause of a doubt.
    let warnings = mistakes.doubts.iter().filter(|_| mistakes.list.is_empty()).map(|(doubt, span, message)| {
        let kind = match doubt {
            Doubt::ChainedComparison => WarningKind::Precedence,
            Doubt::NotShared => WarningKind::NotShared,
            Doubt::NoResult => WarningKind::NoReturn,
            Doubt::QuotedRemark => WarningKind::QuotedRemark,
        };
        let (position, program) = (text.position(*span), text.files[text.file_of(*span)].name.clone());
        (
            *span,
            Finding::Warning(Warning {
                kind,
                message: message.clone(),
                program,
                line: position.line,
                column: position.column(),
                end_column: Some(position.column().saturating_add(text.width(*span) as u32)),
            }),
        )
    });
    let mut findings: Vec<_> = errors.chain(warnings).collect();
    findings.sort_by_key(|(span, _)| span.start);
    findings.into_iter().map(|(_, finding)| finding).collect()
}
