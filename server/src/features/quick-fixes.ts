/**
 * Quick fixes. For each report it finds the mistake behind it again, as data, and asks the matching module of
 * `actions/fixes/` for edits.
 */

import { type Finding, analyse, findingsAround } from '../analysis/checked';
import { fitsFStrings } from '../analysis/quoting';
import { FLOW_RULES } from '../analysis/rules/finding';
import { plainDictFindingsAround } from '../analysis/rules/plain-dicts';
import { nodeAt } from '../binder/find';
import type { SourceFile } from '../binder/source-file';
import { diagnosticOf } from '../analysis';
import type { Report, Workspace } from '../workspace/workspace';
import { annotationFix } from './actions/fixes/annotate';
import { declareKeyFixes } from './actions/fixes/declare-key';
import { deriveFixes } from './actions/fixes/derived';
import { castFix } from './actions/fixes/mapping';
import { mismatchFixes, orElse } from './actions/fixes/mismatches';
import { addMissingKeys } from './actions/fixes/missing-keys';
import { NOT_REQUIRED, REQUIRED, WRITABLE, changeKeys, overrideFixes } from './actions/fixes/qualifiers';
import { sharedFieldsFix } from './actions/fixes/shared-fields';
import { suppressFix } from './actions/fixes/suppress';
import { attributeFix, misspeltKeyFixes, spellingFixes, typoFixes } from './actions/fixes/typos';
import { optionalKeyFixes } from './actions/fixes/use-get';
import { wantedType } from './actions/fixes/wanted';
import { type Offer, actionOf } from './actions/offer';
import { type Patch, isEditable } from './actions/source/patch';
import type { Action } from './results';

/** A selection of a whole broken file must not cost a fix for each of its reports. */
const MAX_REPORTS = 20;

/** The fixes of each report in turn, the likeliest first, and after them all the ways to silence one. */
export function quickFixes(workspace: Workspace, file: SourceFile, reports: readonly Report[]): Action[] {
  const { scope } = workspace.settings(file.path);
  const offersFor = (report: Report): Offer[] => {
    analyse(file);
    if (report.code === 'derive-drift' || report.code === 'invalid-derive') return deriveFixes(file, report);
    if (FLOW_RULES.some((code) => code === report.code)) {
      const found = plainDictFindingsAround(file, report.start).find(
        ({ start, code }) => start === report.start && code === report.code,
      );
      return found ? spellingFixes(found.node, found.key, found.meant) : [];
    }
    const finding = findingsAround(file, report.start, report.end).find((one) => {
      const diagnostic =
        one.node.start <= report.end && report.start <= one.node.end ? diagnosticOf(one, scope) : undefined;
      return (
        diagnostic?.start === report.start && diagnostic.code === report.code && diagnostic.message === report.message
      );
    });
    return finding ? fixesOf(finding) : [];
  };
  const titles = new Set<string>();
  const actions = [offersFor, (report: Report) => suppressFix(file, report)].flatMap((offers) =>
    reports.slice(0, MAX_REPORTS).flatMap((report) =>
      offers(report)
        .filter(({ patches }) => patches.every((patch) => isEditable(patch.file) && suitsFStrings(patch)))
        .map((offer): Action => ({ ...actionOf(offer, 'quickfix'), fixes: report }))
        .filter(({ title, changes }) => {
          // Several reports may have one fix.
          const identity = `${title} ${changes[0]?.edits.at(-1)?.start ?? 0}`;
          return !titles.has(identity) && titles.add(identity);
        }),
    ),
  );
  // To add the key that a misspelt one was meant to be would leave the mistake in place.
  const isMisspelt = actions.some(({ name, isPreferred }) => name === 'respell' && isPreferred);
  return actions.map((action) =>
    isMisspelt && action.name === 'add-keys' ? { ...action, isPreferred: false } : action,
  );
}

function suitsFStrings(patch: Patch): boolean {
  return patch.finish().edits.every(({ start, newText }) => fitsFStrings(nodeAt(patch.file, start), newText));
}

function fixesOf(finding: Finding): Offer[] {
  switch (finding.kind) {
    case 'unknown-key':
      return [...typoFixes(finding), ...declareKeyFixes(finding)];

    case 'missing-keys':
      return [
        ...misspeltKeyFixes(finding.node, finding.shape, finding.keys),
        ...addMissingKeys(finding.node, finding.shape, finding.keys),
        ...changeKeys(finding.shape, finding.keys, NOT_REQUIRED),
      ];
    case 'optional-key':
      return [...optionalKeyFixes(finding), ...changeKeys(finding.shape, [finding.key], REQUIRED)];
    case 'read-only-key':
      return changeKeys(finding.shape, [finding.key], WRITABLE);
    case 'required-key-removed':
      return changeKeys(finding.shape, [finding.key], NOT_REQUIRED);
    case 'invalid-override':
      return overrideFixes(finding.key, finding.inherited);
    case 'missing-annotation': {
      const { node: value, shape } = finding;
      const expected = wantedType(value, shape);
      return orElse(annotationFix(value, expected), () => castFix({ value, found: shape, expected }));
    }
    case 'mismatch':
      return mismatchFixes(finding);
    case 'plain':
      if (finding.code === 'unknown-attribute') return attributeFix(finding.node);
      return finding.code === 'invalid-typeddict' ? sharedFieldsFix(finding.node) : [];
    case 'non-literal-key':
      return [];
  }
}
