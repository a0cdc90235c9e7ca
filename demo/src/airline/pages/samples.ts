// Where the demo hands out certificates. A real shop has nothing like it.
import { isDeepStrictEqual } from 'node:util';
import type { Sample } from '../../samples/certificates.js';
import { FORMATS } from '../../samples/files.js';
import type { Traveller } from '../booking-api.js';
import { type Html, html } from '../html.js';
import type { Offer } from '../offers.js';
import { badge, nameOf } from './components.js';
import { layout } from './layout.js';

export const samplesPage = (samples: Sample[]): Html =>
  layout({
    title: 'Sample certificates',
    path: '/samples',
    banner: html`
      <h1>Sample certificates</h1>
      <p>Download one and use it to check in. They are signed with a key that ends with this run of the demo.</p>`,
    content: html`<ul class="tiles">${samples.map(tile)}</ul>`,
  });

const tile = (sample: Sample): Html => html`
  <li class="card stack">
    <div>
      <h2>${sample.title}</h2>
      <p class="muted">${nameOf(sample.holder)}, <span class="unbroken">born ${sample.holder.dateOfBirth}</span></p>
    </div>
    <dl class="outcomes">
      <dt>Flight</dt><dd>${badge(sample.flight[0])}</dd>
      <dt>Concert</dt><dd>${badge(sample.concert[0])}</dd>
    </dl>
    ${downloads(sample)}
  </li>`;

/** Lists the samples that are meant for this traveller. */
export function samplesFor(traveller: Traveller, { kind }: Offer, samples: Sample[]): Html {
  const theirs = samples.filter(({ holder, presenter = holder }) => isDeepStrictEqual(presenter, traveller));
  const row = (sample: Sample) => html`<li><b>${sample.title}</b> ${badge(sample[kind][0])} ${downloads(sample)}</li>`;
  return html`
    <div class="card stack">
      <h2>Samples to try</h2>
      ${
        theirs.length
          ? html`<p class="muted">Each with the result to expect.</p><ul class="rows small">${theirs.map(row)}</ul>`
          : html`<p class="muted">None has exactly this name and date of birth. See what happens with
              <a href="/samples">somebody else's</a>, or book for the suggested family.</p>`
      }
    </div>`;
}

const downloads = ({ id, title }: Sample): Html => html`
  <p class="downloads">
    ${FORMATS.map(
      ({ extension }) => html`
        <a href="/samples/${id}.${extension}" download>${extension.toUpperCase()}
          <span class="unseen">${title}</span></a>`,
    )}
  </p>`;
