// Keys that the code uses elsewhere on what looks like the same dict. They are guesses, so only completion may ask.
import { forEachBoundChild } from '../../binder/find';
import { fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Argument, Expression, Node, StringLiteral } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { nominalOf, upperBound } from '../../types/classes';
import { type Type, isNone, isObject, membersOf } from '../../types/model';
import { declaredShapesOf, shapesOf } from '../../types/shapes';
import { classModelOf } from '../annotations/type-names';
import { resolveCall } from '../calls/call';
import { modelOf } from '../classes/class-model';
import { findMember } from '../classes/members';
import { infer } from '../expressions/infer';
import { contains, definitionOf, textOf } from '../names/definitions';
import { keyedBy } from '../sites/resolve';
import { type Hint, type NamedKey, hintsOf } from './hints';
import { provablyLacks } from './proof';
import { type Spelling, spellingOfWord, spellingsOf } from './spellings';
import { usesOf } from './uses';

export interface UsedKey extends NamedKey {
  readonly evidence: 'same dict' | 'same name' | Hint['evidence'];
}

/** A longer list of guesses helps nobody. */
export const MAX_USED_KEYS = 50;
/** Each other file is parsed while the user waits. */
const MAX_RELATED_FILES = 6;

/** The likeliest first. `typing` is the key under the cursor, which is no evidence for itself. */
export function usedKeysOf(dict: Expression, typing: Node): UsedKey[] {
  const type = upperBound(infer(dict));
  const own = spellingsOf(dict);
  if (declaredShapesOf(type).length > 0 || !membersOf(type).some(mayHaveKeys)) return [];
  const file = fileOf(dict);
  const mentions = [file, ...relatedFiles(dict)].flatMap((each) => mentionsIn(each, own));
  const ranked = [
    ...mentions.map((mention) => ({ ...mention, rank: rankOf(mention, dict, own) })),
    ...mentionsInCallees(dict).map((mention) => ({ ...mention, rank: Rank.Passed })),
  ];
  // A dict that is known to come from elsewhere shares only its name with the others.
  const isKnown = shapesOf(type).some(({ definition }) => !definition.isIncomplete);
  const worst = isKnown ? Rank.Passed : Rank.SameWord;
  const distance = ({ node }: Mention): number =>
    fileOf(node) === file ? Math.abs(node.start - dict.start) : Infinity;
  const used = ranked
    .filter(({ node, rank }) => node !== typing && rank <= worst)
    .sort((a, b) => a.rank - b.rank || distance(a) - distance(b) || 0)
    .map(({ name, node, rank }): UsedKey => ({
      name,
      file: fileOf(node),
      offset: node.start,
      evidence: rank <= Rank.Passed ? 'same dict' : 'same name',
    }));
  const having = (evidence: UsedKey['evidence']): UsedKey[] => used.filter((key) => key.evidence === evidence);
  const keys = new Map<string, UsedKey>();
  for (const key of [...having('same dict'), ...(isKnown ? [] : hintsOf(dict, type)), ...having('same name')]) {
    if (keys.size >= MAX_USED_KEYS) break;
    if (key.name !== '' && !keys.has(key.name) && !provablyLacks(dict, key.name)) keys.set(key.name, key);
  }
  return [...keys.values()];
}

const Rank = { Same: 0, Passed: 1, SameSpelling: 2, SameWord: 3, Unrelated: 4 } as const;

function mayHaveKeys(type: Type): boolean {
  if (type.kind === 'unknown' || isObject(type)) return true;
  const cls = type.kind === 'instance' && !isNone(type) ? nominalOf(type)?.cls : undefined;
  if (!cls || cls.mro.some((base) => base.cls.fullName === 'typing.Sequence')) return false;
  return cls.hasUnknownBase || findMember(modelOf(cls), '__getitem__') !== undefined;
}

/** A key, and the dict that it is used on. */
interface Mention {
  readonly name: string;
  readonly node: StringLiteral | Argument;
  readonly spellings: readonly Spelling[];
}

function rankOf({ node, spellings }: Mention, dict: Expression, own: readonly Spelling[]): number {
  const same = own.filter(({ whole }) => spellings.some((other) => other.whole === whole));
  if (same.some((spelling) => isSameVariable(spelling, dict, node))) return Rank.Same;
  if (same.length > 0) return Rank.SameSpelling;
  return own.some(({ tail }) => spellings.some((other) => other.tail === tail)) ? Rank.SameWord : Rank.Unrelated;
}

/** Whether the variable that a spelling starts with means the same at two places. */
function isSameVariable({ whole }: Spelling, here: Node, there: Node): boolean {
  const root = /^[^.[(]*/.exec(whole)?.[0] ?? '';
  if (fileOf(here) !== fileOf(there)) return false;
  if (root === 'self' || root === 'cls') return enclosing(here, 'ClassDef') === enclosing(there, 'ClassDef');
  return lookUp(scopeOf(here), root) === lookUp(scopeOf(there), root);
}

/** Only the functions whose text holds one of the words are parsed. */
function mentionsIn(file: SourceFile, wanted: readonly Spelling[], within: Node = file.scope.node): Mention[] {
  const mentions: Mention[] = [];
  const words = [...new Set(wanted.map(({ word }) => word))];
  const pending = [within];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const text = node.kind === 'FunctionDef' || node.kind === 'ClassDef' ? textOf(node) : undefined;
    if (text !== undefined && !words.some((word) => text.includes(word))) continue;
    const mention = mentionAt(node);
    if (mention) mentions.push(mention);
    forEachBoundChild(node, (child) => pending.push(child));
  }
  return mentions.reverse();
}

function mentionAt(node: Node): Mention | undefined {
  const { parent } = node;
  if (node.kind === 'Argument' && node.name !== undefined && parent?.kind === 'Call')
    return /(?:^dict|\.update)$/.test(textOf(parent.callee))
      ? { name: node.name, node, spellings: spellingsOfBuilt(parent) }
      : undefined;
  if (node.kind !== 'String' || node.isBytes || !node.isClosed) return undefined;
  if (parent?.kind === 'DictItem' && parent.key === node && parent.parent?.kind === 'Dict')
    return { name: node.value, node, spellings: spellingsOfBuilt(parent.parent) };
  const dict = keyedBy(node);
  // `client.get("/path")` and `"two words" in text` name no key.
  const isKey = dict && (parent?.kind === 'Subscript' || /^[\w-]+(?:[.:][\w-]+)*$/.test(node.value));
  return isKey ? { name: node.value, node, spellings: spellingsOf(dict) } : undefined;
}

/** The names that a display or a `dict(…)` call is given, or the dict that it updates. */
function spellingsOfBuilt(built: Expression): Spelling[] {
  const { parent } = built;
  if (built.kind === 'Call' && built.callee.kind === 'Attribute') return spellingsOf(built.callee.value);
  switch (parent?.kind) {
    case 'Assign':
      return parent.targets.flatMap((target) => spellingsOf(target).slice(0, 1));
    case 'AnnotatedAssign':
      return spellingsOf(parent.target).slice(0, 1);
    case 'DictItem':
      return parent.key?.kind === 'String' ? [spellingOfWord(parent.key.value)] : [];
    case 'Argument': {
      const call = parent.parent;
      if (parent.name !== undefined) return [spellingOfWord(parent.name)];
      return call?.kind === 'Call' && textOf(call.callee).endsWith('.update') ? spellingsOfBuilt(call) : [];
    }
    default:
      return [];
  }
}

/** Where a variable is passed to a function, the keys that the function uses on that parameter. */
function mentionsInCallees(dict: Expression): Mention[] {
  const binding = dict.kind === 'Name' ? lookUp(scopeOf(dict), dict.id) : undefined;
  const passed = (binding ? usesOf(binding) : []).flatMap(({ parent }) =>
    parent?.kind === 'Argument' && parent.parent?.kind === 'Call' ? [{ node: parent, call: parent.parent }] : [],
  );
  return passed.slice(0, MAX_RELATED_FILES).flatMap(({ node, call }) =>
    resolveCall(call, undefined).bindings.flatMap(({ argument, parameter: { declaration } }) => {
      if (argument.node !== node || declaration?.kind !== 'Parameter' || !declaration.parent) return [];
      if (node.stars > 0 !== (declaration.form === 'kwargs') || contains(declaration.parent, dict)) return [];
      const { id } = declaration.name;
      const mentions = mentionsIn(fileOf(declaration), [spellingOfWord(id)], declaration.parent);
      return mentions.filter(({ spellings }) => spellings.some(({ whole }) => whole === id));
    }),
  );
}

/** The files that define the dict, its owner's class, and the bases of the class around it. */
function relatedFiles(dict: Expression): SourceFile[] {
  const around = enclosing(dict, 'ClassDef');
  const owners = dict.kind === 'Attribute' ? membersOf(upperBound(infer(dict.value))) : [];
  const classes = [...owners.map((owner) => nominalOf(owner)?.cls), around && classModelOf(around.name)];
  const definition = definitionOf(dict);
  const files = new Set([
    ...(definition.kind === 'Name' ? [fileOf(definition)] : []),
    ...classes.flatMap((cls) => cls?.mro ?? []).map(({ cls }) => fileOf(cls.declaration)),
  ]);
  return [...files].filter((file) => file !== fileOf(dict) && !file.isStub).slice(0, MAX_RELATED_FILES);
}
