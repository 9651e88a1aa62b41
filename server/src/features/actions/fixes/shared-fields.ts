/** `TypedDict("Environ", FIELDS)` is against the specification: its fields must be written out in the call. */
import { fileOf } from '../../../binder/scope';
import {
  alternativesOf,
  contains,
  fieldsArgumentOf,
  inlineShape,
  type KeyDeclaration,
  sharedValueOf,
  specialFormOf,
} from '../../../analysis';
import type { Call, Expression, Node } from '../../../syntax/nodes';
import { enclosing } from '../../../syntax/walk';
import type { Offer } from '../offer';
import { type Entry, flatValue, replaceWithDisplay } from '../source/brackets';
import { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { marginAt, startsLine } from '../source/text';
import { transplantAnnotation } from '../source/transplant';
import { flatText } from '../source/types';

export function sharedFieldsFix(node: Node): Offer[] {
  const call = typedDictCallAround(node);
  const fields = call && fieldsArgumentOf(call);
  if (!call || !fields || !(contains(fields, node) || contains(node, fields))) return [];
  const declarations = declarationsIn(fields);
  if (!declarations) return [];
  const patch = new Patch(fileOf(call));
  const place = placeAt(patch, call, 'expression');
  const inForce = new Map(declarations.map((one) => [one.name, one.annotation]));
  const entriesOf = (some: readonly KeyDeclaration[]): Entry[] | undefined => {
    const entries = some
      .filter(({ name, annotation }) => inForce.get(name) === annotation)
      .map(({ name, annotation }) => {
        const type = transplantAnnotation(place, annotation);
        return type && { prefix: `${place.string(name)}: `, value: flatText(place, type) };
      });
    return entries.every((entry) => entry !== undefined) ? entries : undefined;
  };
  const offer: Offer = { name: 'write-fields', title: 'Write the fields out', patches: [patch], isPreferred: true };

  if (fields.kind !== 'Dict') {
    const entries = entriesOf(declarations);
    if (entries) replaceWithDisplay(patch, fields, entries);
    return entries ? [offer] : [];
  }
  const shared = fields.items.filter(({ key }) => key?.kind !== 'String');
  for (const item of shared) {
    const value = sharedValueOf(item.key ?? item.value);
    if (item.key && value.kind === 'String') {
      patch.replace(item.key, place.string(value.value));
      continue;
    }
    const entries = item.key ? undefined : entriesOf(declarationsIn(value) ?? []);
    if (!entries) return [];
    const separator = startsLine(patch.file, item.start)
      ? `,${patch.style.lineEnd}${marginAt(patch.file, item.start)}`
      : ', ';
    const comma = entries.length === 0 ? (/^\s*,\s*/.exec(patch.file.text.slice(item.end, fields.end))?.[0] ?? '') : '';
    patch.replace(
      { start: item.start, end: item.end + comma.length },
      entries.map(({ prefix, value: type }) => prefix + flatValue(type)).join(separator),
    );
  }
  return shared.length > 0 ? [offer] : [];
}

/** Of a display, a constant or several joined by `|`. Nothing if some key is not known. */
function declarationsIn(fields: Expression): readonly KeyDeclaration[] | undefined {
  const operands = fields.kind === 'Binary' && fields.operator === '|' ? alternativesOf(fields) : [fields];
  const parts = operands.map(sharedValueOf).map((part) => (part.kind === 'Dict' ? inlineShape(part).own() : undefined));
  return parts.every((part) => part?.isIncomplete === false)
    ? parts.flatMap((part) => part?.declarations ?? [])
    : undefined;
}

function typedDictCallAround(node: Node): Call | undefined {
  const call = node.kind === 'Call' ? node : enclosing(node, 'Call');
  return call && specialFormOf(call.callee) === 'TypedDict' ? call : undefined;
}
