import type { Random } from '../support/random';

// prettier-ignore
const SNIPPETS = [
  '"', "'", '"""', '(', ')', '[', ']', '{', '}', '["', '{"', '.get("', ':', ',', '.', '=', '*', '**', '\\', '\n', '\t',
  '\r', '\f', '    ', '#', 'f"{', '!r', ' in ', ' if ', ' else ', ' for x in ', 'lambda: ', 'class ', 'def ', 'await ',
  'yield ', 'return ', 'match x:\n case {', ' | ', ':=', '->', '@', '...', 'None', 'TypedDict', 'Required[', 'Unpack[',
  '🛒', 'é', '\0', '\ud800',
];

/** One of the things that happen to a file while it is edited. */
function mutateOnce(text: string, random: Random): string {
  const at = random.below(text.length + 1);
  const lineEnd = text.includes('\n', at) ? text.indexOf('\n', at) : text.length;
  const wordsOf = (): RegExpExecArray[] => [...text.matchAll(/[A-Za-z_]\w*/g)];
  switch (random.below(8)) {
    case 0:
      return text.slice(0, at);
    case 1:
      return text.slice(0, at) + text.slice(lineEnd);
    case 2:
      return text.slice(0, at) + text.slice(at + random.below(40));
    case 3: {
      const from = random.below(text.length + 1);
      return text.slice(0, at) + text.slice(from, from + random.below(200)) + text.slice(at);
    }
    case 4:
    case 5: {
      // The text stays valid, so this is what reaches the checker: cycles, wrong kinds and wrong counts.
      const words = wordsOf();
      if (words.length === 0) return text;
      const old = random.pick(words);
      return text.slice(0, old.index) + random.pick(words)[0] + text.slice(old.index + old[0].length);
    }
    default:
      return text.slice(0, at) + random.pick(SNIPPETS) + text.slice(at);
  }
}

export function mutate(original: string, random: Random): string {
  let text = original;
  for (let count = 1 + random.below(4); count > 0; count--) text = mutateOnce(text, random);
  return text;
}
