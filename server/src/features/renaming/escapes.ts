/**
 * No checker would notice if a plain dict's key were renamed in only some places. So that rename is made only if
 * every use of the dict is one that we follow, and the first one that we do not is the reason for refusing.
 */
import { innerScope } from '../../binder/binder';
import { classOfMethod, fileOf, scopeOf } from '../../binder/scope';
import { callResultOf } from '../../checker/calls/call';
import { typeInPlace } from '../../checker/expressions/context';
import { classModelOf } from '../../checker/annotations/type-names';
import { findAmong } from '../../checker/classes/members';
import { isLooseDict } from '../../checker/inferred/loose-annotations';
import { qualifiedNameOf, textOf } from '../../checker/names/definitions';
import { keyedBy, sitesOf } from '../../checker/sites/resolve';
import { listingLoopOf } from '../../checker/sites/variables';
import type { Argument, Attribute, Call, Expression, FunctionDef, Node } from '../../syntax/nodes';
import { type Type, hasGap, isNone, membersOf } from '../../types/model';
import { shapesOf } from '../../types/shapes';
import { isInAnnotation } from '../annotations';
import { type KeyId, idOf } from '../search/identity';
import { type Piece, forEachNodeIn, piecesOf, textIn } from '../search/pieces';
import { FILLING_METHODS } from './carriers';
import type { Holding } from './holding';
import { isValue } from './links';
import { placeOf } from './spelling';

/** They may show a key, but nothing depends on its name. */
const HARMLESS = /^(?:builtins\.(?:len|print|bool|repr|str|isinstance|id|type|any|all)|pprint\.\w+)$/;
const COPYING = /^(?:builtins\.dict|copy\.(?:deep)?copy)$/;
const PLAIN_DECORATOR =
  /(?:^|\.)(?:staticmethod|classmethod|(?:cached_)?property|(?:lru_)?cache|fixture|(?:async)?contextmanager)\b/;

const LOST = 'goes where its keys cannot be followed';

export class EscapeFinder {
  private firstEscape: string | undefined;
  /** The parameters that are given the dict, and for others the first place where they are given something else. */
  private readonly receivers = new Set<KeyId>();
  private readonly strangers = new Map<KeyId, string>();

  constructor(
    private readonly name: string,
    private readonly holding: Holding,
    /** Has a function read, and all its callers. */
    private readonly follow: (definition: FunctionDef) => void,
  ) {}

  /** Why the rename is unsafe, as a sentence, once all the code that the dict reaches is scanned. */
  get reason(): string | undefined {
    const [stranger] = [...this.receivers].flatMap((parameter) => this.strangers.get(parameter) ?? []);
    return (
      this.firstEscape ??
      (stranger && `A function that takes the dict is given another at ${stranger}, whose keys are not known.`)
    );
  }

  scan(piece: Piece): void {
    forEachNodeIn(piece, (node) => {
      if (this.firstEscape !== undefined || isInAnnotation(node)) return false;
      const escape =
        (isValue(node) || isComposite(node)) && this.holding.holds(typeInPlace(node)) ? this.escapeOf(node) : undefined;
      if (escape !== undefined) {
        this.firstEscape = `The dict ${escape} at ${placeOf(node)}, so the rename might break it. A TypedDict would make it safe.`;
      } else if (node.kind === 'String' && node.value === this.name && this.isKeyOfUnknown(node)) {
        this.firstEscape = `The key at ${placeOf(node)} may be of the same dict, or of one whose keys are not known.`;
      } else if (node.kind === 'Call') this.noteStrangers(node);
      return true;
    });
  }

  private noteStrangers(call: Call): void {
    for (const {
      argument: { value },
      parameter: { declaration },
    } of call.args.length > 0 ? callResultOf(call).bindings : []) {
      if (!value || !declaration || fileOf(declaration).origin !== 'workspace') continue;
      const type = typeInPlace(value);
      if (!isNone(type) && !this.holding.holds(type) && !this.lacksKey(type))
        this.strangers.set(idOf(declaration), placeOf(value));
    }
  }

  private lacksKey(type: Type): boolean {
    const layout = type.kind === 'instance' ? type.layout?.definition : undefined;
    return layout !== undefined && !layout.isIncomplete && !layout.keys.has(this.name);
  }

  /** A read of the name from a dict that is, or may be, one of which nothing is known. */
  private isKeyOfUnknown(key: Expression): boolean {
    const base = keyedBy(key);
    const type = base && typeInPlace(base);
    if (!type) return false;
    const shapes = shapesOf(type);
    if (shapes.length > 0 && !shapes.some((shape) => this.holding.hasKey(shape))) return false;
    return membersOf(type).some((member) =>
      member.kind === 'instance'
        ? (member.layout?.definition.isIncomplete ?? isLooseDict(member))
        : member.kind === 'unknown',
    );
  }

  /** What happens to a value that is, or holds, the dict; nothing if that is safe. */
  private escapeOf(value: Expression): string | undefined {
    const { parent } = value;
    const isDict = shapesOf(typeInPlace(value)).some((shape) => this.holding.hasKey(shape));
    const unlessKept = (result: Expression): string | undefined =>
      this.holding.holds(typeInPlace(result)) ? undefined : LOST;
    switch (parent?.kind) {
      case 'Subscript':
        if (parent.value !== value) return LOST;
        return isDict
          ? computed(parent.index)
          : hasGap(typeInPlace(parent)) && parent.index.kind !== 'String'
            ? LOST
            : undefined;
      case 'Attribute':
        return isDict ? methodEscape(parent) : undefined;
      case 'Compare':
        return isDict && parent.operators[0]?.endsWith('in') && parent.left !== value
          ? computed(parent.left)
          : undefined;
      case 'For':
      case 'ForClause':
        return isDict && parent.iterable === value ? 'has its keys listed' : undefined;
      case 'Starred':
      case 'YieldFrom':
        return isDict ? 'has its keys listed' : parent.kind === 'YieldFrom' ? this.returnEscape(parent) : undefined;
      case 'Assign':
        return parent.value !== value || parent.targets.every((target) => isFollowed(target, isDict))
          ? undefined
          : LOST;
      case 'AnnotatedAssign':
      case 'AugmentedAssign':
        return parent.target === value
          ? undefined
          : isFollowed(parent.target, isDict)
            ? unlessKept(parent.target)
            : LOST;
      case 'Return':
      case 'Yield':
        return this.returnEscape(parent);
      case 'Argument':
        return parent.parent?.kind === 'Call' ? this.argumentEscape(parent, parent.parent, isDict) : LOST;
      case 'DictItem':
        return parent.parent?.kind === 'Dict' || parent.parent?.kind === 'Comprehension'
          ? unlessKept(parent.parent)
          : LOST;
      case 'Binary':
        return parent.operator === '%' && parent.left.kind === 'String' ? undefined : unlessKept(parent);
      case 'List':
      case 'Tuple':
      case 'Comprehension':
      case 'Lambda':
        return unlessKept(parent);
      case 'Raise':
      case 'Set':
        return LOST;
      default:
        return undefined;
    }
  }

  private returnEscape(exit: Node): string | undefined {
    const { node: definition } = scopeOf(exit);
    if (definition.kind !== 'FunctionDef') return undefined;
    const decorator = definition.decorators.find((each) => !PLAIN_DECORATOR.test(textOf(each)));
    if (decorator) return `is returned to the decorator ${briefly(decorator)}`;
    const owner = classOfMethod(definition);
    const cls = owner && classModelOf(owner.name);
    const foreign = cls?.mro.filter((base) => fileOf(base.cls.declaration).origin !== 'workspace') ?? [];
    if (cls && (cls.hasUnknownBase || findAmong(foreign, definition.name.id)))
      return 'is returned by a method that a library may call';
    return definition.decorators.length > 0 || this.holding.holds(typeInPlace(definition.name)) ? undefined : LOST;
  }

  private argumentEscape(argument: Argument, call: Call, isDict: boolean): string | undefined {
    const { callee } = call;
    const name = qualifiedNameOf(callee) ?? '';
    if (HARMLESS.test(name) || (COPYING.test(name) && this.holding.holds(typeInPlace(call)))) return undefined;
    const passed = `is passed to ${briefly(callee)}`;
    if (callee.kind === 'Attribute') {
      if (callee.value.kind === 'String' && callee.name.startsWith('format')) return undefined;
      if (FILLING_METHODS.has(callee.name) && this.isKeptIn(callee.value)) return undefined;
      if (sitesOf(call.args[0]?.value ?? call)[0]?.form === 'method')
        return this.holding.holds(typeInPlace(call)) ? undefined : LOST;
    }
    if (argument.stars > 0) return passed;
    const parameter = callResultOf(call).bindings.find((binding) => binding.argument.node === argument)?.parameter
      .declaration;
    const file = parameter && fileOf(parameter);
    if (file?.origin === 'typeshed' || name.startsWith('builtins.')) {
      // Such as `sorted` and `enumerate`, which hand on the items of a list and never look inside them.
      return !isDict && this.holding.holds(typeInPlace(call)) ? undefined : passed;
    }
    if (parameter?.kind !== 'Parameter' || file?.origin !== 'workspace' || file.isStub) return passed;
    if (parameter.parent?.kind !== 'FunctionDef') return passed;
    innerScope(parameter.parent);
    if (!this.holding.holds(typeInPlace(parameter.name))) return passed;
    this.receivers.add(idOf(parameter));
    this.follow(parameter.parent);
    return undefined;
  }

  /** Whether a container that is given the dict is seen to hold it somewhere in its scope. */
  private isKeptIn(container: Expression): boolean {
    if (container.kind !== 'Name' && container.kind !== 'Attribute') return false;
    const text = textOf(container);
    const file = fileOf(container);
    let isKept = false;
    for (const piece of piecesOf(file)) {
      if (!textIn(file, piece).includes(text)) continue;
      forEachNodeIn(piece, (node) => {
        isKept ||= node.kind === container.kind && textOf(node) === text && this.holding.holds(typeInPlace(node));
      });
    }
    return isKept;
  }
}

function briefly(expression: Expression): string {
  return /^[\w.]*/.exec(textOf(expression))?.[0] || 'a call';
}

function computed(key: Expression | undefined): string | undefined {
  const isPlain =
    !key ||
    key.kind === 'String' ||
    key.kind === 'Number' ||
    sitesOf(key).length > 0 ||
    listingLoopOf(key) !== undefined;
  return isPlain ? undefined : 'is indexed by a computed key';
}

function methodEscape({ name, parent }: Attribute): string | undefined {
  if (parent?.kind !== 'Call') return LOST;
  if (['get', 'pop', 'setdefault'].includes(name)) return computed(parent.args[0]?.value);
  if (name === 'keys' && parent.parent?.kind === 'Compare' && parent.parent.left !== parent)
    return computed(parent.parent.left);
  if (name === 'update')
    return parent.args.every(
      ({ name: keyword, value }) => keyword !== undefined || shapesOf(typeInPlace(value)).length > 0,
    )
      ? undefined
      : 'is updated with keys that are not known';
  return ['copy', 'clear', 'values'].includes(name) ? undefined : 'has its keys listed';
}

function isFollowed(target: Expression, isDict: boolean): boolean {
  if (target.kind === 'Attribute') return target.value.kind === 'Name' && target.value.id === 'self';
  if (target.kind === 'Subscript') return sitesOf(target.index).length > 0;
  return target.kind === 'Name' || !isDict;
}

function isComposite(node: Node): node is Expression {
  return ['Dict', 'List', 'Tuple', 'Comprehension', 'Conditional', 'Logical'].includes(node.kind);
}
