/**
 * The part of a rename, or of a search for references, that goes through tables. From a table that has the column it
 * goes back to what the table is made from and on to what is made from it, and collects the places that name it.
 */

import { fileOf } from '../../binder/scope';
import { enter } from '../../checker/session';
import { eachItem } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import { type Table, isTable, receiverOf } from '../../dictflow/tables/carry';
import { ColumnReader } from '../../dictflow/tables/column-reader';
import { expressionAt } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import { type Value, type ValueUse, holdsItems, isDictValue } from '../../dictflow/values';
import type { Column, Columns } from '../../sources/tables/columns';
import type { Expression, Node } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import { forEachChild, isExpression } from '../../syntax/walk';
import { fileName } from '../locations';
import type { KeyTrace } from '../renaming/key-trace';
import { textNodeOf } from '../sites/with-flow';
import { NOT_FOLLOWED, doubtOfUse, isCell, isComputed } from './column-doubts';
import { columnsOfSite } from './column-sites';
import { mentionAt, takesExpressions } from './mentions';

const MAY_NAME = 'Something here may name the column';

export class ColumnTrace {
  private readonly tables = new Set<Table>();
  private readonly pending: (() => void)[] = [];
  private readonly calls = new Set<Node>();

  constructor(
    private readonly trace: KeyTrace,
    private readonly newName: string | undefined,
  ) {}

  private get reader(): ColumnReader {
    return ColumnReader.of(this.trace.solver);
  }

  /** Says whether a string or a keyword names a column. The solver must be at rest. */
  addSite(node: Node): boolean {
    const found = columnsOfSite({ node }, this.trace.solver);
    for (const table of found?.tables ?? []) this.addTable(table);
    if (found) this.check(found.columns);
    const text = found?.hasOthers ? textNodeOf(this.trace.solver, node) : undefined;
    if (text?.fact.kind === 'text') this.trace.addText(textAt(text));
    return found !== undefined && (node.kind === 'String' || node.kind === 'Argument') && this.addInPlace(node);
  }

  addTable(table: Table): void {
    if (this.tables.size < this.tables.add(table).size) this.pending.push(() => this.follow(table));
  }

  /** A string, or a dict that has it as a key, is given to a call of a library of tables. */
  addCall(call: FlowNode): void {
    this.pending.push(() => {
      const slot = receiverOf(call);
      const receivers = slot === undefined ? [] : this.reader.settled(valuesAt(call.at(slot))).filter(isTable);
      const made = this.reader.settled(valuesAt(call)).filter(isTable);
      for (const table of [...receivers, ...made]) this.addTable(table);
      if (made.length === 0 && receivers.length === 0) this.trace.doubt(call, NOT_FOLLOWED);
    });
  }

  /** Does the work that needs the solver to be at rest, and says whether there was any. */
  advance(): boolean {
    const tasks = this.pending.splice(0);
    for (const task of tasks) task();
    if (tasks.length > 0 && this.reader.isExhausted) this.trace.solver.work.isCutShort = true;
    return tasks.length > 0;
  }

  private follow(table: Table): void {
    const { reader } = this;
    const initial = reader.initialColumns(table);
    this.check(reader.columnsOf([table], undefined));
    this.check(initial);
    if (this.mayHave(initial)) this.followBack(table, initial);
    for (const use of reader.settled(usesOfValue(table))) this.followUse(table, use);
  }

  private own({ all, index = [] }: Columns): Column | undefined {
    return [...all, ...index].find(({ name }) => name === this.trace.name);
  }

  private mayHave(columns: Columns): boolean {
    return (
      this.own(columns) !== undefined || (columns.certainty === 'open' && !columns.removed.includes(this.trace.name))
    );
  }

  private check(columns: Columns): void {
    const { trace, newName } = this;
    const { name, refusals } = trace;
    const column = this.own(columns);
    for (const node of column?.isMadeUp ? [] : (column?.declarations ?? [])) this.addDeclaration(node);
    if (newName === undefined) return;
    const shown = quoteString(name);
    if (column?.dataLocation)
      refusals.push({
        refused: `${shown} comes from the data file ${fileName(column.dataLocation.path)}, which other programs may read.`,
      });
    else if (column?.isMadeUp) refusals.push({ refused: `The name ${shown} is made up by the library.` });
    if (column && columns.all.some((other) => other.name === newName))
      refusals.push({ refused: `The DataFrame already has a column ${quoteString(newName)}.` });
    const derived = columns.all.find(
      (one) => one.isMadeUp && one.name !== name && one.name.toLowerCase().includes(name.toLowerCase()),
    );
    if (derived)
      refusals.push({ refused: `The name of the column ${quoteString(derived.name)} is made from ${shown}.` });
  }

  private followBack(table: Table, initial: Columns): void {
    const { origin } = table;
    const { reader, trace } = this;
    const slots = origin.fact.kind === 'call' ? origin.fact.args.map(({ value }) => value) : [];
    const receiver = table.table.from && receiverOf(origin);
    const given = [...(receiver === undefined ? [] : [receiver]), ...slots].flatMap((slot) =>
      reader.settled(valuesAt(origin.at(slot))),
    );
    const items = given
      .filter((value) => value.kind === 'container' && value.form !== 'dict')
      .filter(holdsItems)
      .flatMap((list) => reader.settled(trace.solver.cell<Value>(({ add }) => eachItem(list, undefined, add))));
    const sources = [...given, ...items].filter(isTable);
    for (const source of sources) if (this.mayHave(reader.columnsOf([source], undefined))) this.addTable(source);
    if (!table.table.from) for (const dict of [...given, ...items].filter(isDictValue)) trace.addDict(dict);
    const isWritten = (this.own(initial)?.declarations.length ?? 0) > 0;
    if (!isWritten && (sources.length === 0 || initial.all.length === 0) && initial.certainty !== 'listed')
      trace.doubt(origin, 'Its columns come from here, and are not known');
    this.readCall(origin);
  }

  private followUse(table: Table, use: ValueUse): void {
    const { trace, reader } = this;
    const { at } = use;
    if (use.kind === 'shared') trace.isShared = true;
    const made =
      use.kind === 'table'
        ? reader
            .settled(valuesAt(at))
            .filter(isTable)
            .filter(({ origin }) => origin === at)
        : [];
    if (use.kind === 'table') this.readCall(at);
    for (const result of made) {
      const columns = reader.initialColumns(result);
      if (this.mayHave(columns)) this.addTable(result);
      else this.check(columns);
    }
    const reason = made.length === 0 ? doubtOfUse(table, use, trace.name, reader) : undefined;
    if (reason) trace.doubt(at, reason);
  }

  /** Looks through the arguments of one call for the name. */
  private readCall(at: FlowNode): void {
    const call = at.isInModel ? undefined : expressionAt(at);
    if (!call || this.calls.size === this.calls.add(call).size) return;
    const { trace } = this;
    const { name } = trace;
    const holdsExpressions = takesExpressions(call);
    const visit = (node: Node): void => {
      const mention = isExpression(node) ? mentionAt(node) : undefined;
      if (mention && mention.call !== call) return;
      if (node.kind === 'String' || node.kind === 'Argument') {
        const text = node.kind === 'String' ? node.value : node.name;
        const isInText = !mention && text !== name && text?.split(/\W+/).includes(name);
        if (isInText || (text === name && !this.addSite(node) && !isCell(node))) trace.doubt(at, MAY_NAME);
      } else if (node.kind === 'Attribute' && node.name === name && holdsExpressions) trace.doubt(at, MAY_NAME);
      else if (isExpression(node) && isComputed(node) && (mention ?? holdsExpressions))
        this.readComputed(node, at, holdsExpressions);
      if (node.kind !== 'Lambda') forEachChild(node, visit);
    };
    if (call.kind === 'Call') call.args.forEach(visit);
    else if (call.kind === 'Subscript') visit(call.index);
    else if (call.kind === 'Compare') visit(call.left);
  }

  /** A variable that stands where a column does. In polars, what an operator makes may be an expression on the column. */
  private readComputed(node: Expression, at: FlowNode, mayBeExpression: boolean): void {
    const { trace, reader } = this;
    const slot = trace.solver.nodeOf(node);
    const meet = (value: Value): void => {
      if (value.kind === 'text' && !value.whole) return value.value === trace.name ? trace.addText(value) : undefined;
      const isUnknown =
        value.kind === 'scalar'
          ? value.type === 'str' || (mayBeExpression && /bool|other/.test(value.type))
          : value.kind === 'text' || (value.kind === 'opaque' && !isTable(value));
      if (isUnknown) trace.doubt(at, 'Indexed here by a computed column');
    };
    for (const value of slot ? reader.settled(valuesAt(slot)) : []) {
      if (value.kind !== 'container') meet(value);
      else if (value.form === 'dict') trace.addDict(value);
      else eachItem(value, undefined, meet);
    }
    enter(fileOf(node));
  }

  /** A declaration that is written in the call itself serves nothing else. Any other is followed as a string is. */
  private addDeclaration(node: Node): void {
    const text = textNodeOf(this.trace.solver, node);
    if (!text || this.trace.texts.has(text)) return;
    if (node.parent?.kind === 'DictItem' && node.parent.key === node) this.trace.addText(textAt(text));
    else if (!this.isInPlace(node) || !this.addInPlace(node)) this.trace.addText(textAt(text));
  }

  private isInPlace(node: Node): boolean {
    const { tables } = columnsOfSite({ node }, this.trace.solver) ?? {};
    for (const table of tables ?? []) this.addTable(table);
    return tables !== undefined;
  }

  private addInPlace(node: Node): boolean {
    const text = textNodeOf(this.trace.solver, node);
    if (text) this.trace.texts.add(text);
    return text !== undefined;
  }
}
