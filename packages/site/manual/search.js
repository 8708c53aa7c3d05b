// Starts the search box. This file lies in the manual's own folder, wherever the site is served from.
const base = new URL('.', import.meta.url).pathname;

new globalThis.PagefindUI({
  element: '#search',
  baseUrl: base,
  bundlePath: `${base}pagefind/`,
  showImages: false,
  showSubResults: true,
  translations: { placeholder: 'Search the manual' },
});
