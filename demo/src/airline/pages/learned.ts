import { decodeJwt } from 'jose';
import { type Html, html } from '../html.js';
import type { Passenger } from '../orders.js';

/** The decorator's whole answer, and what its result token holds. */
export function learned({ check }: Passenger): Html {
  const { subject, status, confirmation, resultToken } = check;
  const claims = resultToken && decodeJwt<{ results: unknown[] }>(resultToken);
  const facts = { subject, status, ...(claims && { reasons: JSON.stringify(claims.results), confirmation }) };
  return html`
    <h2>What the airline learned</h2>
    <dl class="facts">
      ${Object.entries(facts).map(([name, value]) => html`<dt>${name}</dt><dd>${shortened(value)}</dd>`)}
    </dl>
    <p class="muted">It is never told what is in a certificate, which kind it is, or why one was refused.</p>
    ${
      claims &&
      html`<details>
        <summary>Everything in its result token</summary>
        <pre>${JSON.stringify(claims, (_name, value) => (value === confirmation ? shortened(value) : value), 2)}</pre>
      </details>`
    }`;
}

const shortened = (text = ''): string => (text.length > 36 ? `${text.slice(0, 12)}…${text.slice(-12)}` : text);
