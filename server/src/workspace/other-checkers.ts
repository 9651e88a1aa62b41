// The codes under which other checkers report the mistakes of our rules, as seen by running them on each rule's example.
import type { RuleCode } from '../../../shared/rules';

export type Checker = 'mypy' | 'pyright' | 'ty' | 'pyrefly';

/** `unknown-key` has other codes in a display or a call than in `d["key"]`. */
export type Mistake = RuleCode | 'unknown-key-in-display';

type Codes = readonly [mypy: string, pyright: string, ty: string, pyrefly: string];

const PYRIGHT_MISFIT = 'reportAssignmentType reportArgumentType reportReturnType';
const MISFIT: Codes = [
  'assignment arg-type return-value',
  PYRIGHT_MISFIT,
  'invalid-assignment invalid-argument-type invalid-return-type invalid-explicit-return',
  'bad-assignment bad-argument-type bad-return',
];
const ASSIGNMENT: Codes = ['assignment', 'reportAssignmentType', 'invalid-assignment', 'bad-assignment'];
const TYPE_FORM: Codes = ['valid-type', 'reportInvalidTypeForm', 'invalid-type-form', 'invalid-annotation'];

/** A checker's former name for a code stays, since comments outlive versions. */
const CODES: Partial<Record<Mistake, Codes>> = {
  'unknown-key': [
    'typeddict-item typeddict-unknown-key',
    'reportGeneralTypeIssues',
    'invalid-typed-dict-key invalid-key',
    'bad-typed-dict-key typed-dict-key-error',
  ],
  'unknown-key-in-display': [
    'typeddict-item typeddict-unknown-key',
    `${PYRIGHT_MISFIT} reportCallIssue`,
    'unknown-typed-dict-constructor-key invalid-key',
    'bad-typed-dict-key typed-dict-key-error unexpected-keyword',
  ],
  'missing-key': [
    'typeddict-item',
    `${PYRIGHT_MISFIT} reportCallIssue`,
    'missing-typed-dict-key',
    'bad-typed-dict-key',
  ],
  'wrong-value': [
    'typeddict-item',
    `${PYRIGHT_MISFIT} reportGeneralTypeIssues`,
    'invalid-assignment invalid-argument-type',
    'bad-assignment bad-argument-type',
  ],
  'read-only-key': [
    'typeddict-readonly-mutated',
    'reportTypedDictNotRequiredAccess',
    'invalid-assignment',
    'read-only',
  ],
  'optional-key': ['', 'reportTypedDictNotRequiredAccess', '', ''],
  'unsafe-removal': ['misc', 'reportGeneralTypeIssues', 'invalid-argument-type', 'unsupported-delete'],
  'non-literal-key': ['literal-required', '', 'non-literal-typed-dict-key invalid-key', 'bad-typed-dict-key'],
  'missing-annotation': MISFIT,
  'typeddict-as-dict': MISFIT,
  'incompatible-shape': MISFIT,
  'invalid-typeddict': ['misc', 'reportGeneralTypeIssues', 'invalid-typed-dict-statement', 'bad-class-definition'],
  'invalid-key-override': [
    'misc',
    'reportIncompatibleVariableOverride',
    'invalid-typed-dict-field',
    'bad-override bad-override-mutable-attribute',
  ],
  'misplaced-qualifier': TYPE_FORM,
  'invalid-typeddict-use': ['misc', 'reportArgumentType', 'isinstance-against-typed-dict', 'invalid-argument'],
  'wrong-assignment': ASSIGNMENT,
  'wrong-argument': ['arg-type', 'reportArgumentType', 'invalid-argument-type', 'bad-argument-type'],
  'wrong-return': ['return-value', 'reportReturnType', 'invalid-return-type invalid-explicit-return', 'bad-return'],
  'wrong-call': [
    'call-arg',
    'reportCallIssue',
    'missing-argument unknown-argument too-many-positional-arguments parameter-already-assigned',
    'missing-argument unexpected-keyword bad-argument-count bad-keyword-argument',
  ],
  'no-matching-overload': ['call-overload', 'reportCallIssue', 'no-matching-overload', 'no-matching-overload'],
  'unknown-attribute': [
    'attr-defined union-attr',
    'reportAttributeAccessIssue reportOptionalMemberAccess',
    'missing-attribute missing-union-attribute unresolved-attribute',
    'missing-attribute',
  ],
  'unsupported-operation': [
    'operator index',
    'reportOperatorIssue reportIndexIssue reportOptionalOperand reportOptionalSubscript',
    'unsupported-operator not-subscriptable not-iterable not-callable',
    'unsupported-operation bad-index not-iterable not-callable',
  ],
  'assert-type': ['assert-type', 'reportAssertTypeFailure', 'type-assertion-failure', 'assert-type'],
  'invalid-type': TYPE_FORM,
  'final-reassigned': ['misc', 'reportGeneralTypeIssues', 'invalid-assignment', 'bad-assignment'],
  'undefined-name': ['name-defined', 'reportUndefinedVariable', 'unresolved-reference', 'unknown-name'],
  'unresolved-import': [
    'import import-not-found',
    'reportMissingImports',
    'import-not-found unresolved-import',
    'missing-import',
  ],
};

const COLUMNS = { mypy: 0, pyright: 1, ty: 2, pyrefly: 3 } as const;

export function codesOf(checker: Checker, mistake: Mistake): string[] {
  return CODES[mistake]?.[COLUMNS[checker]].match(/\S+/g) ?? [];
}
