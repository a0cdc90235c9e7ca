// Where the demo hands out certificates. A real shop has nothing like it.
import { isDeepStrictEqual } from 'node:util';
import type { Expected, Sample } from '../../samples/certificates.js';
import { FORMATS } from '../../samples/files.js';
import { type Html, html } from '../html.js';
import type { Requirement } from '../offers.js';
import { type Check, checksOf, type Order } from '../orders.js';
import { badge, nameOf } from './components.js';
import { layout } from './layout.js';

const USES: Record<Requirement, string> = { covid: 'To Amsterdam', concert: 'Concert', yellowFever: 'To Accra' };

const FAMILY_PDF = html`
  <p class="muted">One PDF has everything that the Brückenau family needs for our flights.</p>
  <a class="button" href="/samples/family.pdf" download>Download the family's PDF</a>`;

export const samplesPage = (samples: Sample[]): Html =>
  layout({
    title: 'Sample certificates',
    path: '/samples',
    banner: html`
      <h1>Sample certificates</h1>
      <p>Download one and use it to check in. They are signed with a key that ends with this run of the demo.</p>`,
    content: html`
      <ul class="tiles">
        <li class="card stack"><h2>The whole family</h2>${FAMILY_PDF}</li>
        ${samples.map(tile)}
      </ul>`,
  });

const tile = (sample: Sample): Html => html`
  <li class="card stack">
    <div>
      <h2>${sample.title}</h2>
      <p class="muted">${nameOf(sample.holder)}, <span class="unbroken">born ${sample.holder.dateOfBirth}</span></p>
    </div>
    <dl class="outcomes">
      ${(Object.entries(sample.expected) as [Requirement, Expected][]).map(
        ([requirement, [status]]) => html`<dt>${USES[requirement]}</dt><dd>${badge({ status })}</dd>`,
      )}
    </dl>
    ${downloads(sample)}
  </li>`;

export function partySamples(order: Order, samples: Sample[]): Html {
  const rows = checksOf(order).flatMap((check) => rowsFor(check, samples));
  const single = html`
    <details><summary>Single certificates, with the results to expect</summary><ul class="rows small">${rows}</ul></details>`;
  return card(rows.length > 0 && html`${FAMILY_PDF}${single}`);
}

export function checkSamples(check: Check, samples: Sample[]): Html {
  const rows = rowsFor(check, samples);
  return card(rows.length > 0 && html`<ul class="rows small">${rows}</ul>`);
}

const card = (content: Html | false): Html => html`
  <div class="card stack" id="samples">
    <h2>Samples to try</h2>
    ${
      content ||
      html`<p class="muted">None has exactly this name and date of birth. See what happens with
        <a href="/samples">somebody else's</a>, or book for the suggested family.</p>`
    }
  </div>`;

/** The samples that are meant for this traveller and leg. */
const rowsFor = ({ traveller, leg }: Check, samples: Sample[]): Html[] =>
  samples.flatMap((sample) => {
    const [status] = sample.expected[leg.requires] ?? [];
    if (!status || !isDeepStrictEqual(sample.presenter ?? sample.holder, traveller)) return [];
    return html`
      <li>
        <p><b>${sample.title}</b> <span class="muted">For ${traveller.givenName}</span></p>
        ${badge({ status })} ${downloads(sample)}
      </li>`;
  });

const downloads = ({ id, title, holder }: Sample): Html => html`
  <p class="downloads">
    ${FORMATS.map(
      ({ extension }) => html`
        <a href="/samples/${id}.${extension}" download>${extension.toUpperCase()}
          <span class="unseen">${title}, ${holder.givenName}</span></a>`,
    )}
  </p>`;
