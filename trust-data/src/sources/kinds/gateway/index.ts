import type { DataType } from '../../source.js';
import { connected, type RemoteLoad } from '../upstream.js';
import { loadRevocations } from './revocations.js';
import { loadRules, loadValueSets } from './rules.js';
import { loadSigners } from './trust-list.js';

const LOADS: Record<DataType, RemoteLoad> = {
  trust: loadSigners,
  rules: loadRules,
  providerRules: loadRules,
  valueSets: loadValueSets,
  revocations: loadRevocations,
};

export const load = connected((load, upstream) => LOADS[load.source.dataType](load, upstream));
