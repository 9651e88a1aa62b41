import type { Expression, Node } from '../../syntax/nodes';
import { isAssignable, mayOverlap } from '../../types/assignability';
import { derivesFrom, upperBound } from '../../types/classes';
import { standard } from '../../types/environment';
import { isMapping } from '../../types/mismatch';
import { type Key, type Shape, type Type, hasGap, isBuiltin, isNone, isObject, membersOf } from '../../types/model';
import { type Item, extraItemsOf, isClosed, itemOf, keysOf } from '../../types/shapes';
import type { Solver } from '../../types/solver';
import { someType } from '../../types/substitution';
import { mappingArguments } from '../expressions/dicts';
import { infer, liveBranches } from '../expressions/infer';
import { type Finding, mismatch } from '../findings';
import { isKeyPresent } from '../flow/presence';
import { withoutMisspelt } from '../spelling';
import { type Entry, keysNamedBy, writtenEntries } from './entries';

/** `build` makes a whole dict. `update` changes one in place, and `merge` makes a changed copy. */
export type Purpose = 'build' | 'update' | 'merge';

/** What some entries surely give. `all` stands for keys that we cannot list. */
interface Given {
  readonly names: Set<string>;
  all: boolean;
}

/** Judges the entries of a display, a call or an update against one TypedDict. */
export function judgeEntries(
  node: Node,
  entries: readonly Entry[],
  shape: Shape,
  purpose: Purpose,
  solver?: Solver,
): Finding[] {
  const judge = new Judge(
    shape,
    purpose,
    solver,
    new Set(entries.flatMap((entry) => (entry.kind === 'key' ? entry.name : []))),
  );
  const given: Given = { names: new Set(), all: false };
  judge.entries(entries, given);
  const findings = judge.findings.reverse();
  if (purpose !== 'build' || given.all) return findings;
  // A spread of the wrong dict is the whole mistake, whatever it fails to bring.
  if (findings.some((one) => entries.some((entry) => entry.kind === 'spread' && entry.node === one.node)))
    return findings;
  const missing: string[] = [];
  for (const key of keysOf(shape).values()) if (key.isRequired && !given.names.has(key.name)) missing.push(key.name);
  const keys = withoutMisspelt(
    missing,
    findings.flatMap((one) => (one.kind === 'unknown-key' ? one.key : [])),
  );
  return keys.length > 0 ? [...findings, { kind: 'missing-keys', node, shape, keys }] : findings;
}

/** Whether a key of this type can be called wrong: it is surely no literal, and no member of a string enum. */
export function isSurelyNotLiteral(type: Type): boolean {
  const cases = membersOf(upperBound(type));
  const isStringEnum = (one: Type): boolean =>
    (one.kind === 'instance' || one.kind === 'literal') &&
    (one.cls.hasUnknownBase || (derivesFrom(one.cls, 'builtins.str') && derivesFrom(one.cls, 'enum.Enum')));
  return cases.length > 0 && !cases.some((one) => one.kind === 'unknown' || isStringEnum(one));
}

class Judge {
  readonly findings: Finding[] = [];

  constructor(
    private readonly shape: Shape,
    private readonly purpose: Purpose,
    private readonly solver: Solver | undefined,
    private readonly taken: ReadonlySet<string>,
  ) {}

  /** Last to first, so that a value which a later entry replaces is not held against the dict. */
  entries(entries: readonly Entry[], given: Given): void {
    for (const entry of entries.toReversed()) {
      if (entry.kind === 'spread' && entry.only) this.spreadValue(entry.value, entry.only, entry.isWhole, given);
      else if (entry.kind === 'spread') this.spread(entry.value, entry.isWhole, given);
      else if (entry.kind === 'computed') this.computed(entry.node, entry.value, given);
      else {
        this.written(entry.node, entry.name, entry.value, given.names.has(entry.name));
        given.names.add(entry.name);
      }
    }
  }

  private place(node: Node, key: string, value?: Expression): Item | undefined {
    const { shape, taken } = this;
    const item = itemOf(shape, key);
    if (!item) this.findings.push({ kind: 'unknown-key', node, shape, key, value, taken });
    else if (item.isReadOnly && this.purpose === 'update')
      this.findings.push({ kind: 'read-only-key', node, shape, key });
    else return item;
    return undefined;
  }

  private written(node: Node, key: string, value: Expression, isReplaced: boolean): void {
    const declared = this.place(node, key, value)?.type();
    if (!declared || declared.kind === 'unknown' || isReplaced) return;
    const { solver } = this;
    const expected = solver?.mentions(declared) ? solver.expectation(declared, false) : declared;
    const found = infer(value, expected);
    if (!isAssignable(found, declared, solver))
      this.findings.push(mismatch(value, found, expected, { kind: 'key', shape: this.shape, key }));
  }

  private computed(node: Expression, value: Expression, given: Given): void {
    const names = keysNamedBy(node);
    for (const name of names ?? []) this.written(node, name, value, false);
    if (names) return;
    given.all = true;
    const found = infer(node);
    const extra = isClosed(this.shape) ? undefined : extraItemsOf(this.shape)?.type;
    if (extra && isBuiltin(found, 'str')) {
      const type = infer(value, extra);
      if (!isAssignable(type, extra, this.solver))
        this.findings.push(mismatch(value, type, extra, { kind: 'key', shape: this.shape, key: '' }));
    } else if (isSurelyNotLiteral(found) && !this.shape.definition.isIncomplete) {
      this.findings.push({ kind: 'non-literal-key', node, shape: this.shape, found });
    }
  }

  /** Judges each alternative, and adds to `given` what all of them give. */
  private either<Case>(cases: readonly Case[], given: Given, judge: (one: Case, own: Given) => void): void {
    if (cases.length === 1 && cases[0] !== undefined) {
      judge(cases[0], given);
      return;
    }
    const before = this.findings.length;
    const outcomes = cases.map((one) => {
      const own: Given = { names: new Set(given.names), all: false };
      if (this.findings.length === before) judge(one, own);
      else own.all = true;
      return own;
    });
    const listed = outcomes.filter(({ all }) => !all);
    given.all ||= listed.length === 0;
    for (const name of listed[0]?.names ?? []) if (listed.every(({ names }) => names.has(name))) given.names.add(name);
  }

  private spread(source: Expression, isWhole: boolean, given: Given): void {
    const written = writtenEntries(source);
    if (written) this.entries(written, given);
    else if (source.kind === 'Conditional' || (source.kind === 'Logical' && source.operator === 'or')) {
      this.either(source.kind === 'Logical' ? source.operands : liveBranches(source), given, (branch, own) => {
        this.spread(branch, isWhole, own);
      });
    } else {
      const type = upperBound(infer(source));
      const cases = membersOf(type).filter((one) => !isNone(one));
      if (hasGap(type) || cases.length === 0) given.all = true;
      else {
        this.either(cases, given, (one, own) => {
          this.spreadValue(source, one, isWhole, own);
        });
      }
    }
  }

  private spreadValue(node: Expression, source: Type, isWhole: boolean, given: Given): void {
    const from = source.kind === 'shape' ? source : source.kind === 'instance' ? source.layout : undefined;
    if (!from) {
      this.spreadPlain(node, source, isWhole, given);
      return;
    }
    const { shape } = this;
    const isDeclared = from === source;
    given.all ||= from.definition.isIncomplete;
    for (const { name, type, isRequired } of keysOf(from).values()) {
      if (isDeclared && type().kind === 'never') continue;
      // A TypedDict that is passed whole may have more keys, as it may wherever it is assigned.
      const mayBeExtra = isDeclared ? isWhole && !shape.definition.extraItems : !isRequired;
      const expected = mayBeExtra && !itemOf(shape, name) ? undefined : this.place(node, name)?.type();
      if (expected && !given.names.has(name) && (isDeclared || !isObject(type())))
        this.spreadItem(node, name, type(), expected);
      if (isRequired || !isDeclared || (keysOf(shape).get(name)?.isRequired && isKeyPresent(node, name)))
        given.names.add(name);
    }
    const extra = isDeclared && !isClosed(from) ? extraItemsOf(from)?.type : undefined;
    if (!extra) return;
    for (const { name, type } of keysOf(shape).values())
      if (!keysOf(from).has(name) && !given.names.has(name)) this.spreadItem(node, name, extra, type());
    const allowed = extraItemsOf(shape)?.type;
    if (allowed) this.spreadItem(node, '', extra, allowed);
  }

  private spreadItem(node: Node, key: string, found: Type, expected: Type): void {
    if (isAssignable(found, expected, this.solver)) return;
    this.findings.push({
      kind: 'mismatch',
      node,
      value: undefined,
      found,
      expected,
      role: { kind: 'key', shape: this.shape, key },
    });
  }

  /** A mapping with no known keys passes if it is untyped, or if its values would do for every key. */
  private spreadPlain(node: Expression, source: Type, isWhole: boolean, given: Given): void {
    given.all = true;
    if (source.kind === 'unknown' || (source.kind === 'instance' && (source.cls.hasUnknownBase || source.isInferred)))
      return;
    const { shape } = this;
    if (source.kind === 'instance' && isMapping(source)) {
      const [key, value] = mappingArguments(source);
      const hasStringKeys = mayOverlap(key, standard('str'));
      if (hasStringKeys && someType(value, ({ kind }) => kind === 'unknown')) return;
      const isKeywords = node.parent?.kind === 'Argument' && !isWhole;
      // Python refuses a keyword that is given twice, so the mapping cannot supply those that are written.
      const isOpen = ({ name }: Key): boolean => !given.names.has(name) && !(isKeywords && this.taken.has(name));
      const places = [...keysOf(shape).values()].filter(isOpen).map(({ type }) => type());
      const extra = extraItemsOf(shape)?.type;
      if (extra && !(isKeywords && isClosed(shape))) places.push(extra);
      if (hasStringKeys && (isKeywords || extra) && places.every((place) => isAssignable(value, place))) return;
    } else if (source.kind !== 'literal' && !isBuiltin(source, 'int') && !isBuiltin(source, 'str')) return;
    this.findings.push({
      kind: 'mismatch',
      node,
      value: undefined,
      found: source,
      expected: shape,
      role: { kind: 'assignment', target: undefined },
    });
  }
}
