import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { readPinnedKey, readTrustAnchor } from '../lists/pinned-key.js';
import type { Source, SourcesConfig } from './config.js';
import { failureOf } from './failures.js';
import { KINDS } from './kinds/index.js';
import { type DataType, isUrl, type Kind, publicUrl, type ResolvedSource } from './source.js';

export type SourceLists = Pick<SourcesConfig, 'folder' | 'trust' | 'rules' | 'valueSets' | 'revocations'> &
  Partial<Pick<SourcesConfig, 'providers'>>;

type FileKey = 'pinnedKey' | 'trustAnchor' | 'ca' | 'clientCertificate' | 'clientKey';
type Fields = Partial<Record<Kind | FileKey, string>> & { contexts?: Record<string, string>; signs?: 'icvp' };
type Place = Pick<ResolvedSource, 'name' | 'dataType' | 'provider'>;

/** Throws an InputError that names the configuration key at fault. */
export function resolveSources(lists: SourceLists): ResolvedSource[] {
  const resolveList = (key: string, sources: Source[], dataType: DataType, provider?: string) =>
    sources.map((source, index) =>
      resolve(fieldsOf(source), { name: `${key}[${index}]`, dataType, provider }, lists.folder),
    );
  return [
    ...(['trust', 'rules', 'valueSets', 'revocations'] as const).flatMap((dataType) =>
      resolveList(dataType, lists[dataType], dataType),
    ),
    ...(lists.providers ?? []).flatMap(({ identity, rules }, index) =>
      resolveList(`providers[${index}].rules`, rules, 'providerRules', identity),
    ),
  ];
}

function fieldsOf(source: Source): Fields {
  if (typeof source !== 'string') return source;
  return isUrl(source) ? { url: source } : { path: source };
}

function resolve(fields: Fields, place: Place, folder: string): ResolvedSource {
  const kind = (Object.keys(KINDS) as Kind[]).find((key) => key in fields) ?? 'path';
  const given = fields[kind] ?? '';
  const mistake = mistakeIn(fields, kind, place.dataType);
  if (mistake) throw new InputError(`${place.name}: ${mistake}`);

  function read<Value>(key: string, file: string, parse: (bytes: Buffer, file: string) => Value): Value {
    const absolute = path.resolve(folder, file);
    try {
      return parse(readFileSync(absolute), absolute);
    } catch (error) {
      throw failureOf(`${place.name}.${key}: ${file}`, error);
    }
  }
  const readable = (key: FileKey) => fields[key] && read(key, fields[key], (_bytes, file) => file);
  const contexts = Object.entries(fields.contexts ?? {}).map(([url, file]) => [url, read('contexts', file, parseJson)]);

  const settings = {
    kind,
    location: kind === 'path' ? path.resolve(folder, given) : given,
    pinnedKey: fields.pinnedKey && read('pinnedKey', fields.pinnedKey, readKeyAsPem),
    signs: fields.signs,
    trustAnchor: fields.trustAnchor && read('trustAnchor', fields.trustAnchor, readTrustAnchor),
    contexts: fields.contexts && Object.fromEntries(contexts),
    tlsFiles: { ca: readable('ca'), cert: readable('clientCertificate'), key: readable('clientKey') },
  };
  // A password could be guessed from its hash, and a new one does not make the data another's.
  const identifying = { ...settings, location: kind === 'path' ? settings.location : withoutPassword(given) };
  const id = `${place.dataType}-${hash('sha256', JSON.stringify(identifying)).slice(0, 24)}`;
  return { ...place, ...settings, id, shownAs: kind === 'path' ? given : publicUrl(given) };
}

function mistakeIn(fields: Fields, kind: Kind, dataType: DataType): string | undefined {
  const { dataTypes, signed } = KINDS[kind];
  if (!dataTypes.includes(dataType)) return `a ${kind} source cannot stand here; it serves ${dataTypes.join(', ')}`;
  if (fields.pinnedKey && !signed.includes(dataType))
    return 'pinnedKey has no use here: of files, only trust lists are signed';
  if (fields.signs && dataType !== 'trust') return 'signs has no use here: it belongs to a source of trust';
  if (kind !== 'path' && !URL.canParse(fields[kind] ?? '')) return 'not a valid URL';
  if (kind === 'path' && /^\w{2,}:\/\//.test(fields.path ?? '')) return 'neither a path nor an http(s) URL';
  return undefined;
}

const readKeyAsPem = (bytes: Buffer): string => readPinnedKey(bytes).export({ type: 'spki', format: 'pem' }).toString();

const withoutPassword = (url: string): string => Object.assign(new URL(url), { password: '' }).href;
