// Decides which of our completions another extension lists too.

export interface OurItem {
  readonly label: string;
  /** The text that it inserts. */
  readonly text: string;
}

const QUOTED = /^(["'])(.*)\1$/s;

/**
 * The label of the other's item that writes the same as ours. Inside a string, Pyright labels a key with quotes and ty
 * without. Outside one, a variable that is spelt as a key is not that key.
 */
export function twinLabel(item: OurItem, isInString: boolean, labels: ReadonlySet<string>): string | undefined {
  const { label, text } = item;
  const quoted = [`"${label}"`, `'${label}'`];
  if (isInString) return [...quoted, label].find((each) => labels.has(each));
  if (/^["']/.test(text)) return quoted.find((each) => labels.has(each));
  return (text.startsWith(`${label}=`) ? [`${label}=`] : [`${label}=`, label]).find((each) => labels.has(each));
}

export function isQuoted(label: string): boolean {
  return QUOTED.test(label);
}
