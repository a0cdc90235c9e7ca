import { Type } from '@sinclair/typebox';
import { countryCode } from '#judging/rules/codes';
import { type Rule, readRules } from '#judging/rules/rule';
import { readValueSets } from '#judging/rules/value-sets';
import { InputError } from '#shared/errors';
import { parseJson } from '#shared/parse-json';
import { type Copy, mergeCopies } from '../../copy.js';
import { failureOf } from '../../failures.js';
import type { Answer } from '../../http.js';
import { claimsOf, withoutRule } from '../unusable.js';
import { downloadEach, jsonAs, type RemoteLoad } from '../upstream.js';
import { openCms } from './cms.js';
import { loadUploads, type OpenUpload } from './trust-list.js';

const Countries = Type.Array(Type.String({ pattern: '^[A-Z]{2}$' }));
const RulesOfCountry = Type.Record(Type.String(), Type.Array(Type.Object({ cms: Type.Optional(Type.Unknown()) })));
const ValueSetIds = Type.Array(Type.String({ minLength: 1 }));

export const loadRules: RemoteLoad = async ({ source, progress }, upstream) => {
  const { open, refused } = await loadUploads(upstream, source.trustAnchor);
  const copies: Copy[] = [];
  await downloadEach(
    await upstream.get('/countrylist', jsonAs(Countries)),
    progress,
    (country) => upstream.get(`/rules/${country}`, (answer) => rulesOf(country, answer, open)),
    (some) => copies.push(...some),
  );
  const { rules, refused: leftOut, incomplete } = mergeCopies(copies);
  return { rules, refused: [...refused, ...leftOut], incomplete };
};

function rulesOf(country: string, answer: Answer, open: OpenUpload): Copy[] {
  return Object.entries(jsonAs(RulesOfCountry)(answer)).flatMap(([identifier, versions]) =>
    versions.map(({ cms }) => {
      try {
        return { rules: readRuleOf(country, parseJson(open(country, String(cms)))), refused: [] };
      } catch (error) {
        const claims = claimsOf(() => openCms(String(cms)).content);
        return withoutRule(country, claims, failureOf(`/rules/${country}: ${identifier}`, error).message);
      }
    }),
  );
}

function readRuleOf(country: string, json: unknown): Rule[] {
  const rules = readRules(json, 'national');
  if (rules.some((rule) => rule.country !== countryCode(country)))
    throw new InputError(`${country} signed another country's rule`);
  return rules;
}

export const loadValueSets: RemoteLoad = async ({ progress }, { get }) => {
  const copies: Copy[] = [];
  await downloadEach(
    await get('/valuesets', jsonAs(ValueSetIds)),
    progress,
    (id) => get(`/valuesets/${encodeURIComponent(id)}`, ({ body }) => readValueSets(parseJson(body))),
    (valueSets) => copies.push({ valueSets, refused: [] }),
  );
  return mergeCopies(copies);
};
