// Writes the tables of docs/configuration.md from the schemas: `node scripts/config-reference.js`.
// With --check it only says, by its exit code, whether they are current.
import { readFileSync, writeFileSync } from 'node:fs';
import { DecoratorConfig } from '#decorator/config';
import { ServerConfig } from '#shared/server/config';
import { ServiceConfig } from '#validation-service/config';

const FILE = new URL('../docs/configuration.md', import.meta.url);
const HEADING = '## Both servers';

function rowsOf(properties, prefix = '') {
  return Object.entries(properties).flatMap(([name, schema]) => {
    const key = prefix + name;
    if (schema.properties) return rowsOf(schema.properties, `${key}.`);
    const usual = 'default' in schema ? `\`${JSON.stringify(schema.default)}\`` : 'required';
    const members = schema.items?.properties ? rowsOf(schema.items.properties, `${key}[].`) : [];
    return [`| \`${key}\` | ${usual} | ${schema.description} |`, ...members];
  });
}

const ownKeysOf = ({ properties }) =>
  Object.fromEntries(Object.entries(properties).filter(([key]) => !(key in ServerConfig.properties)));

const reference = [
  [HEADING, ServerConfig.properties],
  ['## Validation service', ownKeysOf(ServiceConfig)],
  ['## Decorator', ownKeysOf(DecoratorConfig)],
]
  .map(([heading, keys]) =>
    [heading, '', '| Key | Default | Meaning |', '|---|---|---|', ...rowsOf(keys), ''].join('\n'),
  )
  .join('\n');

const [introduction, written] = readFileSync(FILE, 'utf8').split(HEADING);
if (process.argv.includes('--check')) process.exitCode = HEADING + written === reference ? 0 : 1;
else writeFileSync(FILE, introduction + reference);
