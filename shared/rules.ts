export type Severity = 'error' | 'warning' | 'information';

export interface Rule {
  readonly severity: Severity;
  /**
   * `shapes`: always on. `caused-by-shape`: on in the default scope only where a dict shape causes the mistake.
   * `all`: on only with `scope = "all"`.
   */
  readonly reach: 'shapes' | 'caused-by-shape' | 'all';
  readonly explanation: string;
  /** Python that gets this report and no other. It follows `EXAMPLE_PRELUDE`. */
  readonly example?: string;
}

/** Ends the sentence "It is reported …". */
export const WHEN_REPORTED: Readonly<Record<Rule['reach'], string>> = {
  shapes: 'always',
  'caused-by-shape': 'when a shape causes it',
  all: 'only with `scope = "all"`',
};

export const EXAMPLE_PRELUDE = `from typing import Any, Final, NotRequired, TypedDict, assert_type, overload, reveal_type
from typing_extensions import ReadOnly

class Order(TypedDict):
    id: ReadOnly[int]
    total: float
    note: NotRequired[str]

order: Order = {"id": 1, "total": 9.5}
`;

export const RULES = {
  'syntax-error': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The text is not valid Python. The rest of the file is still checked.',
    example: 'print(order["total"]',
  },
  'unreadable-file': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The file cannot be read or decoded, or is past a size limit. The message names the cause.',
  },
  'internal-error': {
    severity: 'warning',
    reach: 'shapes',
    explanation: 'dictshape failed on this file, which is a bug in dictshape. Other files are still checked.',
  },
  'unknown-key': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The TypedDict does not declare this key.',
    example: 'order["totl"]',
  },
  'missing-key': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'A TypedDict is built without one of its required keys.',
    example: 'other: Order = {"id": 2}',
  },
  'wrong-value': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The value does not have the type that its key declares.',
    example: 'order["total"] = "free"',
  },
  'read-only-key': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'A `ReadOnly` key is written, updated or removed.',
    example: 'order["id"] = 2',
  },
  'optional-key': {
    severity: 'warning',
    reach: 'shapes',
    explanation:
      'A key that may be absent is read without a guard. Test it with `in`, use `.get`, or catch `KeyError`.',
    example: 'order["note"]',
  },
  'unsafe-removal': {
    severity: 'error',
    reach: 'shapes',
    explanation: '`del`, `pop`, `popitem` or `clear` removes a required key, or could remove one of a subtype.',
    example: 'del order["total"]',
  },
  'non-literal-key': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The key of a TypedDict must be a string literal, a `Final` name or a value of a `Literal` type.',
    example: 'def read(name: str):\n    return order[name]',
  },
  'absent-key': {
    severity: 'warning',
    reach: 'shapes',
    explanation: 'A plain dict is read with a key that provably cannot be in it, so the read raises `KeyError`.',
    example: 'def area():\n    size = {"width": 2, "height": 3}\n    return size["widht"]',
  },
  'probable-typo': {
    severity: 'warning',
    reach: 'shapes',
    explanation:
      'A key of a plain dict is spelt almost nowhere else, and is one slip from a key that the dict is given, that its other readers use, or that the workspace uses.',
    example: 'def retries(job):\n    return job.get("atempts", 0)\n\nretries({"attempts": 3})',
  },
  'stale-key': {
    severity: 'warning',
    reach: 'shapes',
    explanation:
      'A plain dict is read by a key that no code in the workspace writes, though the workspace gives it the other keys that are read of it, and one that nothing reads. The key was probably changed where it is written.',
    example:
      'import sys\n\njob = {"name": "a", "owner": "b", "attempts": 3}\nsys.audit("job", job)\nprint(job["name"], job["owner"], job["retries"])',
  },
  'unknown-keyword': {
    severity: 'warning',
    reach: 'shapes',
    explanation:
      'A plain dict is unpacked into a function that has no parameter for one of its keys, so the call raises `TypeError`.',
    example: 'def connect(host): ...\n\nconnect(**{"host": "db", "verbose": True})',
  },
  'missing-annotation': {
    severity: 'information',
    reach: 'shapes',
    explanation:
      'A plain dict is used as a TypedDict and its keys fit. Other checkers refuse it until its variable is annotated.',
    example: 'draft = {"id": 2, "total": 1.0}\nother: Order = draft',
  },
  'typeddict-as-dict': {
    severity: 'error',
    reach: 'shapes',
    explanation:
      'A TypedDict is used as a `dict` or `MutableMapping`, through which any key could be changed or removed. ' +
      'Code that only reads can take `Mapping[str, object]`.',
    example: 'data: dict[str, Any] = order',
  },
  'incompatible-shape': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'A value is used where a TypedDict is expected, and its keys or their types do not fit.',
    example: 'class Invoice(TypedDict):\n    number: int\n\ninvoice: Invoice = order',
  },
  'invalid-typeddict': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'The declaration of a TypedDict breaks a rule of the typing specification.',
    example: 'class Line(TypedDict):\n    count: int = 1',
  },
  'invalid-key-override': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'A subclass changes a key, or adds one, in a way that its base does not allow.',
    example: 'class Gift(Order):\n    total: int',
  },
  'misplaced-qualifier': {
    severity: 'error',
    reach: 'shapes',
    explanation: '`Required`, `NotRequired`, `ReadOnly` or `Unpack` stands where it has no meaning.',
    example: 'def greet(name: NotRequired[str]): ...',
  },
  'invalid-typeddict-use': {
    severity: 'error',
    reach: 'shapes',
    explanation: 'A TypedDict class is tested for at run time, or `TypedDict` itself is used as a type.',
    example: 'isinstance(order, Order)',
  },
  'derive-drift': {
    severity: 'error',
    reach: 'shapes',
    explanation:
      'A TypedDict no longer has the keys that its `# dictshape: derive` comment gives. ' +
      'The quick fix and `dictshape check --fix` bring it up to date.',
    example: '# dictshape: derive Pick[Order, "total"]\nclass Price(TypedDict):\n    total: int',
  },
  'invalid-derive': {
    severity: 'error',
    reach: 'shapes',
    explanation:
      'A `# dictshape: derive` comment is malformed or misplaced, or names a class or a key that is not there.',
    example: '# dictshape: derive Pick[Order, "totl"]\nclass Price(TypedDict):\n    total: float',
  },
  'invalid-shape-comment': {
    severity: 'warning',
    reach: 'shapes',
    explanation:
      'A `# dictshape: shape` comment is misplaced, or its file is missing or malformed, or its pointer leads to no shape.',
    example: 'event = {}  # dictshape: shape samples/gone.json',
  },
  'wrong-assignment': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The value does not fit the declared type of its target.',
    example: 'label: str = order["total"]',
  },
  'wrong-argument': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The argument does not fit the type of its parameter.',
    example: 'def show(label: str): ...\n\nshow(order["total"])',
  },
  'wrong-return': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The returned or yielded value does not fit the declared type.',
    example: 'def label() -> str:\n    return order["total"]',
  },
  'wrong-call': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The call has too many or too few arguments, or gives one twice.',
    example: 'def show(id: int, total: float, note: str = ""): ...\n\nshow(1, **order)',
  },
  'no-matching-overload': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'No overload of the function takes these arguments.',
    example:
      '@overload\ndef pad(text: str) -> str: ...\n@overload\ndef pad(text: bytes) -> bytes: ...\n' +
      'def pad(text: Any) -> Any: ...\n\npad(order["total"])',
  },
  'unknown-attribute': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The value has no such attribute.',
    example: 'order["total"].upper()',
  },
  'unsupported-operation': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The value does not support this operator, or cannot be called, indexed, iterated or awaited.',
    example: 'order["total"] + " EUR"',
  },
  'assert-type': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The type of the value is not the one that `assert_type` names.',
    example: 'assert_type(order["total"], str)',
  },
  'reveal-type': {
    severity: 'information',
    reach: 'shapes',
    explanation: 'The type of the argument of `reveal_type`.',
    example: 'reveal_type(order["total"])',
  },
  'invalid-type': {
    severity: 'error',
    reach: 'caused-by-shape',
    explanation: 'The annotation is not a valid type.',
    example: 'class Line(TypedDict):\n    count: 3',
  },
  'final-reassigned': {
    severity: 'error',
    reach: 'all',
    explanation: 'A `Final` name or attribute is assigned again.',
    example: 'LIMIT: Final = 3\nLIMIT = 4',
  },
  'undefined-name': {
    severity: 'error',
    reach: 'all',
    explanation: 'Nothing defines this name.',
    example: 'print(ordr)',
  },
  'unresolved-import': {
    severity: 'warning',
    reach: 'all',
    explanation: 'The module is not in the project or its environment, so all that it gives is Unknown.',
    example: 'import not_installed',
  },
} as const satisfies Record<string, Rule>;

export type RuleCode = keyof typeof RULES;

export function isRuleCode(text: string): text is RuleCode {
  return Object.hasOwn(RULES, text);
}
