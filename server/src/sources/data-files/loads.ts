// The calls that read a data file.
import { fileOf } from '../../binder/scope';
import { booleanOf, keywordOf } from '../../checker/annotations/variables';
import { withKeysFrom } from '../../checker/inferred/listed-keys';
import { textOf } from '../../checker/names/definitions';
import type { DataFormat } from '../../schema/outline';
import type { Call, Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { none, standard } from '../../types/environment';
import { type Type, membersOf } from '../../types/model';
import { type Passed, iterableOf, plainValueOf } from '../plain-values';
import type { CallView, ShapeSource } from '../source';
import { typeOfDataFile } from './files';
import { PathReader, firstArgumentOf } from './paths';

const LOADERS: readonly (readonly [RegExp, DataFormat['name']])[] = [
  [/^(?:simple|u|or)?json\.loads?$/, 'json'],
  [/^(?:tomllib|tomli|toml)\.loads?$/, 'toml'],
  [/^yaml\.(?:safe_|full_|unsafe_)?load$/, 'yaml'],
  [/^yaml\.(?:safe_|full_|unsafe_)?load_all$/, 'yaml-documents'],
  [/^csv\.DictReader$/, 'csv'],
];

export const dataFiles: ShapeSource = {
  triggers: new RegExp(LOADERS.map(([pattern]) => pattern.source).join('|')),
  shapeOf: loadedBy,
};

function loadedBy({ call, name: loader, passed }: CallView): Type | undefined {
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

/** Typeshed's `DictReader` has no type parameter for its rows, so it is taken for a generator of them. */
function seriesOf(item: Type | undefined): Type | undefined {
  return item && standard('Generator', item, none(), none());
}

function csvRow(call: Call, passed: Passed): Type | undefined {
  const names = keywordOf(call, 'fieldnames') ?? call.args.filter(({ name }) => name === undefined)[1]?.value;
  if (names) {
    const row = withKeysFrom(
      standard('dict', standard('str'), standard('str')),
      call,
      plainValueOf(names, passed),
      () => standard('str'),
    );
    return row.layout && row;
  }
  const reader = new PathReader(passed);
  const path = reader.sourceOf(firstArgumentOf(call));
  const delimiter = delimiterOf(call, passed);
  if (path === undefined || delimiter === undefined || call.args.some(({ stars }) => stars > 0)) return undefined;
  const skipsSpace = booleanOf(keywordOf(call, 'skipinitialspace')) ?? false;
  const written = keywordOf(call, 'quotechar');
  const quoteCharacter = written && plainValueOf(written, passed);
  if (quoteCharacter && quoteCharacter.kind !== 'String') return undefined;
  const quote = lastNameOf(keywordOf(call, 'quoting')) === 'QUOTE_NONE' ? null : quoteCharacter?.value;
  const keepsMark =
    !/sig$/i.test(reader.encoding ?? '') && fileOf(call).program.readDataFile(fileOf(call), path)?.hasMark;
  return typeOfDataFile(call, path, { name: 'csv', delimiter, skipsSpace, quote, keepsMark });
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
