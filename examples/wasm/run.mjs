import { readFile } from "node:fs/promises";

const host = { put: (byte) => process.stdout.write(Uint8Array.of(byte)) };
const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]), { host });
process.exitCode = instance.exports.start();
