import type { SourceFile } from '../../binder/source-file';
import { quoteString } from '../../syntax/strings';
import { printType } from '../../types/printing';
import { type Finding, plain } from '../findings';
import { deriveCommentsOf, isProblem } from './comments';
import { type Difference, type Drift, driftOf } from './drift';

/** A message must stay readable, and the fix mends them all. */
const MAX_LISTED_DIFFERENCES = 3;

/** For the whole file, classes inside functions too. They belong to its outline, which every change checks again. */
export function deriveFindings(file: SourceFile): Finding[] {
  return deriveCommentsOf(file).flatMap((comment) => {
    const drift = driftOf(comment);
    if (!drift) return [];
    if (isProblem(drift)) return [plain('invalid-derive', drift.node, true, drift.problem)];
    return [plain('derive-drift', drift.name, true, () => describeDrift(drift))];
  });
}

function describeDrift({ name, source, differences }: Drift): string {
  const listed = differences.slice(0, MAX_LISTED_DIFFERENCES).map(describeDifference);
  if (differences.length > listed.length) listed.push(`and ${differences.length - listed.length} more`);
  return `${name.id} is out of step with ${source.name}: ${listed.join(', ')}. Use the quick fix or "dictshape check --fix".`;
}

function describeDifference(difference: Difference): string {
  if (difference.kind === 'extra') return `${quoteString(difference.found.name)} must go`;
  const { wanted } = difference;
  const key = quoteString(wanted.name);
  if (difference.kind === 'missing') return `${key} is missing`;
  if (!difference.isSameType) return `${key} must be ${printType(wanted.type())}`;
  if (difference.found.isRequired !== wanted.isRequired)
    return `${key} must ${wanted.isRequired ? '' : 'not '}be required`;
  return `${key} must ${wanted.isReadOnly ? '' : 'not '}be read-only`;
}
