// Cuts from our hover what another extension's hover says. Both are Markdown.

/** A fenced block of code, or a paragraph. */
const BLOCK = /^(`{3,})(\w*)\n([^]*?)\n\1$|^(?:(?!```).+\n?)+/gm;
const QUALIFIER = /^(?:NotRequired|Required|ReadOnly)\[(.*)\]$/s;

/** What is left of `ours`, which may be nothing. */
export function withoutRepeats(ours: string, theirs: readonly string[]): string {
  const blocks = theirs.map((hover) => [...hover.replaceAll('\r\n', '\n').matchAll(BLOCK)]);
  const code = blocks.flat().flatMap(([, , , text]) => text?.split('\n').map(plainCode) ?? []);
  // A hover opens with a signature, whose words must not pass for a short docstring.
  const prose = blocks.map((each) =>
    wordsOf(each.flatMap(([all, fence], n) => (fence && n === 0 ? [] : all)).join(' ')),
  );
  if (code.length === 0 && prose.every((words) => words.trim() === '')) return ours;

  const kept = [...ours.matchAll(BLOCK)].flatMap(([all, fence, language = '', text]) => {
    if (fence === undefined || text === undefined) {
      const words = wordsOf(all);
      return words.trim() !== '' && prose.some((said) => said.includes(words)) ? [] : [all.trimEnd()];
    }
    const parts = text.split('\n\n').filter((part) => !isCodeSaid(part, code));
    return parts.length > 0 ? [`${fence}${language}\n${parts.join('\n\n')}\n${fence}`] : [];
  });
  return kept.join('\n\n');
}

/** A part is a line such as `total: float`, or the definition of a class. */
function isCodeSaid(part: string, theirLines: readonly string[]): boolean {
  const [first = '', ...keys] = part.split('\n');
  const isSaid = (line: string): boolean => theirLines.includes(plainCode(line));
  if (keys.length === 0) {
    const [, name, type] = /^(.+?): (.*)$/.exec(first) ?? [];
    if (name === undefined || type === undefined) return isSaid(first);
    // ty gives the type alone. The sentence below the line says whether the key is optional or read-only.
    return [type, unqualified(type)].some((each) => isSaid(each) || isSaid(`${name}: ${each}`));
  }
  // Pyright lists a class's keys as its constructor's parameters, which does not show that one is read-only.
  return first.endsWith('(TypedDict):') && keys.every((key) => isSaid(key.replace(/: NotRequired\[(.*)\]$/, ': $1')));
}

function unqualified(type: string): string {
  const inner = QUALIFIER.exec(type)?.[1];
  return inner === undefined ? type : unqualified(inner);
}

/** Without what checkers differ in: a label such as `(variable)`, a parameter's default, and the kind of quote. */
function plainCode(line: string): string {
  return line
    .trim()
    .replace(/^\([^()]*\) (?=[\p{L}_"'])/u, '')
    .replace(/(?: = \.\.\.)?,?$/, '')
    .replaceAll("'", '"');
}

/** Only the words, each with a space on both sides, since every server escapes and wraps a docstring in its own way. */
function wordsOf(markdown: string): string {
  const words = markdown.replace(/&\w+;|^`{3,}\w*/gm, ' ').match(/[\p{L}\p{N}]+/gu) ?? [];
  return ` ${words.join(' ')} `;
}
