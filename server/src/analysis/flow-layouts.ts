// The keys of the dicts that meet at one place, as a layout.

import { nodeSpanning } from '../binder/find';
import { isTarget } from '../checker/expressions/context';
import { infer } from '../checker/expressions/infer';
import { assignedType } from '../checker/names/targets';
import { entriesOfValue } from '../dictflow/entries';
import type { FlowNode } from '../dictflow/frames';
import { expressionAt } from '../dictflow/typed';
import { usesOfValue } from '../dictflow/uses';
import type { Container, ContainerEntry, Opaque, Value, ValueUse } from '../dictflow/values';
import { type Slot, operandsOf } from '../facts/model';
import type { Node } from '../syntax/nodes';
import { statementAround } from '../syntax/walk';
import { MAX_LAYOUT_KEYS } from '../types/layouts';
import { type Key, type Shape, type ShapeDefinition, type Type, once, shapeOf } from '../types/model';
import { keysOf, shapesOf } from '../types/shapes';
import type { Inquiry } from './inquiry';
import { isLoose } from './loose-types';

/** A dict that is built from dicts that are built from dicts: past this many, a key is taken to be optional. */
const MAX_SPREAD_DEPTH = 8;

/** Its parts are worked out when they are asked for, since each may need the syntax and the types of another file. */
interface FlowKey extends Key {
  readonly entries: ContainerEntry[];
}

function flowKey(name: string, owner: FlowLayout): FlowKey {
  const nodesOf = ({ text }: ContainerEntry): readonly Node[] =>
    text?.declared?.key.declarations ?? (text?.origin ? [nodeOfText(text.origin)] : []);
  const declarations = once((): readonly Node[] => [...new Set(key.entries.flatMap(nodesOf))]);
  const key: FlowKey = {
    name,
    owner,
    entries: [],
    isReadOnly: false,
    type: once((): Type => owner.checkedKey(key)?.type() ?? owner.inquiry.typeOfEntries(key.entries)),
    get isRequired() {
      return owner.checkedKey(key)?.isRequired ?? owner.dicts.every((dict) => surelyHas(owner.inquiry, dict, name, 0));
    },
    get declarations() {
      return declarations();
    },
    get doc() {
      return key.entries.map(({ text }) => text?.declared?.key.doc).find((doc) => doc !== undefined);
    },
    get dataLocation() {
      return key.entries.find(({ text }) => text?.declared?.key.dataLocation)?.text?.declared?.key.dataLocation;
    },
  };
  return key;
}

export class FlowLayout implements ShapeDefinition {
  readonly name = '';
  readonly typeParameters = [];
  readonly bases = [];
  readonly extraItems = undefined;
  readonly keys = new Map<string, FlowKey>();
  isIncomplete: boolean;
  private readonly checked = once(() => checkedLayoutOf(this.dicts));

  constructor(
    readonly inquiry: Inquiry,
    readonly dicts: readonly (Container | Opaque)[],
  ) {
    this.isIncomplete = !inquiry.isSettled;
    const seen = new Set<ContainerEntry>();
    for (const dict of dicts) {
      for (const entry of inWrittenOrder(dict)) {
        const { key, text } = entry;
        if (typeof key !== 'string') this.isIncomplete ||= key === undefined && entry.from?.why !== 'override';
        else if (seen.size < seen.add(entry).size && !(text?.origin && inquiry.isBeingTyped(text.origin))) {
          const known = this.keys.get(key) ?? flowKey(key, this);
          this.keys.set(key, known).get(key)?.entries.push(entry);
        }
      }
    }
  }

  /** The first of the dicts that has a key to its name. */
  private get lead(): Container | Opaque | undefined {
    const hasKey = (dict: Container | Opaque): boolean => [...entriesOfValue(dict).items].some(({ text }) => text);
    return this.dicts.find(hasKey) ?? this.dicts[0];
  }

  private get outside(): ShapeDefinition | undefined {
    const { lead } = this;
    return lead?.kind === 'opaque' && lead.type ? shapesOf(lead.type)[0]?.definition : undefined;
  }

  get declaration(): Node {
    const origin = this.lead?.origin.inUserCode;
    if (!origin) throw new Error('A layout has no dict.');
    return this.outside?.declaration ?? nodeSpanning(origin.file, origin.span);
  }

  get inferredFrom(): string {
    const fact = this.lead?.kind === 'container' ? this.lead.origin.fact : undefined;
    if (fact?.kind === 'parameter') return 'the keywords that callers pass';
    if (!fact) return this.outside?.inferredFrom ?? 'the keys written to it';
    const { kind } = this.declaration;
    return kind === 'Binary' ? 'a merge of dicts' : kind === 'Call' ? 'a dict() call' : 'a dict display';
  }

  /** The checker knows the order of the writes in one function, so its word counts for a key that only those give. */
  checkedKey({ name, declarations }: FlowKey): Key | undefined {
    const layout = this.checked();
    const key = layout?.keys.get(name);
    const isWhole = key && declarations.every((node) => node.scope === layout?.declaration.scope);
    return isWhole && !isLoose(key.type()) ? key : undefined;
  }
}

/** What displays of other files bring comes first, and what those files write later comes last. */
function inWrittenOrder(dict: Container | Opaque): ContainerEntry[] {
  const rank = ({ text, at }: ContainerEntry): number =>
    text?.origin?.file === dict.origin.file
      ? text.origin.span.start
      : !at || at.fact.kind === 'make'
        ? -1
        : Number.MAX_SAFE_INTEGER;
  return [...entriesOfValue(dict).items].sort((a, b) => rank(a) - rank(b));
}

export function layoutOfValues(inquiry: Inquiry, dicts: readonly (Container | Opaque)[]): Shape | undefined {
  const layout = new FlowLayout(inquiry, dicts);
  if (layout.keys.size > MAX_LAYOUT_KEYS) return undefined;
  return layout.keys.size > 0 || dicts.some(({ kind }) => kind === 'container') ? shapeOf(layout) : undefined;
}

/** The string, or the keyword argument, of a fact of kind `text`. */
export function nodeOfText({ file, span }: FlowNode): Node {
  return nodeSpanning(file, span);
}

/** The checker's layout of a lone dict, with the writes to the variable that it is first given to. */
function checkedLayoutOf([dict, second]: readonly (Container | Opaque)[]): ShapeDefinition | undefined {
  const made = dict?.kind === 'container' && !second ? expressionAt(dict.origin.inUserCode) : undefined;
  if (!made || isTarget(made)) return undefined;
  const target = made.parent?.kind === 'Assign' ? made.parent.targets[0] : undefined;
  const type = target?.kind === 'Name' ? assignedType(target) : infer(made);
  return type.kind === 'instance' ? type.layout?.definition : undefined;
}

function surelyHas(inquiry: Inquiry, dict: Value, name: string, depth: number): boolean {
  if (dict.kind === 'opaque')
    return (
      dict.why === 'override' ||
      (dict.type !== undefined &&
        shapesOf(dict.type).every((shape) => keysOf(shape).get(name)?.isRequired) &&
        shapesOf(dict.type).length > 0)
    );
  if (dict.kind !== 'container' || depth > MAX_SPREAD_DEPTH) return false;
  const { origin } = dict;
  const { fact } = origin;
  const isKey = (slot: FlowNode | undefined): boolean => slot?.fact.kind === 'text' && slot.fact.value === name;
  const uses = [...usesOfValue(dict).items];
  if (uses.some((use) => use.kind === 'access' && use.method.access === 'remove' && isKey(use.keySlot))) return false;
  const blockOf = ({ file, span }: FlowNode): Node | undefined => statementAround(nodeSpanning(file, span)).parent;
  const isWrittenAtOnce = (use: ValueUse): boolean =>
    use.kind === 'access' &&
    use.method.stores === true &&
    isKey(use.keySlot) &&
    use.at.frame === origin.frame &&
    !origin.isInModel &&
    isSameBlock(blockOf(use.at), blockOf(origin));
  if (uses.some(isWrittenAtOnce)) return true;
  const isBrought = (slot: Slot): boolean =>
    inquiry.solver.once(origin.at(slot), `sure ${name}`, () => {
      const sources = [...(origin.at(slot).values?.items ?? [])];
      return sources.length > 0 && sources.every((source) => surelyHas(inquiry, source, name, depth + 1));
    });
  if (fact.kind === 'make')
    return fact.entries.some(({ key, value }) => (key === undefined ? isBrought(value) : isKey(origin.at(key))));
  if (fact.kind === 'parameter') return origin.frame.invocation !== undefined;
  return (fact.kind === 'call' ? [fact.callee] : operandsOf(fact)).some(isBrought);
}

/** An `if` or a `try` holds several blocks, so only these parents tell that two statements share one. */
function isSameBlock(a: Node | undefined, b: Node | undefined): boolean {
  return a === b && /^(?:Module|FunctionDef|Branch|With)$/.test(a?.kind ?? '');
}
