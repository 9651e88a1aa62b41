// Random modules in which plain dicts, and a few TypedDicts, pass from file to file.
import type { Random } from '../support/random';
import { type Language, randomStatement } from './random-python';

const KEYS = ['host', 'port', 'timeout', 'retries', 'user_name'];
const SLIPS = ['hsot', 'prot', 'timeuot', 'retires', 'user_nmae', 'colour'];

const STATEMENTS = [
  '$value = $display',
  '$value = $source',
  '$value = {**$source, "$key": $literal}',
  '$source["$key"] = $literal',
  '$source.update($key=$literal)',
  '$source["$read"]',
  '$source["$read"]',
  '$source.get("$read")',
  '"{$read}".format(**$source)',
  '$module.$reader($source)',
  '$module.$reader($display)',
  '$module.connect(**$source)',
  '$module.Store($source).show()',
  '$module.ROWS.append($display)',
  'sorted($module.ROWS, key=$module.$reader)',
  'for row in $module.ROWS:\n    row["$read"]',
  'def $function():\n    return $source',
  'def $function() -> dict:\n    made = $display\n    made["$key"] = $literal\n    return made',
  'def $reader(options):\n    return options["$read"], options.get("$key")',
  'def $reader(options):\n    options["$key"] = $literal\n    return $module.$reader(options)',
  'def run():\n    found = $source\n    if "$key" in found:\n        return found["$key"]\n    return found["$read"]',
  'class Child($module.Store):\n    def more(self):\n        self.state["$key"] = $literal\n        return self.state["$read"]',
  'from $module import (\n    $value,  # see (the [notes]) here\n    $function,\n)',
  'from $module import *',
  'class Store($module.Store):\n    def more(self):\n        self.state["$key"] = $literal',
  'from $module import (  # the shape (and its loader) of an order\n    load,\n)\ndef total():\n    return load()["$read"]',
];

const START = `from typing import TypedDict
import $all
class Order(TypedDict):
    host: str
    $key: int
def load() -> Order:
    return Order(host="h")
def connect(host=None, port=None, timeout=None): ...
ROWS = [$display]
BASE = $display
EXTRA = $display
def build():
    return $display
def fetch():
    return $source
def use(options):
    return options["$read"]
def show(options):
    return options.get("$read")
class Store:
    def __init__(self, state):
        self.state = state
    def show(self):
        return self.state["$read"]
`;

/** Half of the modules are in a package. */
export function flowLanguage(moduleCount: number): Language {
  const modules = Array.from({ length: moduleCount }, (_, n) => (n % 2 === 0 ? `m${n}` : `app.m${n}`));
  const language: Language = {
    paths: modules.map((name) => `${name.replace('.', '/')}.py`),
    words: {
      all: [modules.join(', ')],
      module: modules,
      key: KEYS,
      // A slip is reported only while few places spell it, so most reads are right.
      read: [...KEYS, ...KEYS, ...KEYS, ...SLIPS],
      literal: ['1', '"s"', 'None', '{"inner": 1}'],
      display: ['{"$key": $literal}', '{"host": "h", "$key": $literal}', 'dict($key=$literal)'],
      value: ['BASE', 'EXTRA'],
      function: ['build', 'fetch'],
      reader: ['use', 'show'],
      source: ['$value', '$module.$value', '$module.$function()', 'dict($module.$value)', '$module.load()'],
    },
    editedWords: ['module', 'value', 'function', 'reader', 'key', 'read', 'read'],
    statements: STATEMENTS,
    module: (random: Random) =>
      random.expand(START, language.words) +
      Array.from({ length: 7 }, () => randomStatement(random, language)).join(''),
  };
  return language;
}
