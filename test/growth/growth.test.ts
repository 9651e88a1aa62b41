import { Session } from 'node:inspector/promises';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../../server/src/syntax/line-map';
import { type Scope, SCOPES } from '../../shared/settings';
import { pathOf, workspaceOf } from '../support/memory-host';
import { faultIn, type GrowingInput, GROWTH_FACTOR, INPUTS } from './inputs';

/** When a size doubles, the added work doubles if growth is in proportion, and is fourfold if it is quadratic. */
const MAX_GROWTH_ON_DOUBLING = 2.6;
/** Large enough for a quadratic term to show. */
const MAX_COUNTED_SIZE = 80;

function check(input: GrowingInput, size: number, scope: Scope) {
  const workspace = workspaceOf({ 'main.py': input.source(size) }, { scope, pythonVersion: [3, 12] });
  const path = pathOf('main.py');
  const lines = linesOf(workspace.file(path));
  const reports = workspace
    .diagnostics(path)
    .map(({ code, start }) => ({ code, line: lines.positionAt(start).line + 1 }));
  return { reports, work: workspace.work };
}

/** `work` does not see walks over flow graphs or the members of a union. V8's count of function calls does. */
async function countCalls(act: () => void): Promise<number> {
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: false });
    act();
    const { result } = await session.post('Profiler.takePreciseCoverage');
    const functions = result.filter(({ url }) => url.includes('/server/src/')).flatMap((script) => script.functions);
    return functions.reduce((sum, { ranges }) => sum + (ranges[0]?.count ?? 0), 0);
  } finally {
    session.disconnect();
  }
}

describe.each(SCOPES)('in scope %s', (scope) => {
  test.each(INPUTS)('$name gets the right reports, for work in proportion', (input) => {
    const [tenth, full] = [check(input, Math.ceil(input.size / 10), scope), check(input, input.size, scope)];
    expect(faultIn(input, input.size, full.reports)).toBeUndefined();
    expect(full.work.filesParsed).toBe(tenth.work.filesParsed);
    for (const count of ['expressionsInferred', 'bodiesParsed', 'bodiesChecked'] as const)
      expect(full.work[count], count).toBeLessThanOrEqual(tenth.work[count] * 11);
  });
});

test.each(INPUTS.filter(({ limit }) => limit))('$name meets a stated limit at ten times its size', (input) => {
  const size = input.size * GROWTH_FACTOR;
  expect(faultIn(input, size, check(input, size, 'all').reports)).toBeUndefined();
});

// Last, and on small sizes, since V8 optimizes nothing while it counts.
test.each(INPUTS.filter(({ isQuadratic }) => !isQuadratic))(
  '$name takes function calls in proportion',
  async (input) => {
    const size = Math.min(Math.ceil(input.size / 5), MAX_COUNTED_SIZE);
    const callsAt = (factor: number): Promise<number> => countCalls(() => check(input, size * factor, 'all'));
    const [once, twice, fourfold] = [await callsAt(1), await callsAt(2), await callsAt(4)];
    expect(twice).toBeGreaterThan(once);
    expect((fourfold - twice) / (twice - once)).toBeLessThanOrEqual(MAX_GROWTH_ON_DOUBLING);
  },
);
