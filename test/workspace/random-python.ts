// Small random modules that share few names, so that most edits matter to some other file.
import type { Random } from '../support/random';

/** A kind of project: its files, and the templates that they are written from. */
export interface Language {
  readonly paths: readonly string[];
  /** What each `$name` in a template may become. */
  readonly words: Record<string, readonly string[]>;
  /** The names whose words an edit may swap for one another. */
  readonly editedWords: readonly string[];
  readonly statements: readonly string[];
  module(random: Random): string;
}

const PATHS = ['a.py', 'b.py', 'c.py', 'c.pyi', 'p/__init__.py', 'p/d.py', 'src/b.py'];

const WORDS: Record<string, readonly string[]> = {
  module: ['a', 'b', 'c', 'p', 'p.d'],
  shape: ['S', 'T'],
  value: ['v', 'w'],
  function: ['f', 'g'],
  key: ['k1', 'k2', 'k3'],
  type: ['int', 'str', '"$shape"', 'NotRequired[int]'],
  literal: ['1', '"s"', 'None'],
  name: ['$shape', '$value', '$function', 'C'],
  source: ['$value', '$function()', 'C().x', 'C().m()', '$module.$value', '$module.$function()'],
};

const STATEMENTS = [
  'from $module import $name',
  'from $module import S, T, v, w, f, g, C',
  'from $module import $shape as $shape',
  'from $module import *',
  'from . import d',
  'import $module',
  '__all__ = ["$name", "$name"]',
  'class $shape(TypedDict):\n    $key: $type',
  'class $shape(TypedDict):\n    k1: $type\n    k2: $type',
  'class T(S):\n    $key: $type',
  '$value: $shape = {"$key": $literal}',
  '$value = $source',
  '$value = {"$key": $literal}',
  '$value = {}  # type: $shape',
  '$value: "$shape | None" = $source',
  'assert $value',
  '$source["$key"]',
  '$value["$key"] = $literal',
  'def $function() -> $shape:\n    return {"$key": $literal}',
  'def $function():\n    return $source',
  'def $function() -> NoReturn:\n    raise ValueError',
  '$function()',
  'def read() -> int:\n    return $source["$key"]',
  'def take(s: $shape) -> None:\n    s["$key"] = $literal  # $key',
  'def local() -> None:\n    from $module import $value as z\n    z["$key"]',
  'def reset() -> None:\n    global w\n    w = $source',
  'class C:\n    def __init__(self) -> None:\n        self.x = $source\n    def m(self) -> $shape:\n        return self.x["$key"]',
  'if $value:\n    def $function() -> $shape:\n        return $source\nelse:\n    $value = $source',
];

export const TYPED: Language = {
  paths: PATHS,
  words: WORDS,
  editedWords: ['shape', 'value', 'function', 'key', 'key'],
  statements: STATEMENTS,
  module: typedModule,
};

export function randomStatement(random: Random, { statements, words }: Language): string {
  return `${random.expand(random.pick(statements), words)}\n`;
}

function typedModule(random: Random): string {
  const imports = 'from typing import NoReturn, NotRequired, TypedDict\nimport a, b, c, p.d\n';
  const shapes = [
    'from $module import S, T, v, w, f, g, C\n',
    'class S(TypedDict):\n    k1: $type\nT = S\nv: S\nw: T\n',
  ];
  return (
    imports +
    random.expand(random.pick(shapes), WORDS) +
    Array.from({ length: 8 }, () => randomStatement(random, TYPED)).join('')
  );
}

export function randomEdit(random: Random, language: Language, text: string): string {
  const statements = text.split(/^(?!\s|else)/m);
  const at = Math.min(1 + random.below(statements.length), statements.length);
  switch (random.below(10)) {
    case 0:
    case 1:
      return statements.toSpliced(at, 0, randomStatement(random, language)).join('');
    case 2:
      return statements.toSpliced(at, 1).join('');
    case 3:
      return statements.toSpliced(at, 2, ...statements.slice(at, at + 2).reverse()).join('');
    case 4: {
      const offset = random.below(text.length);
      return (
        text.slice(0, offset) + random.pick(['', '"', '(', '[', '\n', '#', ' ']) + text.slice(offset + random.below(2))
      );
    }
    default: {
      const choices = language.words[random.pick(language.editedWords)] ?? [];
      const words = [...text.matchAll(/\w+/g)].filter(([word]) => choices.includes(word));
      if (words.length === 0) return text + randomStatement(random, language);
      const { 0: word, index } = random.pick(words);
      return text.slice(0, index) + random.pick(choices) + text.slice(index + word.length);
    }
  }
}
