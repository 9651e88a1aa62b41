import { innerScope } from '../../binder/binder';
import { nodeAt } from '../../binder/find';
import { type Binding, classOfMethod, fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Call, FunctionDef, Name, Parameter } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import { layout } from '../../types/layouts';
import { type Type, instance, unknown } from '../../types/model';
import { settle } from '../../types/unions';
import { memoTable } from '../cache';
import { resolveCall } from '../calls/call';
import { infer } from '../expressions/infer';
import { awaitedType, iteratedType } from '../expressions/iteration';
import { isGenerator, returnTypeOf } from '../functions/returns';
import { ROOT, leanOn } from '../guesses';
import { textOf } from '../names/definitions';
import { entriesOfArguments } from '../shapes/entries';
import { addEntries } from './displays';
import { hasKeys } from './loose-annotations';
import { namesIn } from './uses';

/** Callers are only a hint, so the search for them is kept small enough to answer at once. */
const MAX_CALLER_DEPTH = 3;
const MAX_CALLING_FILES = 20;
const MAX_CALLS_PER_FILE = 30;

const NOTHING = unknown('unannotated');
let depth = 0;
let searchesWorkspace = true;

/** For a request that covers a whole file on every keystroke, and so must not read the others. */
export function withoutWorkspaceSearch<Result>(ask: () => Result): Result {
  searchesWorkspace = false;
  try {
    return ask();
  } finally {
    searchesWorkspace = true;
  }
}

const passedTypes = memoTable<Type>();

/** What the code passes for a parameter, or what pytest would. Only help asks. */
export function typeFromCallers(parameter: Parameter): Type {
  const definition = parameter.parent;
  if (definition?.kind !== 'FunctionDef' || parameter.form === 'args' || fileOf(definition).origin === 'typeshed')
    return NOTHING;
  if (depth >= MAX_CALLER_DEPTH || (depth === 0 && !mayBeKeyed(parameter, definition))) {
    leanOn(ROOT.depth);
    return NOTHING;
  }
  return passedTypes(parameter).guarded(parameter, NOTHING, () => {
    depth++;
    try {
      return fixtureType(parameter, definition) ?? passedType(parameter, definition);
    } finally {
      depth--;
    }
  });
}

const KEYED_METHODS = /^(?:get|pop|setdefault|update|items|values|keys|copy)$/;

function mayBeKeyed({ name }: Parameter, definition: FunctionDef): boolean {
  const isKeyed = ({ parent }: Name): boolean => {
    if (parent?.kind === 'Attribute') return KEYED_METHODS.test(parent.name);
    if (parent?.kind === 'Argument')
      return (
        parent.stars === 2 ||
        /^(?:enumerate|sorted|zip|reversed|dict|list|min|max|copy\.\w+)$/.test(
          parent.parent?.kind === 'Call' ? textOf(parent.parent.callee) : '',
        )
      );
    if (parent?.kind === 'Compare') return parent.left.kind === 'String';
    return (
      parent !== undefined &&
      /^(?:Subscript|For|ForClause|Assign|AnnotatedAssign|Logical|Match|DictItem|Return)$/.test(parent.kind)
    );
  };
  return namesIn(innerScope(definition), name.id).some(isKeyed);
}

function* otherFiles(file: SourceFile, needle: string): Iterable<SourceFile> {
  if (!searchesWorkspace) {
    leanOn(ROOT.depth);
    return;
  }
  let count = 0;
  for (const other of file.program.filesContaining(needle)) {
    if (other !== file) yield other;
    if (++count >= MAX_CALLING_FILES) return;
  }
}

function callsIn(file: SourceFile, name: string): Call[] {
  const calls: Call[] = [];
  const { text } = file;
  for (
    let at = text.indexOf(`${name}(`);
    at >= 0 && calls.length < MAX_CALLS_PER_FILE;
    at = text.indexOf(`${name}(`, at + 1)
  ) {
    if (/\w$|def $|class $/.test(text.slice(Math.max(0, at - 6), at))) continue;
    const callee = nodeAt(file, at + name.length - 1);
    if (callee.parent?.kind === 'Call' && callee.parent.callee === callee) calls.push(callee.parent);
  }
  return calls;
}

function passedType(parameter: Parameter, definition: FunctionDef): Type {
  const file = fileOf(definition);
  const name =
    (definition.name.id === '__init__' ? classOfMethod(definition) : undefined)?.name.id ?? definition.name.id;
  const passedIn = (caller: SourceFile): Type[] =>
    callsIn(caller, name)
      .flatMap((call) => passedBy(call, parameter))
      .filter(hasKeys);
  const types = [...(parameter.defaultValue ? [infer(parameter.defaultValue)].filter(hasKeys) : []), ...passedIn(file)];
  const isPrivate = scopeOf(definition).kind === 'function' || name.startsWith('__');
  if (!isPrivate && depth === 1) for (const other of otherFiles(file, `${name}(`)) types.push(...passedIn(other));
  return types.length > 0 ? settle(types) : NOTHING;
}

function passedBy(call: Call, parameter: Parameter): Type[] {
  const bindings = resolveCall(call, undefined).bindings.filter(
    (binding) => binding.parameter.declaration === parameter,
  );
  if (parameter.form !== 'kwargs')
    return bindings.flatMap(({ argument: { value, type } }) => type ?? (value ? infer(value) : []));
  const keywords = call.args.filter(
    (node) => node.name !== undefined && bindings.some(({ argument }) => argument.node === node),
  );
  if (keywords.length === 0) return [];
  const shape = layout(call, 'the keywords that callers pass', (builder) => {
    builder.isIncomplete = true;
    addEntries(builder, entriesOfArguments(keywords), true);
  });
  return [instance(standard('dict').cls, [standard('str'), NOTHING], true, shape)];
}

function isFixture({ decorators }: FunctionDef): boolean {
  return decorators.some((decorator) => /^(?:\w+\.)?fixture\b/.test(textOf(decorator)));
}

function fixtureIn(binding: Binding | undefined, asker: FunctionDef): FunctionDef | undefined {
  const found = binding?.declarations.at(-1)?.parent;
  return found?.kind === 'FunctionDef' && found !== asker && isFixture(found) ? found : undefined;
}

/** By pytest's order: the class, the module, and then each `conftest.py` from the nearest up. */
function fixtureType({ name: { id } }: Parameter, test: FunctionDef): Type | undefined {
  if (!test.name.id.startsWith('test') && !isFixture(test)) return undefined;
  const file = fileOf(test);
  const folderOf = ({ path }: SourceFile): string => path.slice(0, -'conftest.py'.length);
  const shared = (): SourceFile[] =>
    [...otherFiles(file, `def ${id}(`)]
      .filter((other) => other.path.endsWith('/conftest.py') && file.path.startsWith(folderOf(other)))
      .sort((a, b) => b.path.length - a.path.length);
  const fixture =
    fixtureIn(lookUp(scopeOf(test), id), test) ??
    shared()
      .map((other) => fixtureIn(other.scope.bindings.get(id), test))
      .find((one) => one !== undefined);
  if (!fixture) return undefined;
  const returned = returnTypeOf(fixture);
  return isGenerator(fixture)
    ? iteratedType(returned, fixture.isAsync)
    : fixture.isAsync
      ? awaitedType(returned)
      : returned;
}
