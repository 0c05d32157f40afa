// Turns C#'s XML comments into paragraphs of Markdown.
import type { Node } from './parser';

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The XML of the doc comment before a declaration. */
export function xmlBefore(node: Node): string {
  const lines: string[] = [];
  for (let at = node.previousSibling; at?.type === 'comment'; at = at.previousSibling) {
    if (/^\/\/\/(?!\/)/.test(at.text)) lines.unshift(at.text.slice(3));
    else if (/^\/\*\*[^*/]/.test(at.text)) lines.unshift(at.text.slice(3, -2).replace(/^\s*\*/gm, ''));
  }
  return lines.join('\n');
}

export function summaryOf(xml: string): string[] {
  const sections = [...xml.matchAll(/<(summary|value|remarks)>([^]*?)<\/\1>/g)].map((match) => match[2]!);
  return (sections.length > 0 || xml.trimStart().startsWith('<') ? sections : [xml]).flatMap(paragraphsOf);
}

export function parameterDoc(xml: string, parameter: string): string[] {
  const all = [...xml.matchAll(/<param\s+name="(.*?)"\s*>([^]*?)<\/param>/g)];
  return paragraphsOf(all.find(([, name]) => name === parameter)?.[2] ?? '');
}

function paragraphsOf(xml: string): string[] {
  return xml
    .replace(/<\w+\s+(?:cref|name|langword)="(?:\w:)?(.*?)"\s*\/>/g, '`$1`')
    .replace(/<\w+\s+href="(.*?)"\s*\/>/g, '$1')
    .replace(/<(\w+)\s+href="(.*?)"\s*>([^]*?)<\/\1>/g, '[$3]($2)')
    .replace(/<\/?(?:c|code)>/g, '`')
    .replace(/<item>/g, '\n\n- ')
    .replace(/<\/?(?:para|br|list)\b[^>]*>/g, '\n\n')
    .replace(/<\/?\w[^>]*>/g, '')
    .replace(/&(\w+);/g, (entity, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name]! : entity))
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, ' ').trim())
    .filter(Boolean);
}
