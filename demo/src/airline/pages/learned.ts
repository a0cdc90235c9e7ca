import { type Html, html } from '../html.js';
import type { Order } from '../orders.js';

/** The trip's state, and the whole of the last webhook. */
export function learned({ trip, lastEvent }: Order): Html {
  const facts = { cleared: `${trip.cleared}`, checks: trip.checks.map(({ status }) => status).join(' ') };
  return html`
    <h2>What the airline learned</h2>
    <dl class="facts">${Object.entries(facts).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
    <p class="muted">It is never told what is in a certificate, or why one was refused.</p>
    ${
      lastEvent &&
      html`<details><summary>Everything in the last webhook</summary><pre>${JSON.stringify(lastEvent, shorten, 2)}</pre></details>`
    }`;
}

const shorten = (name: string, value: string): string =>
  name === 'confirmation' ? `${value.slice(0, 8)}…${value.slice(-8)}` : value;
