/**
 * What the standard library does with the values that it is given, written in Python so that the same analysis reads
 * it. A model is never run. It says only where values go: `a or b` is either, and `x.__item__()` is any item of `x`.
 * `container.`, `list.` and, for a `ConfigParser`, `parser.` name methods, and `any.` a method of that name on an object of unknown class.
 */

import type { Program } from '../binder/program';
import { SourceFile } from '../binder/source-file';
import { FileFacts } from '../facts/units';
import { type FlowNode, closureAt } from './frames';
import type { Closure } from './values';

const LISTS = 'def _(items=(), *rest, **options): return [*items]';
const SAME = 'def _(value=None, *rest, **options): return value';
const CALLS_LATER = 'def _(function, /, *args, **kwargs): return function(*args, **kwargs)';
const LOGS = 'def _(message=None, *args, extra=None, **options): message % args; message % args[0]; handlers(extra)';

// prettier-ignore
const MODELS: Readonly<Record<string, string>> = {
  'container.keys': 'def _(self): return [self.__key__()]',
  'container.values': 'def _(self): return [self.__item__()]',
  'container.items': 'def _(self): return [(self.__key__(), self.__item__())]',
  'container.popitem': 'def _(self): self.clear(); return (self.__key__(), self.__item__())',
  'container.sort': 'def _(self, key=None, reverse=None): key(self.__item__())',
  'container.__iter__': 'def _(self): return [*self]',
  'list.__contains__ list.count list.index list.remove list.discard': 'def _(self, value, *rest): value == self.__item__()',
  'list.union list.intersection list.difference list.symmetric_difference list.issubset list.issuperset list.isdisjoint':
    'def _(self, *others): self.__item__() == [*others.__item__()].__item__(); return [*self, *others.__item__()]',
  'list.result': 'def _(self, timeout=None): return self.__item__()',
  'instance.__each__': 'def _(self): it = self.__iter__() or self.__aiter__(); return it.__item__() or it.__next__() or it.__anext__()',

  'builtins.list builtins.tuple builtins.set builtins.frozenset builtins.iter builtins.aiter builtins.reversed collections.deque itertools.cycle itertools.islice random.sample random.choices': LISTS,
  'queue.Queue queue.SimpleQueue queue.LifoQueue queue.PriorityQueue asyncio.Queue multiprocessing.Queue': 'def _(*rest, **options): return []',
  'builtins.sorted': 'def _(items, key=None, reverse=None):\n  made = [*items]; key(made.__item__()); return made',
  'heapq.nlargest heapq.nsmallest': 'def _(count, items, key=None):\n  made = [*items]; key(made.__item__()); return made',
  'builtins.min builtins.max': 'def _(first, *rest, key=None, default=None):\n  for one in first: key(one or rest.__item__()); return one or default or rest.__item__()',
  'builtins.next builtins.anext random.choice heapq.heappop': 'def _(items, default=None):\n  for one in items: return one or default',
  'heapq.heappush bisect.insort': 'def _(items, value, **options): items.append(value)',
  'builtins.enumerate': 'def _(items, start=0): return [(0, one) for one in items]',
  'builtins.zip itertools.zip_longest itertools.product':
    'def _(a=(), b=(), c=(), d=(), **options): return [([*a].__item__(), [*b].__item__(), [*c].__item__(), [*d].__item__())]',
  'builtins.map any.imap any.imap_unordered': 'def _(function, a=(), b=(), c=(), **options): return [function([*a].__item__(), [*b].__item__(), [*c].__item__())]',
  'itertools.starmap': 'def _(function, items): return [function(*one) for one in items]',
  'builtins.filter itertools.filterfalse itertools.takewhile itertools.dropwhile': 'def _(test, items): return [one for one in items if test(one)]',
  'builtins.sum': 'def _(items, start=0):\n  for one in items: return start + one',
  'itertools.chain': 'def _(*parts): return [*parts.__item__()]',
  'itertools.chain.from_iterable': 'def _(parts): return [one for part in parts for one in part]',
  'itertools.groupby': 'def _(items, key=None): return [(key(one), [one]) for one in items]',
  'itertools.pairwise itertools.combinations itertools.permutations itertools.batched': 'def _(items, size=0): return [[*items]]',
  'itertools.tee': 'def _(items, count=2): return [[*items]]',
  'itertools.repeat': 'def _(value, times=0): return [value]',
  'functools.reduce': 'def _(function, items, total=None):\n  for one in items: total = function(total or one, one)\n  return total',

  'builtins.dict collections.OrderedDict': 'def _(source=None, /, **keywords): return {**source, **keywords}',
  'builtins.dict.fromkeys collections.OrderedDict.fromkeys': 'def _(keys, value=None): return {key: value for key in keys}',
  'builtins.dict.get operator.getitem builtins.dict.__getitem__': 'def _(self, key, default=None): return self.get(key, default)',
  'collections.defaultdict': 'def _(factory=None, source=None, /, **keywords):\n  made = {**source, **keywords}; made.append(factory()); return made',
  'collections.ChainMap': 'def _(*maps): return maps.__item__()',
  'types.MappingProxyType asyncio.run asyncio.create_task asyncio.ensure_future asyncio.wait_for asyncio.shield any.run_until_complete contextlib.contextmanager contextlib.asynccontextmanager functools.cache textwrap.dedent inspect.cleandoc builtins.staticmethod': SAME,
  'contextlib.nullcontext contextlib.closing': 'def _(value=None): return [value]',
  'copy.copy copy.deepcopy': 'def _(value, memo=None): return value.__same__()',
  'operator.itemgetter': 'def _(*keys): return lambda holder: holder[keys.__item__()]',
  'functools.partial': 'def _(function, /, *args, **kwargs): return lambda *more, **extra: function(*args, *more, **kwargs, **extra)',
  'functools.wraps': 'def _(*rest, **options): return lambda wrapper: wrapper',
  'functools.lru_cache': 'def _(function=None, /, **options): return function or (lambda function: function)',
  'asyncio.gather': 'def _(*results, **options): return results',
  'asyncio.to_thread': CALLS_LATER,
  'any.submit': 'def _(function, /, *args, **kwargs): return [function(*args, **kwargs)]',
  'any.run_in_executor': 'def _(executor, function, *args): return function(*args)',
  'threading.Thread multiprocessing.Process': 'def _(group=None, target=None, name=None, args=(), kwargs=None, **options): target(*args, **kwargs); return 0',

  'parser.get': 'def _(self, section, option, fallback=None, **options): return self[section][option] or fallback',
  'parser.getint parser.getfloat parser.getboolean parser.has_option': 'def _(self, section, option, **options): self[section][option]; return -1',
  'parser.has_section': 'def _(self, section): return section in self',
  'parser.options': 'def _(self, section): return [*self[section]]',
  'parser.items': 'def _(self, section, **options): return self[section].items()',

  'any.debug any.info any.warning any.warn any.error any.exception any.critical': LOGS,
  'any.assertEqual any.assertNotEqual any.assertDictEqual any.assertListEqual any.assertCountEqual': 'def _(first, second, msg=None): first == second',
  'any.assertIn any.assertNotIn': 'def _(member, container, msg=None): member in container',
};

const SOURCE_BY_NAME = new Map(
  Object.entries(MODELS).flatMap(([names, source]) => names.split(' ').map((name) => [name, source] as const)),
);

/** They can give out whatever a module or an object holds. */
const REFLECTION =
  /^(?:builtins\.(?:globals|vars|eval|exec|__import__)|importlib\.|sys\.modules|pickle\.load|runpy\.|inspect\.|operator\.attrgetter)|\.(?:_?asdict|astuple|model_dump)\b/;

const modelFiles = new WeakMap<Program, Map<string, SourceFile>>();

export function modelNamed(call: FlowNode, name: string): Closure | undefined {
  const text = SOURCE_BY_NAME.get(name);
  return text === undefined ? undefined : modelOf(call, name, text);
}

export function modelOf({ frame: { solver } }: FlowNode, name: string, text: string): Closure {
  const { program } = solver;
  const files = modelFiles.get(program) ?? new Map<string, SourceFile>();
  const file =
    files.get(text) ??
    new SourceFile(program, {
      path: name,
      moduleName: name,
      text,
      isStub: false,
      isPackage: false,
      origin: 'typeshed',
    });
  modelFiles.set(program, files.set(text, file));
  const { outline, bodies } = FileFacts.of(file);
  return closureAt(solver.nodeAt(outline, bodies[0]?.slot ?? 0));
}

export function isReflection(name: string | undefined): boolean {
  return name !== undefined && REFLECTION.test(name);
}
