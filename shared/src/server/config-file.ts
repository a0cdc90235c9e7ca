import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Static, TObject } from '@sinclair/typebox';
import { Value, ValuePointer } from '@sinclair/typebox/value';
import { InputError, messageOf } from '../errors.js';
import { parseJson } from '../parse-json.js';
import { explain, keyOf } from '../protocol/explain.js';
import { decodeText, linesOf } from '../text.js';

/** Reads a configuration: variables filled in, defaults added, checked. A mistake names the file and the key. */
export async function loadConfig<Schema extends TObject, Config>(
  file: string,
  schema: Schema,
  check: (config: Static<Schema> & { folder: string }) => Config,
): Promise<Config> {
  try {
    const fromEnvironment = new Set<string>();
    const values = Value.Default(schema, withVariables(await readJson(file), '', fromEnvironment));
    convertVariables(schema, values, fromEnvironment);
    if (!Value.Check(schema, values)) throw new InputError(explain(schema, values, 'the configuration'));
    return check({ ...values, folder: path.resolve(path.dirname(file)) });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

export async function readJson(file: string): Promise<unknown> {
  const text = await readFile(file).then(decodeText, (error: NodeJS.ErrnoException) => {
    throw new InputError(`cannot be read (${error.code})`);
  });
  // A legacy code page would put garbage into the name and consent that travellers read.
  const garbled = linesOf(text).findIndex((line) => line.includes('\ufffd'));
  if (garbled >= 0) throw new InputError(`is not UTF-8 (line ${garbled + 1}): save it as UTF-8`);
  try {
    return parseJson(text);
  } catch (error) {
    throw new InputError(`is ${messageOf(error)}`);
  }
}

function withVariables(value: unknown, pointer: string, filled: Set<string>): unknown {
  if (typeof value === 'string') {
    return value.replace(/\$\{(\w+)\}/g, (_, name: string) => {
      const variable = process.env[name];
      if (variable === undefined)
        throw new InputError(`${keyOf(pointer)}: the environment variable ${name} is not set`);
      filled.add(pointer);
      return variable;
    });
  }
  if (typeof value !== 'object' || value === null) return value;
  const members = Object.entries(value).map(([key, member]) => [
    key,
    withVariables(member, `${pointer}/${key}`, filled),
  ]);
  return Array.isArray(value) ? members.map(([, member]) => member) : Object.fromEntries(members);
}

/** The environment holds only text, so `"port": "${PORT}"` has to become a number. */
function convertVariables(schema: TObject, values: unknown, filled: Set<string>): void {
  const converted = Value.Convert(schema, Value.Clone(values));
  for (const pointer of filled) {
    const value: unknown = ValuePointer.Get(converted, pointer);
    if (String(value) === ValuePointer.Get(values, pointer)) ValuePointer.Set(values, pointer, value);
  }
}
