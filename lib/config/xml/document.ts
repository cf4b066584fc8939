import { misconfigured } from '../../errors/diagnostics.js';
import type { ConfigurationError } from '../../errors/errors.js';

/** A document's text, with `\n` for every line break, and what to call it in messages. */
export class XmlDocument {
  readonly text: string;
  /** The last place that was asked for. The next is nearly always further on. */
  #last = { index: 0, line: 1, place: '' };

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  }

  /** Such as `mappings.xml:12`. */
  placeOf(index: number): string {
    const from = index < this.#last.index ? { index: 0, line: 1, place: '' } : this.#last;
    let { line } = from;
    for (let at = from.index; at < index; at++) if (this.text[at] === '\n') line++;
    const place = (line === from.line && from.place) || `${this.name}:${line}`;
    this.#last = { index, line, place };
    return place;
  }

  errorAt(index: number, message: string): ConfigurationError {
    return xmlError(this.placeOf(index), message);
  }
}

export function xmlError(place: string, message: string): ConfigurationError {
  return misconfigured('INVALID_XML', `${place}: ${message}`);
}
