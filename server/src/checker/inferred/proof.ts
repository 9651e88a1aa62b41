import { innerScope } from '../../binder/binder';
import { type Binding, type Scope, fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { Argument, Call, Compare, Expression, Name, Node, Subscript } from '../../syntax/nodes';
import { statementAround } from '../../syntax/walk';
import { keysOf, shapesOf } from '../../types/shapes';
import { infer } from '../expressions/infer';
import type { Finding } from '../findings';
import { expectsKeyError, isKeyPresent } from '../flow/presence';
import { definitionOf, qualifiedNameOf } from '../names/definitions';
import { accessOf } from '../sites/resolve';
import { functionsMentioning, methodCallOn, namesIn, usesOf } from './uses';

/** Variables and functions are followed this far. Past it, and in any recursion, nothing is proven. */
const MAX_PROOF_DEPTH = 12;
/** Each use of a variable is a step, so that thousands of reads of one dict do not each go through all the others. */
const MAX_PROOF_STEPS = 1000;

/** The warning for a read of a plain dict with a key that provably cannot be there. */
export function absentKeyFinding(read: Subscript): Finding | undefined {
  const { value: base, index } = read;
  if (index.kind !== 'String' || index.isBytes || !index.isClosed) return undefined;
  const shapes = shapesOf(infer(base));
  const [shape] = shapes;
  const key = index.value;
  if (!shape || shapes.some((one) => one.definition.inferredFrom === undefined || keysOf(one).has(key)))
    return undefined;
  if (!provablyLacks(base, key) || expectsKeyError(read) || isKeyPresent(base, key, index, 'tested')) return undefined;
  return { kind: 'absent-key', node: index, shape, key };
}

export function provablyLacks(dict: Expression, key: string): boolean {
  return new Proof(key).lacks(dict, [], 0);
}

const READING_METHODS = /^(?:get|keys|values|items|copy|pop|popitem|clear|__len__|__contains__)$/;
const READING_FUNCTIONS =
  /^(?:builtins\.(?:len|print|repr|str|bool|isinstance|type|id|format)|json\.dumps|pprint\.p(?:print|format))$/;
const KEY_LISTING_FUNCTIONS = /^builtins\.(?:list|sorted|set|tuple|frozenset|iter|enumerate|min|max|any|all)$/;
const REFLECTION = ['locals', 'globals', 'vars', 'exec', 'eval'];

/**
 * Proves from syntax alone that a dict was built from literal keys without `key`, and that nothing can have added it.
 * A `path` leads from a value down to the dict in question, through the keys of the dicts around it.
 */
class Proof {
  private steps = 0;

  constructor(private readonly key: string) {}

  lacks(value: Expression, path: readonly string[], depth: number): boolean {
    if (depth > MAX_PROOF_DEPTH || ++this.steps > MAX_PROOF_STEPS) return false;
    switch (value.kind) {
      case 'Dict':
        return value.items.every(({ key, value: item }) => {
          if (!key) return this.isCopied(item, path, depth);
          return key.kind === 'String'
            ? this.givesNothing(key.value, item, path, depth)
            : key.kind === 'Number' || key.kind === 'Constant';
        });
      case 'Conditional':
        return this.lacks(value.whenTrue, path, depth) && this.lacks(value.whenFalse, path, depth);
      case 'Binary':
        return (
          value.operator === '|' && this.isCopied(value.left, path, depth) && this.isCopied(value.right, path, depth)
        );
      case 'Subscript':
        return value.index.kind === 'String' && this.lacks(value.value, [value.index.value, ...path], depth + 1);
      case 'Name':
        return this.variableLacks(value, path, depth + 1);
      case 'Call':
        return this.resultLacks(value, path, depth + 1);
      default:
        return false;
    }
  }

  /** A copy is shallow, so the dicts inside it are shared with the original. */
  private isCopied(source: Expression, path: readonly string[], depth: number): boolean {
    return (path.length === 0 || source.kind === 'Dict') && this.lacks(source, path, depth);
  }

  /** Whether storing `value` under `name` leaves the dict in question without the key. */
  private givesNothing(name: string, value: Expression | undefined, path: readonly string[], depth: number): boolean {
    if (path.length === 0) return name !== this.key;
    return name !== path[0] || (value !== undefined && this.isFresh(value, path.slice(1), depth));
  }

  /** Like `lacks`, for a value that is kept: a variable or an item would then have a second name. */
  private isFresh(value: Expression, path: readonly string[], depth: number): boolean {
    if (value.kind === 'Conditional')
      return this.isFresh(value.whenTrue, path, depth) && this.isFresh(value.whenFalse, path, depth);
    return value.kind !== 'Name' && value.kind !== 'Subscript' && this.lacks(value, path, depth);
  }

  private argumentsGiveNothing({ args }: Call, path: readonly string[], depth: number): boolean {
    return args.every(({ name, stars, value }) =>
      name === undefined
        ? stars !== 1 && this.isCopied(value, path, depth)
        : this.givesNothing(name, value, path, depth),
    );
  }

  private resultLacks(call: Call, path: readonly string[], depth: number): boolean {
    const { callee } = call;
    if (callee.kind === 'Attribute' && callee.name === 'copy' && call.args.length === 0)
      return this.isCopied(callee.value, path, depth);
    if (qualifiedNameOf(callee) === 'builtins.dict') return this.argumentsGiveNothing(call, path, depth);
    const name = definitionOf(callee);
    const definition = name.kind === 'Name' ? name.parent : undefined;
    if (
      definition?.kind !== 'FunctionDef' ||
      definition.decorators.length > 0 ||
      definition.isAsync ||
      definition.returns
    )
      return false;
    const binding = scopeOf(definition).bindings.get(definition.name.id);
    const local = callee.kind === 'Name' ? lookUp(scopeOf(callee), callee.id) : binding;
    const isSole = (one: Binding | undefined): boolean =>
      one?.declarations.length === 1 && !one.isShared && one.scope.kind !== 'class';
    if (!isSole(binding) || !isSole(local) || fileOf(definition).isStub) return false;
    const { returns = [], yields, endFlow } = innerScope(definition);
    if (yields || returns.length === 0 || endFlow.kind !== 'unreachable') return false;
    // A local variable that is returned has no other name left.
    const isOwn = (value: Expression): boolean =>
      value.kind === 'Name' ? this.lacks(value, path, depth) : this.isFresh(value, path, depth);
    return returns.every(({ value }) => value !== undefined && isOwn(value) && !isInFinallyReach(value));
  }

  private variableLacks(read: Name, path: readonly string[], depth: number): boolean {
    const scope = executionScopeOf(read);
    const binding = lookUp(scopeOf(read), read.id);
    this.steps += namesIn(scope, read.id).length;
    if (binding?.scope !== scope || this.steps > MAX_PROOF_STEPS || !isOnlyUsedByName(binding)) return false;
    // What stands after the read, and in no loop with it, cannot have run yet. Within a statement it may.
    const horizon = statementAround(outermostLoop(read) ?? read).end;
    return usesOf(binding).every((use) => {
      if (use === read) return true;
      if (executionScopeOf(use) !== scope) return false;
      if (use.start >= horizon) return true;
      const { parent } = use;
      if (parent?.kind === 'Assign' && parent.value !== use)
        return parent.targets.length === 1 && this.isFresh(parent.value, path, depth);
      if (parent?.kind === 'AugmentedAssign' && parent.target === use)
        return parent.operator === '|' && this.isCopied(parent.value, path, depth);
      return !binding.declarations.includes(use) && this.isHarmless(use, path, depth);
    });
  }

  /** Whether a use of a value can neither add the key nor hand the dict to other code. */
  private isHarmless(use: Expression, path: readonly string[], depth: number): boolean {
    const { parent } = use;
    const isInnermost = path.length === 0;
    switch (parent?.kind) {
      case 'Subscript':
        return parent.value === use && this.isHarmlessItem(parent, path, depth);
      case 'Attribute':
        return this.isHarmlessMethod(use, path, depth);
      case 'Argument':
        return isHarmlessArgument(parent, isInnermost);
      case 'DictItem':
        return !parent.key && isInnermost;
      case 'Compare':
        return isHarmlessComparison(parent, use);
      case 'Binary':
        return (
          parent.operator === '|' && isInnermost && (parent.left === use ? parent.right : parent.left).kind === 'Dict'
        );
      case 'For':
      case 'ForClause':
        return parent.iterable === use;
      case 'Conditional':
        return parent.test === use;
      case 'Return':
        return !isInFinallyReach(use);
      case 'Branch':
      case 'While':
      case 'Assert':
      case 'FString':
      case 'Unary':
      case 'ExpressionStatement':
        return true;
      default:
        return false;
    }
  }

  private isHarmlessMethod(use: Expression, path: readonly string[], depth: number): boolean {
    const method = methodCallOn(use);
    if (!method) return false;
    const { name, call } = method;
    if (name === 'update') return this.argumentsGiveNothing(call, path, depth);
    const first = call.args[0]?.value;
    const key = first?.kind === 'String' ? first.value : undefined;
    if (name === 'setdefault') return key !== undefined && key !== (path[0] ?? this.key);
    // A method of an outer dict must not hand out the inner one.
    const avoidsPath = name === 'keys' || ((name === 'get' || name === 'pop') && key !== undefined && key !== path[0]);
    return READING_METHODS.test(name) && (path.length === 0 || avoidsPath);
  }

  private isHarmlessItem(item: Subscript, path: readonly string[], depth: number): boolean {
    const { index, parent } = item;
    const access = accessOf(item);
    if (access === 'remove') return true;
    if (index.kind !== 'String') return access === 'read' && path.length === 0;
    if (access === 'read') return index.value !== path[0] || this.isHarmless(item, path.slice(1), depth);
    // `d["k"] += 1` reads the key before it writes it.
    if (parent?.kind === 'AugmentedAssign') return index.value !== path[0];
    return this.givesNothing(
      index.value,
      parent?.kind === 'Assign' && parent.targets.length === 1 ? parent.value : undefined,
      path,
      depth,
    );
  }
}

/** Whether the names in the variable's own scope are all that can reach it. A notebook's cells run in any order. */
function isOnlyUsedByName(binding: Binding): boolean {
  const { scope, isShared } = binding;
  if (isShared || scope.file.isNotebook || REFLECTION.some((name) => namesIn(scope, name).length > 0)) return false;
  if (scope.kind !== 'module') return scope.kind === 'function';
  const isOpen = scope.starImports !== undefined || /\bglobals\(|\bsys\.modules\b/.test(scope.file.text);
  return !isOpen && functionsMentioning(binding).length === 0;
}

export function isHarmlessArgument({ name, stars, parent: call }: Argument, isInnermost: boolean): boolean {
  // Unpacking copies the dict, but shares the dicts inside it.
  if (stars > 0) return stars === 1 || isInnermost;
  if (call?.kind !== 'Call' || name !== undefined) return false;
  const callee = qualifiedNameOf(call.callee) ?? '';
  if (callee === 'builtins.dict') return isInnermost;
  const mayCallBack = call.args.some((one) => one.name !== undefined && /^(?:Lambda|Name)$/.test(one.value.kind));
  return KEY_LISTING_FUNCTIONS.test(callee) || (READING_FUNCTIONS.test(callee) && !mayCallBack);
}

/** The `__eq__` or `__contains__` of an unknown object could keep the dict. */
function isHarmlessComparison({ left, operators, rights: [right] }: Compare, use: Expression): boolean {
  const other = left === use ? right : left;
  const isSearched = right === use && (operators[0] === 'in' || operators[0] === 'not in');
  return operators.length === 1 && (isSearched || other?.kind === 'Dict' || other?.kind === 'Constant');
}

/** A list comprehension runs at once, while a generator, a lambda or a class body may keep what it names. */
function executionScopeOf(node: Node): Scope {
  let scope = scopeOf(node);
  while (scope.node.kind === 'Comprehension' && scope.node.form !== 'generator' && scope.parent) scope = scope.parent;
  return scope;
}

function outermostLoop(node: Node): Node | undefined {
  let loop: Node | undefined;
  const { node: owner } = executionScopeOf(node);
  for (let above = node.parent; above && above !== owner; above = above.parent) {
    if (above.kind === 'For' || above.kind === 'While' || above.kind === 'Comprehension') loop = above;
  }
  return loop;
}

/** A `finally` runs after a `return`, and may still change what is returned. */
function isInFinallyReach(node: Node): boolean {
  for (let above = node.parent; above && above.kind !== 'FunctionDef'; above = above.parent) {
    if (above.kind === 'Try' && above.finalBody.length > 0) return true;
  }
  return false;
}
