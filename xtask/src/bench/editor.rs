//! `cargo xtask bench editor`: how long `ubasic lsp` takes for each answer, in a script of 5,000 lines.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    path::Path,
    process::{Child, ChildStdout, Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::growth::MODERN_SHAPES;
use crate::toolchain::release_command;

const LINES: usize = 5_000;
const HOST_WORDS: usize = 200;
const KEYS: usize = 21;

/// What an editor wants after each key. Their times start at the key, and so hold the analysis of the changed text.
const AFTER_A_KEY: [&str; 5] =
    ["publishDiagnostics", "completion", "signatureHelp", "documentSymbol", "semanticTokens/full"];
/// What its user asks for. Their times start at the request.
const COMMANDS: [&str; 5] = ["hover", "definition", "references", "rename", "formatting"];

/// Ten lines, in which each `#` is the number of the part.
const CLASSIC_SHAPE: &str = "#0 rem Part #, für alle\n#1 for i=1 to n\n#2 if i mod 2=0 then t=t+scaled(i,len(a$+\"x\"))\n#3 next i\n\
                             #4 a$=str$(t*2)\n#5 if t>9 and n<3 then gosub #8\n#6 print \"sum \";t,n\n#7 goto #9\n#8 n=n+1 : return\n#9 note t,1\n";

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn send(&mut self, message: Value) -> Result<()> {
        let (input, body) = (self.process.stdin.as_mut().context("no input")?, message.to_string());
        Ok(input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    /// Unparsed, since that time is the editor's.
    fn receive(&mut self) -> Result<String> {
        let mut header = String::new();
        self.output.read_line(&mut header).and_then(|_| self.output.read_line(&mut header))?;
        let len = header.trim().strip_prefix("Content-Length: ").context("the server has ended")?.parse()?;
        Ok(std::io::read_to_string((&mut self.output).take(len))?)
    }
}

/// The median for each request, in milliseconds. The last line of `text` ends in `scaled(NAME, 1)`.
fn times(ubasic: &Path, folder: &Path, text: &str) -> Result<Vec<f64>> {
    let mut process = Command::new(ubasic).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut server = Server { output: BufReader::new(process.stdout.take().context("no output")?), process };
    let uri = format!("file://{}", folder.join("long.bas").display());
    fs::write(folder.join("long.bas"), text)?;
    // Of the answers that an editor can ask for, these take longest.
    let completion = json!({ "completionItem": { "documentationFormat": ["markdown"] } });
    let document = json!({ "completion": completion, "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    server
        .send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": { "textDocument": document } } }))?;
    server.send(
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": uri, "text": text } } }),
    )?;
    let opened = server.receive().and_then(|_| server.receive())?;
    ensure!(!opened.contains(r#""severity":1"#), "the script has mistakes: {opened:.500}");

    let (line, last) = text.lines().enumerate().last().context("no line")?;
    let at = |back: usize| json!({ "line": line, "character": last.len() - back });
    let mut version = 0;
    let mut time = |request: &str| {
        version += 1;
        let change = json!({ "range": { "start": at(2), "end": at(1) }, "text": (version % 10).to_string() });
        let (document, mut start) = (json!({ "uri": uri, "version": version }), Instant::now());
        server.send(json!({ "method": "textDocument/didChange", "params": { "textDocument": document, "contentChanges": [change] } }))?;
        if request == AFTER_A_KEY[0] {
            return server.receive().map(|_| start.elapsed());
        } else if COMMANDS.contains(&request) {
            start = server.receive().map(|_| Instant::now())?;
        }
        let params = json!({ "textDocument": document, "position": at(4), "newName": "z" });
        server.send(json!({ "id": 1, "method": format!("textDocument/{request}"), "params": params }))?;
        if AFTER_A_KEY.contains(&request) {
            server.receive()?;
        }
        let (answer, time) = (server.receive()?, start.elapsed());
        let result = &serde_json::from_str::<Value>(&answer)?["result"];
        ensure!(!result.is_null() && *result != json!([]), "{request} gives {answer:.300}");
        Ok(time)
    };
    let median = |request| {
        let mut times = (0..KEYS).map(|_| time(request)).collect::<Result<Vec<_>>>()?;
        times.sort();
        Ok(times[KEYS / 2].as_secs_f64() * 1000.0)
    };
    let medians = AFTER_A_KEY.into_iter().chain(COMMANDS).map(median).collect();
    server.process.kill().and_then(|()| server.process.wait())?;
    medians
}

pub fn run() -> Result<()> {
    let (ubasic, folder) = (release_command("")?, tempfile::tempdir()?);
    let others =
        (b'a'..=b'z').cycle().zip(2..HOST_WORDS).map(|(letter, number)| format!("{}word{number}", char::from(letter)));
    let words: String = ["scaled".into(), "note".into()]
        .into_iter()
        .chain(others)
        .map(|name| format!("word {name}:FNNN\t{name}(first, second)\tDoes something.\n"))
        .collect();
    fs::write(
        folder.path().join("host"),
        format!("ubasic-manifest 1\ndialect 1\nnumber 2\nfeatures 8388607\n{words}end\n"),
    )?;
    fs::write(folder.path().join("ubasic.toml"), "host = 'host'")?;
    let repeated = |shape: &str| (1..=LINES / 10).map(|part| shape.replace('#', &part.to_string())).collect::<String>();
    let modern = |shape| format!("option modern\n{}PRINT scaled(total, 1)", repeated(shape));
    let texts =
        [modern(MODERN_SHAPES[0].1), modern(MODERN_SHAPES[1].1), repeated(CLASSIC_SHAPE) + "print scaled(t, 1)"];
    let columns = texts.iter().map(|text| times(&ubasic, folder.path(), text)).collect::<Result<Vec<_>>>()?;
    println!("| ms to | from | {} | {} | classic |\n|{}", MODERN_SHAPES[0].0, MODERN_SHAPES[1].0, " --- |".repeat(5));
    for (row, request) in AFTER_A_KEY.iter().chain(&COMMANDS).enumerate() {
        let origin = if COMMANDS.contains(request) { "the request" } else { "a key" };
        println!(
            "| `{request}` | {origin} |{}",
            columns.iter().map(|column| format!(" {:.0} |", column[row])).collect::<String>()
        );
    }
    println!("Target: under 50 ms.\n");
    Ok(())
}
