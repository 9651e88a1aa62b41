import { quoteString } from '../syntax/strings';
import {
  ANY,
  type Literal,
  type Shape,
  type Signature,
  type SignatureParameter,
  type Type,
  isBuiltin,
  isNone,
  isObject,
  tuple,
} from './model';
import { isDeclared, keysOf } from './shapes';
import { isVariadic } from './substitution';
import { widen } from './unions';

/** A message must stay readable, so longer lists and deeper nests end in an ellipsis. */
const MAX_LISTED = 6;
const MAX_DEPTH = 6;

/** A message holds up to four types, and must fit a tooltip. */
const MAX_BRIEF_LENGTH = 70;

/** A type for a message: unions keep their aliases, and the depths of a long one are left out. */
export function printBriefly(type: Type): string {
  let text = printType(type, 0, true);
  for (let depth = 1; text.length > MAX_BRIEF_LENGTH && depth <= MAX_DEPTH; depth++)
    text = printType(type, depth, true);
  if (text.length <= MAX_BRIEF_LENGTH) return text;
  const cut = text.lastIndexOf(' | ', MAX_BRIEF_LENGTH);
  return cut > 0 ? `${text.slice(0, cut)} | …` : `${text.slice(0, MAX_BRIEF_LENGTH)}…`;
}

/** A type as Python would write it, shortened for people to read. */
export function printType(type: Type, depth = 0, keepsAliases = false): string {
  if (depth > MAX_DEPTH) return '…';
  const print = (inner: Type): string => printType(inner, depth + 1, keepsAliases);
  const applied = (name: string, args: readonly Type[]): string =>
    args.length > 0 ? `${name}[${args.map(print).join(', ')}]` : name;
  switch (type.kind) {
    case 'unknown':
      return type === ANY ? 'Any' : 'Unknown';
    case 'never':
      return 'Never';
    case 'instance':
      if (isBuiltin(type, 'tuple')) return printType(tuple(type.args, 0), depth, keepsAliases);
      return isNone(type) ? 'None' : applied(type.cls.name, type.isInferred ? type.args.map(widen) : type.args);
    case 'literal':
      return `Literal[${printLiteral(type)}]`;
    case 'tuple': {
      const { elements, restIndex } = type;
      const parts = elements.map((element, index) => {
        if (index !== restIndex) return print(element);
        if (isVariadic(element)) return `*${print(element)}`;
        return elements.length === 1 ? `${print(element)}, ...` : `*tuple[${print(element)}, ...]`;
      });
      return `tuple[${shortened(parts, ', ') || '()'}]`;
    }
    case 'shape':
      return type.definition.name ? applied(type.definition.name, type.args) : printKeys(type, depth);
    case 'union': {
      if (type.alias !== undefined && (keepsAliases || type.recursion || type.members.length > MAX_LISTED))
        return type.alias;
      if (keepsAliases && type.members.some(isObject)) return 'object';
      const printCase = (one: Type): string => {
        const text = printType(one, depth, keepsAliases);
        return one.kind === 'function' ? `(${text})` : text;
      };
      if (type.parts && (keepsAliases || type.members.length > MAX_LISTED)) {
        const parts = type.parts.filter((part) => part.kind !== 'never');
        return [...new Set([...parts.filter((part) => !isNone(part)), ...parts].map(printCase))].join(' | ');
      }
      if (type.recursion) return type.recursion.args.map(print).join(' | ');
      const literals = type.members.filter((member) => member.kind === 'literal');
      const others = type.members.filter((member) => member.kind !== 'literal' && !isNone(member)).map(printCase);
      if (literals.length > 0) others.unshift(`Literal[${shortened(literals.map(printLiteral), ', ')}]`);
      return shortened([...new Set(others)], ' | ') + (type.members.some(isNone) ? ' | None' : '');
    }
    case 'function': {
      const [first, second] = type.signatures;
      return first && !second ? printSignature(first, depth) : `overloaded function ${type.name}`.trim();
    }
    case 'class':
      return `type[${type.isBare ? print(type.instance).replace(/\[.*/s, '') : print(type.instance)}]`;
    case 'module':
      return `module ${type.file.moduleName}`;
    case 'variable': {
      const bound = type.definition.form === 'self' ? type.definition.bound() : undefined;
      return bound ? print(bound) : type.definition.name;
    }
    case 'guard':
      return applied(type.isStrict ? 'TypeIs' : 'TypeGuard', [type.type]);
  }
}

function shortened(parts: readonly string[], separator: string): string {
  return (parts.length > MAX_LISTED + 1 ? [...parts.slice(0, MAX_LISTED), '…'] : parts).join(separator);
}

/** The value as it is written in Python. */
export function printLiteral({ cls, value }: Literal): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (cls.fullName === 'builtins.int') return String(value);
  if (cls.fullName === 'builtins.str') return quoteString(String(value));
  return cls.fullName === 'builtins.bytes' ? `b${quoteString(String(value))}` : `${cls.name}.${String(value)}`;
}

function printKeys(shape: Shape, depth: number): string {
  const keys = [...keysOf(shape).values()].slice(0, MAX_LISTED + 2);
  return `{${shortened(
    keys.map(({ name, type }) => `${quoteString(name)}: ${printType(widen(type()), depth + 2)}`),
    ', ',
  )}}`;
}

export function printParameter({ name, form, hasDefault, type, isUnpacked }: SignatureParameter, depth = 0): string {
  const shown = printType(type(), depth + 1);
  const stars = form === 'args' ? '*' : form === 'kwargs' ? '**' : '';
  const label = name ? `${stars}${name}: ` : '';
  return `${label}${isUnpacked ? `Unpack[${shown}]` : shown}${hasDefault ? ' = ...' : ''}`;
}

function printSignature({ parameters, returns, rest }: Signature, depth: number): string {
  const parts = parameters.slice(0, MAX_LISTED + 2).map((parameter) => printParameter(parameter, depth));
  if (rest) parts.push(`**${rest.definition.name}`);
  return `(${shortened(parts, ', ')}) -> ${printType(returns(), depth + 1)}`;
}

export function shapeName(shape: Shape): string {
  return shape.definition.name ? printType(shape) : isDeclared(shape) ? 'an inline TypedDict' : 'a dict';
}
