import { createHash } from 'node:crypto';
import type { PlanReport } from '../format.js';
import { STYLE } from './style.js';

/**
 * The page of `prewire graph`. `script` is `main.ts`, bundled. The report goes in as JSON and comes out through text
 * nodes, so no name is ever read as markup; the policy lets the page load nothing and run only that script.
 */
export function page(report: PlanReport, script: string): string {
  const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; img-src data:; script-src ${hash(script)}; style-src ${hash(STYLE)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>Prewire</title>
<style>${STYLE}</style>
</head>
<body>
<header>
  <h1>Prewire</h1>
  <select id="plans" aria-label="Plan"></select>
  <span id="summary"></span>
  <button id="verdict" type="button"></button>
</header>
<nav aria-label="Start-up order">
  <input id="search" type="search" placeholder="Search beans  ( / )" aria-label="Search beans" autocomplete="off" spellcheck="false"
    role="combobox" aria-controls="order" aria-expanded="true">
  <p id="found" role="status"></p>
  <div id="order" role="listbox" tabindex="0" aria-label="Beans, in the order of the start"></div>
  <p class="keys"><kbd>↑</kbd><kbd>↓</kbd> select <kbd>←</kbd><kbd>→</kbd> follow <kbd>+</kbd><kbd>−</kbd> zoom</p>
</nav>
<main>
  <div class="tools">
    <span id="extent"></span>
    <button id="smaller" type="button" aria-label="Zoom out">−</button>
    <button id="larger" type="button" aria-label="Zoom in">+</button>
    <button id="fit" type="button">Fit</button>
  </div>
  <div id="canvas" tabindex="0" role="img" aria-label="The dependencies. The list and the details say the same in words."></div>
  <ul class="legend">
    <li><i class="box processor"></i>processor</li>
    <li><i class="box proxied"></i>proxied</li>
    <li><i class="box early"></i>too early</li>
    <li><i class="line"></i>needs</li>
    <li><i class="line later"></i>asks later</li>
    <li><i class="line early"></i>early-bean chain</li>
  </ul>
</main>
<aside id="details" aria-label="Details" tabindex="0"></aside>
<noscript>This page needs JavaScript. "prewire plan" prints the same plan as text.</noscript>
<script id="report" type="application/json">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>`;
}
