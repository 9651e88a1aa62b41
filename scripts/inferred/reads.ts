import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Node, StringLiteral } from '../../server/src/syntax/nodes';
import { bodyOf, parseModule } from '../../server/src/syntax/parser';
import { forEachChild } from '../../server/src/syntax/walk';
import { pythonFiles } from '../corpus/files';
import type { Project } from './projects';

/** A `d["key"]` that is not assigned to or deleted, or a `d.get("key")`. */
export interface Read {
  readonly path: string;
  readonly key: string;
  /** The key in the file, without its quotes. */
  readonly start: number;
  readonly end: number;
}

/** Tests would be most of the standard library's reads, and are unlike other code. */
const TEST_FOLDER = /(?:^|\/)(?:tests?|idle_test)\//;

function readsOfText(text: string): StringLiteral[] {
  const keys: (Node | undefined)[] = [];
  const targets = new Set<Node>();
  const visit = (node: Node): void => {
    if (node.kind === 'FunctionDef') bodyOf(node);
    for (const target of 'targets' in node ? node.targets : []) {
      for (const part of 'elements' in target ? target.elements : [target]) targets.add(part);
    }
    if (node.kind === 'Subscript' && !targets.has(node)) keys.push(node.index);
    if (node.kind === 'Call' && node.callee.kind === 'Attribute' && node.callee.name === 'get')
      keys.push(node.args[0]?.name === undefined ? node.args[0]?.value : undefined);
    // `Literal["a"]` and `list["Class"]` are types.
    const annotation = 'annotation' in node ? node.annotation : 'returns' in node ? node.returns : undefined;
    forEachChild(node, (child) => {
      if (child !== annotation) visit(child);
    });
  };
  visit(parseModule(text));
  return keys.filter((key): key is StringLiteral => key?.kind === 'String' && !key.isBytes && key.value !== '');
}

export function readsOf({ root, folder }: Project): Read[] {
  return pythonFiles(root, folder)
    .filter((name) => !TEST_FOLDER.test(name))
    .flatMap((name) => {
      const path = join(root, name);
      const text = readFileSync(path, 'utf8');
      if (!/(?:\[|\.get\()\s*\w?["']/.test(text)) return [];
      return readsOfText(text).map(({ value, contentStart, contentEnd }) => ({
        path,
        key: value,
        start: contentStart,
        end: contentEnd,
      }));
    });
}
