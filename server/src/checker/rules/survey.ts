import { innerScope } from '../../binder/binder';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Expression, FunctionDef, Node } from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { forEachChild } from '../../syntax/walk';
import { unitMap } from '../cache';
import { provablyLacks } from '../inferred/proof';
import { mayMisplaceQualifiers } from './check-annotations';
import { repeatedNameFindings } from './check-placement';
import { mayMeetShape } from './shape-reach';

/**
 * Much code can meet no TypedDict, however indirectly. The default scope then needs no types at all, only the
 * proof behind `absent-key`. Learning that reads all that the code names, so it pays for a whole project and not
 * for one file.
 */

const surveyed = unitMap<SourceFile, boolean>();

export function allowSurvey(file: SourceFile): void {
  surveyed(file.outline).set(file, !file.text.includes('reveal_type') && !mayMisplaceQualifiers(file.text));
}

/** Whether the default scope is sure, without a single type, to find nothing in a function. */
export function isPlainlyClean(definition: FunctionDef): boolean {
  const file = fileOf(definition);
  if (!surveyed(file.outline).get(file) || mayMeetShape(definition)) return false;
  const reads: [base: Expression, key: string][] = [];
  const suspects: Node[] = [];
  let loops = 0;
  const visit = (node: Node): void => {
    switch (node.kind) {
      case 'Name':
      case 'String':
        return;
      case 'Subscript':
        if (node.index.kind === 'String' && node.value.kind !== 'Attribute') reads.push([node.value, node.index.value]);
        break;
      case 'Call':
        if (repeatedNameFindings(node.args).length > 0) suspects.push(node);
        break;
      case 'Break':
      case 'Continue':
        if (loops === 0) suspects.push(node);
        break;
      case 'For':
      case 'While':
        forEachChild(node, (child) => {
          const isInside = Number(!(node.orElse as readonly Node[]).includes(child));
          loops += isInside;
          visit(child);
          loops -= isInside;
        });
        return;
      case 'FunctionDef':
      case 'ClassDef':
        if (node.kind === 'ClassDef' || loops > 0 || repeatedNameFindings(node.parameters).length > 0)
          suspects.push(node);
        break;
      default:
    }
    forEachChild(node, visit);
  };
  bodyOf(definition).forEach(visit);
  if (suspects.length > 0) return false;
  if (reads.length > 0) innerScope(definition);
  else file.noteParsedBody(definition);
  return !reads.some(([base, key]) => provablyLacks(base, key));
}
