// The page behind a booking's `checkInUrl`.
import { mountCheckIn } from './check-in.js';

const host = document.createElement('div');
document.querySelector('main')?.append(host);
mountCheckIn(host, { src: location.href, isPage: true });

// Another passenger's link differs only in its fragment, so the browser would not load it.
addEventListener('hashchange', () => location.reload());
