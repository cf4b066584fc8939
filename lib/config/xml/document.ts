import { misconfigured } from '../../errors/diagnostics.js';
import type { ConfigurationError } from '../../errors/errors.js';

/** A document's text, with `\n` for every line break, and what to call it in messages. */
export class XmlDocument {
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
  }

  /** Such as `mappings.xml:12`. */
  placeOf(index: number): string {
    const starts = (this.#lineStarts ??= lineStarts(this.text));
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= index) low = middle;
      else high = middle;
    }
    return `${this.name}:${low + 1}`;
  }

  errorAt(index: number, message: string): ConfigurationError {
    return xmlError(this.placeOf(index), message);
  }
}

export function xmlError(place: string, message: string): ConfigurationError {
  return misconfigured('INVALID_XML', `${place}: ${message}`);
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1))
    starts.push(end + 1);
  return starts;
}
