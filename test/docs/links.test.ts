import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../support/programs';
import { pages, readPage } from './pages';

function linksOf(prose: string) {
  const links = prose.replace(/`[^`\n]*`/g, '').matchAll(/\]\(([^)\s]+)\)|(?:src|srcset|href)="([^"]+)"/g);
  return Array.from(links, ([, markdown, html]) => (markdown ?? html)!).filter((link) => !/^\w+:/.test(link));
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path: string) {
  return Array.from(readPage(path).prose.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(link: string, from: string) {
  const [file, anchor] = link.split('#');
  const path = file ? join(dirname(from), file) : from;
  return existsSync(join(root, path)) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

test.each(pages)('the relative links of $path lead to a file and a heading', ({ path, prose }) => {
  expect(linksOf(prose).filter((link) => !resolves(link, path))).toEqual([]);
});

test('every page under docs/ is linked from another page', () => {
  const linked = pages.flatMap(({ path, prose }) =>
    linksOf(prose).map((link) => join(dirname(path), link.split('#')[0]!)),
  );
  expect(pages.map(({ path }) => path).filter((path) => path.startsWith('docs') && !linked.includes(path))).toEqual([]);
});
