import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const PATH = "syntaxes/ubasic.tmLanguage.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async () => parseRawGrammar(readFileSync(PATH, "utf8"), PATH),
});

/** Each piece that has a scope, as `text=scope` with the first two parts of that. */
async function coloured(text: string) {
  const grammar = await registry.loadGrammar("source.ubasic");
  assert(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scoped = tokens.filter(({ scopes }) => scopes.length > 1);
    return scoped.map(
      (token) => `${line.slice(token.startIndex, token.endIndex)}=${token.scopes.at(-1)?.split(".", 2).join(".")}`,
    );
  });
}

const CASES = {
  "keywords are whole words, in any case": [
    "IF remaining Then größeto = format$",
    "IF=keyword.control remaining=variable.other Then=keyword.control größeto=variable.other ==keyword.operator format$=variable.other",
  ],
  "a remark ends with its line": [
    "#!/bin/ubasic\n10REM if \"\n' for\nend",
    "#!/bin/ubasic=comment.line 10=entity.name REM if \"=comment.line ' for=comment.line end=keyword.control",
  ],
  "a string holds marks and doubled quotes, and an open one ends with its line": [
    '"\'""" "open\nend',
    '"=string.quoted \'=string.quoted ""=constant.character "=string.quoted "=string.quoted open=string.quoted end=keyword.control',
  ],
  "a procedure's name stands out where it is defined": [
    "function größe$(n)\nend function",
    "function=storage.type größe$=entity.name n=variable.other end function=keyword.control",
  ],
  "numbers are whole": [
    "a1, .5, 2.5e-3, 0x1F, &h1f, 0b101",
    "a1=variable.other .5=constant.numeric 2.5e-3=constant.numeric 0x1F=constant.numeric &h1f=constant.numeric 0b101=constant.numeric",
  ],
  "a word that can be a name is one when it is assigned": [
    "len = len($1): push += 1: push 1",
    "len=variable.other ==keyword.operator len=support.function $1=variable.other push=variable.other +==keyword.operator 1=constant.numeric push=keyword.other 1=constant.numeric",
  ],
  "a label stands alone": ["again:\nelse:", "again=entity.name else=keyword.control"],
} as const;

for (const [name, [text, expected]] of Object.entries(CASES)) {
  test(name, async () => assert.equal((await coloured(text)).join(" "), expected));
}

test("it knows the keywords of every dialect, but for those that are common names in another", async () => {
  const unknown = new Set<string>();
  for (const dialect of ["modern", "classic", "tiny", "pahl"]) {
    const table = execFileSync(process.env.UBASIC ?? "ubasic", ["words", "--dialect", dialect], { encoding: "utf8" });
    for (const [, signature = ""] of table.matchAll(/^keyword +(?:a |part )?\[?(.*)\n +(?!At the prompt)\S/gm)) {
      const [first = ""] = await coloured(` ${signature}`);
      if (first.endsWith("=variable.other")) unknown.add(first.replace(/=.*/, ""));
    }
  }
  assert.equal([...unknown].sort().join(" "), "bin chr e hex in m_strlen pi stack str val");
});
