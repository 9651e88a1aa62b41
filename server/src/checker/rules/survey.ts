import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { FunctionDef, Node } from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { forEachChild } from '../../syntax/walk';
import { unitMap } from '../cache';
import { mayMisplaceQualifiers } from './check-annotations';
import { repeatedNameFindings } from './check-placement';
import { mayMeetShape } from './shape-reach';

/**
 * Much code can meet no TypedDict, however indirectly. The default scope then needs no types at all.
 * Learning that reads all that the code names, so it pays for a whole project and not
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

  const suspects: Node[] = [];
  let loops = 0;
  const visit = (node: Node): void => {
    switch (node.kind) {
      case 'Name':
      case 'String':
        return;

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
  file.noteParsedBody(definition);
  return suspects.length === 0;
}
