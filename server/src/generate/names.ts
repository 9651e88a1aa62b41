import pluralize from 'pluralize';
import { isIdentifier, isReservedName, LETTERS } from './python/identifiers';

/** A title or key may be a whole sentence; a name made from it is cut at a word within this many characters. */
const MAX_NAME_LENGTH = 64;
/** What the input's own type is called when nothing suggests a name. */
export const FALLBACK_NAME = 'Root';

const WORD_RUN = new RegExp(`[${LETTERS}0-9]+`, 'g');
const CASE_CHANGE = /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u;
/** Most keys are like this, and splitting them needs no knowledge of Unicode, which is slow. */
const PLAIN_KEY = /^[a-z\d]+(?:[_-][a-z\d]+)*$/;

/** `user_id`, `user-id` and `userId` all have two words. */
export function wordsOf(text: string): string[] {
  if (PLAIN_KEY.test(text)) return text.split(/[_-]/);
  return (text.normalize('NFKC').match(WORD_RUN) ?? []).flatMap((run) => run.split(CASE_CHANGE));
}

/** `billing_address` gives `BillingAddress`. The result may be empty or start with a digit. */
export function pascalCase(text: string): string {
  if (text === '') return '';
  const isShouted = !/\p{Ll}/u.test(text) && /[_\s-]|\p{Lu}{5}/u.test(text);
  let name = '';
  for (const word of wordsOf(isShouted ? text.toLowerCase() : text)) {
    if (name && name.length + word.length > MAX_NAME_LENGTH) break;
    const capital = word.charAt(0).toUpperCase();
    name += (capital <= 'Z' || isIdentifier(capital) ? capital : word.charAt(0)) + word.slice(1, MAX_NAME_LENGTH);
  }
  return name;
}

/** The name with its last word in the singular, or unchanged if that is no English plural. */
export function singular(name: string): string {
  const last = /[A-Z]?[a-z]+$/.exec(name)?.[0];
  // The inflector knows that these are plurals; programmers do not use them so.
  if (!last || /^(?:data|metadata|media|criteria|os)$/i.test(last) || last.length < 3) return name;
  return name.slice(0, -last.length) + pluralize.singular(last);
}

/** What to call an element of the collection called `name`: `Users` holds `User`, and `Data` holds `DataItem`. */
export function elementName(name: string, suffix = 'Item'): string {
  const one = singular(name);
  return one !== name || name.endsWith(suffix) ? one : name + suffix;
}

/**
 * A class name made from a variable's name, a key or a title, that is legal, hides no built-in, and is not taken.
 * The caller adds it to what is taken.
 */
export function className(hint: string, taken: Pick<ReadonlySet<string>, 'has'>, suffix = 'Dict'): string {
  const stem = legalName(pascalCase(hint), suffix);
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = numbered(stem, number);
  return name;
}

/** Mends a name in Pascal case that is empty, reserved or starts with a digit. */
export function legalName(name: string, suffix: string): string {
  if (isReservedName(name)) return name + suffix;
  return isIdentifier(name) ? name : `Shape${name}`;
}

export function numbered(stem: string, number: number): string {
  return /\d$/.test(stem) ? `${stem}_${number}` : `${stem}${number}`;
}
