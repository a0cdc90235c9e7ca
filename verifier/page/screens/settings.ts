import { ACCEPT_VALUES } from '#shared/protocol/accept';
import { typeNames } from '#ui/certificate-types';
import { actions, button, callout } from '#ui/components';
import { type Child, h } from '#ui/dom';
import type { SyncStatus } from '#verifier/offline/index';
import type { Screen } from '../card.js';
import { allCountries, namePlaces, UNKNOWN_COUNTRY } from '../countries.js';
import { acceptedBy, type Presets } from '../presets.js';
import type { Texts } from '../texts/languages.js';

export interface Settings {
  presets: Presets;
  emergency: string[];
  /** Whose revocation filters to store. Given only if there are too many to store all. */
  countries?: string[];
}

type Option = [value: string, name: string];

/** What is in `fixed` cannot be changed: the shop takes the verdict to be about its own conditions. */
export function settings(
  current: Settings,
  fixed: Presets,
  status: SyncStatus | undefined,
  answer: (saved?: Settings) => void,
): Screen {
  // Kept outside the form, which is drawn again when the language changes.
  const presets = { ...current.presets };
  let { emergency } = current;
  let isEmergency = emergency.length > 0;
  let countries = status?.hasAllFilters === false ? status.countries : undefined;

  function destination(t: Texts): HTMLElement {
    const known = [...(status?.destinations ?? []), ...(presets.to ? [presets.to] : [])];
    const others = allCountries().filter((country) => !known.includes(country));
    const group = (label: string, places: string[]) =>
      places.length > 0 && h('optgroup', { label }, ...options(namePlaces(t, places), [presets.to]));
    const none = h('option', { value: '' }, '–');
    const groups = [group(t.settings.usualCountries, known), group(t.settings.otherCountries, others)];
    const select = h('select', { disabled: 'to' in fixed, required: presets.mode === 'full' }, none, ...groups);
    select.onchange = () => {
      presets.to = select.value || undefined;
    };
    return field(t.labels.destination, select);
  }

  function time(t: Texts): HTMLElement {
    const value = presets.at ? localTime(new Date(presets.at)) : '';
    const input = h('input', { type: 'datetime-local', value, max: '9999-12-31T23:59', disabled: 'at' in fixed });
    input.onchange = () => {
      presets.at = input.value ? input.value + localOffset(new Date(input.value)) : undefined;
      presets.departure = fixed.departure;
    };
    return field(t.labels.time, input, t.settings.timeHint);
  }

  function accepted(t: Texts): HTMLElement {
    const boxes = ACCEPT_VALUES.map((value) =>
      h('input', { type: 'checkbox', value, checked: acceptedBy(presets).includes(value) }),
    );
    const labels = ACCEPT_VALUES.map((value, at) => h('label.choice', null, boxes[at], typeNames(t, [value])));
    const legend = h('legend', null, t.labels.accepted);
    const set = h('fieldset', { disabled: 'accept' in fixed }, legend, h('div.choices', null, ...labels));
    set.onchange = () => {
      presets.accept = boxes.flatMap((box) => (box.checked ? box.value : [])).join(',');
    };
    return set;
  }

  function category(t: Texts): HTMLElement {
    const input = h('input', { value: presets.category ?? '', placeholder: 'Standard', disabled: 'category' in fixed });
    input.onchange = () => {
      presets.category = input.value.trim() || undefined;
    };
    return field(t.labels.category, input, t.settings.categoryHint);
  }

  function revocations(t: Texts): Child {
    if (!status || !countries) return undefined;
    const size = new Intl.NumberFormat(t.locale, { style: 'unit', unit: 'megabyte', maximumFractionDigits: 1 });
    const sized = namePlaces(t, Object.keys(status.filterBytes)).map(
      ([code, name]): Option => [code, `${name}, ${size.format((status.filterBytes[code] ?? 0) / 1e6)}`],
    );
    const select = several(sized, countries, (chosen) => {
      countries = chosen;
    });
    return field(t.settings.revocations, select, t.settings.revocationsHint);
  }

  function emergencyMode(t: Texts): HTMLElement {
    const all: Option[] = [[UNKNOWN_COUNTRY, t.settings.unknownCountry], ...namePlaces(t, allCountries())];
    const select = several(all, emergency, (chosen) => {
      emergency = chosen;
    });
    const issuers = field(t.settings.emergencyCountries, select);
    const box = h('input', { type: 'checkbox', checked: isEmergency });
    const update = () => {
      isEmergency = select.required = box.checked;
      issuers.hidden = !isEmergency;
    };
    box.onchange = update;
    update();
    const hint = h('p.hint.muted.small', null, t.settings.emergencyHint);
    return h('div.apart', null, h('label.choice', null, box, h('strong', null, t.emergency.title)), hint, issuers);
  }

  return {
    draw({ t, title }) {
      const problem = h('div.problem', null);
      const save = h('button.button.primary', { type: 'submit' }, t.settings.save);
      const fields = [destination(t), time(t), accepted(t), category(t), revocations(t), emergencyMode(t)];
      const buttons = actions(save, button('quiet', answer, t.back));
      const form = h('form.column', null, title(t.settings.title), ...fields, problem, buttons);
      form.onsubmit = (event) => {
        event.preventDefault();
        if (presets.accept === '') problem.replaceChildren(callout('bad', t.settings.nothingAccepted));
        else answer({ presets, emergency: isEmergency ? emergency : [], countries });
      };
      return [form];
    },
  };
}

const field = (name: string, control: HTMLElement, hint?: string): HTMLElement =>
  h('label.field', null, h('strong', null, name), control, hint && h('span.muted.small', null, hint));

const options = (all: Option[], chosen: (string | undefined)[]): HTMLElement[] =>
  all.map(([value, name]) => h('option', { value, selected: chosen.includes(value) }, name));

function several(all: Option[], chosen: string[], onChange: (chosen: string[]) => void): HTMLSelectElement {
  const select = h('select', { multiple: true, size: 6 }, ...options(all, chosen));
  select.onchange = () => onChange([...select.selectedOptions].map(({ value }) => value));
  return select;
}

const localTime = (time: Date): string =>
  new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 16) ?? '';

/** A certificate's days count at the time's own offset, so UTC would not do. */
function localOffset(time: Date): string {
  const minutes = -time.getTimezoneOffset();
  return (minutes < 0 ? '-' : '+') + new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
}
