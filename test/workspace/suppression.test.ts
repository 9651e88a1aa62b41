import { expect, test } from 'vitest';
import { unsuppressed } from '../../server/src/workspace/suppression';
import type { RuleCode } from '../../shared/rules';

/** Whether a report on `BAD` is silenced. Other checkers put the same mistake on `THERE`. */
function isSilenced(text: string, code: RuleCode = 'unknown-key', respectOthers = true): boolean {
  const start = text.indexOf('BAD');
  const alsoAt = text.includes('THERE') ? [text.indexOf('THERE')] : [];
  return unsuppressed({ text }, [{ code, start, end: start + 3, message: '', alsoAt }], respectOthers).length === 0;
}

const OWN = [
  'BAD  # dictshape: ignore',
  'BAD  # dictshape: ignore[unknown-key]',
  'BAD  #dictshape:ignore [missing-key, unknown-key] legacy data',
  'x\rBAD  # noqa  # dictshape: ignore[a] # dictshape: ignore[unknown-key]\ry',
];

const OTHERS = [
  'BAD  # type: ignore',
  'BAD  # type: ignore[typeddict-item]',
  'BAD  # pyright: ignore[reportGeneralTypeIssues]',
  'BAD  # noqa: E501 # ty: ignore[invalid-key]',
  'BAD  # pyrefly: ignore',
  'x\n    # pyrefly: ignore  # bad-typed-dict-key\n    BAD',
  'THERE = {  # type: ignore\n  BAD,\n}',
  '#!/usr/bin/python\n\n# type: ignore\n"""Doc."""\nBAD',
  'import a\n# mypy: ignore-errors\nBAD',
  '# mypy: allow-untyped-defs, ignore_errors=True\nBAD',
  '# pyrefly: ignore-errors\nBAD',
  'x\n# ty: ignore[any-code]\n\n# why\nf(\n  1,\n  BAD,\n)',
  'f(\n  # ty: ignore\n  BAD,\n)',
  '#!/usr/bin/python\n# ty: ignore\nx\nBAD',
  '# ty: ignore[unresolved-import, invalid-key]\nx\nd[BAD]',
  '# Licence.\n"Doc."\n# pyrefly: ignore-errors[bad-typed-dict-key]\nx\nd[BAD]',
  '# pyright: basic, reportGeneralTypeIssues=false\nd[BAD]',
  'd = {BAD: 1}\nif x:\n  # pyright: reportAssignmentType = none\n  pass',
  'd[BAD]\n# mypy: disable-error-code="misc, typeddict-item"',
  '# mypy: disable_error_code = typeddict-unknown-key, no-warn-unused-ignores\nd[BAD]',
];

test.each(OWN)('%j silences, whatever the settings', (text) => {
  expect(isSilenced(text, 'unknown-key', false)).toBe(true);
});

test.each(OTHERS)('%j silences, but not a syntax error, and not if turned off', (text) => {
  expect(isSilenced(text)).toBe(true);
  expect(isSilenced(text, 'syntax-error')).toBe(false);
  expect(isSilenced(text, 'unknown-key', false)).toBe(false);
});

test.each([
  'BAD  # dictshape: ignore[missing-key]',
  'BAD  # dictshape: ignore[]',
  'BAD  # type: ignored',
  'BAD, "# type: ignore"',
  'f"{BAD} # type: ignore"',
  'x  # type: ignore\nBAD',
  'x  # pyrefly: ignore\nBAD',
  'x\n# type: ignore\nBAD',
  'THERE = {  # dictshape: ignore\n  BAD,\n}',
  '"""\n# mypy: ignore-errors\n"""\nBAD',
  '# mypy: ignore-errors=False\nBAD',
  'x\n# pyright: ignore\nBAD',
  'x\n# pyrefly: ignore\n\nBAD',
  'x  # ty: ignore\nBAD',
  'x\n# ty: ignore\nif x:\n  BAD',
  'f(\n  # ty: ignore\n  1,\n  BAD,\n)',
  '"Doc."\n# ty: ignore\nx\nBAD',
  '# ty: ignore[unresolved-import]\nd[BAD]',
  '# pyrefly: ignore-errors[bad-return]\nd[BAD]',
  'x\n# pyrefly: ignore-errors[bad-typed-dict-key]\nd[BAD]',
  '# pyright: reportGeneralTypeIssues=warning\nd[BAD]',
  '# pyright: reportAssignmentType=false\nd[BAD]',
  '"# pyright: reportGeneralTypeIssues=false"\nd[BAD]',
  '# mypy: enable-error-code="typeddict-item"\nd[BAD]',
  '# mypy: disable-error-code=misc\nd[BAD]',
])('%j does not silence', (text) => {
  expect(isSilenced(text)).toBe(false);
});

test('our own comment can silence a syntax error', () => {
  expect(isSilenced('BAD  # dictshape: ignore[syntax-error]', 'syntax-error')).toBe(true);
});

test('a rule that the file turns off for Pyright silences only its own mistake', () => {
  const text = '# pyright: reportTypedDictNotRequiredAccess=false\nd[BAD]';
  expect([isSilenced(text, 'optional-key'), isSilenced(text, 'unknown-key')]).toEqual([true, false]);
});

test("another checker's comment may stand on the report's last line", () => {
  const text = 'x = {\n}  # ty: ignore';
  expect(unsuppressed({ text }, [{ code: 'missing-key', start: 4, end: 7, message: '', alsoAt: [] }], true)).toEqual(
    [],
  );
});
