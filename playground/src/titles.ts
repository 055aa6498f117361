// What programs are called in the menu, and as files.

const LONGEST = 40;
/** What many programs start with, and the mark of a remark. */
const PREAMBLE = /^(?:#!.*|(?:\d+\s*)?(?:option\s+\w+\s*:?)?)\s*(?:'|rem\b)?/i;
/** Lines of dashes or stars around a heading. */
const ORNAMENT = /^[\s'*=#~_-]+|[\s*=#~_-]{1,200}$/g;

/** The lines that say something about a program. */
function* tellingLines(text: string): Generator<string, undefined> {
  for (const [line] of text.matchAll(/\S.*/g)) {
    const telling = line.replace(PREAMBLE, "").replace(ORNAMENT, "");
    if (/[\p{L}\p{N}]/u.test(telling)) yield telling;
  }
}

function shorten(line: string): string {
  const characters = [...line.slice(0, 4 * LONGEST)];
  return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : line;
}

export function titleOf(text: string): string {
  return shorten(tellingLines(text).next().value ?? "Untitled");
}

/** Programs that start alike are told apart by the first of their lines that the fewest of the others have. */
export function titlesOf(texts: string[]): string[] {
  const programs = texts.map((text) => ({ text, title: titleOf(text) }));
  for (const namesakes of Map.groupBy(programs, ({ title }) => title).values()) {
    if (namesakes.length === 1) continue;
    const linesOf = new Map(namesakes.map((program) => [program, [...new Set(tellingLines(program.text))]]));
    const uses = Map.groupBy([...linesOf.values()].flat(), (line) => line);
    const count = (line: string): number => uses.get(line)?.length ?? 0;
    for (const [program, lines] of linesOf) {
      const [rarest] = lines.toSorted((first, second) => count(first) - count(second));
      if (rarest && count(rarest) < namesakes.length) program.title += ` … ${shorten(rarest)}`;
    }
  }
  return programs.map(({ title }) => title);
}
