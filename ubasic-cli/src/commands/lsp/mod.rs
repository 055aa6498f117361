//! `ubasic lsp`: a language server on standard input and output.

mod answers;
mod diagnostics;
mod lines;
mod protocol;
mod reading;
mod transport;
mod uri;
mod words;
mod workspace;

use std::{io, sync::mpsc, thread};

use anyhow::{Context, Result};
use diagnostics::Published;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use protocol::{Changed, Initialize, Refusal, Whole, parameters};
use serde_json::json;
use workspace::Workspace;

use crate::{
    arguments::{LanguageOptions, ServerOptions},
    reporting::{Outcome, warn},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Server<'a> {
    stage: Stage,
    /// Whether the editor can tell of files that change outside it.
    can_watch: bool,
    workspace: Workspace<'a>,
    published: Published,
}

pub fn serve(language: &LanguageOptions, options: &ServerOptions) -> Result<Outcome> {
    let workspace = Workspace::new(language, options.host.path());
    let mut server = Server { stage: Stage::Starting, can_watch: false, workspace, published: Published::default() };
    // An editor may not read an answer before it has got rid of what it sends.
    let (sender, messages) = mpsc::channel();
    thread::spawn(move || transport::messages(io::stdin().lock()).try_for_each(|message| sender.send(message).ok()));
    let mut next = messages.recv().ok();
    while let Some(message) = next {
        match message {
            Ok(Message::Notification(notification)) if notification.method == "exit" => break,
            Ok(Message::Notification(notification)) => server.take_note(notification)?,
            Ok(Message::Request(request)) => send(server.respond(request))?,
            Ok(Message::Response(_)) => {}
            Err(error) => warn(format_args!("a message is passed over: {:.200}", error.to_string())),
        }
        next = messages.try_recv().ok();
        let is_typing =
            matches!(&next, Some(Ok(Message::Notification(next))) if next.method == "textDocument/didChange");
        if !is_typing && server.stage == Stage::Serving {
            server.published.update(&mut server.workspace).into_iter().try_for_each(send)?;
        }
        next = next.or_else(|| messages.recv().ok());
    }
    // The protocol asks for status 1 after an end without `shutdown`.
    Ok(if server.stage == Stage::ShutDown { Outcome::Success } else { Outcome::ScriptError })
}

fn send(message: impl Into<Message>) -> Result<()> {
    message.into().write(&mut io::stdout().lock()).context("cannot write to the editor")
}

impl Server<'_> {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let result = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => parameters(params).map(|start: Initialize| {
                (self.stage, self.can_watch) = (Stage::Serving, start.can_watch());
                self.workspace.roots = start.roots();
                let about = json!({ "name": "ubasic", "version": env!("CARGO_PKG_VERSION") });
                json!({ "capabilities": answers::capabilities(), "serverInfo": about })
            }),
            (Stage::Starting, _) => Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` comes first")),
            (Stage::ShutDown, _) | (_, "initialize") => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "it is too late for that"))
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(json!(null))
            }
            (Stage::Serving, method) => answers::answer(&mut self.workspace, method, params),
        };
        Response { id, response_result: result.map_err(|Refusal(error)| error) }
    }

    fn take_note(&mut self, Notification { method, params }: Notification) -> Result<()> {
        let workspace = &mut self.workspace;
        let noted = match method.as_str() {
            _ if self.stage != Stage::Serving => Ok(()),
            "initialized" if self.can_watch => return send(watch_files()),
            "textDocument/didOpen" => parameters(params).map(|whole: Whole| workspace.open(whole.text_document)),
            "textDocument/didChange" => parameters(params).map(|changed: Changed| workspace.change(changed)),
            "textDocument/didClose" => parameters(params).map(|whole: Whole| workspace.close(&whole.text_document.uri)),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                workspace.forget_files();
                Ok(())
            }
            _ => Ok(()),
        };
        noted.err().iter().for_each(|Refusal(error)| warn(format_args!("{method} is passed over: {}", error.message)));
        Ok(())
    }
}

/// A manifest may have any name. One with another ending is read again at the next change of a script.
fn watch_files() -> Request {
    let watchers = ["**/*.{bas,BAS,manifest}", "**/ubasic.toml"].map(|pattern| json!({ "globPattern": pattern }));
    let registration = json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": { "watchers": watchers } });
    Request::new(0.into(), "client/registerCapability".into(), json!({ "registrations": [registration] }))
}
