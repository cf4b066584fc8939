// Run by limits.test.ts with a heap of 256 MB. Prints the outcome of each file just under the size limit.
import { JMapper, JMapperError } from 'nestjs-jmapper/core';

const SIZE = 10 * 1024 * 1024 - 200;
function filled(piece) {
  const parts = [];
  for (let [index, size] = [0, 0]; ; index++) {
    const part = piece(index.toString(36));
    size += Buffer.byteLength(part);
    if (size > SIZE) return parts.join('');
    parts.push(part);
  }
}
const inClass = (inner) => `<class name="A">${inner}</class>`;
const inBody = (text) => inClass(`<conversion name="c">${text}</conversion>`);

const FILES = {
  'many classes': () =>
    filled((n) => `<class name="C${n}"><attribute name="a"><value name="b"/></attribute></class>`),
  'empty classes': () => filled((n) => `<class name="${n}"/>`),
  'one large class': () => inClass(filled((n) => `<attribute name="${n}"/>`)),
  'a repeated mistake': () => inClass(`<global>${filled(() => '<value/>')}</global>`),
  'unknown elements': () => filled(() => '<a/>'),
  'many exclusions': () =>
    inClass(`<global><excluded>${filled((n) => `<attribute name="${n}"/>`)}</excluded></global>`),
  'many patterns': () =>
    inClass(`<global><excluded>${filled((n) => `<attribute name="${n}."/>`)}</excluded></global>`),
  'many conversions': () => inClass(filled((n) => `<conversion name="${n}">return 1</conversion>`)),
  'many lines': () => filled(() => '\n'),
  'many references': () => inBody(`return "${filled(() => '&lt;')}";`),
  'many sections': () => inBody(`return "${filled(() => '<![CDATA[€]]>')}";`),
  'many comments in a body': () => inBody(`${filled(() => '/**/')}return 1;`),
};

class A {
  a = 1;
}
class B {
  a = 1;
}
process.removeAllListeners('warning');
function outcomeOf(run) {
  try {
    run();
    return 'read';
  } catch (error) {
    if (!(error instanceof JMapperError)) throw error;
    return error.message.length < 100_000 ? 'refused' : 'refused at length';
  }
}
const outcomes = Object.entries(FILES).map(([name, make]) => [
  name,
  outcomeOf(() => new JMapper(A, B, `<jmapper>${make()}${inClass('<global/>')}</jmapper>`)),
]);
console.log(JSON.stringify(Object.fromEntries(outcomes)));
