export interface CorpusPackage {
  readonly name: string;
  /** The folder of its wheel that is checked. */
  readonly folder: string;
  /** The package and what it imports, each pinned. */
  readonly requirements: readonly string[];
}

/** The version that the wheels are chosen for and the code is checked as, whichever Python runs pip. */
export const PYTHON_VERSION = '3.12';

function pins(...lines: string[]): string[] {
  return lines.join(' ').split(' ');
}

const TYPING_EXTENSIONS = 'typing_extensions==4.16.0';
const PYDANTIC = 'pydantic==2.14.4 pydantic_core==2.50.5 annotated-types==0.8.0 typing-inspection==0.4.5';
const HTTP_CLIENT = 'httpx2==2.18.1 httpcore2==2.18.1 h11==0.16.0 anyio==4.16.0 sniffio==1.3.1 jiter==0.21.0';
const REQUESTS = 'requests==2.34.2 urllib3==2.8.1';

export const PACKAGES: readonly CorpusPackage[] = [
  { name: 'openai', folder: 'openai', requirements: pins('openai==3.74.1', PYDANTIC, HTTP_CLIENT, TYPING_EXTENSIONS) },
  { name: 'stripe', folder: 'stripe', requirements: pins('stripe==17.2.0', REQUESTS, TYPING_EXTENSIONS) },
  { name: 'pydantic', folder: 'pydantic', requirements: pins(PYDANTIC, TYPING_EXTENSIONS) },
  {
    name: 'types-boto3-ec2',
    folder: 'types_boto3_ec2',
    requirements: pins(
      'types-boto3-ec2==1.43.118 types-boto3==1.45.5 botocore-stubs==1.43.126 types-s3transfer==0.19.3',
      TYPING_EXTENSIONS,
    ),
  },
  {
    name: 'anthropic',
    folder: 'anthropic',
    requirements: pins('anthropic==2.23.0 docstring_parser==0.18.0', PYDANTIC, HTTP_CLIENT, TYPING_EXTENSIONS),
  },
  {
    name: 'streamlit',
    folder: 'streamlit',
    requirements: pins(
      'streamlit==1.67.0 altair==6.4.0 anyio==4.16.0 click==8.5.1 narwhals==2.31.0 numpy==2.4.6 packaging==26.4',
      'pandas==3.1.2 pillow==13.0.0 protobuf==7.37.1 pydeck==0.9.4 starlette==1.11.2 uvicorn==0.58.0 watchdog==7.1.1',
      REQUESTS,
      TYPING_EXTENSIONS,
    ),
  },
  {
    // Only the dependencies of its core: each of its thousand integrations has its own.
    name: 'homeassistant',
    folder: 'homeassistant',
    requirements: pins(
      'homeassistant==2025.1.4 aiohttp==3.11.11 attrs==24.2.0 awesomeversion==24.6.0 httpx==0.27.2 jinja2==3.1.5',
      'multidict==6.1.0 orjson==3.10.12 propcache==0.2.1 sqlalchemy==2.0.36 voluptuous==0.15.2 yarl==1.18.3',
      TYPING_EXTENSIONS,
    ),
  },
];
