// How code spells the dict that it works on, such as `self.rows[].cells`, so that two mentions can be compared.
import type { Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { declarationOf, iterableOf, valueOfDeclaration } from './plain-values';

export interface Spelling {
  /** A known key is spelt like an attribute, any other item as `[]`, and a call as `()`. */
  readonly whole: string;
  /** The last name or key. */
  readonly word: string;
  /** The word and what follows it. */
  readonly tail: string;
}

/** Keeps a variable that is made from itself, or a very long chain, from being followed without end. */
const MAX_SPELLING_DEPTH = 8;

export function spellingOfWord(name: string, base?: Spelling): Spelling {
  const word = name.replace(/^_+(?=.)/, '');
  return { whole: base ? `${base.whole}.${name}` : name, word, tail: word };
}

function followedBy(suffix: string): (base: Spelling) => Spelling {
  return ({ whole, word, tail }) => ({ whole: whole + suffix, word, tail: tail + suffix });
}

/** The spelling as it is written, and then with each variable in it replaced by what it was given. */
export function spellingsOf(value: Expression | undefined, depth = 0): Spelling[] {
  if (!value || depth > MAX_SPELLING_DEPTH) return [];
  const inner = (part: Expression | undefined): Spelling[] => spellingsOf(part, depth + 1);
  const itemOf = (base: Expression, key: Expression | undefined): Spelling[] =>
    inner(base).map(key?.kind === 'String' ? (one) => spellingOfWord(key.value, one) : followedBy('[]'));
  switch (value.kind) {
    case 'Name': {
      const declaration = declarationOf(value);
      const isLocal = declaration?.scope === value.scope && declaration?.parent?.kind !== 'Parameter';
      const given = declaration && isLocal ? inner(valueOfDeclaration(declaration)) : [];
      return [spellingOfWord(value.id), ...given, ...inner(iterableOf(value)).map(followedBy('[]'))];
    }
    case 'Attribute':
      return inner(value.value).map((base) => spellingOfWord(value.name, base));
    case 'Subscript':
      return itemOf(value.value, value.index);
    case 'Await':
      return inner(value.value);
    case 'Logical':
      return inner(value.operands[0]);
    case 'Call': {
      const { callee } = value;
      const first = value.args[0]?.value;
      const name = lastNameOf(callee);
      if (/^(?:dict|list|sorted|reversed|deepcopy|copy)$/.test(name) && first) return inner(first);
      if (name === 'super') return [spellingOfWord('self')];
      if (callee.kind === 'Attribute' && /^(?:copy|values)$/.test(name)) return inner(callee.value);
      if (callee.kind === 'Attribute' && /^(?:get|pop|setdefault)$/.test(name)) return itemOf(callee.value, first);
      // Two results of `dict()` or `json.loads()` have nothing in common.
      return /^(?:\w*[dD]ict|loads?|safe_load|json|getattr|next|cast|vars)$/.test(name)
        ? []
        : inner(callee).map(followedBy('()'));
    }
    default:
      return [];
  }
}
