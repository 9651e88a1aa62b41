import { partsOf, type Alias, type Definition, type Field, type Shape, type TypeExpr } from '../model';
import { isClassKey } from './identifiers';
import { importFor, type Import } from './imports';
import { flatten, layOut, type Layout, type Page } from './layout';
import { commentLines, docstringLines } from './text';
import { TypeWriter, type WriteOptions } from './type-writer';

/** The default of Black and Ruff. */
const LINE_WIDTH = 88;
/** The minor version of Python 3 whose `typing.TypedDict` takes `closed` and `extra_items`. */
export const EXTRA_ITEMS_SINCE = 15;

export interface Written {
  /** Not indented, and without a line end after the last line. */
  readonly text: string;
  /** What the text needs, less the names that `spell` answered for. */
  readonly imports: readonly Import[];
}

/** Writes the definitions in the order given, two blank lines apart. */
export function writeDefinitions(definitions: readonly Definition[], options: WriteOptions): Written {
  const writer = new DefinitionWriter(definitions, options);
  const lineEnd = options.lineEnd ?? '\n';
  const blocks = definitions.map((definition) => writer.write(definition).join(lineEnd));
  return { text: blocks.join(lineEnd.repeat(3)), imports: writer.types.imports };
}

/** One type on one line, for an annotation. */
export function writeType(type: TypeExpr, options: WriteOptions): Written {
  const types = new TypeWriter(options);
  return { text: flatten(types.layout(type)), imports: types.imports };
}

/** Whether a class body can declare the fields: each key is a plain name, and none hides a type used after it. */
export function fitsClassForm(fields: readonly Field[]): boolean {
  const declared = new Set<string>();
  for (const field of fields) {
    const usesDeclared = (part: TypeExpr): boolean => namesSpelling(part).some((name) => declared.has(name));
    if (!isClassKey(field.key) || partsOf(field.type).some(usesDeclared)) return false;
    if (QUALIFIERS.some((name) => declared.has(name))) return false;
    declared.add(field.key);
  }
  return true;
}

const QUALIFIERS = ['Required', 'NotRequired', 'ReadOnly'];
const SPELLINGS = {
  any: ['Any'],
  never: ['Never', 'NoReturn'],
  literal: ['Literal'],
  list: ['list', 'List'],
  dict: ['dict', 'Dict', 'str'],
  union: ['Union', 'Optional'],
} as const;

/** The names that may appear when the type itself, without its parts, is written for some Python version. */
function namesSpelling(type: TypeExpr): readonly string[] {
  if (type.kind === 'builtin') return type.name.split('.', 1);
  if (type.kind === 'named') return [type.name];
  if (type.kind !== 'text') return SPELLINGS[type.kind];
  return type.text.replace(/Literal\[[^\]]*\]/g, 'Literal').match(/(?<![.\p{ID_Continue}])\p{ID_Continue}+/gu) ?? [];
}

class DefinitionWriter {
  readonly types: TypeWriter;
  private readonly page: Page;
  private readonly typedDict: Import;

  constructor(
    definitions: readonly Definition[],
    private readonly options: WriteOptions,
  ) {
    this.types = new TypeWriter(options);
    this.page = { indent: options.indent ?? '    ', lineWidth: options.lineWidth ?? LINE_WIDTH };
    for (const { name } of definitions) this.types.undefinedNames.add(name);
    const isBackported = definitions.some(
      (definition) => definition.kind === 'shape' && this.needsBackport(definition),
    );
    this.typedDict = { module: isBackported ? 'typing_extensions' : 'typing', name: 'TypedDict' };
  }

  write(definition: Definition): string[] {
    const lines = definition.kind === 'alias' ? this.writeAlias(definition) : this.writeShape(definition);
    this.types.undefinedNames.delete(definition.name);
    return lines;
  }

  /** An older `typing.TypedDict` silently ignores the qualifiers of `typing_extensions`, so both come from there. */
  private needsBackport(shape: Shape): boolean {
    const version = this.options.pythonVersion;
    if (shape.extraItems && version[1] < EXTRA_ITEMS_SINCE) return true;
    const qualifiers = shape.fields.flatMap((field) => qualifiersOf(field, shape));
    return qualifiers.some((name) => importFor(name, version).module !== 'typing');
  }

  private writeAlias({ name, type, doc }: Alias): string[] {
    const minor = this.options.pythonVersion[1];
    if (minor >= 12) {
      // A `type` statement is evaluated late, so nothing in it needs quotes.
      return [
        ...layOut('', `type ${name} = `, this.types.unquotedLayout(type), '', this.page),
        ...this.docstring('', doc),
      ];
    }
    const target = minor >= 10 ? `${name}: ${this.types.use('TypeAlias')}` : name;
    return [...layOut('', `${target} = `, this.types.layout(type, true), '', this.page), ...this.docstring('', doc)];
  }

  private writeShape(shape: Shape): string[] {
    if (!shape.functional && fitsClassForm(shape.fields)) return this.writeClass(shape);
    if (shape.bases?.length) throw new Error(`${shape.name} needs the functional form, which cannot have bases.`);
    return this.writeCall(shape);
  }

  private writeClass(shape: Shape): string[] {
    const { indent, lineWidth } = this.page;
    const bases = shape.bases?.length
      ? shape.bases.map((base) => flatten(this.types.layout(base)))
      : [this.types.use('TypedDict', this.typedDict)];
    const header = [...bases, ...this.keywordsOf(shape)].join(', ');
    const line = `class ${shape.name}(${header}):`;
    const lines = line.length <= lineWidth ? [line] : [`class ${shape.name}(`, indent + header, '):'];

    let doc = this.docstring(indent, shape.doc);
    if (doc.length === 0 && shape.fields.length === 0) return [...lines, `${indent}pass`];
    const body = [doc];
    for (const field of shape.fields) {
      if (doc.length > 0) body.push(['']);
      doc = this.docstring(indent, field.doc);
      const declaration = layOut(indent, `${field.key}: `, this.annotationOf(field, shape), '', this.page);
      body.push(withComments(declaration, indent, field), doc);
    }
    return lines.concat(body.flat());
  }

  private writeCall(shape: Shape): string[] {
    const { indent, lineWidth } = this.page;
    const start = `${shape.name} = ${this.types.use('TypedDict', this.typedDict)}(`;
    const name = this.types.string(shape.name);
    const keywords = this.keywordsOf(shape);
    const entries = shape.fields.map((field) => ({
      key: `${this.types.string(field.key)}: `,
      annotation: this.annotationOf(field, shape),
      doc: field.doc?.trim(),
      field,
    }));
    const docstring = this.docstring('', shape.doc);

    const display = `{${entries.map(({ key, annotation }) => key + flatten(annotation)).join(', ')}}`;
    const line = `${start}${[name, display, ...keywords].join(', ')})`;
    const hasNotes = entries.some(({ doc, field }) => doc || field.commentAfter || field.commentsAbove?.length);
    if (line.length <= lineWidth && !hasNotes) return [line, ...docstring];

    const margin = indent.repeat(2);
    const body = entries.flatMap(({ key, annotation, doc, field }) => [
      ...(doc ? commentLines(doc, lineWidth - margin.length).map((comment) => margin + comment) : []),
      ...withComments(layOut(margin, key, annotation, ',', this.page), margin, field),
    ]);
    const ending = keywords.map((keyword) => `${indent}${keyword},`);
    return [start, `${indent}${name},`, `${indent}{`, ...body, `${indent}},`, ...ending, ')', ...docstring];
  }

  private keywordsOf({ total, extraItems }: Shape): string[] {
    const keywords = total === false ? ['total=False'] : [];
    if (extraItems?.kind === 'never') keywords.push('closed=True');
    else if (extraItems) keywords.push(`extra_items=${flatten(this.types.layout(extraItems))}`);
    return keywords;
  }

  private annotationOf(field: Field, shape: Shape): Layout {
    return qualifiersOf(field, shape).reduce<Layout>(
      (inner, qualifier) => ({ head: this.types.use(qualifier), items: [inner] }),
      this.types.layout(field.type),
    );
  }

  private docstring(margin: string, doc: string | undefined): string[] {
    if (!doc?.trim()) return [];
    return docstringLines(doc, this.page.lineWidth - margin.length).map((line) => line && margin + line);
  }
}

function withComments(lines: string[], margin: string, { commentsAbove = [], commentAfter }: Field): string[] {
  if (commentAfter) lines.push(`${lines.pop() ?? ''}  ${commentAfter}`);
  return commentsAbove.map((comment) => margin + comment).concat(lines);
}

/** Innermost first. */
function qualifiersOf(field: Field, shape: Shape): string[] {
  const presence = field.required === (shape.total ?? true) ? [] : [field.required ? 'Required' : 'NotRequired'];
  return field.readOnly ? [...presence, 'ReadOnly'] : presence;
}
