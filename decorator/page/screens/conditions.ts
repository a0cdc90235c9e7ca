// What a certificate will be checked against, for one check.

import type { Conditions, Mode } from '#shared/protocol/conditions';
import { typeNames } from '#ui/certificate-types';
import { type Row, rowList } from '#ui/components';
import { formatDate, formatTime } from '#ui/dates';
import { type Stop, showConditions } from '#wallet/conditions';
import type { Texts } from '../texts/languages.js';

export function conditionsList(t: Texts, mode: Mode, conditions: Conditions): HTMLElement {
  const { name, dateOfBirth, accepted, departure, arrival, otherClock, categories } = showConditions(
    conditions,
    t.locale,
  );
  const stop = (label: string, { place, time }: Stop): Row => [label, place, formatTime(t, time)];
  const labels = t.conditions;
  const modeTexts: Record<Mode, string> = { 0: labels.structure, 1: labels.cryptographic, 2: '' };
  const rows: Row[] = [
    [labels.traveller, name, dateOfBirth && t.consent.born(formatDate(t, dateOfBirth))],
    [labels.accepted, typeNames(t, accepted)],
    stop(labels.departure, departure),
    stop(labels.destination, arrival),
    [labels.clock, formatTime(t, otherClock)],
    [labels.categories, categories.join(', ')],
    [labels.mode, modeTexts[mode]],
  ];
  // An event has one place and one time, which the protocol gives as both departure and arrival.
  const isEvent = departure.place === arrival.place && departure.time === arrival.time;
  return rowList(rows.filter(([label]) => !isEvent || label !== labels.departure));
}
