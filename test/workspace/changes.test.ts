import { expect, test } from 'vitest';
import { parseModule } from '../../server/src/syntax/parser';
import { type Change, changeByEdit, changeByNames } from '../../server/src/workspace/changes';

const parsed = (text: string) => ({ text, tree: parseModule(text) });

/** The changed names, and after a bar the functions whose diagnostics are kept. */
function summary({ names, keptBodies }: Change, text: string): string {
  if (names === 'all') return 'all';
  const kept = [...keptBodies.values()].sort((a, b) => a - b).map((start) => /def (\w+)/.exec(text.slice(start))?.[1]);
  return [...[...names].sort(), '|', ...kept].join(' ');
}

/** `«old→new»` marks an edit. */
function afterEdit(marked: string): string {
  const [before = '', after = ''] = ['$1', '$2'].map((side) => marked.replace(/«([^]*?)→([^]*?)»/g, side));
  return summary(changeByEdit(parsed(before), parsed(after)), after);
}

const F = 'def f() -> int:\n    return a\n';
const G = 'def g() -> int:\n    return f()\n';

test.each([
  ['a comment above', `«→# note\n\n»${F}${G}`, '| f g'],
  ['a body with a return type', `def f() -> int:\n    return «1→22»\n${G}`, '| g'],
  ['a body without one', `def f():\n    return «1→22»\n${G}`, 'f |'],
  ['a header', `def f() -> «int→str»:\n    pass\n${G}def h() -> int:\n    return g()\n`, 'f | h'],
  ['a first yield', `def f() -> X:\n    «pass→yield»\n${G}`, 'f |'],
  ['a yield in a nested function', `def f() -> X:\n    def i():\n        «pass→yield»\n${G}`, '| g'],
  ['an assignment to a global', `def s() -> None:\n    global a\n    a = «1→""»\n${F}${G}`, 'a s | g'],
  [
    'a method that only reads',
    `class C:\n  def m(self) -> int:\n    p(self.x, k=«1→2»)\n  def n(self) -> int:\n    pass\n`,
    '| n',
  ],
  [
    'a method that assigns',
    `class C:\n  def m(this) -> None:\n    a, (this.x, b) = «1→2»\n  def n(self) -> int:\n    pass\n`,
    'C |',
  ],
  ['a name behind an alias and a string', `a = «1→""»\nb = a\nclass C:\n  k: "b"\nd = 1\n${F}${G}`, 'C a b | g'],
  ['a type comment', `a = {}  # type: «X→Y»\n${F}${G}`, 'a | g'],
  ['a write to a key', `a = {}\na["«k→j»"] = b\n${F}${G}`, 'a | g'],
  ['a removed statement', `«a = 1\n→»${F}${G}`, 'a | g'],
  ['a swap', '«a = 1\na = ""→a = ""\na = 1»\nb = 2\n', 'a |'],
  ['two edits apart', `x = «1→2»\n${F}${G}y = «1→2»\n`, 'x y | f g'],
  ['a new exit', `a = 1\n«→raise E\n»b = 1\n`, 'b |'],
  ['a removed assertion', `a = q()\n«assert a\n→»b = 1\n`, 'a b |'],
  ['a name spelled in another form', `ﬁ = «1→""»\nb = fi\n`, 'b fi |'],
  ['a name that __all__ lists', `__all__ = ["a"]\na = «1→""»\n`, 'a |'],
  ['__all__', '__all__ = []\n__all__.append("«a→b»")\n', 'all'],
  ['the source of __all__', 'import «a→b» as m\n__all__ = m.__all__\n', 'all'],
  ['a body that starts to define names', 'def f() -> None:\n    «pass→globals()[k] = 1»\n', 'all'],
  ['a star import', 'from «a→b» import *\n', 'all'],
  ['a future import', '«→from __future__ import annotations\n»a = 1\n', 'all'],
])('%s', (_, marked, expected) => {
  expect(afterEdit(marked)).toBe(expected);
});

test('a name from another file reaches only what mentions it', () => {
  const text = `if TYPE_CHECKING:\n    from m import X as a, Y as b\nc = m.X\nd = b\n${F}${G}`;
  expect(summary(changeByNames(parsed(text), ['X']), text)).toBe('X a c | g');
});
