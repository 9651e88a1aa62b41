// The `Literal` values of a key: where it is given one, compared with one or matched against one.
import { matchedType } from '../../analysis/checked';
import { keySiteBeingTyped, keySitesOf, typeOf } from '../../analysis/keys';
import { fitsFStrings } from '../../analysis/quoting';
import { type KeySite, keysAt } from '../../analysis/sites/key-site';
import { fileOf } from '../../binder/scope';
import { sharedValueOf } from '../../analysis';
import type { Expression, Node } from '../../syntax/nodes';
import { type Type, membersOf, stringValue } from '../../types/model';
import { printLiteral } from '../../types/printing';
import { isDeclared } from '../../types/shapes';
import { widen } from '../../types/unions';
import type { Completion } from '../results';
import { type Slot, labelOf, writeInSlot } from './slot';

export function valueCompletions(types: readonly Type[], slot: Slot): Completion[] {
  const literals = types.flatMap((type) => membersOf(widen(type))).filter((member) => member.kind === 'literal');
  return [...new Map(literals.map((literal) => [printLiteral(literal), literal]))].flatMap(
    ([printed, literal]): Completion[] => {
      const value = stringValue(literal);
      const isBare = value === undefined && !slot.isOpened && fitsFStrings(slot.node, printed);
      const bare = isBare ? { span: slot.span, insert: [printed], filterText: printed } : undefined;
      const insertion = value === undefined ? bare : writeInSlot(slot, value);
      if (!insertion) return [];
      const label = value === undefined ? printed : labelOf(value);
      return [{ label, kind: 'value', detail: literal.cls.name, ...insertion }];
    },
  );
}

/** The types of the keys whose value a node stands for. Empty where no key is involved. */
export function valueTypesAt(node: Node): Type[] {
  const { parent } = node;
  switch (parent?.kind) {
    case 'DictItem':
      return parent.key && parent.value === node ? typesOfKey(parent.key) : [];
    case 'MappingEntry':
      return parent.pattern === node ? typesOfKey(parent.key) : [];
    case 'Argument': {
      if (parent.name !== undefined) return typesOfKey(parent);
      const [key, fallback] = parent.parent?.kind === 'Call' ? parent.parent.args : [];
      return key && fallback === parent && isMethodKey(key.value) ? typesOfKey(key.value) : [];
    }
    case 'Assign':
      return parent.value === node
        ? parent.targets.flatMap((to) => (to.kind === 'Subscript' ? typesOfKey(to.index) : []))
        : [];
    case 'Compare': {
      const [[operator], [right]] = [parent.operators, parent.rights];
      if (!right || (parent.left !== node && right !== node)) return [];
      if (operator === '==' || operator === '!=') return typesRead(right === node ? parent.left : right);
      if (operator !== 'in' && operator !== 'not in') return [];
      // Until its first comma is typed, the tuple in `d["k"] in ("a")` is a string.
      return parent.left === node ? typesRead(right).flatMap(elementTypes) : typesRead(parent.left);
    }
    case 'List':
    case 'Tuple':
    case 'Set':
      return elementTypesAt(parent);
    case 'Conditional':
      return parent.test === node ? [] : valueTypesAt(parent);
    case 'Logical':
    case 'ValuePattern':
    case 'OrPattern':
      return valueTypesAt(parent);
    case 'CapturePattern':
      return parent.pattern && parent.name === node ? [] : valueTypesAt(parent);
    case 'Case': {
      const isOnKey = parent.parent?.kind === 'Match' && typesRead(parent.parent.subject).length > 0;
      return isOnKey && parent.pattern === node ? [matchedType(parent.pattern)] : [];
    }
    default:
      return [];
  }
}

/** For the elements of `d["k"] in (…)`, and of a list that is a key's value. */
export function elementTypesAt(collection: Expression): Type[] {
  const { parent } = collection;
  const isSearched =
    parent?.kind === 'Compare' && parent.rights[0] === collection && parent.operators[0]?.endsWith('in');
  return isSearched ? typesRead(parent.left) : valueTypesAt(collection).flatMap(elementTypes);
}

function elementTypes(type: Type): Type[] {
  return membersOf(type).flatMap((member) =>
    member.kind === 'tuple'
      ? member.elements
      : member.kind === 'instance' && member.args.length === 1
        ? member.args
        : [],
  );
}

/** As if the key were being typed, so that the value beside it has no say in the choice of a union's member. */
function typesOfKey(key: Node): Type[] {
  const written = keySitesOf(key)[0];
  const retyped = written?.spelling === 'string' ? keySiteBeingTyped(fileOf(key), written.start) : undefined;
  const site: KeySite | undefined = retyped ?? written;
  if (!site || site.form === 'declaration') return [];
  return keysAt(site).flatMap(({ shape, key: { type } }) => (isDeclared(shape) ? [type()] : []));
}

function isMethodKey(key: Expression): boolean {
  return keySitesOf(key)[0]?.form === 'method';
}

/** Narrowed by the tests before it, so that tags which were ruled out are not offered. */
function typesRead(read: Expression): Type[] {
  const source = read.kind === 'Walrus' ? read.value : read.kind === 'Name' ? sharedValueOf(read) : read;
  const argument = source.kind === 'Call' ? source.args[0]?.value : undefined;
  const key = source.kind === 'Subscript' ? source.index : argument && isMethodKey(argument) ? argument : undefined;
  return key && typesOfKey(key).length > 0 ? [typeOf(read)] : [];
}
