import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { BIN, ROOT } from '../../scripts/paths';
import { temporaryFolder, writeBelow } from '../support/disk';

export const SHOP = `from typing import Literal, NotRequired, TypedDict


class Address(TypedDict):
    street: str
    city: str


class Order(TypedDict):
    id: int
    total: float
    """Amount due, in euros."""
    status: Literal["open", "paid"]
    ship_to: Address
    note: NotRequired[str]


def load(order_id: int) -> Order: ...
`;

/** A folder of files that lasts as long as the test file that made it. */
export class Project {
  /** For the editor's own files. */
  readonly scratch = temporaryFolder();
  readonly root = join(this.scratch, 'shop');

  constructor(files: Record<string, string>) {
    for (const [name, text] of Object.entries({ 'shop.py': SHOP, ...files })) this.write(name, text);
    afterAll(() => rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 }));
  }

  write(name: string, text: string): void {
    writeBelow(this.root, name, text);
  }

  read(name: string): string {
    return readFileSync(join(this.root, name), 'utf8');
  }

  /** A home of its own, no active Python environment, and the built `dictshape` on PATH. */
  environment(): NodeJS.ProcessEnv {
    const home = mkdtempSync(join(this.scratch, 'home-'));
    symlinkSync(BIN, join(home, 'dictshape'));
    return { HOME: home, LANG: 'C.UTF-8', PATH: [home, dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter) };
  }
}

/** The manual's first block of code in this language that starts so: the lines tested are the lines that users copy. */
export function setUpLines(language: string, start = ''): string {
  const manual = readFileSync(join(ROOT, 'docs/editors.md'), 'utf8');
  const blocks = [...manual.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))];
  const lines = blocks.map(([, code]) => code).find((code) => code?.startsWith(start));
  if (lines === undefined) throw new Error(`docs/editors.md has no ${language} block that starts with "${start}"`);
  return lines;
}
