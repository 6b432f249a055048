// Users' text, made fit to stand in XML or HTML.

const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** XML has no way to write most control characters, or half of a surrogate pair. */
export const xmlCharacters = (text: string): string => text.replace(NOT_IN_XML, "\ufffd");

/** For content and for attributes in double quotes. */
export function escaped(text: string): string {
  return xmlCharacters(text).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
