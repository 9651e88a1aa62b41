import { fileOf, scopeOf } from '../../binder/scope';
import type { Call, ClassDef, Expression, Name, Node, TypeParameter } from '../../syntax/nodes';
import { forEachChild, lastNameOf } from '../../syntax/walk';
import { type Type, type TypeVariable, type VariableDefinition, NO_TYPES, unknown } from '../../types/model';
import { unitMap } from '../cache';
import { definitionOf } from '../names/definitions';
import { typeOfAnnotation } from './evaluate';
import { unquote } from './qualifiers';
import { type TypeName, baseExpressionsOf, headOf, meaningOf, specialFormOf, typeNameOf } from './type-names';

export function keywordOf(call: Call | ClassDef, name: string): Expression | undefined {
  return call.args.find((argument) => argument.name === name)?.value;
}

/** `True` or `False` as written; nothing for any other expression. */
export function booleanOf(expression: Expression | undefined): boolean | undefined {
  return expression?.kind === 'Constant' && (expression.value === 'True' || expression.value === 'False')
    ? expression.value === 'True'
    : undefined;
}

function optionalType(expression: Expression | undefined): () => Type | undefined {
  return () => expression && typeOfAnnotation(expression);
}

export function declaredVariable(name: Name, call: Call, form: VariableDefinition['form']): VariableDefinition {
  const is = (keyword: string): boolean => booleanOf(keywordOf(call, keyword)) === true;
  const constraints = call.args.slice(1).filter((argument) => argument.name === undefined);
  const bound = keywordOf(call, 'bound');
  return {
    name: name.id,
    form,
    variance: is('covariant')
      ? 'covariant'
      : is('contravariant')
        ? 'contravariant'
        : is('infer_variance')
          ? undefined
          : 'invariant',
    bound: optionalType(bound?.kind === 'Constant' ? undefined : bound),
    constraints: () => (constraints.length > 0 ? constraints.map(({ value }) => typeOfAnnotation(value)) : NO_TYPES),
    defaultType: optionalType(form === 'type' ? keywordOf(call, 'default') : undefined),
  };
}

export function parameterVariable({ name, stars, bound, defaultValue }: TypeParameter): VariableDefinition {
  return {
    name: name.id,
    form: stars === 0 ? 'type' : stars === 1 ? 'tuple' : 'parameters',
    variance: undefined,
    bound: optionalType(bound?.kind === 'Tuple' ? undefined : bound),
    constraints: () => (bound?.kind === 'Tuple' ? bound.elements.map(typeOfAnnotation) : NO_TYPES),
    defaultType: optionalType(stars === 0 ? defaultValue : undefined),
  };
}

const variablesByOwner = unitMap<Node, TypeVariable[]>();
const freeVariables = new WeakMap<VariableDefinition, TypeVariable>();

function variableOf(definition: VariableDefinition, owner: Node | undefined): TypeVariable {
  const known = owner ? variablesByOwner(scopeOf(owner).unit).get(owner) : undefined;
  const found = owner ? known?.find((variable) => variable.definition === definition) : freeVariables.get(definition);
  if (found) return found;
  const variable: TypeVariable = { kind: 'variable', definition, owner };
  if (owner) variablesByOwner(scopeOf(owner).unit).set(owner, [...(known ?? []), variable]);
  else freeVariables.set(definition, variable);
  return variable;
}

/** The type variable that `use` names, as the class or the outermost function that is generic in it owns it. */
export function variableAt(use: Expression, meaning: TypeName & { kind: 'variable' }): TypeVariable {
  if (meaning.parameter) return variableOf(meaning.definition, meaning.parameter.parent);
  const spelling = lastNameOf(use);
  let owner: Node | undefined;
  for (let node = use.parent; node; node = node.parent) {
    if (node.kind !== 'FunctionDef' && node.kind !== 'ClassDef') continue;
    const isInHeader = use.start < node.bodyStart || (use.parent && !owner && isInTypeComment(use, node));
    if (!isInHeader && !mentions(fileOf(node).text.slice(node.name.end, node.bodyStart), spelling)) continue;
    owner = node;
    if (node.kind === 'ClassDef') break;
  }
  return variableOf(meaning.definition, owner);
}

function isInTypeComment(use: Node, definition: Node & { body: readonly Node[] | undefined }): boolean {
  let root = use;
  while (root.parent && root.parent !== definition) root = root.parent;
  return !definition.body?.includes(root);
}

function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
  }
  return false;
}

export function typeParametersIn(parameters: readonly TypeParameter[]): TypeVariable[] {
  return parameters.flatMap(({ name }) => {
    const meaning = typeNameOf(name);
    return meaning.kind === 'variable' ? [variableAt(name, meaning)] : [];
  });
}

/** The variables that some expressions name, in order. It evaluates no type, so it cannot run in a cycle. */
export function variablesNamedIn(expressions: readonly Expression[]): TypeVariable[] {
  const found = new Set<TypeVariable>();
  const visit = (node: Node | undefined): void => {
    if (node?.kind === 'Name' || node?.kind === 'Attribute') {
      const meaning = mayNameVariable(node) ? meaningOf(node) : unknown('dynamic');
      if (meaning.kind === 'variable') found.add(variableAt(node, meaning));
    } else if (node?.kind === 'String') visit(unquote(node));
    else if (node?.kind === 'Subscript') visit(specialFormOf(node.value) === 'Literal' ? undefined : node.index);
    else if (node?.kind === 'DictItem') visit(node.value);
    else if (node && node.kind !== 'Call') forEachChild(node, visit);
  };
  expressions.forEach(visit);
  return [...found];
}

export function typeParametersOfClass(definition: ClassDef): TypeVariable[] {
  if (definition.typeParameters.length > 0) return typeParametersIn(definition.typeParameters);
  const bases = baseExpressionsOf(definition).filter(({ kind }) => kind === 'Subscript');
  const listing = bases.find((base) => /^(?:Generic|Protocol)$/.test(specialFormOf(headOf(base)) ?? ''));
  return variablesNamedIn(listing ? [listing] : bases);
}

function mayNameVariable(expression: Expression): boolean {
  const definition = definitionOf(expression);
  return definition.kind === 'Name' && definition.parent?.kind !== 'ClassDef';
}
