/** What PyYAML makes of a scalar. It follows YAML 1.1, but takes neither `y` and `n` for booleans nor `1e3` for a float. */
import { JsonFloat, PythonObject, type Json } from './json';

const NULL = /^(?:~|null|Null|NULL|)$/;
const TRUE = /^(?:yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(?:no|No|NO|false|False|FALSE|off|Off|OFF)$/;
/** Binary, hexadecimal, octal, and decimal with any places in base 60 (`1:30`). */
const INTEGER = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
/** It needs a point, and a sign in its exponent. Only without a sign may it start at the point. */
const DECIMAL_FLOAT = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
const OTHER_FLOAT = /^(?:[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_AND_TIME = /^\d{4}-\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?$/;

/** The value of a scalar that has neither quotes nor a tag. */
export function plainScalar(source: string): Json {
  if (NULL.test(source)) return null;
  if (TRUE.test(source)) return true;
  if (FALSE.test(source)) return false;
  if (INTEGER.test(source)) return integerOf(source);
  if (DECIMAL_FLOAT.test(source) || OTHER_FLOAT.test(source)) return floatOf(source);
  return (DATE.test(source) || DATE_AND_TIME.test(source) ? timestampOf(source) : undefined) ?? source;
}

/** The value of a scalar with a standard tag, such as `int` for `!!int`. Nothing if `safe_load` would refuse it. */
export function taggedScalar(tag: string, source: string): Json | undefined {
  switch (tag) {
    case 'str':
      return source;
    case 'null':
      return null;
    case 'binary':
      return new PythonObject('bytes');
    case 'timestamp':
      return timestampOf(source);
    case 'bool':
      return TRUE.test(source.toLowerCase()) || (FALSE.test(source.toLowerCase()) ? false : undefined);
    case 'int':
      return Number.isInteger(integerOf(source)) ? integerOf(source) : undefined;
    case 'float':
      return OTHER_FLOAT.test(source) || !Number.isNaN(numberOf(source)) ? floatOf(source) : undefined;
    default:
      return undefined;
  }
}

function integerOf(source: string): number {
  return numberOf(source.replace(/^([-+]?)0(?=_*\d[\d_]*$)/, '$10o'));
}

function floatOf(source: string): JsonFloat {
  return new JsonFloat(numberOf(source.replace(/\.inf/i, 'Infinity')));
}

function numberOf(source: string): number {
  const places = source.replace(/^[-+]|_/g, '').split(':');
  const size = places.reduce((sum, place) => sum * 60 + (place === '' ? NaN : Number(place)), 0);
  return source.startsWith('-') ? -size : size;
}

/** Nothing for a day that does not exist, such as `0000-00-00`. */
function timestampOf(source: string): PythonObject | undefined {
  const [year = 0, month = 0, day = 0] = /^(\d{4})-(\d\d?)-(\d\d?)/.exec(source)?.slice(1).map(Number) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (year === 0 || date.getUTCMonth() !== month - 1) return undefined;
  return new PythonObject(source.includes(':') ? 'datetime' : 'date');
}
