// The measured projects, each copied from the corpus and set up so that every tool sees the same code.
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchPackage } from '../../scripts/corpus/fetch';
import { type CorpusPackage, PACKAGES, PYTHON_VERSION } from '../../scripts/corpus/packages';
import { longFile } from '../growth/inputs';
import { CACHE, PYTHON } from './tools';

export const PROJECT_NAMES = ['sample', 'openai', 'stripe', 'django', 'homeassistant'] as const;
export type ProjectName = (typeof PROJECT_NAMES)[number];

/** Files are named from the package's folder, which has the project's name. */
export interface Project {
  /** A TypedDict that much of the project imports, with one of its keys. It is added if its file lacks it. */
  readonly shape: { readonly file: string; readonly name: string; readonly key: string };
  /** The file that is typed in. */
  readonly edited: string;
  /** Open as well while the shape is edited. */
  readonly others: readonly string[];
}

export const PROJECTS: Record<ProjectName, Project> = {
  sample: {
    shape: { file: 'options.py', name: 'Options', key: 'timeout' },
    edited: 'orders.py',
    others: ['refunds.py', 'invoices.py'],
  },
  openai: {
    shape: { file: '_types.py', name: 'RequestOptions', key: 'max_retries' },
    edited: 'resources/files.py',
    others: ['resources/embeddings.py', '_models.py'],
  },
  stripe: {
    shape: { file: '_request_options.py', name: 'RequestOptions', key: 'stripe_account' },
    edited: '_refund.py',
    others: ['_coupon.py', '_api_requestor.py'],
  },
  django: {
    shape: { file: 'utils/functional.py', name: 'Options', key: 'timeout' },
    edited: 'http/request.py',
    others: ['urls/resolvers.py', 'forms/fields.py'],
  },
  homeassistant: {
    shape: { file: 'helpers/device_registry.py', name: 'DeviceInfo', key: 'manufacturer' },
    edited: 'components/shelly/entity.py',
    others: ['components/hue/v2/entity.py', 'helpers/entity_platform.py'],
  },
};

const DJANGO: CorpusPackage = {
  name: 'django-with-dependencies',
  folder: 'django',
  requirements: ['django==5.2.20', 'asgiref==3.13.0', 'sqlparse==0.6.1'],
};

const CONFIGURATION = `[tool.dictshape]
python-version = "${PYTHON_VERSION}"

[tool.pyright]
venvPath = "."
venv = ".venv"
pythonVersion = "${PYTHON_VERSION}"

[tool.ty.environment]
python-version = "${PYTHON_VERSION}"

[tool.pyrefly]
python-version = "${PYTHON_VERSION}"
# Its defaults leave out whatever lies below a hidden folder, as this project does.
disable-project-excludes-heuristics = true
project-excludes = [".venv"]

[tool.mypy]
python_version = "${PYTHON_VERSION}"
`;

/** Added to each package. Every tool must report its typo, and only a general checker its wrong assignment. */
export const PLANTED = { file: 'zz_planted.py', typoLine: 5, generalLine: 6 };

export function corpusPackageOf(name: ProjectName): CorpusPackage | undefined {
  return [DJANGO, ...PACKAGES].find(({ folder }) => folder === name);
}

/** Code whose function `probe` has the project's shape as `probed`, and these lines as its body. */
export function probeFor(name: ProjectName, body: readonly string[]): string {
  const { shape } = PROJECTS[name];
  const module = `${name}.${shape.file.replace(/\.py$/, '').replaceAll('/', '.')}`;
  const head = `from ${module} import ${shape.name} as Probed\n\n\ndef probe(probed: Probed) -> None:\n`;
  return head + body.map((line) => `    ${line}\n`).join('');
}

/** Gives the shape on disk one more key, or none, in place of any that an earlier call gave it. */
export function setAddedKey(root: string, name: ProjectName, key: `added_${string}` | undefined): void {
  const { shape } = PROJECTS[name];
  const path = join(root, name, shape.file);
  const text = readFileSync(path, 'utf8').replace(/^ {4}added_\w: int\n/m, '');
  const at = text.indexOf(`    ${shape.key}: `, text.indexOf(`class ${shape.name}(`));
  writeFileSync(path, key ? `${text.slice(0, at)}    ${key}: int\n${text.slice(at)}` : text);
}

/** Gives the project's folder. */
export function prepareProject(name: ProjectName): string {
  const root = join(CACHE, 'projects', name);
  const corpusPackage = corpusPackageOf(name);
  const { shape, edited, others } = PROJECTS[name];
  const planted = probeFor(name, ['probed["typo"] = 1', 'count: int = "one"']);
  const record = join(root, 'prepared.json');
  const wanted = JSON.stringify([corpusPackage ?? longFile(1), PROJECTS[name], CONFIGURATION, planted]);
  if (existsSync(record) && readFileSync(record, 'utf8') === wanted) return root;

  console.error(`Preparing ${name}`);
  rmSync(root, { recursive: true, force: true });
  // As the root of a repository, it is out of reach of our own .gitignore.
  mkdirSync(join(root, '.git'), { recursive: true });
  // Some peers run the environment's interpreter, which the corpus lacks.
  execFileSync(PYTHON, ['-m', 'venv', '--without-pip', join(root, '.venv')]);
  const folder = join(root, name);
  if (corpusPackage) {
    const fetched = fetchPackage(corpusPackage);
    const askPath = ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))'];
    const sitePackages = execFileSync(join(root, '.venv/bin/python'), askPath, { encoding: 'utf8' }).trim();
    cpSync(join(fetched, `.venv/lib/python${PYTHON_VERSION}/site-packages`), sitePackages, { recursive: true });
    cpSync(join(fetched, name), folder, { recursive: true });
  } else {
    mkdirSync(folder);
    for (const file of ['__init__.py', shape.file]) writeFileSync(join(folder, file), '');
    writeFileSync(join(folder, edited), longFile(2000));
    for (const file of others) writeFileSync(join(folder, file), longFile(200));
  }
  if (!readFileSync(join(folder, shape.file), 'utf8').includes(`class ${shape.name}(`)) {
    const declaration = `\nfrom typing import TypedDict\n\n\nclass ${shape.name}(TypedDict):\n    ${shape.key}: int\n`;
    appendFileSync(join(folder, shape.file), declaration);
  }
  writeFileSync(join(folder, PLANTED.file), planted);
  writeFileSync(join(root, 'pyproject.toml'), CONFIGURATION);
  writeFileSync(record, wanted);
  return root;
}
