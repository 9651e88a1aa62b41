/** The plain data between whatever describes shapes (samples, schemas, code) and the Python that declares them. */

export type LiteralValue = string | number | boolean;

/** Dates go by their module's name, because keys are often called `date` or `time` and would hide the bare class. */
export type BuiltinName =
  'str' | 'int' | 'float' | 'bool' | 'None' | 'bytes' | 'set' | 'tuple' | `datetime.${'date' | 'datetime' | 'time'}`;

export type TypeExpr =
  | { readonly kind: 'builtin'; readonly name: BuiltinName }
  | { readonly kind: 'any' }
  | { readonly kind: 'never' }
  | { readonly kind: 'literal'; readonly values: readonly LiteralValue[] }
  | { readonly kind: 'list'; readonly item: TypeExpr }
  /** `dict[key, value]`, where the key is `str` unless given. */
  | { readonly kind: 'dict'; readonly value: TypeExpr; readonly key?: TypeExpr }
  | { readonly kind: 'union'; readonly members: readonly TypeExpr[] }
  /** A definition. The writer quotes the name if it is among those being written and has not been reached yet. */
  | { readonly kind: 'named'; readonly name: string }
  /** Ready Python, written as it is. Its imports are the caller's business. */
  | { readonly kind: 'text'; readonly text: string };

export interface Field {
  readonly key: string;
  readonly type: TypeExpr;
  /** What is meant, whatever the shape's `total`: the writer adds `Required` or `NotRequired` where they differ. */
  readonly required: boolean;
  readonly readOnly?: boolean;
  /** OpenAPI's mark of a key that replies leave out. Python has no word for it. */
  readonly writeOnly?: boolean;
  readonly doc?: string;
  /** Whole comments with their `#`, taken from Python source and written as they are. */
  readonly commentsAbove?: readonly string[];
  readonly commentAfter?: string;
}

export interface Shape {
  readonly kind: 'shape';
  readonly name: string;
  readonly fields: readonly Field[];
  readonly doc?: string;
  /** True unless given. */
  readonly total?: boolean;
  /** Written in place of `TypedDict`. Only the class form can have bases. */
  readonly bases?: readonly TypeExpr[];
  /** The type of undeclared keys (PEP 728); `never` closes the shape. */
  readonly extraItems?: TypeExpr;
  /** Asks for the functional form even where a class would do. */
  readonly functional?: boolean;
}

export interface Alias {
  readonly kind: 'alias';
  readonly name: string;
  readonly type: TypeExpr;
  readonly doc?: string;
}

export type Definition = Shape | Alias;

export const STR: TypeExpr = { kind: 'builtin', name: 'str' };
export const INT: TypeExpr = { kind: 'builtin', name: 'int' };
export const FLOAT: TypeExpr = { kind: 'builtin', name: 'float' };
export const BOOL: TypeExpr = { kind: 'builtin', name: 'bool' };
export const NONE: TypeExpr = { kind: 'builtin', name: 'None' };
export const ANY: TypeExpr = { kind: 'any' };
export const NEVER: TypeExpr = { kind: 'never' };

export const listOf = (item: TypeExpr): TypeExpr => ({ kind: 'list', item });
export const dictOf = (value: TypeExpr, key?: TypeExpr): TypeExpr => ({ kind: 'dict', value, ...(key && { key }) });
export const named = (name: string): TypeExpr => ({ kind: 'named', name });
export const literalOf = (values: readonly LiteralValue[]): TypeExpr => ({ kind: 'literal', values });

export function isNone(type: TypeExpr): boolean {
  return type.kind === 'builtin' && type.name === 'None';
}

export function membersOf(type: TypeExpr): readonly TypeExpr[] {
  return type.kind === 'union' ? type.members : [type];
}

/** The simplest union: flat, without repeats or members that another covers, literals together and `None` last. */
export function unionOf(types: readonly TypeExpr[]): TypeExpr {
  const [first, second] = types;
  if (first && !second) return first;
  // The commonest union by far.
  const isPlain = first?.kind === 'named' || (first?.kind === 'builtin' && !isNone(first));
  if (isPlain && second === NONE && types.length === 2) return { kind: 'union', members: [first, NONE] };
  const all = types.flatMap(membersOf).filter((type) => type.kind !== 'never');
  const none = all.some(isNone) ? [NONE] : [];
  if (all.some((type) => type.kind === 'any')) return none.length > 0 ? { kind: 'union', members: [ANY, NONE] } : ANY;

  const builtins = new Set(all.flatMap((type) => (type.kind === 'builtin' ? [type.name] : [])));
  const isCovered = (value: LiteralValue): boolean => {
    if (typeof value === 'number') return builtins.has('int') || builtins.has('float');
    return builtins.has(typeof value === 'string' ? 'str' : 'bool');
  };
  const values = new Set(all.flatMap((type) => (type.kind === 'literal' ? type.values : [])));
  const literal = [...values].filter((value) => !isCovered(value));

  const members = new Map<string, TypeExpr>();
  for (const type of all) {
    if (type.kind === 'literal') {
      if (literal.length > 0) members.set('literal', literalOf(literal));
    } else if (!isNone(type) && !(type.kind === 'builtin' && type.name === 'int' && builtins.has('float'))) {
      members.set(JSON.stringify(type), type);
    }
  }
  const result = [...members.values(), ...none];
  return result.length > 1 ? { kind: 'union', members: result } : (result[0] ?? NEVER);
}

/** The type and every type inside it. */
export function partsOf(type: TypeExpr): TypeExpr[] {
  const parts = [type];
  for (const part of parts) {
    if (part.kind === 'list') parts.push(part.item);
    else if (part.kind === 'dict') parts.push(part.value, ...(part.key ? [part.key] : []));
    else if (part.kind === 'union') for (const member of part.members) parts.push(member);
  }
  return parts;
}

export function namesOf(types: readonly TypeExpr[]): string[] {
  return types.filter((type) => type.kind === 'named').map(({ name }) => name);
}

/** Every type that a definition holds, at any depth, in order of appearance. */
export function typesIn(definition: Definition): TypeExpr[] {
  if (definition.kind === 'alias') return partsOf(definition.type);
  const { bases = [], fields, extraItems = ANY } = definition;
  return [...bases, ...fields.map((field) => field.type), extraItems].flatMap(partsOf);
}

/** The names that a definition mentions, in order of appearance. */
export function referencesOf(definition: Definition): string[] {
  return namesOf(typesIn(definition));
}

/** Replaces each type that a definition holds directly. */
export function mapTypes(definition: Definition, change: (type: TypeExpr) => TypeExpr): Definition {
  if (definition.kind === 'alias') return { ...definition, type: change(definition.type) };
  return {
    ...definition,
    fields: definition.fields.map((field) => ({ ...field, type: change(field.type) })),
    bases: definition.bases?.map(change),
    extraItems: definition.extraItems && change(definition.extraItems),
  };
}
