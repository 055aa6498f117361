import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

test("the package has the client, the grammar and nothing else", () => {
  execFileSync("npm", ["run", "--silent", "package"]);
  const files = execFileSync("unzip", ["-Z1", "ubasic.vsix", "extension/*"], { encoding: "utf8" });
  assert.deepEqual(files.replaceAll("extension/", "").trim().split("\n").sort(), [
    "dist/extension.js",
    "language-configuration.json",
    "package.json",
    "readme.md",
    "syntaxes/ubasic.tmLanguage.json",
  ]);
});
