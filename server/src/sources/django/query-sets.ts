// The dicts of Django's `values`, `annotate` and `aggregate`.
import { classOfMethod } from '../../binder/scope';
import type { Argument, Call, ClassDef, Expression } from '../../syntax/nodes';
import { enclosing, lastNameOf } from '../../syntax/walk';
import { standard } from '../../types/environment';
import type { KeyFacts } from '../../types/layouts';
import { type Type, unknown } from '../../types/model';
import { firstArgumentOf } from '../data-files/paths';
import { dictWithKeys, locationIn } from '../listed-dict';
import { plainValueOf } from '../plain-values';
import { type ShapeSource, callsLeadingTo } from '../source';
import { type DeclaredField, classNamedBy, fieldsOfModel, keyOfField, kindOf, stringsIn } from './fields';

const KEEPS_ROWS =
  'all|filter|exclude|annotate|alias|order_by|distinct|reverse|using|union|select_for_update|a?iterator';
const GIVES_ONE = 'a?(?:get|first|last|earliest|latest)';
/** A dict has a `values` too, so only a route that may lead to a query set counts. */
const QUERY_SET = `(?:^|objects|_set|Model\\.\\w+|[mM]anager|QuerySet|\\.(?:${KEEPS_ROWS}|select_related|prefetch_related|get_queryset)\\(\\))`;
const ONE_ROW = new RegExp(`^${GIVES_ONE}$`);
/** Other libraries have an `aggregate` too. */
const AGGREGATE = /^(?:Avg|Count|Max|Min|StdDev|Sum|Variance|Coalesce|\w+Agg)$/;
const RELATION = /(?:Key|OneToOneField)$/;

export const querySets: ShapeSource = {
  triggers: new RegExp(
    `${QUERY_SET}\\.values$|\\.a?aggregate$|\\.values\\(\\)(?:\\.(?:${KEEPS_ROWS})\\(\\))*\\.(?:${KEEPS_ROWS}|${GIVES_ONE})$`,
  ),
  shapeOf(view) {
    const { call } = view;
    const method = lastNameOf(call.callee);
    if (method.endsWith('aggregate'))
      return call.args.some(({ value }) => value.kind === 'Call' && AGGREGATE.test(lastNameOf(value.callee)))
        ? dictWithKeys(call, 'the aggregates of a query set', () => call.args.flatMap(annotationOf))
        : undefined;
    // SQLAlchemy's `values` takes keywords, and makes a statement.
    if (method === 'values' && view.name === '.values' && call.args.every(({ name }) => name)) return undefined;
    const keys = keysOfRow(
      callsLeadingTo(view)
        .map((one) => one.call)
        .reverse(),
    );
    const row = keys.length > 0 ? dictWithKeys(call, 'the values of a query set', () => keys) : undefined;
    return row && (ONE_ROW.test(method) ? row : standard('Iterable', row));
  },
};

function keysOfRow(calls: readonly Call[]): KeyFacts[] {
  const model = calls[0] && modelQueriedBy(calls[0]);
  const annotations: KeyFacts[] = [];
  let keys: KeyFacts[] | undefined;
  for (const { callee, args } of calls) {
    if (lastNameOf(callee) === 'annotate') {
      annotations.push(...args.flatMap(annotationOf));
      keys?.push(...args.flatMap(annotationOf));
    } else if (lastNameOf(callee) === 'values')
      keys =
        args.length > 0
          ? args.flatMap((one) => valuesNamedBy(one, model, annotations))
          : [...columnsOf(model), ...annotations];
  }
  return keys ?? [];
}

/** The `Book` of `Book.objects.filter()`. */
function modelQueriedBy({ callee }: Call): ClassDef | undefined {
  const manager = callee.kind === 'Attribute' ? plainValueOf(callee.value) : undefined;
  const written = manager?.kind === 'Attribute' || callee.kind !== 'Attribute' ? manager : callee.value;
  if (written?.kind !== 'Attribute') return undefined;
  const method = lastNameOf(written.value) === 'cls' ? enclosing(written, 'FunctionDef') : undefined;
  return method ? classOfMethod(method) : classNamedBy(written.value);
}

function columnsOf(model: ClassDef | undefined): KeyFacts[] {
  return (model ? fieldsOfModel(model) : [])
    .filter((field) => !kindOf(field).includes('ManyToMany'))
    .map((field) => keyOfField(RELATION.test(kindOf(field)) ? { ...field, name: `${field.name}_id` } : field));
}

function valuesNamedBy(argument: Argument, model: ClassDef | undefined, annotations: readonly KeyFacts[]): KeyFacts[] {
  if (argument.name !== undefined) return annotationOf(argument);
  const value = plainValueOf(argument.value);
  return (value.kind === 'String' ? [value] : stringsIn(value)).map(
    ({ value: name }, index, strings) =>
      annotations.findLast((one) => one.name === name) ??
      keyOfField({ at: strings[index] ?? value, call: undefined, ...fieldAt(model, name.split('__')), name }),
  );
}

/** The field at the end of a path such as `author__name`. */
function fieldAt(model: ClassDef | undefined, path: readonly string[]): DeclaredField | undefined {
  let field: DeclaredField | undefined;
  let owner = model;
  for (const step of path) {
    field = owner && fieldsOfModel(owner).find(({ name }) => name === step || `${name}_id` === step);
    owner = classNamedBy(field?.call && firstArgumentOf(field.call));
  }
  return field;
}

/** Without a keyword, `Sum("price")` is called `price__sum`. */
function annotationOf(argument: Argument): KeyFacts[] {
  const { value } = argument;
  const summed: Expression | undefined = value.kind === 'Call' ? firstArgumentOf(value) : undefined;
  const aggregate = value.kind === 'Call' ? lastNameOf(value.callee) : '';
  const name = argument.name ?? (summed?.kind === 'String' ? `${summed.value}__${aggregate.toLowerCase()}` : undefined);
  const type = (): Type => (aggregate === 'Count' ? standard('int') : unknown('dynamic'));
  return name === undefined
    ? []
    : [{ name, type, isRequired: true, declarations: [], dataLocation: locationIn(argument) }];
}
