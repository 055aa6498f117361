// Builds the page into dist/. The worker and its WebAssembly go into the script, so the page also opens as a plain file.

import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const TARGET_FOLDER = resolve("../target/playground");

/** Empty if there is no such compiler. */
function sysroot([command = "", ...options]: string[]): string {
  const env = { ...process.env, RUSTUP_AUTO_INSTALL: "0" };
  return spawnSync(command, [...options, "--print", "sysroot"], { encoding: "utf8", env }).stdout?.trim() ?? "";
}

/** Without a standard library for the target, one is built from its source, as for the firmware. */
function toolchain(): { cargo: string; options: string[]; env: Record<string, string> } {
  const usual = join(sysroot(["rustc"]), "lib/rustlib");
  if (existsSync(join(usual, TARGET))) return { cargo: "cargo", options: [], env: {} };
  const roots = [["rustup", "run", "nightly", "rustc"], ["/usr/bin/rustc"], ["rustc"]].map(sysroot);
  const root = roots.find((root) => root && existsSync(join(root, "lib/rustlib/src/rust/library/std")));
  if (!root) throw new Error(`Rust cannot build WebAssembly here: run "rustup target add ${TARGET}"`);
  // Debian's Rust has no linker for it; rustup's has.
  const linkers = existsSync(usual) ? readdirSync(usual).map((host) => join(usual, host, "bin")) : [];
  const PATH = [process.env.PATH, ...linkers].join(delimiter);
  const env = { PATH, RUSTC: join(root, "bin/rustc"), RUSTC_BOOTSTRAP: "1" };
  return { cargo: join(root, "bin/cargo"), options: ["-Zbuild-std=std,panic_abort"], env };
}

function interpreter(): Buffer {
  const { cargo, options, env } = toolchain();
  const command = ["build", "--release", "--locked", "--target", TARGET, "--target-dir", TARGET_FOLDER, ...options];
  execFileSync(cargo, command, { cwd: "interpreter", stdio: "inherit", env: { ...process.env, ...env } });
  return readFileSync(join(TARGET_FOLDER, TARGET, "release/playground.wasm"));
}

const common = { bundle: true, minify: true, target: "es2022", logLevel: "warning" } satisfies BuildOptions;
const worker = await build({
  ...common,
  entryPoints: ["src/worker.ts"],
  define: { INTERPRETER_BASE64: JSON.stringify(interpreter().toString("base64")) },
  write: false,
});
await build({
  ...common,
  entryPoints: ["src/main.ts", "src/style.css"],
  define: { WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0]?.text) },
  loader: { ".bas": "text" },
  outdir: "dist",
});
copyFileSync("src/index.html", "dist/index.html");
console.log(`The playground is ${resolve("dist/index.html")}`);
