import { graft } from '../../binder/expression-binder';
import { classOfMethod, fileOf, scopeOf } from '../../binder/scope';
import type { Assign, Expression, FunctionDef, Node, Parameter } from '../../syntax/nodes';
import { parseExpression } from '../../syntax/parser';
import { fact, unitMap } from '../cache';

const TRAILING = /[ \t]*,?[ \t]*#[ \t]*type:[ \t]*(?!ignore\b)([^#\r\n]+)/dy;
const OF_FUNCTION = /\s*#[ \t]*type:[ \t]*\(([^#\r\n]*)\)[ \t]*->([^#\r\n]+)/dy;

const withTypeComments = unitMap<object, boolean>();

function mayHaveTypeComments(node: Node): boolean {
  const file = fileOf(node);
  const known = withTypeComments(file.outline);
  let verdict = known.get(file);
  if (verdict === undefined)
    known.set(file, (verdict = !file.isStub && /#[ \t]*type:[ \t]*(?!ignore|[ \t])/.test(file.text)));
  return verdict;
}

function parseAt(
  owner: Node,
  span: readonly [number, number] | undefined,
  scope: unknown = owner.scope,
): Expression | undefined {
  const expression = span && parseExpression(fileOf(owner).text, span[0], span[1]);
  if (expression) graft(expression, owner, scope);
  return expression;
}

const trailingComment = fact((node: Assign | Parameter): Expression | undefined => {
  TRAILING.lastIndex = node.end;
  return parseAt(node, TRAILING.exec(fileOf(node).text)?.indices?.[1]);
});

const functionComment = fact((definition: FunctionDef) => {
  const { text } = fileOf(definition);
  OF_FUNCTION.lastIndex = definition.bodyStart;
  const spans = OF_FUNCTION.exec(text)?.indices;
  if (!spans?.[1]) return undefined;
  const [start, end] = spans[1];
  const parameters: (Expression | undefined)[] = [];
  for (let at = start, from = start, depth = 0; at <= end; at++) {
    const char = text.charAt(at);
    if (char === '*' && depth === 0) from = at + 1;
    else if (char === '[') depth++;
    else if (char === ']') depth--;
    else if (at === end || (char === ',' && depth === 0)) {
      if (!/^\s*(?:\.\.\.)?\s*$/.test(text.slice(from, at)))
        parameters.push(parseAt(definition, [from, at], scopeOf(definition)));
      from = at + 1;
    }
  }
  return { parameters, returns: parseAt(definition, spans[2]) };
});

/** The type in `x = …  # type: T`. */
export function annotationOfAssign(statement: Assign): Expression | undefined {
  return mayHaveTypeComments(statement) ? trailingComment(statement) : undefined;
}

export function annotationOfParameter(parameter: Parameter): Expression | undefined {
  const definition = parameter.parent;
  if (parameter.annotation || definition?.kind !== 'FunctionDef' || !mayHaveTypeComments(parameter))
    return parameter.annotation;
  const listed = functionComment(definition)?.parameters ?? [];
  const skipped = definition.parameters.length - listed.length;
  const isAligned = skipped === 0 || (skipped === 1 && classOfMethod(definition) !== undefined);
  return (
    trailingComment(parameter) ?? (isAligned ? listed[definition.parameters.indexOf(parameter) - skipped] : undefined)
  );
}

export function annotationOfReturn(definition: FunctionDef): Expression | undefined {
  return definition.returns ?? (mayHaveTypeComments(definition) ? functionComment(definition)?.returns : undefined);
}
