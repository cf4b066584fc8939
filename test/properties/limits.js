// Run by limits.test.ts in a process with a small heap. Prints the outcome of each oversized input.
import { createMapper, JMapperError } from 'nestjs-jmapper/core';

class Node {
  next;
}
function mapInto(type, value) {
  class Holder {}
  const profile = (api) =>
    api.types(Node, { next: Node }).types(Holder, { value: type }).mapping(Object, Holder);
  return createMapper({ profiles: [profile] }).map({ value }, Holder);
}
function nested(depth, wrap) {
  let value = null;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}
const xml = (inner) => createMapper({ xml: `<jmapper>${inner}</jmapper>` });
const body = (text) =>
  xml(`<class name="A"><conversion name="c"><![CDATA[${text}]]></conversion></class>`);
// At this length, work that grows with the square would outlast the test by hours.
const long = (text) => text.repeat(2_000_000 / text.length);

const INPUTS = {
  'deep objects': () =>
    mapInto(
      Node,
      nested(100_000, (next) => ({ next })),
    ),
  'deep JSON': () =>
    mapInto(
      Object,
      nested(100_000, (next) => ({ next })),
    ),
  'deep arrays': () =>
    mapInto(
      Array,
      nested(100_000, (item) => [item]),
    ),
  'long digits for a number': () => mapInto(Number, `${long('1')}x`),
  'a long fraction': () => mapInto(Number, `0.${long('1')}`),
  'long digits for a bigint': () => mapInto(BigInt, long('1')),
  'long spaces for a boolean': () => mapInto(Boolean, `a${long(' ')}b`),
  'a long date': () => mapInto(Date, `2024-01-01T00:00:00.${long('1')}x`),
  'long text for an enum': () => mapInto({ A: 'a' }, long('a')),
  'a long key': () => mapInto(Object, { [long('k')]: Symbol() }),
  'XML over 10 MB': () => xml(' '.repeat(11 * 1024 * 1024)),
  'deep XML': () => xml(long('<class>')),
  'XML entities': () =>
    createMapper({ xml: `<!DOCTYPE a [${long('<!ENTITY b "&a;&a;">')}]><jmapper/>` }),
  'a long tag': () => xml(`<class${long(' ')}name="A"/>`),
  'many long tags': () => xml(long(`<class${' '.repeat(15_989)}name="A"/>`)),
  'many open comments': () => xml(long('<!--')),
  'many comments': () => xml(long('<!-- a -->')),
  'many ampersands': () => xml(long('&')),
  'a long class name': () => xml(long(`<class name="${'a$'.repeat(7_992)}"/>`)),
  'a body of open comments': () => body(long('/* ')),
  'a body of spaces': () => body(`\${source.type}${long(' ')};(${long(' ')}1)`),
};

const outcomes = Object.entries(INPUTS).map(([name, run]) => {
  try {
    run();
    return [name, 'done'];
  } catch (error) {
    return [
      name,
      error instanceof JMapperError && error.message.length < 5000
        ? error.code
        : String(error).slice(0, 200),
    ];
  }
});
console.log(JSON.stringify(Object.fromEntries(outcomes)));
