import { describe, expect, test } from 'vitest';
import { complete } from '../../server/src/features/completion';
import { definition } from '../../server/src/features/definition';
import { withNamesOnly } from '../../server/src/schema/setting-names';
import { MAX_TEXT_BYTES } from '../../server/src/workspace/disk';
import { keys, names, project, reports } from '../inferred/support';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

const ENV = { '.env.sample': 'export MAIL_SERVER=\n', '.env': 'MAIL_SERVER=a\nPOOL = "2" # two\n' };
const INI = { 'conf/site.ini': '[DEFAULT]\nZone: utc\n\n[mail]\nSender = a\n  cc = b\n; off = 1\n[web app]\nport=1\n' };
const PARSER = 'import configparser\nini = configparser.ConfigParser()\nini.read(["gone.ini", "conf/site.ini"])\n';

describe('the environment', () => {
  test.each([
    'import os\nos.environ["‸"]',
    'import os\nos.environ.get("‸", "")',
    'import os\ndef f():\n    return os.getenv("‸", default="")',
    'from os import getenv\ngetenv("‸")',
    'from os import environ\nenv = {**environ}\nenv["‸"]',
    'from dotenv import dotenv_values\ndotenv_values()["‸"]',
  ])('%s', (code) => expect(names(code, ENV)).toEqual(['MAIL_SERVER', 'POOL']));

  test('a file that the code names counts too', () => {
    const files = { 'conf/ci.env': 'STAGE=1' };
    expect(names('import dotenv\ndotenv.dotenv_values("conf/ci.env")["‸"]', { ...ENV, ...files })).toEqual(['STAGE']);
    expect(names('import dotenv, os\ndotenv.load_dotenv("conf/ci.env")\nos.getenv("‸")', files)).toEqual(['STAGE']);
  });

  test('definition leads to the example', () => {
    const made = project('import os\nos.getenv("MAIL_‸SERVER")', ENV);
    const places = definition(...made.at)?.targets.map(({ file, start, end }) => [file.path, start, end]);
    expect(places).toEqual([[pathOf('.env.sample'), 7, 18]]);
  });

  test('only a near miss is reported', () => {
    expect(reports('import os\nos.environ["TERM"]\ndef f():\n    os.getenv("MAIL_SEVRER")', ENV)).toEqual([
      expect.stringMatching(/^4 probable-typo.*"MAIL_SERVER"/),
    ]);
  });

  test('a file that is made or changed is taken in', () => {
    const host = new MemoryHost({ 'main.py': 'import os\nos.getenv("MAIL_SERVRE")' });
    const workspace = workspaceOf(host);
    const countAfter = (text: string) => {
      host.write('.env', text);
      workspace.pollDisk();
      return workspace.diagnostics(pathOf('main.py')).length;
    };
    expect(workspace.diagnostics(pathOf('main.py'))).toEqual([]);
    expect([countAfter('MAIL_SERVER=1'), countAfter('MAIL_SERVRE=1')]).toEqual([1, 0]);
  });

  test('a file past the limit gives nothing', () => {
    expect(names('import os\nos.getenv("‸")', { '.env': `A=${'x'.repeat(MAX_TEXT_BYTES)}` })).toEqual([]);
  });
});

describe('configparser', () => {
  test('sections have their options and the defaults, in lower case', () => {
    expect(names(`${PARSER}ini["‸"]`, INI)).toEqual(['DEFAULT', 'mail', 'web app']);
    expect(keys(`${PARSER}ini["mail"]["‸"]`, INI)).toEqual(['zone: str', 'sender: str']);
    expect(names(`${PARSER}ini.optionxform = str\nini["mail"]["‸"]`, INI)).toEqual(['Zone', 'Sender']);
  });

  test('the methods take a section and an option', () => {
    expect(names(`${PARSER}ini.getint("web app", "‸", fallback=1)`, INI)).toEqual(['zone', 'port']);
    expect(names(`${PARSER}ini.get("web app", "‸")`, INI)).toEqual(['zone', 'port']);
    expect(names(`${PARSER}ini.has_section("‸")`, INI)).toContain('mail');
    expect(names(`${PARSER}ini.get("mail", "sender")["‸"]`, INI)).not.toContain('zone');
  });

  test('a parser in an attribute reads an open file in another method', () => {
    const code = `from configparser import ConfigParser
class Site:
    def __init__(self): self.ini = ConfigParser()
    def load(self):
        with open("conf/site.ini") as file: self.ini.read_file(file)
Site().ini["web app"]["‸"]`;
    expect(names(code, INI)).toEqual(['zone', 'port']);
  });

  test('a file with no section gives nothing', () => {
    expect(names(`${PARSER}ini["‸"]`, { 'conf/site.ini': '{"a": 1}\nb = 2\n[' })).toEqual([]);
  });
});

describe('a value', () => {
  const SECRET = 'hunter2';
  const FILES = {
    '.env': `# ${SECRET}\nTOKEN_ONE=${SECRET}\nTWO="a\\"\n${SECRET}=x"\nKEY=-----BEGIN KEY-----\n${SECRET}=\n-----END KEY-----\nLONG=a\\\n${SECRET}=1\n${SECRET}\nOPEN='\n${SECRET}=1`,
    'conf/site.ini': `${SECRET} = 1\n[mail] # ${SECRET}\nsender = ${SECRET}\n\n  ${SECRET} = 2\n  [${SECRET}]\n;${SECRET}\n${SECRET}\n`,
  };

  test('is dropped, however it is written', () => {
    expect(withNamesOnly(FILES['.env'], 'env').split(/\s+/).join(' ')).toBe(' TOKEN_ONE TWO KEY LONG OPEN ');
    expect(withNamesOnly(FILES['conf/site.ini'], 'ini').trim()).toBe('[mail]\nsender');
  });

  test.each([
    ['TOKEN_ONE', 'import os\nos.environ["TOKEN_‸ONE"], os.environ["TOKNE_ONE"]'],
    ['sender', `${PARSER}ini["mail"]["sen‸der"], ini["mail"]["sendre"]`],
  ])('is in no answer and in nothing that the workspace keeps: %s', (name, code) => {
    const made = project(code, FILES);
    const answers = [
      made.hover(),
      complete(...made.at),
      definition(...made.at),
      made.workspace.diagnostics(made.file.path),
    ];
    expect(answers[0]).toContain(name);
    expect(answers[3]).toHaveLength(1);
    const kept = new Set<unknown>([answers, made.workspace]);
    for (const part of kept) {
      // The host stands for the disk itself.
      if (typeof part !== 'object' || part === null || 'readFile' in part) continue;
      const inside: unknown[] =
        part instanceof Map ? [...part].flat() : part instanceof Set ? [...part] : Object.values(part);
      for (const each of inside) kept.add(each);
    }
    const texts = [...kept].filter((part) => typeof part === 'string');
    expect(texts.some((text) => text.includes(`\n${name}\n`))).toBe(true);
    expect(texts.filter((text) => text.includes(SECRET))).toEqual([]);
  });
});

describe('the default of an option', () => {
  const FILES = { 'run.json': '{"epochs": 1}', 'other.json': '{"seed": 1}' };
  const OPTIONS = 'import argparse, json\nparser = argparse.ArgumentParser()\n';

  test.each([
    'parser.add_argument("-r", "--run-file", default="run.json")\nargs, rest = parser.parse_known_args()\njson.load(open(args.run_file))["‸"]',
    'parser.add_argument("-r", dest="run", type=argparse.FileType(), default="run.json")\njson.load(parser.parse_args().run)["‸"]',
    'def options():\n    parser.add_argument("--run", default="run.json")\n    return parser.parse_args()\ndef main(args):\n    json.loads(args.run.read_text())["‸"]\nmain(options())',
  ])('%s', (code) => expect(names(OPTIONS + code, FILES)).toEqual(['epochs']));

  test('two defaults give nothing', () => {
    const code =
      'a.add_argument("--run", default="run.json")\nb.add_argument("--run", default="other.json")\njson.load(open(parser.parse_args().run))["‸"]';
    expect(names(OPTIONS + code, FILES)).toEqual([]);
  });
});
