/** What the editor's actions use. The server loads this at start-up, so schemas and YAML stay out of it. */
export { typedDictsFromJson, type FromJsonOptions } from './from-json';
export { InputError, type Position } from '../schema/readers/input-error';
export * from './model';
export { className, elementName, pascalCase, singular } from './names';
export { isClassKey, isIdentifier } from './python/identifiers';
export { importFor, importStatements, type Import } from './python/imports';
export { docstringLines, quoteString, type Quote } from './python/text';
export type { WriteOptions } from './python/type-writer';
export { fitsClassForm, writeDefinitions, writeType, type Written } from './python/writer';
