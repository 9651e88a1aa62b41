import { finishDrafts } from '../drafts';
import type { Document } from '../../schema/readers/document';
import { membersOf, namesOf, referencesOf, type Definition } from '../model';
import { FALLBACK_NAME, pascalCase } from '../names';
import { Converter } from './converter';
import { isOpenApi } from '../../schema/json-schema/detect';
import { applyDirections } from './directions';
import { schemaMapAt } from '../../schema/json-schema/keywords';
import { openApiDeclarations, type Declaration } from './openapi';
import { chooseForms, narrowTags, useBases } from './refine';
import { labelOf, Resolver, titleOf, type ReadDocument } from '../../schema/json-schema/resolver';
import { fail, type Schema } from '../../schema/json-schema/schema';

export interface SchemaOptions {
  /** For the first document's own schema. An OpenAPI description has none. */
  readonly name?: string;
  /** Whether `additionalProperties` beside `properties` becomes `closed` or `extra_items` (PEP 728). */
  readonly extraItems?: boolean;
  /** Reads the files that references lead to. */
  readonly read: ReadDocument;
}

/** The definitions for JSON Schemas and OpenAPI descriptions. Throws an InputError if one is malformed. */
export function definitionsFromSchemas(documents: readonly Document[], options: SchemaOptions): Definition[] {
  const resolver = new Resolver(options.read);
  const entries = documents.map((document) => resolver.addEntry(document));
  const declarations = entries.flatMap((entry, index) =>
    isOpenApi(entry.node)
      ? openApiDeclarations(entry, resolver)
      : schemaDeclarations(entry, index === 0 ? options.name : undefined),
  );
  const converter = new Converter(
    resolver,
    options.extraItems ?? false,
    entries.some(({ node }) => isOpenApi(node)),
  );
  const { drafts } = converter;
  const declared = declarations.map(({ schema, name, isBody, directions = [] }) => {
    const [standIn = ''] = namesOf(membersOf(converter.declare(schema, name)));
    const draft = drafts.get(standIn);
    const title = pascalCase(titleOf(schema) ?? '');
    // A body with a title is often a copy of a component, and under that name it can merge with its other copies.
    if (isBody && title && draft?.naming.name === name)
      drafts.set(standIn, { ...draft, naming: { name: title, fallback: name } });
    return { standIn, isBody, directions };
  });
  converter.fillShapes();
  narrowTags(drafts, converter.discriminations);
  useBases(drafts, converter.possibleBases);

  const bringsShape = (standIn: string): boolean => {
    const definition = drafts.get(standIn)?.definition;
    return (
      definition?.kind !== 'alias' || referencesOf(definition).some((name) => !drafts.get(name)?.naming.isDeclared)
    );
  };
  const roots = declared.filter(({ standIn, isBody }) => !isBody || bringsShape(standIn)).map(({ standIn }) => standIn);
  if (roots.length === 0 && entries[0]) fail(entries[0], [], 'The description has no schemas to write types for.');
  const variants = applyDirections(drafts, declared);
  return chooseForms(finishDrafts(drafts, [...roots, ...variants]).definitions);
}

/** The keywords of a file that is only a home for its definitions. */
const COLLECTION_KEYWORDS = new Set([
  '$schema',
  '$id',
  'id',
  '$comment',
  'title',
  'description',
  '$defs',
  'definitions',
]);

function schemaDeclarations(root: Schema, name: string | undefined): Declaration[] {
  const inner = ['$defs', 'definitions'].flatMap((keyword) => schemaMapAt(root, keyword));
  const declarations = inner.map(([label, schema]) => ({ schema, name: pascalCase(label) }));
  const isCollection = inner.length > 0 && [...root.node.keys()].every((key) => COLLECTION_KEYWORDS.has(key));
  return isCollection
    ? declarations
    : [{ schema: root, name: name ?? (pascalCase(labelOf(root)) || FALLBACK_NAME) }, ...declarations];
}
