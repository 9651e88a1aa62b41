import { innerScope } from '../../binder/binder';
import type { CallFlow, Flow } from '../../binder/flow';
import { asGetCall, itemKey, keyWithPrefixes, referenceKey, rootName } from '../../binder/references';
import { classOfMethod, fileOf, flowOf, scopeOf } from '../../binder/scope';
import type { Argument, Call, Compare, Expression, FunctionDef, Node } from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { lastNameOf, withoutKeysCall } from '../../syntax/walk';
import { isSameType } from '../../types/equality';
import { isNone, membersOf } from '../../types/model';
import { declaredShapesOf, keysOf } from '../../types/shapes';
import { classModelOf } from '../annotations/type-names';
import { resolveCall } from '../calls/call';
import { findMember } from '../classes/members';
import { infer } from '../expressions/infer';
import { literalOf } from '../expressions/literals';
import { textOf } from '../names/definitions';
import { type Entry, entriesOfArguments, keysNamedBy, writtenEntries } from '../shapes/entries';
import { isOwnKey } from '../shapes/items';
import { allElementsHave, collectionGiving, collectionHolding } from './filtered';
import { aliasAt, isFalsyConstant } from './paths';
import { patternOfItem } from './patterns';
import { isDead, mayBeDead } from './reachability';

/** Copies of copies are followed this far. */
const MAX_SOURCE_DEPTH = 6;
/** In a longer stretch of code, an optional key is taken to be there. */
const MAX_SEARCH_STEPS = 2000;

/**
 * Whether `base` surely has a key at this point. The key is known by its `name`, or by the expression that gives it.
 * With `tested`, only a test counts as proof, and a write does not.
 */
export function isKeyPresent(
  base: Expression,
  name: string | undefined,
  key?: Expression,
  proof: 'tested' | 'any' = 'any',
): boolean {
  return isPresent(base, name, key, proof === 'any', 0);
}

function isPresent(
  base: Expression,
  name: string | undefined,
  key: Expression | undefined,
  countsWrites: boolean,
  depth: number,
): boolean {
  if (countsWrites && name !== undefined && depth <= MAX_SOURCE_DEPTH) {
    const has = (dict: Expression): boolean => isPresent(dict, name, undefined, true, depth + 1);
    const collection = base.kind === 'Name' ? undefined : collectionHolding(base);
    if (collection && allElementsHave(collection, name, has)) return true;
  }
  const [baseKey, root] = [referenceKey(base), rootName(base)];
  const flow = root && flowOf(root);
  if (!flow || baseKey === undefined || depth > MAX_SOURCE_DEPTH) return false;
  return new Presence(
    baseKey,
    name,
    key && key.kind !== 'String' ? referenceKey(key) : undefined,
    countsWrites,
    depth,
  ).holdsAt(flow);
}

class Presence {
  private readonly prefixes: readonly string[];

  constructor(
    private readonly base: string,
    private readonly name: string | undefined,
    private readonly keyReference: string | undefined,
    private readonly countsWrites: boolean,
    private readonly depth: number,
  ) {
    this.prefixes = keyWithPrefixes(base);
  }

  /** Searches backward for a path on which nothing gives the key. */
  holdsAt(from: Flow): boolean {
    const seen = new Set<Flow>();
    const pending = [from];
    for (let flow = pending.pop(); flow; flow = pending.pop()) {
      if (seen.size > MAX_SEARCH_STEPS) return this.countsWrites;
      if (seen.has(flow)) continue;
      seen.add(flow);
      const verdict = this.verdictOf(flow);
      if (verdict === false) return false;
      if (verdict) continue;
      if (flow.kind === 'join')
        pending.push(...flow.sources.filter((source) => !isDead(source) && !seemsToFail(source)));
      else if (flow.kind === 'loop') pending.push(flow.entry, ...flow.repeats);
      else if (flow.kind === 'finally') pending.push(flow.normal);
      else if (flow.kind !== 'start' && flow.kind !== 'unreachable') pending.push(flow.previous);
      else if (flow.kind === 'start' && flow.outer) pending.push(flow.outer);
    }
    return true;
  }

  private verdictOf(flow: Flow): boolean | undefined {
    switch (flow.kind) {
      case 'start':
        return flow.outer ? undefined : false;
      case 'assignment': {
        const { target } = flow;
        const statement = target.parent;
        if (target.kind === 'Subscript' && this.isItem(target.value, target.index))
          return statement?.kind === 'Delete' ? false : this.countsWrites || undefined;
        if (!this.prefixes.includes(flow.key))
          return flow.key === this.keyReference && this.name === undefined ? false : undefined;
        const collection = target.kind === 'Name' && flow.key === this.base ? collectionGiving(target) : undefined;
        if (collection)
          return this.countsWrites && allElementsHave(collection, this.name ?? '', (dict) => this.gives(dict));
        if (statement?.kind === 'Parameter') return this.countsWrites && this.holdsAfterInit(statement.parent);
        if (statement?.kind === 'AugmentedAssign')
          return (this.countsWrites && this.gives(statement.value)) || undefined;
        const value =
          statement?.kind === 'Assign' || statement?.kind === 'AnnotatedAssign' || statement?.kind === 'Walrus'
            ? statement.value
            : undefined;
        const inner = value && this.descend(value, flow.key);
        if (inner) return this.countsWrites && this.gives(inner);
        const source = value && referenceKey(value);
        return source !== undefined && this.renamed(flow.key, source)?.holdsAt(flow.previous) === true;
      }
      case 'read':
        return (this.countsWrites && this.isItem(flow.item.value, flow.item.index)) || undefined;
      case 'condition':
        return this.proves(flow.test, flow.holds) || undefined;
      case 'pattern': {
        const subject = referenceKey(flow.subject);
        if (!flow.holds || subject === undefined || this.name === undefined) return undefined;
        return patternOfItem(flow.clause.pattern, subject, itemKey(this.base, this.name)) ? true : undefined;
      }
      case 'call':
        return flow.key === this.base ? this.afterMethod(flow) : undefined;
      default:
        return undefined;
    }
  }

  /** The same question, where the start of the base goes by another name. */
  private renamed(from: string, to: string): Presence | undefined {
    if (this.depth >= MAX_SOURCE_DEPTH) return undefined;
    return new Presence(to + this.base.slice(from.length), this.name, undefined, this.countsWrites, this.depth + 1);
  }

  /** Whether the base is an attribute of `self` to which `__init__` surely gives the key. */
  private holdsAfterInit(method: Node | undefined): boolean {
    if (method?.kind !== 'FunctionDef' || method.name.id === '__init__') return false;
    const [self, owner] = [method.parameters[0]?.name.id, classOfMethod(method)];
    if (!owner || self === undefined || !this.base.startsWith(`${self}\0.`)) return false;
    const cls = classModelOf(owner.name);
    const init = cls && findMember(cls, '__init__')?.member.declarations.at(-1)?.parent;
    if (init?.kind !== 'FunctionDef' || fileOf(init).isStub) return false;
    const { endFlow, selfAttributes } = innerScope(init);
    const own = init.parameters[0]?.name.id ?? '';
    return (
      selfAttributes !== undefined &&
      endFlow.kind !== 'unreachable' &&
      this.renamed(self, own)?.holdsAt(endFlow) === true
    );
  }

  /** `is_text(block)`, where all that the function does is to test its parameter. */
  private provedByPredicate(call: Call, holds: boolean): boolean {
    const isOurs = ({ value }: Argument): boolean => this.prefixes.includes(referenceKey(value) ?? '');
    const argument = call.args.find(isOurs);
    const parameter =
      argument &&
      resolveCall(call, undefined).bindings.find((one) => one.argument.node === argument)?.parameter.declaration;
    if (parameter?.kind !== 'Parameter' || parameter.parent?.kind !== 'FunctionDef' || !argument) return false;
    innerScope(parameter.parent);
    const test = soleTestOf(parameter.parent);
    return (
      test !== undefined &&
      this.renamed(referenceKey(argument.value) ?? '', parameter.name.id)?.proves(test, holds) === true
    );
  }

  private isKey(key: Expression): boolean {
    if (this.keyReference !== undefined && referenceKey(key) === this.keyReference) return true;
    const names = this.name === undefined ? undefined : keysNamedBy(key);
    return names?.length === 1 && names[0] === this.name;
  }

  private isItem(base: Expression, key: Expression): boolean {
    return referenceKey(base) === this.base && this.isKey(key);
  }

  private afterMethod({ call: { callee, args } }: CallFlow): boolean | undefined {
    const method = callee.kind === 'Attribute' ? callee.name : '';
    if (method === 'update') return (this.countsWrites && this.amongEntries(entriesOfArguments(args))) || undefined;
    if (!args[0] || !this.isKey(args[0].value)) return undefined;
    return method === 'pop' ? false : this.countsWrites || undefined;
  }

  /** The part of a value, assigned to the reference `at`, that ends up as our base. */
  private descend(value: Expression, at: string): Expression | undefined {
    if (at === this.base) return value;
    for (const entry of entriesOf(value) ?? []) {
      const inner = entry.kind === 'key' ? itemKey(at, entry.name) : '';
      if (this.prefixes.includes(inner)) return this.descend(entry.value, inner);
    }
    return undefined;
  }

  private amongEntries(entries: readonly Entry[]): boolean {
    return entries.some((entry) =>
      entry.kind === 'spread' ? this.gives(entry.value) : entry.kind === 'key' && entry.name === this.name,
    );
  }

  private gives(value: Expression): boolean {
    if (this.depth > MAX_SOURCE_DEPTH) return false;
    const entries = entriesOf(value);
    if (entries) return this.amongEntries(entries);
    if (value.kind === 'Conditional') return this.gives(value.whenTrue) && this.gives(value.whenFalse);
    if (value.kind === 'Binary') return this.gives(value.left) || this.gives(value.right);
    const copied = value.kind === 'Call' ? copiedBy(value) : undefined;
    if (copied) return this.gives(copied);
    const type = infer(value);
    const isRequired = membersOf(type).every((one) => {
      const shape = one.kind === 'instance' ? one.layout : declaredShapesOf(one)[0];
      return shape !== undefined && keysOf(shape).get(this.name ?? '')?.isRequired;
    });
    return isRequired || isPresent(value, this.name, undefined, true, this.depth + 1);
  }

  /** Whether an expression is the item, or a `get` of it, whose truth says that it is there. */
  private isRead(expression: Expression): boolean {
    if (expression.kind === 'Walrus') return this.isRead(expression.value);
    if (expression.kind === 'Subscript') return this.countsWrites && this.isItem(expression.value, expression.index);
    const get = asGetCall(expression.kind === 'Name' ? (aliasAt(expression) ?? expression) : expression);
    if (!get || !isFalsyConstant(get.fallback)) return false;
    // In `d.get("k", {}).get("inner")`, the empty default has no inner key.
    const [base, fallback] = get.base.kind === 'Logical' && get.base.operator === 'or' ? get.base.operands : [get.base];
    return this.isItem(get.base, get.key) || (base !== undefined && isFalsyConstant(fallback) && this.isRead(base));
  }

  private proves(test: Expression, holds: boolean): boolean {
    if (holds && this.isRead(test)) return true;
    switch (test.kind) {
      case 'Unary':
        return test.operator === 'not' && this.proves(test.operand, !holds);
      case 'Logical':
        return (test.operator === 'and') === holds
          ? test.operands.some((one) => this.proves(one, holds))
          : test.operands.every((one) => this.proves(one, holds));
      case 'Walrus':
        return this.proves(test.value, holds);
      case 'Name': {
        const alias = aliasAt(test);
        return alias !== undefined && this.proves(alias, holds);
      }
      case 'Compare':
        return this.provedByComparison(test, holds);
      case 'Call':
        return this.provedByCall(test, holds) || this.provedByPredicate(test, holds);
      default:
        return false;
    }
  }

  private provedByComparison({ left, operators: [operator], rights: [right] }: Compare, holds: boolean): boolean {
    if (!right) return false;
    const isAffirmed = holds === (operator === '==' || operator === 'is' || operator === 'in');
    const isBase = (side: Expression): boolean =>
      referenceKey(
        withoutKeysCall(
          side.kind === 'Call' && side.args.length === 1 && textOf(side.callee) === 'set' && side.args[0]
            ? side.args[0].value
            : side,
        ),
      ) === this.base;
    if (operator === 'in' || operator === 'not in') {
      return (
        isAffirmed &&
        ((isBase(right) && this.isKey(left)) ||
          this.isRead(right) ||
          (this.isRead(left) && !/\bNone\b/.test(textOf(right))))
      );
    }
    const [subset, whole] = operator === '<=' ? [left, right] : [right, left];
    if (operator === '<=' || operator === '>=') return holds && isBase(whole) && this.lists(subset);
    if (isAffirmed && ((isBase(left) && this.lists(right)) || (this.isKey(right) && isOwnKey(this.base, left))))
      return true;
    const get = asGetCall(left);
    const [given, wanted] = [get?.fallback, right].map((one) => one && literalOf(one));
    // `d.get("k", "a") == "b"` cannot hold by the default, and `d.get("k", "a") != "a"` neither.
    if (get && given && wanted && (operator === '==' || operator === '!=') && this.isItem(get.base, get.key))
      return isAffirmed !== isSameType(given, wanted);
    const other = this.isRead(left) ? right : this.isRead(right) ? left : undefined;
    if (!other || operator === '<' || operator === '>') return other !== undefined && holds && this.countsWrites;
    const type = infer(other);
    const fallback = asGetCall(other === right ? left : right)?.fallback;
    if (fallback && !isNone(infer(fallback)))
      return textOf(fallback) === textOf(other) ? !isAffirmed : isAffirmed && !isFalsyConstant(other);
    return isNone(type) ? !isAffirmed : isAffirmed && !membersOf(type).some(isNone);
  }

  private lists(keys: Expression): boolean {
    return 'elements' in keys && keys.elements.some((element) => this.isKey(element));
  }

  private provedByCall({ callee, args: [first, second] }: Call, holds: boolean): boolean {
    const subject = first?.value;
    if (!subject || callee.kind !== 'Name') return false;
    if (callee.id === 'isinstance')
      return holds && this.isRead(subject) && second !== undefined && !/\bNone/.test(textOf(second));
    if (callee.id === 'bool' || callee.id === 'len') return holds && this.isRead(subject);
    // `all(k in d for k in ("a", "b"))`, and `any` with `not in`.
    if (subject.kind !== 'Comprehension' || subject.element.kind !== 'Compare' || !subject.clauses[0]) return false;
    const { operators, rights } = subject.element;
    const isAll =
      callee.id === 'all' ? holds && operators[0] === 'in' : callee.id === 'any' && !holds && operators[0] === 'not in';
    return (
      isAll &&
      rights[0] !== undefined &&
      referenceKey(rights[0]) === this.base &&
      (keysNamedBy(subject.element.left)?.includes(this.name ?? '') ?? false)
    );
  }
}

/** What a function returns, if that is a test and the function does nothing else. */
export function soleTestOf(definition: FunctionDef): Expression | undefined {
  const [only, second] = bodyOf(definition).filter(
    (one) => one.kind !== 'ExpressionStatement' || one.value.kind !== 'String',
  );
  const value = only?.kind === 'Return' && !second ? only.value : undefined;
  return value?.kind === 'Compare' || value?.kind === 'Logical' ? value : undefined;
}

/** In `if "k" not in d: fail(…)`, we may not know `fail`, but its name says enough to spare a warning. */
function seemsToFail(end: Flow): boolean {
  return end.kind === 'call' && mayBeDead(end) && /fail|exit|raise|abort|skip/i.test(textOf(end.call.callee));
}

function entriesOf(value: Expression): Entry[] | undefined {
  const made = value.kind === 'Call' ? infer(value.callee) : undefined;
  return value.kind === 'Call' && made?.kind === 'class' && made.instance.kind === 'shape'
    ? entriesOfArguments(value.args)
    : writtenEntries(value);
}

function copiedBy({ callee, args }: Call): Expression | undefined {
  const name = lastNameOf(callee);
  if (name === 'cast') return args[1]?.value;
  if (name !== 'copy' && name !== 'deepcopy') return undefined;
  return args[0]?.value ?? (callee.kind === 'Attribute' ? callee.value : undefined);
}

const CATCHES_KEY_ERROR = /\b(?:KeyError|LookupError|Exception|BaseException)\b/;

/** Whether a read stands where a `KeyError` is caught, suppressed or awaited by a test. */
export function expectsKeyError(read: Node): boolean {
  for (let node = read; node.parent; node = node.parent) {
    const { parent } = node;
    if (parent.kind === 'FunctionDef' && scopeOf(node) !== scopeOf(parent)) return false;
    if (parent.kind === 'Try' && (parent.body as readonly Node[]).includes(node)) {
      if (parent.handlers.some(({ exception }) => !exception || CATCHES_KEY_ERROR.test(textOf(exception)))) return true;
    } else if (
      parent.kind === 'With' &&
      parent.items.some((item) => CATCHES_KEY_ERROR.test(textOf(item.manager)) || /raises/i.test(textOf(item.manager)))
    )
      return true;
    else if (node.kind === 'Lambda' && parent.parent?.kind === 'Call' && CATCHES_KEY_ERROR.test(textOf(parent.parent)))
      return true;
  }
  return false;
}
