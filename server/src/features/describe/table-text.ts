// A DataFrame in words, for hover.
import { tableShapeOf } from '../../analysis/tables/column-sites';
import type { Expression } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import { type Type, membersOf } from '../../types/model';
import type { Block } from '../results';
import { originOf } from './key-text';
import { fullType, indented, moreKeys } from './type-text';

const MAX_LISTED_COLUMNS = 100;

/** Nothing unless the expression is a table of which some columns are known. `type` is the checker's. */
export function tableBlocks(name: string, node: Expression, type: Type): Block[] | undefined {
  const mayBeTable = membersOf(type).some(
    (one) => one.kind === 'unknown' || (one.kind === 'instance' && /^(?:pandas|polars)\./.test(one.cls.fullName)),
  );
  const found = mayBeTable ? tableShapeOf(node) : undefined;
  const columns = [...(found?.shape.definition.keys.values() ?? [])];
  if (!found || columns.length === 0) return undefined;
  const { definition } = found.shape;
  const lines = columns.slice(0, MAX_LISTED_COLUMNS).map((column) => {
    const cell = column.type();
    const typed = cell.kind === 'unknown' ? '' : `: ${fullType(cell)}`;
    return `${quoteString(column.name)}${typed}${column.isRequired ? '' : '  # may be absent'}`;
  });
  if (columns.length > lines.length) lines.push(moreKeys(columns.length - lines.length));
  if (definition.isIncomplete) lines.push('# … and maybe columns that are not known');
  return [
    { kind: 'code', text: `${name}: ${found.isRow ? 'row of a DataFrame' : 'DataFrame'}\n${indented(lines)}` },
    { kind: 'text', text: `Shape inferred from ${originOf(definition)}.` },
  ];
}
