// What build.ts puts in.

declare const WORKER_SCRIPT: string;
declare const INTERPRETER_BASE64: string;

declare module "*.bas" {
  const text: string;
  export default text;
}
