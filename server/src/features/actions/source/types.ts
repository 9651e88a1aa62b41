/** Types as Python source that means them at a given place. `printType` is for people; this never shortens. */
import { fileOf } from '../../../binder/scope';
import { nameDeclaredBy } from '../../../analysis';
import { ANY, NEVER, NONE, type TypeExpr, dictOf, listOf, literalOf, unionOf } from '../../../generate/model';
import { writeType } from '../../../generate/python/writer';
import type { Name, Node } from '../../../syntax/nodes';
import { inTermsOf } from '../../../types/classes';
import {
  type FunctionType,
  type Instance,
  type Literal,
  type Shape,
  type TupleType,
  type Type,
  type TypeVariable,
  type Union,
  isBuiltin,
  isNone,
} from '../../../types/model';
import { isPositional } from '../../../types/signatures';
import { isVariadic } from '../../../types/substitution';
import { lookUp } from '../../../binder/scope';
import type { Place } from './place';

/** Inferred types may nest without end, and no reader follows them further. Deeper parts are `Any`. */
export const MAX_TYPE_DEPTH = 8;

const SCALARS = ['str', 'int', 'float', 'bool'] as const;
/** The names that Python 3.8 needs in place of these built-ins. */
const OLD_SPELLINGS: Readonly<Record<string, string>> = {
  list: 'List',
  dict: 'Dict',
  set: 'Set',
  frozenset: 'FrozenSet',
  tuple: 'Tuple',
  type: 'Type',
};
/** Many other classes of the standard library are generic in their stubs only, and refuse a subscript at run time. */
const SUBSCRIPTABLE_MODULES = /^(?:collections|re|queue|os|contextlib|subprocess)$/;
/** Classes in their stubs only. In Python they are functions or plain objects, which `|` refuses. */
const NOT_CLASSES_AT_RUN_TIME = /^(?:typing\.NamedTuple|select\.poll|dataclasses\.KW_ONLY)$/;

export function text(source: string): TypeExpr {
  return { kind: 'text', text: source };
}

export function flatText(place: Place, type: TypeExpr): string {
  return writeType(type, place.writeOptions).text;
}

/** What `build` gives, as one string if it holds a name that Python will not have reached. */
export function quotedIfForward(place: Place, build: () => TypeExpr): TypeExpr {
  const before = place.forwardCount;
  const type = build();
  if (place.forwardCount === before) return type;
  place.forwardCount = before;
  return text(place.string(flatText(place, type)));
}

export function annotationFor(place: Place, type: Type): string {
  return flatText(
    place,
    quotedIfForward(place, () => typeExprOf(place, type)),
  );
}

/** What cannot be named at the place gives way to its nearest base that can, or to `Any`. */
export function typeExprOf(place: Place, type: Type, depth = 0): TypeExpr {
  if (depth > MAX_TYPE_DEPTH) return ANY;
  switch (type.kind) {
    case 'unknown':
      return ANY;
    case 'never':
      return NEVER;
    case 'instance':
      return instanceExpr(place, type, depth);
    case 'literal':
      return type.isFresh ? instanceExpr(place, type.cls.instance, depth) : literalExpr(place, type);
    case 'tuple':
      return tupleExpr(place, type, depth);
    case 'shape':
      return shapeExpr(place, type, depth);
    case 'union':
      return unionExpr(place, type, depth);
    case 'function':
      return callableExpr(place, type, depth);
    case 'class':
      return applyBuiltin(place, 'type', [typeExprOf(place, type.instance, depth + 1)]);
    case 'module':
      return text(place.import({ module: 'types', name: 'ModuleType' }));
    case 'variable':
      return variableExpr(place, type, depth);
    case 'guard':
      return builtinExpr(place, 'bool');
  }
}

export function apply(place: Place, head: string, args: readonly TypeExpr[]): TypeExpr {
  return text(args.length === 0 ? head : `${head}[${args.map((arg) => flatText(place, arg)).join(', ')}]`);
}

export function applyBuiltin(place: Place, name: string, args: readonly TypeExpr[]): TypeExpr {
  const [first, second] = args;
  const old = place.minorVersion < 9 ? OLD_SPELLINGS[name] : undefined;
  const head = old === undefined ? place.builtin(name) : place.typing(old);
  if (head === 'list' && first) return listOf(first);
  if (head === 'dict' && second && first?.kind === 'builtin' && first.name === 'str') return dictOf(second);
  return apply(place, head, args);
}

export function builtinExpr(place: Place, name: string): TypeExpr {
  const spelling = place.builtin(name);
  const scalar = SCALARS.find((one) => one === spelling);
  return scalar ? { kind: 'builtin', name: scalar } : text(spelling);
}

/** The name that a class statement, or the assignment of a call such as `NewType(…)`, binds. */
export function nameOfDeclaration(declaration: Node): Name | undefined {
  const statement = declaration.kind === 'Call' ? declaration.parent : declaration;
  return statement?.kind === 'ClassDef' || statement?.kind === 'Assign' ? nameDeclaredBy(statement) : undefined;
}

export function spellDeclaration(place: Place, declaration: Node): string | undefined {
  const name = nameOfDeclaration(declaration);
  return name && place.nameOf(name);
}

function instanceExpr(place: Place, type: Instance, depth: number): TypeExpr {
  if (isNone(type)) return NONE;
  const argsOf = ({ args, cls }: Instance): TypeExpr[] => {
    const isPlain = cls.typeParameters.every(({ definition }) => definition.form === 'type');
    return isPlain ? args.map((arg) => typeExprOf(place, arg, depth + 1)) : [];
  };
  const { name } = type.cls;
  if (isBuiltin(type, name) && Object.hasOwn(OLD_SPELLINGS, name) && type.args.length > 0)
    return applyBuiltin(place, name, argsOf(type));
  if (SCALARS.some((scalar) => isBuiltin(type, scalar))) return builtinExpr(place, name);
  for (const entry of type.cls.mro) {
    const ancestor = entry.cls === type.cls ? type : inTermsOf(type, entry);
    if (ancestor !== type && isBuiltin(ancestor, 'object')) break;
    if (NOT_CLASSES_AT_RUN_TIME.test(ancestor.cls.fullName)) continue;
    const head = spellDeclaration(place, ancestor.cls.declaration);
    if (head === undefined) continue;
    const { isStub, moduleName } = fileOf(ancestor.cls.declaration);
    const takesSubscript =
      !isStub || moduleName === 'typing' || (place.minorVersion >= 9 && SUBSCRIPTABLE_MODULES.test(moduleName));
    const args = argsOf(ancestor);
    if (args.length > 0 && !takesSubscript) place.noteForward();
    return apply(place, head, args);
  }
  return ANY;
}

/** Nothing if the enum that it is a member of cannot be named. */
export function literalSource(place: Place, { cls, value }: Literal): string | undefined {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (cls.fullName === 'builtins.int') return String(value);
  if (cls.fullName === 'builtins.str') return place.string(String(value));
  if (cls.fullName === 'builtins.bytes') {
    return `b${place.string(String(value)).replace(/[\x80-\xff]/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`)}`;
  }
  const owner = spellDeclaration(place, cls.declaration);
  return owner && `${owner}.${String(value)}`;
}

function literalExpr(place: Place, type: Literal): TypeExpr {
  if (typeof type.value !== 'string' || isBuiltin(type, 'str')) return literalOf([type.value]);
  const source = literalSource(place, type);
  return source === undefined ? ANY : apply(place, place.typing('Literal'), [text(source)]);
}

function tupleExpr(place: Place, { elements, restIndex }: TupleType, depth: number): TypeExpr {
  const rest = elements[restIndex];
  if (rest && (elements.length > 1 || isVariadic(rest))) return applyBuiltin(place, 'tuple', [ANY, text('...')]);
  const parts = elements.map((element) => typeExprOf(place, element, depth + 1));
  return applyBuiltin(place, 'tuple', rest ? [...parts, text('...')] : parts.length > 0 ? parts : [text('()')]);
}

function shapeExpr(place: Place, { definition, args }: Shape, depth: number): TypeExpr {
  const head = definition.inferredFrom === undefined ? spellDeclaration(place, definition.declaration) : undefined;
  return head === undefined
    ? ANY
    : apply(
        place,
        head,
        args.map((arg) => typeExprOf(place, arg, depth + 1)),
      );
}

function unionExpr(place: Place, type: Union, depth: number): TypeExpr {
  const isName = (source: object): source is Name => 'kind' in source && source.kind === 'Name';
  const { recursion } = type;
  if (!recursion) return unionOf(type.members.map((member) => typeExprOf(place, member, depth)));
  const alias = isName(recursion.source) ? place.nameOf(recursion.source) : undefined;
  return alias === undefined
    ? ANY
    : apply(
        place,
        alias,
        recursion.args.map((arg) => typeExprOf(place, arg, depth + 1)),
      );
}

function callableExpr(place: Place, { signatures: [only, second] }: FunctionType, depth: number): TypeExpr {
  const head = place.typing('Callable');
  if (!only || second) return apply(place, head, [text('...'), ANY]);
  const isPlain = !only.rest && only.parameters.every((parameter) => isPositional(parameter) && !parameter.hasDefault);
  const parameters = isPlain
    ? `[${only.parameters.map(({ type }) => flatText(place, typeExprOf(place, type(), depth + 1))).join(', ')}]`
    : '...';
  return apply(place, head, [text(parameters), typeExprOf(place, only.returns(), depth + 1)]);
}

function variableExpr(place: Place, { definition, owner }: TypeVariable, depth: number): TypeExpr {
  let isInScope = place.keepsTypeVariables;
  for (let scope = place.scope; scope.parent; scope = scope.parent) isInScope ||= scope.node === owner;
  const binding = lookUp(place.scope, definition.name);
  if (definition.form === 'type' && isInScope && (binding || place.keepsTypeVariables)) return text(definition.name);
  const bound = definition.bound();
  return bound ? typeExprOf(place, bound, depth + 1) : ANY;
}
