// Plants key typos by syntax alone, so that our checker has no say in where they go.
import { LineMap } from '../../server/src/syntax/line-map';
import type { Expression, Node } from '../../server/src/syntax/nodes';
import { parseModule } from '../../server/src/syntax/parser';
import { forEachChild } from '../../server/src/syntax/walk';

export type Form = 'subscript' | 'display' | 'keyword';

/** Lines and columns count from 1. */
export interface Typo {
  readonly form: Form;
  readonly key: string;
  readonly typo: string;
  readonly line: number;
  readonly column: number;
  /** The lines of the statement, less its blocks. */
  readonly firstLine: number;
  readonly lastLine: number;
}

/** The names of TypedDicts, and the keys that they declare. */
export interface Vocabulary {
  readonly classes: Set<string>;
  readonly keys: Set<string>;
}

interface Site {
  readonly form: Form;
  readonly key: string;
  readonly offset: number;
}

/** A key that is written without escapes. */
const PLAIN_KEY = /^\w+$/;

export function vocabularyOf(texts: Iterable<string>): Vocabulary {
  const vocabulary: Vocabulary = { classes: new Set(), keys: new Set() };
  const isShape = (base: Expression): boolean =>
    lastName(base) === 'TypedDict' || vocabulary.classes.has(lastName(base));
  const add = (name: string, keys: readonly string[]): void => {
    vocabulary.classes.add(name);
    for (const key of keys) vocabulary.keys.add(key);
  };
  const visit = (node: Node): void => {
    if (node.kind === 'ClassDef' && node.args.some(({ value }) => isShape(value))) {
      add(
        node.name.id,
        node.body?.flatMap((each) => (each.kind === 'AnnotatedAssign' ? lastName(each.target) : [])) ?? [],
      );
    } else if (node.kind === 'Call' && lastName(node.callee) === 'TypedDict') {
      const [name, fields] = node.args.map(({ value }) => value);
      if (name?.kind !== 'String' || fields?.kind !== 'Dict') return;
      add(
        name.value,
        fields.items.flatMap(({ key }) => (key?.kind === 'String' ? key.value : [])),
      );
    }
    forEachChild(node, visit);
  };
  for (const text of texts) if (text.includes('TypedDict')) visit(parseModule(text));
  return vocabulary;
}

/** At most one typo a statement. Each is as long as its key, so every other report keeps its place. */
export function plantTypos(
  text: string,
  vocabulary: Vocabulary,
  random: () => number,
): { text: string; typos: Typo[] } {
  const lines = new LineMap(text);
  const typos: Typo[] = [];
  const pieces: string[] = [];
  let copied = 0;
  for (const { sites, start, end } of statementsOf(text, vocabulary)) {
    const site = sites[Math.floor(random() * sites.length)];
    const firstLine = lines.lineAt(start) + 1;
    if (!site || firstLine <= (typos.at(-1)?.lastLine ?? 0)) continue;
    const { form, key, offset } = site;
    const at = Math.floor(random() * key.length);
    const typo = key.slice(0, at) + (key[at] === 'q' ? 'z' : 'q') + key.slice(at + 1);
    const { line, character } = lines.positionAt(offset);
    typos.push({ form, key, typo, line: line + 1, column: character + 1, firstLine, lastLine: lines.lineAt(end) + 1 });
    pieces.push(text.slice(copied, offset), typo);
    copied = offset + key.length;
  }
  return { text: pieces.join('') + text.slice(copied), typos };
}

interface Statement {
  readonly sites: Site[];
  readonly start: number;
  readonly end: number;
}

/** The nodes that hold statements, or that start on lines of their own as statements do. */
const COMPOUND = new Set<Node['kind']>(
  'Module FunctionDef ClassDef If Branch While For With Try Handler Match Case'.split(' ') as Node['kind'][],
);

/** The simple statements, and the parts of compound statements' headers, in order. */
function statementsOf(text: string, vocabulary: Vocabulary): Statement[] {
  const statements: Statement[] = [];
  const collect = (node: Node, sites: Site[]): Site[] => {
    sites.push(...sitesAt(node, vocabulary).filter(({ key, offset }) => isPlantable(key, offset)));
    // The fields of a functional TypedDict are its declaration, not a use.
    if (node.kind !== 'Call' || lastName(node.callee) !== 'TypedDict')
      forEachChild(node, (child) => collect(child, sites));
    return sites;
  };
  const isPlantable = (key: string, offset: number): boolean =>
    vocabulary.keys.has(key) && PLAIN_KEY.test(key) && text.startsWith(key, offset);
  const visit = (node: Node): void => {
    if (COMPOUND.has(node.kind)) forEachChild(node, visit);
    else statements.push({ sites: collect(node, []), start: node.start, end: node.end });
  };
  visit(parseModule(text, { eager: true }));
  return statements.filter(({ sites }) => sites.length > 0);
}

function sitesAt(node: Node, { classes }: Vocabulary): Site[] {
  const quoted = (form: Form, key: Expression | undefined): Site[] =>
    key?.kind === 'String' ? [{ form, key: key.value, offset: key.contentStart }] : [];
  if (node.kind === 'Subscript' && lastName(node.value) !== 'Literal') return quoted('subscript', node.index);
  if (node.kind === 'DictItem') return quoted('display', node.key);
  if (node.kind !== 'Call' || !classes.has(lastName(node.callee))) return [];
  return node.args.flatMap(({ name, start }) =>
    name === undefined ? [] : [{ form: 'keyword', key: name, offset: start }],
  );
}

function lastName(expression: Expression): string {
  return expression.kind === 'Name' ? expression.id : expression.kind === 'Attribute' ? expression.name : '';
}
