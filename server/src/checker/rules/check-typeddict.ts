import { innerScope } from '../../binder/binder';
import { fileOf, scopeOf } from '../../binder/scope';
import { staticTruth } from '../../binder/static-conditions';
import type { Argument, Call, ClassDef, Dict, Expression, Node, Statement } from '../../syntax/nodes';
import { PLAIN } from '../../types/assignability';
import { type Key, type Shape, shapeOf } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { extraItem, itemMismatch } from '../../types/shape-relation';
import { isClosed, keysOf } from '../../types/shapes';
import { typeOfAnnotation } from '../annotations/evaluate';
import { baseExpressionsOf, headOf, specialFormOf } from '../annotations/type-names';
import { booleanOf } from '../annotations/variables';
import { type Finding, plain } from '../findings';
import { qualifiedNameOf } from '../names/definitions';
import {
  type DeclaredShape,
  TYPEDDICT_OPTIONS,
  classShape,
  fieldsArgumentOf,
  functionalShape,
  isFinalShape,
  sharedValueOf,
} from '../shapes/declarations';
import { annotationFindings } from './check-annotations';
import { quoteKey } from './wording';

function invalid(node: Node, message: string): Finding {
  return plain('invalid-typeddict', node, true, message);
}

export function typedDictClassFindings(definition: ClassDef): Finding[] {
  const shape = classShape(definition);
  innerScope(definition);
  return [
    ...definition.decorators
      .filter((one) => qualifiedNameOf(one.kind === 'Call' ? one.callee : one) === 'dataclasses.dataclass')
      .map((one) => invalid(one, 'A TypedDict cannot be a dataclass, as its values are plain dicts.')),
    ...baseFindings(definition),
    ...optionFindings(
      definition.args.filter(({ name, stars }) => name !== undefined || stars === 2),
      shape,
    ),
    ...bodyFindings(definition.body ?? [], new Set()),
    ...inheritanceFindings(shape, definition),
  ];
}

function baseFindings(definition: ClassDef): Finding[] {
  const seen = new Set<unknown>();
  return baseExpressionsOf(definition).flatMap((base) => {
    const form = specialFormOf(headOf(base));
    const type = form ? undefined : typeOfAnnotation(base);
    const identity = form ?? (type?.kind === 'shape' ? type.definition : base);
    if (identity === classShape(definition)) return invalid(base, 'A TypedDict cannot derive from itself.');
    if (seen.has(identity)) return invalid(base, 'This base is listed twice.');
    seen.add(identity);
    if (type?.kind === 'shape' && isFinalShape(type))
      return invalid(base, `${type.definition.name} is final, so nothing can derive from it.`);
    const isAllowed = form
      ? form === 'TypedDict' || form === 'Generic'
      : type?.kind === 'shape' || type?.kind === 'unknown' || (type?.kind === 'instance' && type.cls.hasUnknownBase);
    if (!isAllowed) return invalid(base, 'A TypedDict can derive only from other TypedDicts and from Generic.');
    if (base.kind === 'Call') return type?.kind === 'shape' ? typedDictCallFindings(base) : [];
    return base.kind === 'Subscript' && !form ? annotationFindings(base, 'type') : [];
  });
}

function optionFindings(options: readonly Argument[], shape: DeclaredShape): Finding[] {
  return options.flatMap((option) => {
    const { name = '**', value } = option;
    if (!TYPEDDICT_OPTIONS.has(name))
      return invalid(option, `A TypedDict takes "total", "closed" and "extra_items", not "${name}".`);
    if (name !== 'extra_items')
      return booleanOf(value) === undefined ? invalid(value, `"${name}" must be written as True or False.`) : [];
    const isDoubled = booleanOf(shape.option('closed')) !== undefined;
    return isDoubled
      ? invalid(option, 'A TypedDict takes "closed" or "extra_items", not both.')
      : annotationFindings(value, 'extra-items');
  });
}

function bodyFindings(body: readonly Statement[], names: Set<string>): Finding[] {
  if (body[0] && scopeOf(body[0]).unit.deadStatements.has(body[0])) return [];
  return body.flatMap((statement): Finding | Finding[] => {
    switch (statement.kind) {
      case 'AnnotatedAssign': {
        const { target, annotation, value } = statement;
        if (target.kind !== 'Name') return invalid(target, 'A key of a TypedDict is a plain name here.');
        if (names.has(target.id)) return invalid(target, `The key ${quoteKey(target.id)} is declared twice.`);
        names.add(target.id);
        const findings = annotationFindings(annotation, 'key');
        return value
          ? [...findings, invalid(value, 'A key of a TypedDict cannot have a default. Make it NotRequired instead.')]
          : findings;
      }
      case 'If': {
        const undecided = statement.branches.find(
          ({ test }) => staticTruth(test, fileOf(test).program.target) === undefined,
        );
        const blocks = [...statement.branches.map((branch) => branch.body), statement.orElse];
        if (!undecided) return blocks.flatMap((block) => bodyFindings(block, names));
        return invalid(undecided.test, 'In a TypedDict, a condition can test only the Python version or the platform.');
      }
      case 'Pass':
        return [];
      case 'ExpressionStatement':
        return statement.value.kind === 'String' || statement.value.kind === 'Constant'
          ? []
          : invalid(statement, 'The body of a TypedDict holds only keys and docstrings.');
      case 'FunctionDef':
        return invalid(statement, 'A TypedDict cannot have methods, as its values are plain dicts.');
      case 'Assign': {
        // Libraries read their settings from such names, which are plainly not meant as keys.
        const isSetting = statement.targets.every((target) => target.kind === 'Name' && /^__\w+__$/.test(target.id));
        return isSetting ? [] : invalid(statement, 'A key of a TypedDict is written "name: type", without a value.');
      }
      default:
        return invalid(statement, 'The body of a TypedDict holds only keys and docstrings.');
    }
  });
}

function overrideFinding(key: Key, inherited: Key, node: Node): Finding[] {
  const why =
    key.declarations[0] === inherited.declarations[0] && key.type() === inherited.type()
      ? undefined
      : itemMismatch(key, inherited, PLAIN);
  return why ? [{ kind: 'invalid-override', node, key, inherited, why }] : [];
}

function inheritanceFindings(shape: DeclaredShape, definition: ClassDef): Finding[] {
  const { bases } = shape;
  const isSimple = bases.length === 1 && !bases[0]?.definition.extraItems;
  const keys =
    bases.length === 0
      ? []
      : isSimple
        ? shape.own().declarations.flatMap(({ name }) => shape.keys.get(name) ?? [])
        : [...shape.keys.values()];
  const findings = keys.flatMap((key) => {
    const node = key.owner === shape ? (key.declarations[0] ?? definition) : definition;
    return bases
      .flatMap((base) => {
        const inherited = keysOf(base).get(key.name);
        return inherited ? overrideFinding(key, inherited, node) : addedKeyFinding(key, base, node);
      })
      .slice(0, 1);
  });
  return [...findings, ...bases.flatMap((base) => extraItemsFinding(shape, base, definition)).slice(0, 1)];
}

function addedKeyFinding(key: Key, base: Shape, node: Node): Finding[] {
  const why =
    base.definition.extraItems && !base.definition.isIncomplete ? itemMismatch(key, extraItem(base), PLAIN) : undefined;
  if (!why) return [];
  const extra = extraItem(base);
  const rule = extra.isReadOnly ? `fit ${printBriefly(extra.type())}` : `be NotRequired[${printBriefly(extra.type())}]`;
  const message = isClosed(base)
    ? `${printBriefly(base)} is closed, so ${quoteKey(key.name)} cannot be added.`
    : `${quoteKey(key.name)} is an extra item of ${printBriefly(base)}, so it must ${rule}.`;
  return [plain('invalid-key-override', node, true, message)];
}

function extraItemsFinding(shape: DeclaredShape, base: Shape, definition: ClassDef): Finding[] {
  if (!base.definition.extraItems) return [];
  const name = printBriefly(base);
  const closed = shape.option('closed');
  if (closed && booleanOf(closed) === false)
    return [invalid(closed, `${name} limits its extra items, so a subclass cannot be open.`)];
  const own = shapeOf(shape, shape.typeParameters);
  if ((isClosed(own) && isClosed(base)) || !itemMismatch(extraItem(own), extraItem(base), PLAIN)) return [];
  const { isReadOnly, type } = extraItem(base);
  const reason = isClosed(base)
    ? 'is closed, so a subclass is too'
    : isReadOnly
      ? `has extra items of ${printBriefly(type())}, which a subclass can only narrow`
      : 'has writable extra items, which a subclass cannot change. Make them ReadOnly';
  return [invalid(shape.option('extra_items') ?? closed ?? definition, `${name} ${reason}.`)];
}

export function typedDictCallFindings(call: Call): Finding[] {
  const shape = functionalShape(call);
  const [name, , third] = call.args.filter((argument) => argument.name === undefined);
  const fields = fieldsArgumentOf(call);
  if (name?.value.kind !== 'String')
    return [invalid(name?.value ?? call, 'The first argument of TypedDict is its name, as a string.')];
  const findings: Finding[] = [];
  const { parent } = call;
  if (parent?.kind === 'Assign' && shape.name !== name.value.value)
    findings.push(invalid(name.value, `The name must be that of the variable, "${shape.name}".`));
  if (third) findings.push(invalid(third, 'After its name and its keys, TypedDict takes only keywords.'));
  const keywords = call.args.filter((argument) => argument.name !== undefined);
  findings.push(
    ...optionFindings(
      keywords.filter((keyword) => fields ?? TYPEDDICT_OPTIONS.has(keyword.name ?? '')),
      shape,
    ),
  );
  if (fields) return [...findings, ...fieldFindings(fields)];
  const [major, minor] = fileOf(call).program.target.pythonVersion;
  const isRemoved =
    major === 3 && minor >= 13 && shape.own().declarations.length > 0 && !fileOf(call).text.includes('mypy_extensions');
  if (call.args.length === 1)
    findings.push(invalid(call, 'After its name, TypedDict needs a dict display of its keys.'));
  if (isRemoved)
    findings.push(invalid(call, 'Python 3.13 removed keys as keywords. Write them as a dict, or use a class.'));
  return [...findings, ...shape.own().declarations.flatMap(({ annotation }) => annotationFindings(annotation, 'key'))];
}

function fieldFindings(fields: Expression): Finding[] {
  return fields.kind === 'Dict'
    ? displayedKeyFindings(fields)
    : [
        invalid(
          fields,
          'The keys of a TypedDict must be written out here as a dict display, or checkers cannot read them.',
        ),
      ];
}

/** Of the functional and of the inline form. */
export function displayedKeyFindings({ items }: Dict): Finding[] {
  const names = new Set<string>();
  return items.flatMap(({ key, value }) => {
    if (!key)
      return invalid(value, 'The keys of a TypedDict must be written out, without "**". Inherit to share them.');
    const name = sharedValueOf(key);
    if (name.kind !== 'String' || name.isBytes) return invalid(key, 'A key of a TypedDict must be a string literal.');
    if (names.has(name.value)) return invalid(key, `The key ${quoteKey(name.value)} is declared twice.`);
    names.add(name.value);
    return annotationFindings(value, 'key');
  });
}
