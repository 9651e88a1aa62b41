import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { OtherProviders } from '../../client/src/duplicates/ask-others';
import { withoutRepeats } from '../../client/src/duplicates/hover-text';
import { twinLabel } from '../../client/src/duplicates/same-item';

const PATIENCE_MS = 1000;

describe('a completion', () => {
  it.each([
    ['total', true, '"total"', true],
    ['total', true, "'total'", true],
    ['total', true, 'total', true],
    ['total', true, '"totals"', false],
    ['"total": ', false, '"total"', true],
    ['"total"', false, 'total', false],
    ['total=', false, 'total=', true],
    ['total=', false, 'total', false],
  ])('that writes %s (in a string: %s) is the same as %s: %s', (text, isInString, label, isSame) => {
    expect(twinLabel({ label: 'total', text }, isInString, new Set([label]))).toBe(isSame ? label : undefined);
  });
});

describe('a hover', () => {
  const code = (text: string) => `\`\`\`python\n${text}\n\`\`\``;
  const key = `${code('total: float')}\n\nRequired key of Order.\n\nAmount due, in \\*euros\\*.`;
  const order = 'class Order(TypedDict):\n    id: int\n    note: NotRequired[Literal["a"]]';

  it.each(['(key) total: float', '(key of Order) total: float', '(parameter) total: float = ...', 'float'])(
    'leaves out the type and the docstring beside %s',
    (line) => {
      expect(withoutRepeats(key, [`${code(line)}\n---\nAmount&nbsp;due,\nin *euros*.`])).toBe('Required key of Order.');
    },
  );

  it('is whole beside one that says something else, or nothing', () => {
    for (const theirs of [[], [''], [code('total: Unknown')], [code('subtotal: float')], ['Amount due']]) {
      expect(withoutRepeats(key, theirs)).toBe(key);
    }
  });

  it("keeps a docstring that is only a word of the other's signature", () => {
    expect(withoutRepeats(`${code('total: float')}\n\ntotal`, [code('(key) total: float')])).toBe('total');
  });

  it("does not repeat an optional key's type", () => {
    const ours = `${code('note: NotRequired[ReadOnly[str]]')}\n\nOptional, read-only key of Order.`;
    expect(withoutRepeats(ours, [code('(key) note: str')])).toBe('Optional, read-only key of Order.');
  });

  it("keeps a variable's keys", () => {
    expect(withoutRepeats(code(`order: Order\n\n${order}`), [code('(variable) order: Order')])).toBe(code(order));
  });

  it('leaves out a class whose keys the other lists, unless one is read-only', () => {
    const constructor = code("class Order(\n    *,\n    id: int,\n    note: Literal['a'] = ...\n): ...\n\n");
    expect(withoutRepeats(code(order), [constructor])).toBe('');
    const readOnly = code(order.replace('int', 'ReadOnly[int]'));
    expect(withoutRepeats(readOnly, [constructor])).toBe(readOnly);
  });

  it('keeps backticks in code and in text as they are', () => {
    const ours = '````python\nk: Literal["```"]\n````\n\n`k` is odd.\n\n\\`\\`\\`';
    expect(withoutRepeats(ours, [code('other: int')])).toBe(ours);
  });
});

describe('asking the other providers', () => {
  it('knows its own question once, and shares it with a second request', async () => {
    const others = new OtherProviders<string>(PATIENCE_MS);
    const askAll = vi.fn(() => Promise.resolve('answer'));
    const first = others.ask('here', askAll);
    expect(['there', 'here', 'here'].map((place) => others.isOwnQuestion(place))).toEqual([false, true, false]);
    expect(await Promise.all([first, others.ask('here', askAll)])).toEqual(['answer', 'answer']);
    expect(askAll).toHaveBeenCalledOnce();
  });

  it('gives nothing if they fail, and takes no later request for its own', async () => {
    const others = new OtherProviders<string>(PATIENCE_MS);
    expect(await others.ask('here', () => Promise.reject(new Error('failed')))).toBeUndefined();
    expect(others.isOwnQuestion('here')).toBe(false);
  });

  it('gives nothing if they hang', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const answer = new OtherProviders<string>(PATIENCE_MS).ask('here', () => new Promise(() => undefined));
    await vi.advanceTimersByTimeAsync(PATIENCE_MS);
    expect(await answer).toBeUndefined();
  });
});
