// Which uses of a table may depend on the name of a column in a way that a rename cannot follow.

import { importedNameOf } from '../../checker/names/definitions';
import { targetsAt } from '../../dictflow/calls';
import { type Table, methodAt } from '../../dictflow/tables/carry';
import type { ColumnReader } from '../../dictflow/tables/column-reader';
import { expressionAt } from '../../dictflow/typed';
import type { ValueUse } from '../../dictflow/values';
import { columnNamed } from '../../sources/tables/columns';
import type { Expression, Node } from '../../syntax/nodes';

export const NOT_FOLLOWED = 'Used here in a way that is not followed';

const ATTRIBUTES_WITHOUT_NAMES = /^(?:shape|size|ndim|empty|values|height|width|iat)$/;
/** They hand the names on, even where their result is not used. */
const WRITES_NAMES = /^(?:to_(?!numpy|string|list)|write_|sink_|itertuples|items|keys|__each__)/;
/** Nearly all methods of a series drop its name and those of its index. These may make columns of them. */
const SERIES_KEEPING_NAMES = /^(?:unstack|agg|apply|describe|pipe|rename|groupby|to_(?:csv|frame|excel))/;

/** For a use that makes no other table. */
export function doubtOfUse(table: Table, use: ValueUse, column: string, reader: ColumnReader): string | undefined {
  const { at } = use;
  const name = at.fact.kind === 'call' ? (at.fact.method ?? '') : '';
  if (table.table.form.endsWith('series'))
    return use.kind === 'table' && !use.argument && SERIES_KEEPING_NAMES.test(name) ? NOT_FOLLOWED : undefined;
  switch (use.kind) {
    case 'escape':
      if (use.reach !== 'shows') return `Goes to ${use.to}, which may read the column`;
      return at.fact.kind === 'scalar' && at.fact.type === 'other' ? NOT_FOLLOWED : undefined;
    case 'compare':
      return NOT_FOLLOWED;
    case 'attribute':
      if (use.name === column) return 'The column is read here as an attribute';
      return ATTRIBUTES_WITHOUT_NAMES.test(use.name) || columnNamed(reader.columnsOf([table], undefined), use.name)
        ? undefined
        : NOT_FOLLOWED;
    case 'table': {
      if (at.isInModel) return undefined;
      const method = use.argument ? undefined : methodAt(at, table.table);
      const isHandedOn = reader.settled(targetsAt(at)).some(({ kind }) => kind === 'function');
      const isLost =
        !method || (/^(?:agg|apply|to_|value_counts|rows|iter_rows|partition_by)/.test(name) && !isHandedOn);
      const isOnlyShown = expressionAt(at)?.parent?.kind === 'ExpressionStatement' && !WRITES_NAMES.test(name);
      return isLost && !isOnlyShown && name !== '__setitem__' ? NOT_FOLLOWED : undefined;
    }
    default:
      return undefined;
  }
}

/** Whether a string is plainly a value in a table: one side of a comparison, or an item under a key. */
export function isCell({ parent }: Node): boolean {
  return parent?.kind === 'Compare' || (parent?.kind === 'List' && parent.parent?.kind === 'DictItem');
}

/** Whether the strings that an expression may be are written somewhere else. */
export function isComputed(node: Expression): boolean {
  if (node.kind === 'Call') return node.callee.kind === 'Name' && !importedNameOf(node.callee)?.startsWith('polars');
  const isPart = node.parent?.kind === 'Attribute' || (node.parent?.kind === 'Call' && node.parent.callee === node);
  if (node.kind === 'Name' || node.kind === 'Attribute')
    return (
      !importedNameOf(node)?.startsWith('polars') &&
      (!isPart || (node.kind === 'Name' && node.parent?.kind === 'Attribute'))
    );
  return /^(?:FString|Subscript|Comprehension|Conditional)$/.test(node.kind);
}
