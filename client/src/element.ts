// Types only: `import 'dcc-validation/element'` tells TypeScript of the two elements and their events.
// The elements' scripts come from the servers, so that they are always of the server's own version.

export type Verdict = 'OK' | 'NOK' | 'CHK';

export interface VerdictDetail {
  result: Verdict;
  /** The verdict as a signed JWT. */
  confirmation: string;
  /** For a trip: the ids of the check, of its traveller and of its leg. */
  check?: string;
  traveller?: string;
  leg?: string;
}

/**
 * `<dcc-check-in>`, from the decorator's `/check-in/element.js`.
 *
 * @example
 * const element = document.createElement('dcc-check-in');
 * element.src = trip.checkInUrl;
 * element.addEventListener('dcc-verdict', ({ detail }) => console.log(detail.traveller, detail.result));
 */
export interface CheckInElement extends HTMLElement {
  /** The `checkInUrl` of a trip or a booking. */
  src: string;
}

export interface ElementEvents {
  'dcc-verdict': CustomEvent<VerdictDetail>;
  /** Every check of the trip is cleared. */
  'dcc-cleared': CustomEvent<null>;
  'dcc-cancelled': CustomEvent<null>;
  /** From `<dcc-verifier>`. */
  'dcc-verified': CustomEvent<{ result: Verdict }>;
}

declare global {
  interface HTMLElementTagNameMap {
    'dcc-check-in': CheckInElement;
    /** From the validation service's `/verifier/element.js`. It is set up by attributes alone. */
    'dcc-verifier': HTMLElement;
  }

  // The events bubble, so elements, the document and the window can all listen for them.
  interface GlobalEventHandlersEventMap extends ElementEvents {}
}
