//! `ubasic lsp`: a language server on standard input and output.

mod answers;
mod client;
mod diagnostics;
mod lines;
mod markup;
mod protocol;
mod reading;
mod transport;
mod uri;
mod views;
mod words;
mod workspace;

use std::{
    io,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use anyhow::{Context, Result};
use diagnostics::Published;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use protocol::{Changed, ChangedFolders, Initialize, Refusal, Whole, parameters};
use serde_json::json;
use workspace::Workspace;

use crate::{
    arguments::{LanguageOptions, ServerOptions},
    reporting::{Outcome, warn},
};

/// While the editor is silent, diagnostics follow the disk at this pace.
const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Server<'a> {
    stage: Stage,
    workspace: Workspace<'a>,
    published: Published,
}

pub fn serve(language: &LanguageOptions, options: &ServerOptions) -> Result<Outcome> {
    let workspace = Workspace::new(language, options.host.path());
    let mut server = Server { stage: Stage::Starting, workspace, published: Published::default() };
    // An editor may not read an answer before it has got rid of what it sends.
    let (sender, messages) = mpsc::channel();
    thread::spawn(move || transport::messages(io::stdin().lock()).try_for_each(|message| sender.send(message).ok()));
    let mut patience = BETWEEN_LOOKS;
    loop {
        let message = messages.recv_timeout(patience);
        // Keys that have come in a row are analysed together.
        patience = if matches!(message, Err(_) | Ok(Ok(Message::Request(_)))) { BETWEEN_LOOKS } else { Duration::ZERO };
        match message {
            Ok(Ok(Message::Notification(notification))) if notification.method == "exit" => break,
            Ok(Ok(Message::Notification(notification))) => server.take_note(notification)?,
            Ok(Ok(Message::Request(request))) => server.catch_up().and_then(|()| send(server.respond(request)))?,
            Ok(Ok(Message::Response(_))) => {}
            Ok(Err(error)) => warn(format_args!("a message is passed over: {:.200}", error.to_string())),
            Err(RecvTimeoutError::Timeout) => server.catch_up()?,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    // The protocol asks for status 1 after an end without `shutdown`.
    Ok(if server.stage == Stage::ShutDown { Outcome::Success } else { Outcome::ScriptError })
}

fn send(message: impl Into<Message>) -> Result<()> {
    message.into().write(&mut io::stdout().lock()).context("cannot write to the editor")
}

impl Server<'_> {
    /// Takes in what has changed on the disk, and tells the editor of all that is new.
    fn catch_up(&mut self) -> Result<()> {
        if self.stage != Stage::Serving {
            return Ok(());
        }
        self.workspace.look_at_disk();
        self.published.update(&mut self.workspace).into_iter().try_for_each(send)
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let result = match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => parameters(params).map(|start: Initialize| {
                self.stage = Stage::Serving;
                (self.workspace.client, self.workspace.roots) = (start.client(), start.roots());
                let about = json!({ "name": "ubasic", "version": env!("CARGO_PKG_VERSION") });
                json!({ "capabilities": answers::capabilities(&self.workspace.client), "serverInfo": about })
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
            "initialized" if workspace.client.watches_files => return send(watch_files()),
            "textDocument/didOpen" => parameters(params).map(|whole: Whole| workspace.open(whole.text_document)),
            "textDocument/didChange" => parameters(params).map(|changed: Changed| workspace.change(changed)),
            "textDocument/didClose" => parameters(params).map(|whole: Whole| workspace.close(&whole.text_document.uri)),
            "workspace/didChangeWorkspaceFolders" => {
                parameters(params).map(|changed: ChangedFolders| changed.apply_to(&mut workspace.roots))
            }
            _ => Ok(()),
        };
        noted.err().iter().for_each(|Refusal(error)| warn(format_args!("{method} is passed over: {}", error.message)));
        Ok(())
    }
}

/// An event only makes the server look at the disk sooner, so files with other names are not missed.
fn watch_files() -> Request {
    let watchers = ["**/*.{bas,BAS,manifest}", "**/ubasic.toml"].map(|pattern| json!({ "globPattern": pattern }));
    let registration = json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": { "watchers": watchers } });
    Request::new(0.into(), "client/registerCapability".into(), json!({ "registrations": [registration] }))
}
