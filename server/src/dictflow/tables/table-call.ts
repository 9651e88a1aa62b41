// Answers a library's questions about the arguments of one call, from the solver.

import { nodeSpanning } from '../../binder/find';
import { fileOf } from '../../binder/scope';
import { FileFacts } from '../../facts/units';
import type { Passed } from '../../sources/plain-values';
import { CallArguments } from '../../sources/tables/call-arguments';
import {
  ANY_CELL,
  type Column,
  type Columns,
  type Label,
  UNKNOWN_COLUMNS,
  either,
  tableOf,
  thinned,
  united,
} from '../../sources/tables/columns';
import type { TableCall, TableForm, TableMethod } from '../../sources/tables/library';
import type { Expression } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import type { Type } from '../../types/model';
import { shapesOf } from '../../types/shapes';
import { eachItem, entriesOfValue } from '../entries';
import type { FlowNode } from '../frames';
import { valuesAt } from '../origins';
import { argumentFor } from '../outside';
import { expressionAt } from '../typed';
import { usesOfValue } from '../uses';
import { type Container, type Opaque, type Value, type ValueUse, holdsItems, isDictValue } from '../values';
import { isTable } from './carry';
import type { ColumnReader } from './column-reader';
import { momentBefore } from './order';

/** Lists that are joined from lists are followed this deep, which also ends a cycle. */
const MAX_LIST_DEPTH = 8;

export class FlowTableCall implements TableCall {
  readonly args: CallArguments;
  readonly passed: Passed = (parameter) => argumentFor(parameter, this.at.frame);

  constructor(
    private readonly reader: ColumnReader,
    private readonly at: FlowNode,
    readonly node: Expression,
    method: TableMethod,
    readonly receiver: Columns,
  ) {
    this.args = new CallArguments(node, method);
  }

  literal(expression: Expression | undefined): Expression | undefined {
    if (!expression || /^(?:String|List|Tuple|Dict)$/.test(expression.kind)) return expression;
    const [value, second] = this.valuesOf(expression);
    if (!value || second || !this.reader.isComplete) return undefined;
    if (value.kind === 'text') return value.origin && !value.whole ? expressionAt(value.origin) : undefined;
    return value.kind === 'container' && !this.isChanged(value) ? expressionAt(value.origin.inUserCode) : undefined;
  }

  text(expression: Expression | undefined): string | undefined {
    const literal = this.literal(expression);
    return literal?.kind === 'String' ? literal.value : undefined;
  }

  labels(expression: Expression | undefined, depth = 0): Label[] | undefined {
    const node = depth > MAX_LIST_DEPTH ? undefined : this.literal(expression);
    if (node?.kind === 'String') return [{ name: node.value, node }];
    const isSum = node?.kind === 'Binary' && node.operator === '+';
    const parts = node?.kind === 'List' ? node.elements : isSum ? [node.left, node.right] : undefined;
    const labels = parts?.map((one) => this.labels(one.kind === 'Starred' ? one.value : one, depth + 1));
    return labels?.every((one) => one !== undefined) ? labels.flat() : undefined;
  }

  items(expression: Expression | undefined): (readonly [Label, Expression])[] | undefined {
    const node = this.literal(expression);
    const items = (node?.kind === 'Dict' ? node.items : undefined)?.map(({ key, value }) => {
      const text = this.literal(key);
      return text?.kind === 'String' ? ([{ name: text.value, node: text }, value] as const) : undefined;
    });
    if (!items?.every((one) => one !== undefined)) return undefined;
    return [...new Map(items.map((item) => [item[0].name, item])).values()];
  }

  table(expression: Expression | undefined): Columns {
    return either(this.valuesOf(expression).map((value) => this.columnsOfValue(value, true)));
  }

  records(expression: Expression | undefined): Columns {
    const list = expression?.kind === 'List' ? expression : undefined;
    if (list?.elements.length && !list.elements.some(({ kind }) => kind === 'Starred'))
      return united(list.elements.map((one) => either(this.valuesOf(one).map((value) => this.columnsOfValue(value)))));
    const items = this.valuesOf(expression).flatMap((value) => this.itemsOf(value) ?? [undefined]);
    return either(items.map((item) => (item ? this.columnsOfValue(item) : UNKNOWN_COLUMNS)));
  }

  kindOf(expression: Expression | undefined): TableForm | 'dict' | 'list' | undefined {
    const kinds = new Set(
      this.valuesOf(expression).map((value) => {
        if (isTable(value)) return value.table.form;
        if (value.kind === 'container') return value.form === 'dict' ? 'dict' : 'list';
        return value.kind === 'opaque' && value.type ? (shapesOf(value.type).length > 0 ? 'dict' : 'list') : undefined;
      }),
    );
    return kinds.size === 1 ? [...kinds][0] : undefined;
  }

  cellType(expression: Expression | undefined): () => Type {
    return typeOfCells(expression);
  }

  private valuesOf(expression: Expression | undefined): Value[] {
    const found = expression && FileFacts.of(fileOf(expression)).slotOf(expression);
    if (!found) return [];
    const { frame } = this.at;
    const node = found.unit === frame.unit ? frame.at(found.slot) : frame.solver.nodeAt(found.unit, found.slot);
    return this.reader.settled(valuesAt(node));
  }

  private itemsOf(list: Value): Value[] | undefined {
    if (!holdsItems(list) || isDictValue(list) || isTable(list)) return undefined;
    return this.reader.settled(this.reader.solver.cell<Value>(({ add }) => eachItem(list, undefined, add)));
  }

  private isChanged(container: Container): boolean {
    const changes = (use: ValueUse): boolean =>
      use.kind === 'merge' ||
      (use.kind === 'escape' && use.reach === 'holds') ||
      (use.kind === 'access' && (use.method.stores ?? use.method.empties ?? use.method.access === 'remove')) ||
      // The model of `remove` only compares.
      (use.kind === 'access' && use.at.isInModel && /\.remove\(/.test(textAround(use.at)));
    return this.reader.settled(usesOfValue(container)).some(changes) || !this.reader.isComplete;
  }

  /** A series has a name that may have been changed unseen, and so says nothing sure. */
  private columnsOfValue(value: Value, holdsColumns = false): Columns {
    if (isTable(value))
      return /^(?:table|row)$/.test(value.table.form)
        ? this.reader.columnsOf([value], momentBefore(this.at))
        : UNKNOWN_COLUMNS;
    return isDictValue(value) || value.kind === 'opaque' ? this.keysOf(value, holdsColumns) : UNKNOWN_COLUMNS;
  }

  private keysOf(dict: Container | Opaque, holdsColumns: boolean): Columns {
    const entries = this.reader.settled(entriesOfValue(dict));
    const columns = entries.flatMap(({ key, text, slot, at }): Column[] => {
      if (typeof key !== 'string' || !text) return [];
      if (text.declared) {
        const { type, declarations, dataLocation } = text.declared.key;
        return [{ name: key, type: holdsColumns ? ANY_CELL : type, isRequired: false, declarations, dataLocation }];
      }
      const declarations = text.origin ? [nodeSpanning(text.origin.file, text.origin.span)] : [];
      const type = typeOfCells(slot && !slot.isInModel ? expressionAt(slot) : undefined);
      return [{ name: key, type, isRequired: at === dict.origin && text.origin?.fact.kind === 'text', declarations }];
    });
    const isWhole = this.reader.isComplete && entries.every(({ key }) => typeof key === 'string');
    const table = tableOf(columns, !isWhole ? 'open' : dict.kind === 'opaque' ? 'listed' : 'fixed');
    // A series among the values brings its own index.
    const hasPlainIndex =
      isWhole && (!holdsColumns || entries.every(({ slot }) => /^(?:make|text)$/.test(slot?.fact.kind ?? '')));
    const mayLoseKeys = dict.kind === 'container' && this.isChanged(dict);
    return { ...(mayLoseKeys ? thinned(table) : table), index: hasPlainIndex ? [] : undefined };
  }
}

function textAround(node: FlowNode): string {
  const { file, span } = node.inUserCode;
  return file.text.slice(span.start, span.end);
}

/** The type of a literal, or of a list of literals of one type. */
function typeOfCells(given: Expression | undefined): () => Type {
  const nameOf = (cell: Expression): 'str' | 'int' | 'float' | 'bool' | undefined => {
    if (cell.kind === 'Number') return cell.form === 'complex' ? undefined : cell.form;
    if (cell.kind === 'Constant') return cell.value === 'True' || cell.value === 'False' ? 'bool' : undefined;
    return (cell.kind === 'String' && !cell.isBytes) || cell.kind === 'FString' ? 'str' : undefined;
  };
  const [name, ...others] = new Set((given?.kind === 'List' ? given.elements : given ? [given] : []).map(nameOf));
  return name && others.length === 0 ? () => standard(name) : ANY_CELL;
}
