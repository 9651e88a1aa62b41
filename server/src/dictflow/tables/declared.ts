// Tables whose making is not seen, but which an annotation, a shape comment or a model of pandera speaks of.

import type { CallFact } from '../../facts/model';
import { TABLE_LIBRARIES } from '../../sources/tables';
import { ANNOTATED, VALIDATED, libraryOfAnnotation, libraryOfModel } from '../../sources/tables/pandera';
import { sampleColumns } from '../../sources/tables/readers';
import type { Type } from '../../types/model';
import type { FlowNode } from '../frames';
import type { WorkspaceClass } from '../links';
import { expressionAt } from '../typed';
import type { CallTarget, Value } from '../values';
import { isTable, libraryTarget, tableAt } from './carry';

/** Nothing unless the call is `Model.validate(…)`. */
export function validationAt(call: FlowNode, fact: CallFact, { libraryBases }: WorkspaceClass): CallTarget | undefined {
  const library = fact.method === 'validate' ? libraryOfModel(libraryBases) : undefined;
  return library && libraryTarget(tableAt(call, { library, form: 'table', method: VALIDATED }));
}

/** If an annotation names a DataFrame: what each value under it stands for. */
export function underAnnotation(declared: FlowNode): ((value: Value | undefined) => Value) | undefined {
  const { file, span } = declared;
  const annotation = file.text.slice(span.start, span.end).includes('Frame') ? expressionAt(declared) : undefined;
  const library = annotation && libraryOfAnnotation(annotation);
  if (!library) return undefined;
  return (value) => {
    if (value && (value.kind !== 'opaque' || isTable(value))) return value;
    const given = value?.origin.fact.kind === 'shaped' ? sampleColumns(value.type) : undefined;
    return tableAt(declared, { library, form: 'table', method: ANNOTATED, given });
  };
}

/** The table that a shape comment makes of a table, or of an unknown value if the sample is one and a library is at hand. */
export function tableByComment(shaped: FlowNode, sample: Type, value: Value): Value | undefined {
  const { fact, file } = shaped;
  const mayBeTable =
    value.kind === 'opaque' && !value.type && fact.kind === 'shaped' && /\.[ct]sv$/i.test(fact.reference);
  const imported = mayBeTable ? TABLE_LIBRARIES.find(({ name }) => file.text.includes(`import ${name}`)) : undefined;
  const { library = imported, form = 'table' } = isTable(value) ? value.table : {};
  return library && tableAt(shaped, { library, form, method: {}, given: sampleColumns(sample) });
}
