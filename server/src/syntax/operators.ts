import { Char, charAt } from './characters';
import { Token, type TokenBuffer } from './tokens';

/** Pushes the operator that starts at `at` and gives its end, or gives `at` if none starts there. */
export function scanOperator(text: string, at: number, tokens: TokenBuffer): number {
  const char = charAt(text, at);
  const next = charAt(text, at + 1);
  const push = (kind: Token, length: number): number => {
    tokens.push(kind, at, at + length);
    return at + length;
  };
  const binary = (kind: Token, length: number): number =>
    charAt(text, at + length) === Char.Equals ? push(Token.AugmentedAssign, length + 1) : push(kind, length);
  switch (char) {
    case Char.Plus:
      return binary(Token.Plus, 1);
    case Char.Minus:
      return next === Char.Greater ? push(Token.Arrow, 2) : binary(Token.Minus, 1);
    case Char.Star:
      return next === char ? binary(Token.DoubleStar, 2) : binary(Token.Star, 1);
    case Char.Slash:
      return next === char ? binary(Token.DoubleSlash, 2) : binary(Token.Slash, 1);
    case Char.Percent:
      return binary(Token.Percent, 1);
    case Char.At:
      return binary(Token.At, 1);
    case Char.Ampersand:
      return binary(Token.Ampersand, 1);
    case Char.Pipe:
      return binary(Token.Pipe, 1);
    case Char.Caret:
      return binary(Token.Caret, 1);
    case Char.Less:
      if (next === char) return binary(Token.ShiftLeft, 2);
      return next === Char.Equals ? push(Token.LessEqual, 2) : push(Token.Less, 1);
    case Char.Greater:
      if (next === char) return binary(Token.ShiftRight, 2);
      return next === Char.Equals ? push(Token.GreaterEqual, 2) : push(Token.Greater, 1);
    case Char.Exclamation:
      return next === Char.Equals ? push(Token.NotEqual, 2) : push(Token.Exclamation, 1);
    case Char.Tilde:
      return push(Token.Tilde, 1);
    case Char.Semicolon:
      return push(Token.Semicolon, 1);
    default:
      return at;
  }
}
