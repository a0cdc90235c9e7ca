// What a certificate will be checked against, for one check.
import type { Conditions, Mode } from '#shared/protocol/conditions';
import { offsetOf, parseTime, withOwnOffset } from '#shared/protocol/time';
import { nameTypes, type Stop, showConditions } from '#wallet/conditions';
import { h } from '../dom.js';
import type { Texts } from '../texts/languages.js';

/** A label, then its lines. */
type Row = [string, ...string[]];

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
    [labels.accepted, nameTypes(accepted, t.types)],
    stop(labels.departure, departure),
    stop(labels.destination, arrival),
    [labels.clock, formatTime(t, otherClock)],
    [labels.categories, categories.join(', ')],
    [labels.mode, modeTexts[mode]],
  ];
  // An event has one place and one time, which the protocol gives as both departure and arrival.
  const isEvent = departure.place === arrival.place && departure.time === arrival.time;
  return h('dl.conditions', null, ...rows.filter(([label]) => !isEvent || label !== labels.departure).map(row));
}

function row([label, ...lines]: Row): HTMLElement | false {
  const values = lines.filter(Boolean).map((line) => h('dd', null, line));
  return values.length > 0 && h('div', null, h('dt.muted', null, label), ...values);
}

/** A partial date, such as `1964`, is shown as it stands. */
export function formatDate(t: Texts, date: string): string {
  const time = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) : Number.NaN;
  return Number.isNaN(time)
    ? date
    : new Intl.DateTimeFormat(t.locale, { dateStyle: 'long', timeZone: 'UTC' }).format(time);
}

/** A time with an offset is the local one, as on the ticket. A time in UTC is shown in the device's time zone. */
function formatTime(t: Texts, time: string): string {
  const [seconds, offset] = [parseTime(time), offsetOf(time)];
  if (seconds === undefined) return time;
  const style = { day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit' } as const;
  const date = new Date((seconds + offset) * 1000);
  return offset
    ? `${date.toLocaleString(t.locale, { ...style, timeZone: 'UTC' })} UTC${withOwnOffset(time)?.slice(-6)}`
    : date.toLocaleString(t.locale, { ...style, timeZoneName: 'short' });
}
