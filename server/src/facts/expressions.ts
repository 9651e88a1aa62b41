/** Writes the facts of expressions. */

import { fileOf, lookUp, scopeOf } from '../binder/scope';
import type {
  Argument,
  Binary,
  Call,
  Compare,
  Comprehension,
  DictItem,
  Expression,
  Lambda,
  Span,
  Tuple,
} from '../syntax/nodes';
import { lastNameOf, withoutKeysCall } from '../syntax/walk';
import { EACH } from './methods';
import { ANY_ATTRIBUTE, type CallArgumentFact, type ContainerKind, type EntryFact, type Slot } from './model';
import { FactWriter } from './writer';

/** The builtins that are read as syntax, unless the file gives the name another meaning. */
export const SYNTAX_BUILTINS = ['dict', 'zip', 'getattr', 'setattr', 'vars', 'super', 'locals', 'eval', 'exec', 'type'];

/** Annotations made of these alone name no class of the user's and no TypedDict. */
const PLAIN_ANNOTATION =
  /^(?:[\s"'[\],|.]|\b(?:t|typing|str|int|float|bool|bytes|None|object|Any|[dD]ict|[lL]ist|[sS]et|[tT]uple|Optional|Union|Final|ClassVar|(?:Mutable)?Mapping|Sequence|Iterable|Iterator|Callable)\b)*$/;

export abstract class ExpressionFacts extends FactWriter {
  protected abstract lambda(node: Lambda): Slot;
  protected abstract target(node: Expression, value: Slot): void;
  protected abstract yielded(entry: EntryFact): void;

  expression(node: Expression): Slot {
    const slot = this.slotFor(node);
    this.slots.set(node, slot);
    return slot;
  }

  protected declared(annotation: Expression | undefined, source: Slot): Slot {
    return annotation && mayNameClass(annotation) ? this.add(annotation, { kind: 'declared', source }) : source;
  }

  protected all(nodes: readonly (Expression | undefined)[]): Slot[] {
    const slots: Slot[] = [];
    for (const node of nodes) if (node) slots.push(this.expression(node));
    return slots;
  }

  private slotFor(node: Expression): Slot {
    switch (node.kind) {
      case 'Name':
        return this.read(node);
      case 'String':
        return node.isBytes
          ? this.scalar(node, 'other')
          : this.add(node, { kind: 'text', value: node.value, isKeyword: false });
      case 'Number':
        if (node.form !== 'int') return this.scalar(node, 'float');
        return this.add(node, { kind: 'scalar', type: 'int', parts: [], index: Number(node.text) });
      case 'Constant':
        return this.scalar(node, node.value === 'None' ? 'None' : node.value === '...' ? 'other' : 'bool');
      case 'FString':
        return this.scalar(node, 'str', this.all(node.fields));
      case 'Attribute': {
        const name = node.name === '__dict__' ? ANY_ATTRIBUTE : node.name;
        return this.add(node, { kind: 'attribute', base: this.expression(node.value), name });
      }
      case 'Subscript': {
        const [base, index] = [this.expression(node.value), this.expression(node.index)];
        if (node.index.kind === 'Slice') return this.add(node, { kind: 'join', parts: [base], operator: '+' });
        return this.method(node, base, '__getitem__', index);
      }
      case 'Call':
        return this.builtinCall(node) ?? this.call(node);
      case 'Binary':
        return this.binary(node);
      case 'Unary':
        this.expression(node.operand);
        return this.scalar(node, node.operator === 'not' ? 'bool' : 'other');
      case 'Slice':
        return this.scalar(node, 'other', this.all([node.lower, node.upper, node.step]));
      case 'Logical':
        return this.add(node, {
          kind: 'either',
          sources: this.all(node.operands).slice(node.operator === 'and' ? -1 : 0),
        });
      case 'Conditional':
        this.expression(node.test);
        return this.add(node, { kind: 'either', sources: this.all([node.whenTrue, node.whenFalse]) });
      case 'Compare':
        return this.comparison(node);
      case 'Lambda':
        return this.lambda(node);
      case 'Dict':
        return this.make(
          node,
          'dict',
          node.items.map((item) => this.entry(item)),
        );
      case 'List':
      case 'Set':
      case 'Tuple':
        // `**{"k"}` is a dict whose first value is still to be typed.
        if (node.kind === 'Set' && node.parent?.kind === 'Argument' && node.parent.stars === 2)
          return this.make(
            node,
            'dict',
            this.all(node.elements).map((key) => ({ key, value: this.scalar(node, 'other') })),
          );
        return this.make(
          node,
          node.kind === 'Tuple' ? 'tuple' : 'list',
          node.elements.map((one) => this.entry(one)),
        );
      case 'Comprehension':
        this.clauses(node);
        return this.make(node, node.form === 'dict' ? 'dict' : 'list', [this.entry(node.element)]);
      case 'Await':
      case 'Starred':
        return this.expression(node.value);
      case 'Walrus': {
        const value = this.expression(node.value);
        this.target(node.target, value);
        return value;
      }
      case 'Yield':
      case 'YieldFrom':
        this.yielded({
          value: node.value ? this.expression(node.value) : this.scalar(node, 'None'),
          isUnpacked: node.kind === 'YieldFrom',
        });
        return this.add(node, { kind: 'lost', parts: [] });
      case 'Missing':
        return this.scalar(node, 'other');
    }
  }

  private make(at: Span, container: ContainerKind, entries: EntryFact[]): Slot {
    return this.add(at, { kind: 'make', container, entries });
  }

  private entry(node: Expression | DictItem): EntryFact {
    if (node.kind === 'DictItem' && node.key)
      return { key: this.expression(node.key), value: this.expression(node.value) };
    const isUnpacked = node.kind === 'DictItem' || node.kind === 'Starred';
    return isUnpacked ? { value: this.expression(node.value), isUnpacked } : { value: this.expression(node) };
  }

  private clauses({ clauses }: Comprehension): void {
    for (const { target, iterable, conditions } of clauses) {
      this.target(target, this.method(iterable, this.expression(iterable), EACH));
      this.all(conditions);
    }
  }

  private binary(node: Binary): Slot {
    const { operator } = node;
    const [left, right] = [this.expression(node.left), this.expression(node.right)];
    if (operator === '+' || operator === '|') return this.add(node, { kind: 'join', parts: [left, right], operator });
    if (operator === '%') return this.method(node, left, '__mod__', right);
    if (operator === '*' && (node.left.kind === 'List' || node.left.kind === 'Tuple'))
      return this.add(node, { kind: 'join', parts: [left], operator: '+' });
    return this.scalar(node, 'other', [left, right]);
  }

  private comparison(node: Compare): Slot {
    let left = this.expression(node.left);
    for (const [index, side] of node.rights.entries()) {
      const operator = node.operators[index];
      const isSearch = operator === 'in' || operator === 'not in';
      const right = this.expression(isSearch ? withoutKeysCall(side) : side);
      if (isSearch) this.method(node, right, '__contains__', left);
      else if (operator !== 'is' && operator !== 'is not') this.add(node, { kind: 'compare', left, right });
      left = right;
    }
    return this.scalar(node, 'bool');
  }

  private call(node: Call): Slot {
    const { callee } = node;
    const method = callee.kind === 'Attribute' ? callee.name : undefined;
    const target = this.expression(callee.kind === 'Attribute' ? callee.value : callee);
    const args = node.args.map((argument): CallArgumentFact => {
      const { name, stars, value } = argument;
      if (name !== undefined) return { keyword: this.keyword(argument, name), value: this.expression(value), stars };
      const pairs = method === 'update' && stars === 0 ? this.pairs(value) : undefined;
      return { value: pairs ? this.make(value, 'dict', pairs) : this.expression(value), stars };
    });
    return this.add(node, { kind: 'call', callee: target, method, args });
  }

  private keyword({ start }: Argument, name: string): Slot {
    return this.add({ start, end: start + name.length }, { kind: 'text', value: name, isKeyword: true });
  }

  /** Calls that are a display, an attribute or an annotation by other means. */
  private builtinCall(node: Call): Slot | undefined {
    const name = builtinName(node.callee) ?? lastNameOf(node.callee);
    const [first, second, third] = node.args.map(({ value, stars, name: keyword }) =>
      stars || keyword ? undefined : value,
    );
    const attribute = second?.kind === 'String' ? second.value : ANY_ATTRIBUTE;
    if (name === 'cast' && first && second && !third) return this.declared(first, this.expression(second));
    if (SYNTAX_BUILTINS.includes(name) && !builtinName(node.callee)) return undefined;
    switch (name) {
      case 'dict':
      case 'OrderedDict':
        if (second || node.args.some(({ stars }) => stars === 1)) return undefined;
        return this.make(
          node,
          'dict',
          node.args.flatMap((argument) => this.entriesOfArgument(argument)),
        );
      case 'getattr': {
        if (!first || !second) return undefined;
        const read = this.add(node, { kind: 'attribute', base: this.expression(first), name: attribute });
        this.scalar(second, 'other', [this.expression(second)]);
        return third ? this.add(node, { kind: 'either', sources: [read, this.expression(third)] }) : read;
      }
      case 'getenv': {
        if (!first || node.args.length > 2 || !isGetenv(node.callee)) return undefined;
        const environ = this.add(node.callee, { kind: 'import', level: 0, module: 'os', name: 'environ' });
        return this.method(node, environ, 'get', ...this.all(node.args.map(({ value }) => value)));
      }
      case 'setattr':
        if (!first || !second || !third) return undefined;
        this.add(node, { kind: 'store', base: this.expression(first), name: attribute, value: this.expression(third) });
        return this.scalar(node, 'None', [this.expression(second)]);
      case 'type':
        return first && !second
          ? this.add(node, { kind: 'attribute', base: this.expression(first), name: '__class__' })
          : undefined;
      case 'super': {
        const self = this.unit.functions[this.owner]?.parameters[0]?.slot;
        return self === undefined ? undefined : this.add(node, { kind: 'super', self });
      }
      case 'vars':
      case 'locals':
      case 'eval':
      case 'exec':
        if (name === 'vars' && first)
          this.add(node, { kind: 'attribute', base: this.expression(first), name: ANY_ATTRIBUTE });
        else if (!second) return this.add(node, { kind: 'either', sources: [this.call(node), this.expose(node)] });
        return undefined;
      default:
        return undefined;
    }
  }

  private entriesOfArgument(argument: Argument): EntryFact[] {
    const { name, stars, value } = argument;
    if (name !== undefined) return [{ key: this.keyword(argument, name), value: this.expression(value) }];
    return (stars === 0 ? this.pairs(value) : undefined) ?? [{ value: this.expression(value), isUnpacked: true }];
  }

  /** The entries that `dict` or `update` takes from pairs, where the code shows that they are pairs. */
  private pairs(node: Expression): EntryFact[] | undefined {
    const isPair = (one: Expression | DictItem): one is Tuple => one.kind === 'Tuple' && one.elements.length === 2;
    const entryOf = (pair: Tuple): EntryFact => {
      const [key = 0, value = 0] = this.all(pair.elements);
      return { key, value };
    };
    if ((node.kind === 'List' || node.kind === 'Tuple') && node.elements.every(isPair))
      return node.elements.map(entryOf);
    if (node.kind === 'Comprehension' && isPair(node.element)) {
      this.clauses(node);
      return [entryOf(node.element)];
    }
    if (node.kind !== 'Call' || node.args.some(({ stars }) => stars > 0)) return undefined;
    const {
      callee,
      args: [keys, values],
    } = node;
    if (callee.kind === 'Attribute' && callee.name === 'items' && !keys)
      return [{ value: this.expression(callee.value), isUnpacked: true }];
    if (builtinName(callee) !== 'zip' || !keys || !values) return undefined;
    const each = ({ value }: Argument): Slot => this.method(value, this.expression(value), EACH);
    return [{ key: each(keys), value: each(values) }];
  }
}

function builtinName(callee: Expression): string | undefined {
  return callee.kind === 'Name' && !lookUp(scopeOf(callee), callee.id) ? callee.id : undefined;
}

/** `os.getenv(key)` is read as `os.environ.get(key)`. */
export function isGetenv(callee: Expression): boolean {
  if (lastNameOf(callee) !== 'getenv') return false;
  if (callee.kind !== 'Name') return callee.kind === 'Attribute' && lastNameOf(callee.value) === 'os';
  const statement = lookUp(scopeOf(callee), callee.id)?.declarations[0]?.parent;
  return statement?.kind === 'ImportFrom' && statement.module === 'os';
}

export function mayNameClass(annotation: Expression): boolean {
  return !PLAIN_ANNOTATION.test(fileOf(annotation).text.slice(annotation.start, annotation.end));
}
