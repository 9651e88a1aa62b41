// The calls that read a data file.
import { innerScope } from '../../../binder/binder';
import { fileOf } from '../../../binder/scope';
import type { Call, Expression, FunctionDef } from '../../../syntax/nodes';
import { none, standard, standardClass } from '../../../types/environment';
import { type Type, instance, membersOf } from '../../../types/model';
import { booleanOf, keywordOf } from '../../annotations/variables';
import { resolveCall } from '../../calls/call';
import { textOf } from '../../names/definitions';
import { withKeysFrom } from '../listed-keys';
import { withHelp } from '../loose-annotations';
import { NOTHING_PASSED, type Passed, importedNameOf, iterableOf, plainValueOf } from '../plain-values';
import { typeOfDataFile } from './files';
import type { DataFormat } from '../../../schema/outline';
import { PathReader, firstArgumentOf } from './paths';

const LOADERS: readonly (readonly [RegExp, DataFormat['name']])[] = [
  [/^(?:simple|u|or)?json\.loads?$/, 'json'],
  [/^(?:tomllib|tomli|toml)\.loads?$/, 'toml'],
  [/^yaml\.(?:safe_|full_|unsafe_)?load$/, 'yaml'],
  [/^yaml\.(?:safe_|full_|unsafe_)?load_all$/, 'yaml-documents'],
  [/^csv\.DictReader$/, 'csv'],
];

/** The type of a call with the keys of the file that it reads, by itself or through a function that is given the path. */
export function withLoadedKeys(call: Call, type: Type): Type {
  if (call.args.length === 0) return type;
  const loaded = loadedBy(call, NOTHING_PASSED);
  if (loaded) return loaded;
  const { signature, bindings } = resolveCall(call, undefined);
  const definition = signature?.declaration;
  if (definition?.kind !== 'FunctionDef' || !mayLoad(definition)) return type;
  const passed: Passed = new Map(
    bindings.flatMap(({ parameter: { declaration }, argument: { value } }) =>
      declaration?.kind === 'Parameter' && value ? [[declaration, value] as const] : [],
    ),
  );
  const returned = (innerScope(definition).returns ?? [])
    .map(({ value }) => value && returnedData(value, passed))
    .find((one) => one !== undefined);
  return returned ? (definition.returns ? withHelp(type, () => returned) : returned) : type;
}

function mayLoad(definition: FunctionDef): boolean {
  return !definition.isAsync && !fileOf(definition).isStub && /load\w*\(|DictReader\(/.test(textOf(definition));
}

function returnedData(written: Expression, passed: Passed): Type | undefined {
  // `yaml.safe_load(file) or {}`
  const value = plainValueOf(written.kind === 'Logical' ? (written.operands[0] ?? written) : written);
  if (value.kind !== 'Call') return undefined;
  const listed = importedNameOf(value.callee) === 'list' ? firstArgumentOf(value) : undefined;
  if (!listed) return loadedBy(value, passed);
  const rows = plainValueOf(listed);
  const series = rows.kind === 'Call' ? loadedBy(rows, passed) : undefined;
  const row = series?.kind === 'instance' && series.cls === standardClass('Generator') ? series.args[0] : undefined;
  return row && instance(standardClass('list'), [row], true);
}

function loadedBy(call: Call, passed: Passed): Type | undefined {
  const loader = importedNameOf(call.callee) ?? '';
  const name = LOADERS.find(([pattern]) => pattern.test(loader))?.[1];
  if (!name) return undefined;
  // A hook may make anything of each object.
  if (keywordOf(call, 'object_hook') ?? keywordOf(call, 'cls')) return undefined;
  if (name === 'csv') return seriesOf(csvRow(call, passed));
  const source = firstArgumentOf(call);
  const reader = new PathReader(passed);
  const path = reader.sourceOf(source) ?? (loader === 'toml.load' ? reader.pathOf(source) : undefined);
  if (path !== undefined) {
    const type = typeOfDataFile(call, path, { name });
    return name === 'yaml-documents' ? seriesOf(type) : someCollection(type);
  }
  const lines = name === 'json' && source ? reader.sourceOf(linesHolding(source)) : undefined;
  return lines === undefined ? undefined : someCollection(typeOfDataFile(call, lines, { name: 'json-lines' }));
}

/** An empty file, or a text that YAML takes for one string, says nothing of what the code expects. */
function someCollection(type: Type | undefined): Type | undefined {
  return type && membersOf(type).some((one) => one.kind === 'instance' && one.isInferred) ? type : undefined;
}

/** The `file` of `for line in file`, given `line` or `line.strip()`. */
function linesHolding(line: Expression): Expression | undefined {
  const callee = line.kind === 'Call' ? line.callee : undefined;
  const bare = callee?.kind === 'Attribute' && callee.name.endsWith('strip') ? callee.value : line;
  return bare.kind === 'Name' ? iterableOf(bare) : undefined;
}

/** Typeshed's `DictReader` has no type parameter for its rows, so help sees a generator of them. */
function seriesOf(item: Type | undefined): Type | undefined {
  return item && standard('Generator', item, none(), none());
}

function csvRow(call: Call, passed: Passed): Type | undefined {
  const names = keywordOf(call, 'fieldnames') ?? call.args.filter(({ name }) => name === undefined)[1]?.value;
  if (names) {
    const row = withKeysFrom(standard('dict', standard('str'), standard('str')), call, names, () => standard('str'));
    return row.layout && row;
  }
  const path = new PathReader(passed).sourceOf(firstArgumentOf(call));
  const delimiter = delimiterOf(call, passed);
  if (path === undefined || delimiter === undefined || call.args.some(({ stars }) => stars > 0)) return undefined;
  const skipsSpace = booleanOf(keywordOf(call, 'skipinitialspace')) ?? false;
  return typeOfDataFile(call, path, { name: 'csv', delimiter, skipsSpace });
}

function delimiterOf(call: Call, passed: Passed): string | undefined {
  const [delimiter, dialect] = [keywordOf(call, 'delimiter'), keywordOf(call, 'dialect')];
  if (delimiter) {
    const value = plainValueOf(delimiter, passed);
    return value.kind === 'String' ? value.value : undefined;
  }
  const name = dialect ? textOf(dialect) : 'excel';
  return /excel[-_]tab/.test(name) ? '\t' : /excel|unix/.test(name) ? ',' : undefined;
}
