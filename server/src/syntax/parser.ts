/**
 * The way into the Python parser: text goes in, and a tree with a list of syntax problems comes out. Half-typed code is
 * the normal input, so there is always a tree. The bodies of outermost functions are skipped at first, and `bodyOf`
 * parses one when it is needed.
 */

import { Cursor } from './cursor';
import type { ClassDef, Expression, FunctionDef, Module, Statement, SyntaxProblem } from './nodes';
import { parseStarOrTest, parseTuple } from './parse-expressions';
import { parseStatements } from './parse-statements';
import { type TokenizerOptions, tokenize } from './tokenizer';
import { Token } from './tokens';

export interface ParseOptions {
  /** Parse every body at once, for a caller that will read them all. */
  readonly eager?: boolean;
  readonly isStub?: boolean;
  readonly isNotebook?: boolean;
}

/** Never throws: what is not valid Python gives a problem, and the best tree that we can make of it. */
export function parseModule(text: string, { eager, isStub, isNotebook = false }: ParseOptions = {}): Module {
  const skips = !eager && !isNotebook;
  const options = { skipFunctions: skips, skipClasses: skips && isStub === true, magics: isNotebook };
  const { body, problems } = parseRange(text, 0, text.length, options);
  return { kind: 'Module', start: 0, end: text.length, parent: undefined, scope: undefined, body, problems };
}

export function bodyOf(definition: FunctionDef | ClassDef): readonly Statement[] {
  const { skipped } = definition;
  if (definition.body || !skipped) return definition.body ?? [];
  const { body, problems } = parseRange(skipped.text, skipped.start, skipped.end, { isBlock: true });
  skipped.problems = problems;
  return (definition.body = body);
}

function parseRange(
  text: string,
  start: number,
  end: number,
  options: TokenizerOptions,
): { body: Statement[]; problems: SyntaxProblem[] } {
  const cursor = new Cursor(text, tokenize(text, start, end, options));
  const body: Statement[] = [];
  while (!cursor.at(Token.End)) parseStatements(cursor, body);
  return { body, problems: [...cursor.tokens.problems, ...cursor.problems] };
}

/** The expression that fills a part of `text`, such as a quoted annotation; nothing if it is not just that. */
export function parseExpression(text: string, start = 0, end = text.length): Expression | undefined {
  const cursor = new Cursor(text, tokenize(text, start, end, { isExpression: true }));
  const expression = parseTuple(cursor, parseStarOrTest);
  const isWhole = cursor.at(Token.Newline) && cursor.problems.length + cursor.tokens.problems.length === 0;
  return isWhole ? expression : undefined;
}
