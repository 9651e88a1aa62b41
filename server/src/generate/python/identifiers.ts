const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const KEYWORDS = wordSet(`False None True and as assert async await break class continue def del elif else except
  finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`);

const CAPITALISED_BUILTINS = wordSet(`ArithmeticError AssertionError AttributeError BaseException BaseExceptionGroup
  BlockingIOError BrokenPipeError BufferError BytesWarning ChildProcessError ConnectionAbortedError ConnectionError
  ConnectionRefusedError ConnectionResetError DeprecationWarning EOFError Ellipsis EncodingWarning EnvironmentError
  Exception ExceptionGroup FileExistsError FileNotFoundError FloatingPointError FutureWarning GeneratorExit IOError
  ImportError ImportWarning IndentationError IndexError InterruptedError IsADirectoryError KeyError KeyboardInterrupt
  LookupError MemoryError ModuleNotFoundError NameError NotADirectoryError NotImplemented NotImplementedError OSError
  OverflowError PendingDeprecationWarning PermissionError ProcessLookupError PythonFinalizationError RecursionError
  ReferenceError ResourceWarning RuntimeError RuntimeWarning StopAsyncIteration StopIteration SyntaxError
  SyntaxWarning SystemError SystemExit TabError TimeoutError TypeError UnboundLocalError UnicodeDecodeError
  UnicodeEncodeError UnicodeError UnicodeTranslateError UnicodeWarning UserWarning ValueError Warning WindowsError
  ZeroDivisionError`);

/** What written code may import, and the built-ins that it uses. */
const USED_BY_THE_WRITER = wordSet(`Any Dict List Literal Never NoReturn NotRequired Optional ReadOnly Required
  TypeAlias TypedDict Union bool dict float int list str`);

/**
 * A class for the letters beyond ASCII that names may hold. Each Python knows the Unicode of its day, so these are
 * the long-settled letters of Latin, Greek, Cyrillic, Hebrew, Arabic, kana, Han and Hangul.
 */
export const LETTERS =
  'A-Za-zÀ-ÖØ-öø-ɏΆΈ-ΊΌΎ-ΡΣ-ώЀ-ҁҊ-ӿ\u05d0-\u05ea\u0621-\u063a\u0641-\u064aḀ-ẕẠ-ỹぁ-ゖァ-ヺー一-龥가-힣';
const IDENTIFIER = new RegExp(`^[${LETTERS}_][${LETTERS}_0-9]*$`);

/** Whether every supported Python reads the text as a name, and as that very name: it normalises names to NFKC. */
export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text) && !KEYWORDS.has(text) && text.normalize('NFKC') === text;
}

/** Whether a class body can declare the key. A leading `__` would be mangled with the class's name. */
export function isClassKey(key: string): boolean {
  return isIdentifier(key) && !key.startsWith('__');
}

/** Whether a definition of this name would be illegal, or would hide something that Python code expects. */
export function isReservedName(name: string): boolean {
  return KEYWORDS.has(name) || CAPITALISED_BUILTINS.has(name) || USED_BY_THE_WRITER.has(name);
}
