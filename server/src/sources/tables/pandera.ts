// Annotations that say a value is a DataFrame, and the models of pandera, which also say what its columns are.

import { keywordOf } from '../../checker/annotations/variables';
import { definitionOf, importedNameOf, textOf } from '../../checker/names/definitions';
import type { ClassDef, Expression, Statement } from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { innerScope } from '../../binder/binder';
import { standard } from '../../types/environment';
import { ANY_CELL, type Column, type Columns, UNKNOWN_COLUMNS, opened, tableOf, united } from './columns';
import type { TableLibrary, TableMethod } from './library';
import { pandas } from './pandas';
import { polars } from './polars';

const MODEL_BASE = /^pandera\..*(?:DataFrame|Schema)Model$/;
const TABLE_CLASS = /^(?:pandas|polars|pandera)\.(?:[\w.]+\.)?(?:Data|Lazy)Frame$/;
/** Models that inherit are followed this far, which also ends a cycle. */
const MAX_BASES = 8;

/** The library whose DataFrame an annotation names. */
export function libraryOfAnnotation(annotation: Expression): TableLibrary | undefined {
  const name = importedNameOf(annotation.kind === 'Subscript' ? annotation.value : annotation) ?? '';
  return TABLE_CLASS.test(name) ? libraryNamedIn(name) : undefined;
}

/** The library that a model validates for, by the full names of its bases. */
export function libraryOfModel(bases: readonly string[]): TableLibrary | undefined {
  const base = bases.find((name) => MODEL_BASE.test(name));
  return base === undefined ? undefined : libraryNamedIn(base);
}

function libraryNamedIn(name: string): TableLibrary | undefined {
  return /pyspark|ibis|dask|modin/.test(name) ? undefined : name.includes('polars') ? polars : pandas;
}

/** A value under `DataFrame[Model]` or a plain `DataFrame`. */
export const ANNOTATED: TableMethod = {
  columns: ({ node }) => (node.kind === 'Subscript' ? columnsOfModel(node.index) : UNKNOWN_COLUMNS),
};

/** `Model.validate(data)`, which gives its argument back. */
export const VALIDATED: TableMethod = {
  parameters: 'data/check_obj',
  columns: (call) => {
    const { node } = call;
    const model =
      node.kind === 'Call' && node.callee.kind === 'Attribute' ? columnsOfModel(node.callee.value) : UNKNOWN_COLUMNS;
    const given = call.table(call.args.get('data'));
    return { ...united([model, given]), certainty: model.certainty };
  },
};

function columnsOfModel(reference: Expression, depth = 0): Columns {
  if (MODEL_BASE.test(importedNameOf(reference) ?? '')) return tableOf([], 'listed');
  const name = reference.kind === 'Name' || reference.kind === 'Attribute' ? definitionOf(reference) : undefined;
  const model = name?.kind === 'Name' && name.parent?.kind === 'ClassDef' ? name.parent : undefined;
  if (!model?.args.length || depth > MAX_BASES) return UNKNOWN_COLUMNS;
  return {
    ...united([...model.args.map(({ value }) => columnsOfModel(value, depth + 1)), ownColumns(model)]),
    index: undefined,
  };
}

function ownColumns(model: ClassDef): Columns {
  innerScope(model);
  const columns = bodyOf(model).map(columnsOfField);
  const known = tableOf(columns.flatMap((one) => one ?? []));
  return columns.includes(undefined) ? opened(known) : known;
}

/** Nothing for a field whose columns the code does not name. */
function columnsOfField(field: Statement): Column[] | undefined {
  if (field.kind !== 'AnnotatedAssign' || field.target.kind !== 'Name') return [];
  const { target, value } = field;
  const annotation = textOf(field.annotation);
  if (target.id.startsWith('_') || /\bIndex\[/.test(annotation)) return [];
  const [alias, pattern] = ['alias', 'regex'].map((name) =>
    value?.kind === 'Call' ? keywordOf(value, name) : undefined,
  );
  if (pattern || (alias && alias.kind !== 'String')) return undefined;
  const cell = (['str', 'int', 'float', 'bool'] as const).find((name) => annotation.match(/\w+/g)?.includes(name));
  return [
    {
      name: alias?.value ?? target.id,
      type: cell ? () => standard(cell) : ANY_CELL,
      isRequired: !/Optional|None/.test(annotation),
      declarations: [alias ?? target],
    },
  ];
}
