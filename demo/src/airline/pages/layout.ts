import { type Html, html } from '../html.js';
import { AIRLINE } from '../offers.js';

interface Page {
  title: string;
  /** The navigation link to mark as current. */
  path?: string;
  banner: Html;
  content: Html;
  scripts?: string[];
}

const NAVIGATION = { '/': 'Flights', '/concert': 'Concert', '/samples': 'Samples', '/desk': 'Desk' };

export const layout = ({ title, path, banner, content, scripts = [] }: Page): Html => html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta name="color-scheme" content="light dark">
  <title>${title} – ${AIRLINE}</title>
  <link rel="icon" href="/logo.svg">
  <link rel="stylesheet" href="/site.css">
  ${scripts.map((src) => html`<script type="module" src="${src}"></script>`)}
</head>
<body>
  <header>
    <div class="wide">
      <a class="brand" href="/"><img src="/logo.svg" alt="" width="32" height="32">${AIRLINE}</a>
      <nav aria-label="Main">
        ${Object.entries(NAVIGATION).map(
          ([href, name]) => html`<a href="${href}" ${href === path && html`aria-current="page"`}>${name}</a>`,
        )}
      </nav>
    </div>
  </header>
  <main>
    <div class="banner"><div class="wide">${banner}</div></div>
    <div class="wide content">${content}</div>
  </main>
  <footer class="wide">
    <p>A demo of dcc-validation. The airline, its passengers and the entry rules are invented.</p>
    <a href="/privacy">Privacy notice</a>
  </footer>
</body>
</html>`;
