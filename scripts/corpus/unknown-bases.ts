// Silence is no success: this counts the subscripts that we are silent on because we lost the type of their base.
import { join } from 'node:path';
import { checkedTypeOf } from '../../server/src/analysis/checked';
import { forEachBoundChild } from '../../server/src/binder/find';
import type { SourceFile } from '../../server/src/binder/source-file';
import { createNodeHost } from '../../server/src/node/node-host';
import { linesOf } from '../../server/src/syntax/line-map';
import type { Node, Subscript } from '../../server/src/syntax/nodes';
import { normalizePath } from '../../server/src/workspace/paths';
import { Workspace } from '../../server/src/workspace/workspace';
import { DIST } from '../paths';
import type { CorpusPackage } from './packages';
import { percent, writeResult } from './results';

/** Subscripts of these, as in `Optional["Node"]`, are types even outside an annotation. */
const TYPE_FORMS = /(?:^|\.)(?:[A-Z][a-z][A-Za-z]*|dict|list|set|frozenset|tuple|type)$/;
const SHOWN_LENGTH = 100;

export function countUnknownBases({ name, folder }: CorpusPackage, project: string): void {
  const root = normalizePath(project);
  const overrides = { python: `${root}/.venv` };
  const workspace = new Workspace(createNodeHost(join(DIST, 'typeshed')), { folders: [root], overrides });
  const byReason = new Map<string, string[]>();
  let total = 0;
  for (const path of workspace.pythonFilesIn(`${root}/${folder}`)) {
    workspace.diagnostics(path); // Only checking evicts cold files.
    const file = workspace.file(path);
    for (const { value } of stringSubscripts(file)) {
      total++;
      const type = checkedTypeOf(value);
      if (type.kind !== 'unknown') continue;
      const { line, character } = linesOf(file).positionAt(value.start);
      const source = file.text.slice(value.start, value.end).replace(/\s+/g, ' ').slice(0, SHOWN_LENGTH);
      const places = byReason.get(type.reason) ?? [];
      places.push(`${path}:${line + 1}:${character + 1}: ${type.reason}: ${source}`);
      byReason.set(type.reason, places);
    }
    file.releaseBodies();
  }

  const reasons = [...byReason].sort(([, a], [, b]) => b.length - a.length);
  const all = reasons.flatMap(([, places]) => places);
  writeResult(`${name}.unknown.txt`, all);
  const shares = reasons.map(([reason, places]) => `; ${reason} ${percent(places.length, total)}`);
  console.log(`  unknown  ${percent(all.length, total)} of ${total} string subscripts${shares.join('')}`);
}

function stringSubscripts(file: SourceFile): Subscript[] {
  const found: Subscript[] = [];
  const visit = (node: Node): void => {
    if (node.kind === 'Subscript' && node.index.kind === 'String') {
      if (!TYPE_FORMS.test(file.text.slice(node.value.start, node.value.end))) found.push(node);
    }
    const annotation = 'annotation' in node ? node.annotation : 'returns' in node ? node.returns : undefined;
    forEachBoundChild(node, (child) => {
      if (child !== annotation) visit(child);
    });
  };
  visit(file.scope.node);
  return found;
}
