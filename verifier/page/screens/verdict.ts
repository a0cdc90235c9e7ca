import { button, callout } from '#ui/components';
import { formatDate } from '#ui/dates';
import { type Child, h } from '#ui/dom';
import { icon } from '#ui/icons';
import { lookOf, phaseList } from '#ui/phases';
import { type Choose, dropZone, otherSources } from '#ui/sources';
import type { Context, Screen } from '../card.js';
import { contentsOf, countryOf } from '../contents.js';
import type { Examination } from '../examine.js';
import type { Presets } from '../presets.js';
import type { Texts } from '../texts/languages.js';
import { emergencyPanel } from './emergency.js';
import { passportName, reasonList } from './reasons.js';

/** What follows a verdict. `timeout` is the screen clearing by itself. */
export type Next = 'next' | 'synchronise' | 'timeout';

interface Shown {
  examination: Examination;
  presets: Presets;
  /** Which of how many certificates that were given together. */
  place: [number, number];
  /** The countries for which emergency mode is on. */
  emergency: string[];
  examineIn(lang: string): Promise<Examination>;
  /** A file may be chosen after the screen has cleared. */
  take: Choose;
  answer(next: Next): void;
}

/** There is more to read and do after a CHK, and in emergency mode. */
const SECONDS = { short: 30, long: 90 };

export function verdict({ examination, presets, place, emergency, examineIn, take, answer }: Shown): Screen {
  const { result, text } = examination;
  const contents = emergency.length ? contentsOf(text) : undefined;
  const opened = contents && emergency.includes(countryOf(text, contents)) ? contents : undefined;
  const seconds = result === 'CHK' || opened ? SECONDS.long : SECONDS.short;

  function phases({ t, signal }: Context): HTMLElement {
    const draw = (worded: Examination) =>
      phaseList(t, worded, (findings) => reasonList(t, findings, worded, presets, () => answer('synchronise')));
    const list = draw(examination);
    if (t.code === examination.lang) return list;
    void examineIn(t.code).then((worded) => {
      if (!signal.aborted && worded.result === result) list.replaceWith(draw(worded));
    });
    return list;
  }

  return {
    draw(context) {
      const { t, title } = context;
      const [[tone, picture], [heading, advice]] = [lookOf(result), t.verdicts[result]];
      const words = h('div', null, title(heading), h('p', null, advice));
      const banner = h(`div.banner.${tone}`, { role: 'status' }, icon(picture), words);
      banner.dataset.result = result;
      const [number, count] = place;
      const next = button('primary', () => answer('next'), number < count ? t.nextCertificate : t.nextTraveller);
      const clock = h('div.clock', null);
      const screen = h(
        'div.outcome',
        null,
        count > 1 && h('p.count', null, t.count(number, count)),
        banner,
        h('div.findings', null, result !== 'NOK' && holder(t, examination), phases(context)),
        h('div.onward', null, next, clock),
        opened && emergencyPanel(context, examination, opened),
        h('div.again', null, dropZone(t, take), otherSources(t, take)),
      );
      countDown(context, screen, clock, seconds, () => answer('timeout'));
      return [screen];
    },
  };
}

function holder(t: Texts, { content, isAuthentic }: Examination): Child {
  if (!content) return undefined;
  const inPassport = passportName(content.holder);
  return h(
    'div.holder',
    null,
    h('p.muted.small', null, t.labels.name),
    h('p.large', { translate: false }, h('bdi', null, content.name)),
    inPassport && h('p.machine', { translate: false }, inPassport),
    h('p.muted.small', null, t.labels.dob),
    h('p.large', null, formatDate(t, content.dateOfBirth) || '–'),
    !isAuthentic && callout('doubt', t.unverified),
  );
}

/** Any click or key on the screen starts the time again, for those who need longer. */
function countDown(
  { t, signal }: Context,
  screen: HTMLElement,
  clock: HTMLElement,
  seconds: number,
  clear: () => void,
): void {
  const timer = h('span.muted.small', { role: 'timer' });
  let end = 0;
  function tick(): void {
    // By the wall clock, since a device that sleeps runs no timers.
    const left = Math.round((end - Date.now()) / 1000);
    if (left > 0 && left <= seconds) timer.textContent = t.clearsIn(left);
    else clear();
  }
  function restart(): void {
    end = Date.now() + seconds * 1000;
    tick();
  }
  const interval = setInterval(tick, 1000);
  signal.addEventListener('abort', () => clearInterval(interval));
  screen.onclick = screen.onkeydown = restart;
  clock.append(timer, button('quiet', restart, t.keep));
  restart();
}
