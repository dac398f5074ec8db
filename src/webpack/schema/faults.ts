import { isObject, isPlain, isRegExp, own, type Path } from '../../core/values';
import { show } from '../../core/wording';

export interface Schema {
  $ref?: string;
  definitions?: Record<string, Schema>;
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema & { description?: string };
  type?: string;
  enum?: unknown[];
  instanceof?: string;
  properties?: Record<string, Schema>;
  additionalProperties?: boolean | Schema;
  required?: string[];
  items?: Schema;
  minItems?: number;
  uniqueItems?: boolean;
  minLength?: number;
  minimum?: number;
  maximum?: number;
  pattern?: string;
  absolutePath?: boolean;
  undefinedAsNull?: boolean;
}

export interface Fault {
  path: Path;
  value: unknown;
  /** What the value should have been, or else the options that its parent knows. */
  expected?: string;
  known?: string[];
  /** The words that would have been right. */
  choices?: string[];
  /** Set for an object that lacks a field. */
  incomplete?: boolean;
}

const ABSOLUTE = /^(?:[A-Za-z]:[\\/]|\\\\|\/|file:\/)/;

function formsOf(schema: Schema, root: Schema): Schema[] {
  if (schema.$ref) return formsOf(root.definitions![schema.$ref.split('/').pop()!]!, root);
  const alternatives = schema.anyOf ?? schema.oneOf;
  return alternatives ? alternatives.flatMap((alternative) => formsOf(alternative, root)) : [schema];
}

function isOfKind(form: Schema, value: unknown): boolean {
  if (form.enum) return form.enum.includes(value === undefined ? null : value);
  if (form.instanceof === 'RegExp') return isRegExp(value);
  if (form.instanceof) return form.instanceof === 'Function' ? typeof value === 'function' : Buffer.isBuffer(value);
  if (form.type === 'array') return Array.isArray(value);
  if (form.type === 'object') return isObject(value) && !Array.isArray(value);
  if (form.type === 'integer') return Number.isInteger(value);
  return form.type === 'null' ? value === null : form.type === undefined || typeof value === form.type;
}

function describe(form: Schema): string[] {
  if (form.enum) return form.enum.filter((value) => value !== 0 && value !== '').map((value) => show(value));
  if (form.instanceof) return [form.instanceof === 'Function' ? 'a function' : `a ${form.instanceof}`];
  if (form.type === 'string' && form.absolutePath) return ['an absolute path'];
  return [`${/^[aoi]/.test(form.type ?? '') ? 'an' : 'a'} ${form.type}`];
}

function listed(words: string[]): string {
  const distinct = [...new Set(words)];
  return [distinct.slice(0, -1).join(', '), distinct.at(-1)].filter(Boolean).join(' or ');
}

/** What a value of the right kind still lacks. */
function unmet(form: Schema, value: unknown): string | undefined {
  if (typeof value === 'string') {
    if (value.length < (form.minLength ?? 0)) return 'text that is not empty';
    if (form.absolutePath !== undefined && value.includes('!')) return "text without '!', which is kept for loaders";
    if (form.absolutePath !== undefined && form.absolutePath !== ABSOLUTE.test(value)) {
      return form.absolutePath ? 'an absolute path' : 'a relative path';
    }
    if (form.pattern && !new RegExp(form.pattern).test(value)) return `text that matches /${form.pattern}/`;
  } else if (typeof value === 'number') {
    if (value < (form.minimum ?? -Infinity)) return `a number of at least ${form.minimum}`;
    if (value > (form.maximum ?? Infinity)) return `a number of at most ${form.maximum}`;
  } else if (Array.isArray(value)) {
    if (value.length < (form.minItems ?? 0)) return 'an array that is not empty';
    if (form.uniqueItems && new Set(value).size < value.length) return 'an array without repeats';
  } else if (isObject(value)) {
    const missing = form.required?.filter((key) => value[key] === undefined) ?? [];
    if (missing.length > 0) return `an object with ${missing.join(' and ')}`;
  }
  return undefined;
}

function faultsInForm(form: Schema, value: unknown, path: Path, root: Schema): Fault[] {
  const forbidden = form.not && faultsOf(form.not, value, path, root).length === 0;
  const expected = forbidden ? `something else: ${form.not?.description?.split('\n')[0]}` : unmet(form, value);
  const faults: Fault[] = expected ? [{ path, value, expected, incomplete: !forbidden && isPlain(value) }] : [];
  if (Array.isArray(value)) {
    return [...faults, ...value.flatMap((item, index) => faultsOf(form.items ?? {}, item, [...path, index], root))];
  }
  if (form.type !== 'object' || !isObject(value)) return faults;
  const { properties = {}, additionalProperties: rest = true } = form;
  for (const [key, field] of Object.entries(value)) {
    const named = Object.hasOwn(properties, key);
    const schema = named ? properties[key]! : rest;
    if (schema === false) faults.push({ path: [...path, key], value: field, known: Object.keys(properties) });
    else if (schema !== true && !(named && field === undefined))
      faults.push(...faultsOf(schema, field, [...path, key], root));
  }
  return faults;
}

/** The faults of a value. Of the forms that an option may take, only the one that the user meant is reported. */
export function faultsOf(schema: Schema, value: unknown, path: Path = [], root = schema): Fault[] {
  const forms = formsOf(schema, root);
  const attempts = forms.filter((form) => isOfKind(form, value)).map((form) => faultsInForm(form, value, path, root));
  if (attempts.length === 0) {
    const choices = forms.flatMap((form) => form.enum ?? []).filter((choice) => typeof choice === 'string');
    // Lists admit falsy entries, which nobody means to write.
    const meant = forms.filter((form) => forms.length === 1 || !(form.enum?.includes(0) || form.undefinedAsNull));
    return [{ path, value, expected: listed(meant.flatMap(describe)), choices }];
  }
  // A wrong `type` says that another form was meant, so it weighs most. A field that is lacking weighs least.
  const weigh = (faults: Fault[]): number =>
    faults.reduce((sum, fault) => sum + (fault.path[path.length] === 'type' ? 9 : fault.incomplete ? 0.9 : 1), 0);
  return attempts.reduce((best, faults) => (weigh(faults) < weigh(best) ? faults : best));
}

/** The option of a schema that has `name` among its own options. */
export function optionThatHas(schema: Schema, name: string): string | undefined {
  const has = (option: Schema): boolean => formsOf(option, schema).some((form) => own(form.properties, name));
  return Object.entries(schema.properties ?? {}).find(([, option]) => has(option))?.[0];
}
