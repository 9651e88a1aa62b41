/** Fills sketches from the expressions that build values and from the code that uses them. */
import { checkedTypeOf, wantedTypeOf } from '../../../analysis/checked';
import { rootName } from '../../../binder/references';
import { type Binding, type Scope, scopeOf } from '../../../binder/scope';
import {
  type Entry,
  entriesOfArguments,
  entriesOfDisplay,
  isDictCall,
  keysNamedBy,
} from '../../../checker/shapes/entries';
import type { Call, Expression, Name, Subscript } from '../../../syntax/nodes';
import { accessOf } from '../../../syntax/walk';
import { standard } from '../../../types/environment';
import { type Shape, type Type, isBuiltin, isNone, membersOf, unknown } from '../../../types/model';
import { keysOf, shapesOf } from '../../../types/shapes';
import { widen } from '../../../types/unions';
import { canAnnotate } from '../source/annotations';
import { MAX_TYPE_DEPTH } from '../source/types';
import { bindingOf, readsOf } from '../source/uses';
import { destinationOf, guessFrom, isTestedLater, isUnderKeyErrorHandler, takesOnlyDicts } from './readers';
import { Sketch, type Slot } from './sketch';

/** A longer list is data, and this many elements show its shape. */
const MAX_SAMPLED_ELEMENTS = 200;
/** A display with more keys is a table, which nobody wants as a class. */
const MAX_KEYS = 500;

const STRING_METHODS =
  /^(?:upper|lower|title|capitalize|casefold|[lr]?strip|r?split|splitlines|startswith|endswith|encode|format)$/;

/** The entries of a display or of `dict(…)`, if each key is known. */
export function knownEntries(value: Expression): Entry[] | undefined {
  const entries =
    value.kind === 'Dict'
      ? entriesOfDisplay(value)
      : value.kind === 'Call' && isDictCall(value)
        ? entriesOfArguments(value.args)
        : undefined;
  const isKnown = (entry: Entry): boolean =>
    entry.kind === 'key' || (entry.kind === 'spread' && spreadShapeOf(entry.value) !== undefined);
  return entries && entries.length <= MAX_KEYS && entries.every(isKnown) ? entries : undefined;
}

function spreadShapeOf(value: Expression): Shape | undefined {
  const [shape, second] = shapesOf(checkedTypeOf(value));
  return second || shape?.definition.isIncomplete ? undefined : shape;
}

function isList(value: Expression): boolean {
  return value.kind === 'List' || (value.kind === 'Comprehension' && value.form === 'list');
}

export class Gatherer {
  private readonly followed = new Set<Binding>();
  /** The result of the scope's function is being given a new type, so its old one binds nothing. */
  replacesResult = false;

  /**
   * Only variables of `scope` are followed. With `trustsReads`, a key that is read is taken to exist:
   * that is all there is to know of a parameter, while in a dict that we see built it would be a typo.
   */
  constructor(
    private readonly scope: Scope,
    private readonly trustsReads: boolean,
  ) {}

  addValue(sketch: Sketch, value: Expression, depth = 0): void {
    if (depth > MAX_TYPE_DEPTH) {
      this.addType(sketch, checkedTypeOf(value), false, depth);
      return;
    }
    const entries = knownEntries(value);
    if (entries) this.addEntries(sketch, entries, depth, true);
    else if (value.kind === 'Conditional')
      for (const branch of [value.whenTrue, value.whenFalse]) this.addValue(sketch, branch, depth);
    else if (value.kind === 'List' && value.elements.every(({ kind }) => kind !== 'Starred')) {
      const items = this.itemsOf(sketch, true);
      for (const element of value.elements.slice(0, MAX_SAMPLED_ELEMENTS)) this.addValue(items, element, depth + 1);
    } else if (value.kind === 'Comprehension' && value.form === 'list' && value.element.kind !== 'DictItem') {
      this.addValue(this.itemsOf(sketch, true), value.element, depth + 1);
    } else if (value.kind !== 'Name' || !this.follow(sketch, value, depth))
      this.addType(sketch, checkedTypeOf(value), depth === 0, depth);
  }

  /** A dict that is built elsewhere keeps its own type, unless `takesLayouts`. */
  addType(sketch: Sketch, type: Type, takesLayouts: boolean, depth = 0): void {
    for (const member of membersOf(widen(type))) {
      const isOpen = takesLayouts && depth <= MAX_TYPE_DEPTH && member.kind === 'instance';
      const [element] = isOpen && isBuiltin(member, 'list') ? member.args : [];
      if (element) this.addType(this.itemsOf(sketch, true), element, true, depth + 1);
      else if (isOpen && member.layout && isBuiltin(member, 'dict') && keysOf(member.layout).size <= MAX_KEYS) {
        sketch.dictCount++;
        sketch.keys ??= new Map();
        for (const { name, type: keyType, isRequired } of keysOf(member.layout).values()) {
          sketch.slot(name).givenCount += Number(isRequired);
          this.addType(sketch.slot(name).sketch, keyType(), this.trustsReads, depth + 1);
        }
      } else sketch.types.push(member);
    }
  }

  /** A variable that is only ever given dict displays, or only lists, joins the sketch with all that is done to it. */
  private follow(sketch: Sketch, name: Name, depth: number): boolean {
    const binding = bindingOf(name);
    if (binding?.scope !== this.scope) return false;
    const statements = binding.declarations.map(({ parent }) => parent);
    const values = statements.flatMap((one) => (canAnnotate(one) && one.value ? [one.value] : []));
    const holds = values.every(isList) ? 'list' : values.every((one) => knownEntries(one)) ? 'dict' : undefined;
    const [node] = statements;
    if (!holds || !canAnnotate(node) || values.length < statements.length) return false;
    if (this.followed.has(binding)) return sketch.holders.some((holder) => holder.node === node);
    sketch.holders.push({ node, holds });
    this.addVariable(sketch, binding, values, depth);
    return true;
  }

  addVariable(sketch: Sketch, binding: Binding, values: readonly Expression[], depth = 0): void {
    this.followed.add(binding);
    for (const value of values) this.addValue(sketch, value, depth);
    for (const use of readsOf(binding)) this.addUse(sketch, use, depth);
  }

  private addEntries(sketch: Sketch, entries: readonly Entry[], depth: number, isWhole: boolean): void {
    const given = new Set<Slot>();
    sketch.keys ??= new Map();
    for (const entry of entries) {
      if (entry.kind === 'key') {
        given.add(sketch.slot(entry.name));
        this.addValue(sketch.slot(entry.name).sketch, entry.value, depth + 1);
        continue;
      }
      const written = entry.kind === 'spread' ? knownEntries(entry.value) : undefined;
      if (written && !isWhole) this.addEntries(sketch, written, depth, false);
      const shape = entry.kind === 'spread' && (isWhole || !written) ? spreadShapeOf(entry.value) : undefined;
      for (const { name, type, isRequired } of shape ? keysOf(shape).values() : []) {
        if (isRequired) given.add(sketch.slot(name));
        this.addType(sketch.slot(name).sketch, type(), false, depth + 1);
      }
    }
    if (!isWhole) return;
    sketch.dictCount++;
    for (const slot of given) slot.givenCount++;
  }

  private itemsOf(sketch: Sketch, isSure: boolean): Sketch {
    sketch.isSurelyList ||= isSure;
    return (sketch.items ??= new Sketch());
  }

  /** Whether uses alone must tell what it is. */
  private isBlank({ types }: Sketch): boolean {
    return this.trustsReads && types.every((type) => type.kind === 'unknown' || isNone(type));
  }

  addUse(sketch: Sketch, use: Expression, depth = 0): void {
    const { parent } = use;
    if (depth > MAX_TYPE_DEPTH || !parent) return;
    this.addDestination(sketch, use);
    const isDict = sketch.keys !== undefined || (this.isBlank(sketch) && !sketch.isSurelyList);
    const mayBeList = sketch.isSurelyList || (this.isBlank(sketch) && !sketch.keys);
    if (parent.kind === 'Subscript' && parent.value === use) {
      const isPosition = parent.index.kind === 'Slice' || isBuiltin(checkedTypeOf(parent.index), 'int');
      if (isDict && !(isPosition && mayBeList)) this.addSubscript(sketch, parent, depth);
      else if (mayBeList && parent.index.kind !== 'Slice')
        this.addAccess(this.itemsOf(sketch, false), parent, depth + 1);
    } else if (parent.kind === 'Attribute' && parent.parent?.kind === 'Call' && parent.parent.callee === parent) {
      const [first] = parent.parent.args;
      if (parent.name === 'append' && first && mayBeList)
        this.addValue(this.itemsOf(sketch, true), first.value, depth + 1);
      else if (STRING_METHODS.test(parent.name)) sketch.guess = standard('str');
      else if (isDict) this.addMethod(sketch, parent.name, parent.parent, depth);
    } else if (parent.kind === 'Compare' && parent.rights[0] === use && parent.operators[0]?.endsWith('in')) {
      // Until a key is read, `"a" in value` may as well be a search in a string or a list.
      if (sketch.keys || depth === 0)
        for (const slot of this.slotsNamed(sketch, parent.left)) slot.isGuarded ||= this.trustsReads;
    } else if ((parent.kind === 'For' || parent.kind === 'ForClause') && parent.iterable === use) {
      if (mayBeList) this.addAlias(this.itemsOf(sketch, false), parent.target, depth + 1);
    } else if (parent.kind === 'Logical' && parent.operator === 'or') this.addUse(sketch, parent, depth);
    else if (parent.kind === 'Assign' && parent.value === use && parent.targets[0])
      this.addAlias(sketch, parent.targets[0], depth);
    else sketch.guess ??= this.trustsReads ? guessFrom(use) : undefined;
  }

  /** A dict that goes where no TypedDict may go stays a dict. */
  addDestination(sketch: Sketch, use: Expression): void {
    const to = destinationOf(use);
    const holder =
      to?.kind === 'Call'
        ? to.callee
        : to?.kind === 'Assign'
          ? to.targets[0]
          : to?.kind === 'AnnotatedAssign'
            ? to.target
            : undefined;
    const root = holder && rootName(holder);
    const binding = root && bindingOf(root);
    const isOwn =
      to?.kind === 'Return'
        ? this.replacesResult && scopeOf(to) === this.scope
        : !holder || (binding && this.followed.has(binding));
    let expected = isOwn ? undefined : wantedTypeOf(use);
    for (let part: Sketch | undefined = sketch; part && expected; part = part.items) {
      part.staysDict ||= takesOnlyDicts(expected);
      expected = membersOf(expected).find((member) => member.kind === 'instance')?.args[0];
    }
  }

  private addAlias(sketch: Sketch, target: Expression, depth: number): void {
    const binding = target.kind === 'Name' ? bindingOf(target) : undefined;
    if (binding?.declarations.length === 1 && !this.followed.has(binding)) this.addVariable(sketch, binding, [], depth);
  }

  private slotsNamed(sketch: Sketch, key: Expression | undefined): Slot[] {
    return ((key && keysNamedBy(key)) ?? []).map((name) => sketch.slot(name));
  }

  private addSubscript(sketch: Sketch, subscript: Subscript, depth: number): void {
    const names = keysNamedBy(subscript.index);
    const access = subscript.parent?.kind === 'AugmentedAssign' ? 'read' : accessOf(subscript);
    if (!names && sketch.keys) this.addAccess((sketch.computed ??= new Sketch()), subscript, depth + 1);
    for (const name of names ?? []) {
      if (access === 'read' && !this.trustsReads && !sketch.keys?.has(name)) continue;
      const slot = sketch.slot(name);
      if (access === 'remove') slot.isRemoved = true;
      else if (this.trustsReads && (access === 'write' || isUnderKeyErrorHandler(subscript))) slot.isGuarded = true;
      else if (this.trustsReads && !slot.isGuarded && !isTestedLater(subscript)) slot.isNeeded = true;
      this.addAccess(slot.sketch, subscript, depth + 1);
    }
  }

  /** `access` names the value, to read it or to replace it. */
  addAccess(sketch: Sketch, access: Expression, depth: number): void {
    const { parent } = access;
    if (accessOf(access) === 'read') this.addUse(sketch, access, depth);
    else if ((parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign') && parent.value)
      this.addValue(sketch, parent.value, depth);
    else if (parent?.kind === 'AugmentedAssign') {
      if (parent.operator === '/') sketch.types.push(standard('float'));
      else if (parent.operator === '+' || parent.operator === '-') this.addValue(sketch, parent.value, depth);
    } else if (accessOf(access) === 'write') sketch.types.push(unknown('dynamic'));
  }

  private addMethod(sketch: Sketch, method: string, call: Call, depth: number): void {
    if (method === 'update' && sketch.keys) {
      this.addEntries(sketch, entriesOfArguments(call.args), depth, false);
      return;
    }
    if (method !== 'get' && method !== 'pop' && method !== 'setdefault') return;
    const [key, fallback] = call.args.map(({ value }) => value);
    for (const slot of this.slotsNamed(sketch, key)) {
      slot.isRemoved ||= method === 'pop';
      slot.isGuarded ||= this.trustsReads;
      const isBlankDefault = fallback?.kind === 'Constant' ? fallback.value === 'None' : fallback?.kind === 'Dict';
      if (fallback && (method === 'setdefault' || (this.isBlank(slot.sketch) && !isBlankDefault)))
        this.addValue(slot.sketch, fallback, depth + 1);
      this.addUse(slot.sketch, call, depth + 1);
    }
  }
}
