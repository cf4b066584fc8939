import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDecoder } from 'node:util';
import { JMapperError } from '../../errors/errors.js';
import { describe } from '../../runtime/failures.js';
import { XmlDocument, xmlError } from './document.js';

/** A path, a `file:` URL, the XML itself, or its bytes. */
export type XmlSource = string | URL | Uint8Array;

const MAX_BYTES = 10 * 1024 * 1024;
const INLINE = 'XML text';
/** Bytes 0x80 to 0x9F of Windows-1252, which some Node versions decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export function loadXml(source: XmlSource): XmlDocument {
  if (ArrayBuffer.isView(source)) {
    checkSize(source.byteLength, INLINE);
    return decode(Buffer.from(source.buffer, source.byteOffset, source.byteLength), INLINE);
  }
  if (typeof source === 'string' && (source.includes('<') || source.trim() === '')) {
    checkSize(Buffer.byteLength(source), INLINE);
    return new XmlDocument(INLINE, source);
  }
  if (typeof source !== 'string' && typeof source?.href !== 'string') {
    throw xmlError(
      'XML',
      `expected a path, a file: URL, text or bytes, but got ${describe(source)}.`,
    );
  }
  return readFile(String(source));
}

function readFile(location: string): XmlDocument {
  let name = location;
  try {
    name = /^[a-z][a-z\d+.-]+:/i.test(location) ? fileURLToPath(location) : resolve(location);
    const stats = statSync(name);
    if (!stats.isFile()) throw xmlError(name, 'this is not a file.');
    checkSize(stats.size, name);
    return decode(readFileSync(name), name);
  } catch (error) {
    if (error instanceof JMapperError) throw error;
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    const hint =
      code === 'ENOENT'
        ? ' A relative path starts at the working directory, and a Nest build copies only the "assets" of nest-cli.json.'
        : ' Give a path or a file: URL.';
    throw xmlError(name, `the file cannot be read (${code}).${hint}`);
  }
}

function checkSize(bytes: number, name: string): void {
  if (bytes > MAX_BYTES)
    throw xmlError(name, 'the XML is larger than 10 MB. Split it into several files.');
}

function decode(bytes: Buffer, name: string): XmlDocument {
  const encoding = encodingOf(bytes);
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw xmlError(
      `${name}:1`,
      `the encoding ${encoding} is not supported. Save the file as UTF-8.`,
    );
  }
  if (decoder.encoding === 'windows-1252') {
    return new XmlDocument(
      name,
      bytes
        .toString('latin1')
        .replace(/[\x80-\x9F]/g, (it) => WINDOWS_1252.charAt(it.charCodeAt(0) - 0x80)),
    );
  }
  try {
    return new XmlDocument(name, decoder.decode(bytes));
  } catch {
    const lossy = new XmlDocument(name, new TextDecoder(encoding).decode(bytes));
    throw lossy.errorAt(
      lossy.text.indexOf('\uFFFD'),
      `this is not valid ${encoding}. Save the file as UTF-8, or declare its encoding: <?xml version="1.0" encoding="..."?>.`,
    );
  }
}

/** The bytes win over the declaration, which editors leave as it is when they save in another encoding. */
function encodingOf(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000|..000000)/.test(start)) return 'UTF-32';
  if (/^(fffe|..00)/.test(start)) return 'UTF-16LE';
  if (/^(feff|00)/.test(start)) return 'UTF-16BE';
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(
    bytes.toString('latin1', 0, 1024),
  )?.[1];
  return declared === undefined || /^(utf-?(16|32)|ucs|unicode)/i.test(declared)
    ? 'UTF-8'
    : declared;
}
