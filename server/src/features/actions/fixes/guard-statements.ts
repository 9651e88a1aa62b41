/** Puts a statement under an `if`, together with the later ones that cannot do without it. */
import { annotatedType } from '../../../analysis/checked';
import { typeOf } from '../../../analysis/keys';
import { type Binding, scopeOf } from '../../../binder/scope';
import { annotationOfReturn, contains, textOf } from '../../../analysis';
import { linesOf } from '../../../syntax/line-map';
import type { Node, Return, Subscript } from '../../../syntax/nodes';
import { accessOf, enclosing } from '../../../syntax/walk';
import { widen } from '../../../types/unions';
import type { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { Placeholders } from '../source/placeholders';
import { endsLine, lineEndAt, lineStartAt, marginAt, startsLine } from '../source/text';
import { bindingOf, nodesIn, readsOf } from '../source/uses';
import { admitsNone } from './stand-ins';

/** False if skipping the statements could leave something unset that other code needs. */
export function guardStatements(patch: Patch, first: Node, read: Subscript, test: () => string): boolean {
  const { file, style } = patch;
  const statements = dependentStatements(first, read);
  const last = statements?.at(-1);
  if (!statements || !last || !startsLine(file, first.start) || !endsLine(file, last.end)) return false;
  // The next statement may be in another cell.
  if (file.isNotebook && last !== first && !first.parent?.parent) return false;
  const nodes = statements.flatMap(nodesIn);
  const returned = nodes.findLast((node): node is Return => node.kind === 'Return' && scopeOf(node) === scopeOf(first));
  const ending = returned && (returned === last || endsFunction(last)) ? otherReturn(patch, returned, last) : '';
  if (ending === undefined) return false;

  const margin = marginAt(file, first.start);
  const lines = linesOf(file);
  const texts = nodes.filter(({ kind }) => kind === 'String' || kind === 'FString');
  const longStrings = texts.filter((node) => /"""|'''|\\[\r\n]/.test(textOf(node)));
  patch.insert(lineStartAt(file, first.start), `${margin}if ${test()}:${style.lineEnd}`);
  for (let line = lines.lineAt(first.start); line <= lines.lineAt(last.end); line++) {
    const start = lines.lineStart(line);
    const isInString = longStrings.some((node) => node.start < start && start < node.end);
    const text = lines.lineText(line);
    if (!isInString && text.trim() !== '')
      patch.insert(start + (text.startsWith(margin) ? margin.length : 0), style.indent);
  }
  if (ending) patch.insert(lineEndAt(file, last.end), style.lineEnd + margin + ending);
  return true;
}

function blockOf(statement: Node): readonly Node[] {
  const { parent } = statement;
  if (!parent) return [];
  const blocks: (readonly Node[] | undefined)[] = [
    'body' in parent && parent.kind !== 'Lambda' ? parent.body : undefined,
    'orElse' in parent ? parent.orElse : undefined,
    'finalBody' in parent ? parent.finalBody : undefined,
  ];
  return blocks.find((block) => block?.includes(statement)) ?? [];
}

/** From `first` to the last use of a variable that they set, and on while the next statement reads the same key. */
function dependentStatements(first: Node, read: Subscript): readonly Node[] | undefined {
  const scope = scopeOf(first);
  const block = blockOf(first);
  const from = block.indexOf(first);
  const isConstructor = scope.node.kind === 'FunctionDef' && /^__(?:post_)?init__$/.test(scope.node.name.id);
  const unquoted = (node: Node): string => textOf(node).replaceAll("'", '"');
  const readsAgain = (statement: Node | undefined): boolean =>
    statement?.kind === 'ExpressionStatement' &&
    nodesIn(statement).some((node) => node.kind === 'Subscript' && unquoted(node) === unquoted(read)) &&
    !nodesIn(statement).some(({ kind }) => /^(?:Conditional|Logical|Lambda|Comprehension)$/.test(kind));
  if (from < 0 || scope.kind === 'class') return undefined;
  let to = from;
  for (let index = from; index <= to; index++) {
    const statement = block[index];
    if (!statement || /^(?:FunctionDef|ClassDef|Import|ImportFrom|Raise)$/.test(statement.kind)) return undefined;
    for (const node of nodesIn(statement)) {
      if (isConstructor && node.kind === 'Attribute' && accessOf(node) === 'write') return undefined;
      const binding = node.kind === 'Name' ? bindingOf(node) : undefined;
      if (binding?.scope !== scope || !binding.declarations.some((one) => one === node) || isSetBefore(binding, first))
        continue;
      const updates = binding.declarations.filter(({ parent }) => parent?.kind === 'AugmentedAssign');
      const uses = [...readsOf(binding), ...updates];
      // A global that its own file does not use is there for others.
      if (uses.length === 0 && scope.kind === 'module' && /Assign$/.test(node.parent?.kind ?? '')) return undefined;
      for (const use of uses) {
        const at = block.findIndex((one) => contains(one, use));
        if (at < from) return undefined;
        to = Math.max(to, at);
      }
    }
    if (index === to && readsAgain(block[to + 1])) to++;
  }
  // One of the others may be what ends the loop.
  if (to > from && enclosing(first, 'While', 'FunctionDef')?.kind === 'While') return undefined;
  return block.slice(from, to + 1);
}

/** Whether a variable is a parameter, or is given a value other than `None` on every way to a statement. */
function isSetBefore({ declarations }: Binding, statement: Node): boolean {
  return declarations.some(({ parent }) => {
    if (parent?.kind === 'Parameter') return parent.defaultValue?.kind !== 'Constant';
    const value = parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign' ? parent.value : undefined;
    if (!parent || !value || parent.end > statement.start || textOf(value) === 'None') return false;
    return blockOf(parent).some((one) => contains(one, statement));
  });
}

function endsFunction(statement: Node): boolean {
  for (let node: Node | undefined = statement; node && node.kind !== 'FunctionDef'; node = node.parent) {
    if ((blockOf(node).at(-1) ?? node) !== node) return false;
  }
  return true;
}

/** The `return` for when the key is absent. Empty if none is needed, and nothing if no value would suit. */
function otherReturn(patch: Patch, { value }: Return, last: Node): string | undefined {
  const { node: fn } = scopeOf(last);
  const annotation = fn.kind === 'FunctionDef' ? annotationOfReturn(fn) : undefined;
  if (!value) return endsFunction(last) ? '' : 'return';
  const type = annotation ? annotatedType(annotation) : widen(typeOf(value, 'glance'));
  const empty = admitsNone(type) ? 'None' : new Placeholders(placeAt(patch, last, 'expression')).emptyValueOf(type);
  const standIn = empty ?? (annotation ? undefined : 'None');
  return standIn && `return ${standIn}`;
}
