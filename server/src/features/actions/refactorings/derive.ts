/** Writes a derived shape, under its comment, after the class that the cursor is on. */
import { fileOf, scopeOf } from '../../../binder/scope';
import {
  applyOperator,
  DERIVE_PREFIX,
  fieldSource,
  nameDeclaredBy,
  shapeSource,
  type Source,
  typeNameOf,
} from '../../../analysis';
import type { Assign, ClassDef, Span } from '../../../syntax/nodes';
import { type TypeVariable, shapeOf } from '../../../types/model';
import { type NamedStep, derivedName } from '../naming';
import { type Offer, keysInTitle } from '../offer';
import { definitionText, docstringAfter } from '../source/declarations';
import { derivedModel } from '../source/derived';
import { Patch } from '../source/patch';
import { Place } from '../source/place';
import { lineEndAt, marginAt, startsLine } from '../source/text';

interface Origin {
  readonly statement: ClassDef | Assign;
  readonly source: Source;
  readonly variables: readonly TypeVariable[];
}

/** On the header: `Partial`, `Required`, `ReadOnly` and `Fields`. On keys: `Pick` and `Omit` of those keys. */
export function deriveOffers(statement: ClassDef | Assign, span: Span): Offer[] {
  const origin = originOf(statement);
  if (!origin || !startsLine(fileOf(statement), statement.start)) return [];
  const { source } = origin;
  const { name, keys } = source;
  const base: NamedStep[] = source.shape ? [] : [{ operator: 'Fields', keys: [] }];
  const offer = (title: string, operator?: NamedStep['operator'], named: readonly string[] = []): Offer[] =>
    write(title, origin, operator ? [...base, { operator, keys: named }] : base);

  const chosen = keys.filter(({ written }) => {
    const isOwn =
      written &&
      fileOf(written.node) === fileOf(statement) &&
      statement.start <= written.node.start &&
      written.node.end <= statement.end;
    return (
      isOwn &&
      written.node.start <= span.end &&
      span.start <= (span.start === span.end ? written.node : written.annotation).end
    );
  });
  if (chosen.length > 0 && chosen.length < keys.length) {
    const named = chosen.map((key) => key.name);
    return [
      ...offer(`Derive a TypedDict from ${name} without ${keysInTitle(named)}`, 'Omit', named),
      ...offer(`Derive a TypedDict from ${name} with only ${keysInTitle(named)}`, 'Pick', named),
    ];
  }
  if (!isOnHeader(statement, span)) return [];
  return [
    ...(source.shape ? [] : offer(`Derive a TypedDict from the fields of ${name}`)),
    ...(keys.some(({ isRequired }) => isRequired)
      ? offer(`Derive a TypedDict from ${name} with all keys optional`, 'Partial')
      : []),
    ...(keys.some(({ isRequired }) => !isRequired)
      ? offer(`Derive a TypedDict from ${name} with all keys required`, 'Required')
      : []),
    ...(source.shape && keys.some(({ isReadOnly }) => !isReadOnly)
      ? offer(`Derive a TypedDict from ${name} with all keys read-only`, 'ReadOnly')
      : []),
  ];
}

/** Before the body of a class, or before the fields of a call. */
export function isOnHeader(statement: ClassDef | Assign, { start }: Span): boolean {
  if (statement.kind === 'ClassDef') return start <= statement.bodyStart;
  return statement.value.kind === 'Call' && start <= (statement.value.args[1]?.start ?? statement.end);
}

function originOf(statement: ClassDef | Assign): Origin | undefined {
  const name = nameDeclaredBy(statement);
  const meaning = name && typeNameOf(name);
  if (!name || (meaning?.kind !== 'shape' && meaning?.kind !== 'class')) return undefined;
  const variables = (meaning.kind === 'shape' ? meaning.definition : meaning.cls).typeParameters;
  const source =
    meaning.kind === 'shape'
      ? shapeSource(shapeOf(meaning.definition, variables), name.id)
      : meaning.cls.hasUnknownBase
        ? undefined
        : fieldSource(meaning.cls.instance, name.id);
  return source && { statement, source, variables };
}

function write(title: string, { statement, source, variables }: Origin, steps: readonly NamedStep[]): Offer[] {
  const file = fileOf(statement);
  const patch = new Patch(file);
  const last = (statement.kind === 'Assign' ? docstringAfter(statement) : undefined) ?? statement;
  const place = new Place(patch, scopeOf(statement), lineEndAt(file, last.end), 'annotation');
  const keys = steps.reduce((inner, step) => applyOperator(inner, step.operator, step.keys), source.keys);
  const model = derivedModel(place, derivedName(place, source.name, steps), source, keys, variables);
  if (!model) return [];
  const subject =
    source.name + (variables.length > 0 ? `[${variables.map(({ definition }) => definition.name).join(', ')}]` : '');
  const formula = steps.reduce(
    (inner, step) => `${step.operator}[${[inner, ...step.keys.map((key) => place.string(key))].join(', ')}]`,
    subject,
  );
  const margin = marginAt(file, statement.start);
  const { lineEnd } = patch.style;
  const gap = lineEnd.repeat(margin ? 2 : 3);
  const isFollowed = /^(?:\r\n?|\n)[ \t]*\S/.test(file.text.slice(place.offset));
  const block = `${margin}${DERIVE_PREFIX}${formula}${lineEnd}${margin}${definitionText(place, [model], margin)}`;
  patch.insert(place.offset, gap + block + (isFollowed ? gap.slice(lineEnd.length) : ''));
  return [{ name: 'derive', title, patches: [patch] }];
}
