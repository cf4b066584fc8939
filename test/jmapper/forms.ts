// Each case gives one configuration in all three forms, for the examples of JMapper's manual and more.
import {
  attribute,
  conversion,
  ConversionType,
  global,
  JGlobalMap,
  JMap,
  JMapAccessor,
  JMapConversion,
  JMapperAPI,
  JMapType,
  localAttribute,
  mappedClass,
  targetAttribute,
} from 'nestjs-jmapper';

/** Fields with their types. */
type Shape = Record<string, any>;

export interface FormCase {
  name: string;
  source: Shape;
  destination: Shape;
  methods?: { source?: object; destination?: object };
  decorate(classes: Classes): unknown;
  xml: string;
  api(classes: Classes): ReturnType<typeof mappedClass>[];
  input: object;
  output: object;
  /** What the same rules give the other way round, from `output`. */
  back?: object;
}
export type Classes = ReturnType<typeof classesOf>;

export function defineClass(name: string, shape: Shape, methods: object = {}): any {
  const type = { [name]: class {} }[name]!;
  for (const [field, fieldType] of Object.entries(shape))
    JMapType(() => fieldType)(type.prototype, field);
  for (const [method, value] of Object.entries(methods))
    Object.defineProperty(type.prototype, method, { value });
  return type;
}

export function classesOf({ source, destination, methods }: FormCase) {
  return {
    Src: defineClass('Src', source, methods?.source),
    Dst: defineClass('Dst', destination, methods?.destination),
    Other: defineClass('Other', { ...abc, ...xyz }),
  };
}

export const apiOf = (classes: ReturnType<typeof mappedClass>[]) =>
  classes.reduce((api, it) => api.add(it), new JMapperAPI());

const on = (type: any, field: string, decorator: any) => decorator(type.prototype, field);
const convertOn = (holder: any, options: object, body: (...args: any[]) => unknown) => {
  const name = `convert${Object.getOwnPropertyNames(holder).length}`;
  Object.defineProperty(holder, name, { value: body });
  JMapConversion(options)(holder, name, {});
};
const rules = (name: string, body: string) => `<class name="com.shop.${name}">${body}</class>`;
const classesXml = (...names: string[]) =>
  `<classes>${names.map((name) => `<class name="com.shop.${name}"/>`).join('')}</classes>`;
const listXml = (tag: string, ...names: string[]) =>
  `<${tag}>${names.map((name) => `<attribute name="${name}"/>`).join('')}</${tag}>`;
const renameXml = (own: string, target: string) =>
  `<attribute name="${own}"><value name="${target}"/></attribute>`;

const abc = { a: String, b: String, c: String };
const xyz = { x: String, y: String, z: String };
const values = { a: 'A', b: 'B', c: 'C' };
const Town = defineClass('Town', { name: String, zip: Number });
const pairUp = ({ Dst }: Classes) => [
  on(Dst, 'x', JMap('a')),
  on(Dst, 'y', JMap('b')),
  on(Dst, 'z', JMap('c')),
];
const pairedXml = renameXml('x', 'a') + renameXml('y', 'b') + renameXml('z', 'c');
const pairedApi = ({ Dst }: Classes) =>
  mappedClass(Dst)
    .add(attribute('x').value('a'))
    .add(attribute('y').value('b'))
    .add(attribute('z').value('c'));

/** Three pairs of fields, and one conversion as a method and as text. */
function converted(
  name: string,
  options: { from?: string; to?: string; type?: ConversionType },
  method: any,
  text: string,
  output: object,
  more: Partial<FormCase> = {},
): FormCase {
  const { from = 'ALL', to = 'all', type = ConversionType.STATIC } = options;
  return {
    name,
    source: abc,
    destination: xyz,
    decorate: (it) => [
      pairUp(it),
      convertOn(type === ConversionType.DYNAMIC ? it.Dst : it.Dst.prototype, options, method),
    ],
    xml: rules(
      'Dst',
      `${pairedXml}<conversion name="it" from="${from}" to="${to}" type="${type}"><![CDATA[${text}]]></conversion>`,
    ),
    api: (it) => [pairedApi(it).add(conversion('it').from(from).to(to).type(type).body(text))],
    input: values,
    output,
    ...more,
  };
}
const JAVA_STYLE =
  '${destination.type} result = ${source} == 2?"${source.name}":"${destination.name}"; return result + ${destination};';
const NAMES = 'return "${destination.name} ${source.name}";';
const NAME_INTO_BAG = '${destination}.${source.set}((${source.type}) ${source});';

export const CASES: FormCase[] = [
  {
    name: 'a marked field maps to its namesake, and an unmarked one not at all',
    source: abc,
    destination: abc,
    decorate: ({ Dst }) => on(Dst, 'a', JMap()),
    xml: rules('Dst', '<attribute name="a"/>'),
    api: ({ Dst }) => [mappedClass(Dst).add(attribute('a'))],
    input: values,
    output: { a: 'A' },
    back: { a: 'A' },
  },
  {
    name: 'value names the target, and the types convert',
    source: abc,
    destination: { x: Number },
    decorate: ({ Dst }) => on(Dst, 'x', JMap({ value: 'b' })),
    xml: rules('Dst', renameXml('x', 'b')),
    api: ({ Dst }) => [mappedClass(Dst).add(attribute('x').value('b'))],
    input: { b: '7' },
    output: { x: 7 },
    back: { b: '7' },
  },
  {
    name: 'value is a regular expression for the whole name, and the first match wins',
    source: { oldName: String, name1: String, name2: String },
    destination: xyz,
    decorate: ({ Dst }) => on(Dst, 'x', JMap('[nN]ame\\d?')),
    xml: rules('Dst', renameXml('x', '[nN]ame\\d?')),
    api: ({ Dst }) => [mappedClass(Dst).add(attribute('x').value('[nN]ame\\d?'))],
    input: { oldName: 'old', name1: 'one', name2: 'two' },
    output: { x: 'one' },
    back: { name1: 'one' },
  },
  {
    name: 'a path flattens, and unflattens the other way',
    source: { town: Town },
    destination: xyz,
    decorate: ({ Dst }) => [on(Dst, 'x', JMap('${town.name}')), on(Dst, 'y', JMap('${town.?zip}'))],
    xml: rules('Dst', renameXml('x', '${town.name}') + renameXml('y', '${town.?zip}')),
    api: ({ Dst }) => [
      mappedClass(Dst)
        .add(attribute('x').value('${town.name}'))
        .add(attribute('y').value('${town.?zip}')),
    ],
    input: { town: { name: 'Oslo', zip: 150 } },
    output: { x: 'Oslo', y: '150' },
    back: { town: { name: 'Oslo', zip: 150 } },
  },
  {
    name: "attributes are tried in the list's order",
    source: abc,
    destination: { z: String, y: String, x: String },
    decorate: ({ Src }) => on(Src, 'a', JMap({ attributes: ['missing', 'x', 'y', 'z'] })),
    xml: rules(
      'Src',
      `<attribute name="a">${listXml('attributes', 'missing', 'x', 'y', 'z')}</attribute>`,
    ),
    api: ({ Src }) => [
      mappedClass(Src).add(
        attribute('a').targetAttributes('missing', 'x').targetAttributes('y', 'z'),
      ),
    ],
    input: values,
    output: { x: 'A' },
    back: { a: 'A' },
  },
  {
    name: 'classes limit a rule',
    source: abc,
    destination: abc,
    decorate: ({ Src, Dst, Other }) => [
      on(Src, 'a', JMap({ classes: [Other, Dst] })),
      on(Src, 'b', JMap({ classes: () => [Other] })),
    ],
    xml: rules(
      'Src',
      `<attribute name="a">${classesXml('Other', 'Dst')}</attribute><attribute name="b">${classesXml('Other')}</attribute>`,
    ),
    api: ({ Src, Dst, Other }) => [
      mappedClass(Src)
        .add(attribute('a').targetClasses(Other, Dst))
        .add(attribute('b').targetClasses(Other)),
    ],
    input: values,
    output: { a: 'A' },
    back: { a: 'A' },
  },
  {
    name: 'value and classes combine, and the first rule that applies wins',
    source: abc,
    destination: xyz,
    decorate: ({ Src, Dst, Other }) =>
      [JMap('z'), JMap({ value: 'y', classes: [Dst] }), JMap({ value: 'x', classes: [Other] })].map(
        (it) => on(Src, 'a', it),
      ),
    xml: rules(
      'Src',
      `<attribute name="a"><value name="x"/>${classesXml('Other')}</attribute><attribute name="a"><value name="y"/>${classesXml('Dst')}</attribute>${renameXml('a', 'z')}`,
    ),
    api: ({ Src, Dst, Other }) => [
      mappedClass(Src)
        .add(attribute('a').value('x').targetClasses(Other))
        .add(attribute('a').value('y').targetClasses(Dst))
        .add(attribute('a').value('z')),
    ],
    input: values,
    output: { y: 'A' },
  },
  {
    name: "attributes pair with classes by position, and '' is the field's own name",
    source: abc,
    destination: { ...xyz, b: String },
    decorate: ({ Src, Dst, Other }) => [
      on(Src, 'a', JMap({ attributes: ['x', 'y'], classes: [Other, Dst] })),
      on(Src, 'b', JMap({ attributes: ['x', ''], classes: [Other, Dst] })),
    ],
    xml: rules(
      'Src',
      [
        ['a', 'y'],
        ['b', ''],
      ]
        .map(
          ([own, target]) =>
            `<attribute name="${own}">${listXml('attributes', 'x', target!)}${classesXml('Other', 'Dst')}</attribute>`,
        )
        .join(''),
    ),
    api: ({ Src, Dst, Other }) => [
      mappedClass(Src)
        .add(attribute('a').targetAttributes('x', 'y').targetClasses(Other, Dst))
        .add(attribute('b').targetAttributes('x', '').targetClasses(Other, Dst)),
    ],
    input: values,
    output: { y: 'A', b: 'B' },
    back: { a: 'A', b: 'B' },
  },
  {
    name: 'a global rule maps all but the excluded fields to their namesakes',
    source: abc,
    destination: abc,
    decorate: ({ Dst }) => JGlobalMap({ excluded: ['c', 'unknown'] })(Dst),
    xml: rules('Dst', `<global>${listXml('excluded', 'c', 'unknown')}</global>`),
    api: ({ Dst }) => [mappedClass(Dst).add(global().excludedAttributes('c', 'unknown'))],
    input: values,
    output: { a: 'A', b: 'B' },
    back: { a: 'A', b: 'B' },
  },
  {
    name: 'a global rule covers its attributes, which are patterns, and excluded wins',
    source: abc,
    destination: { ...abc, d: String },
    decorate: ({ Dst }) => JGlobalMap({ attributes: ['a', '[bc]'], excluded: ['c'] })(Dst),
    xml: rules(
      'Dst',
      `<global>${listXml('attributes', 'a', '[bc]')}${listXml('excluded', 'c')}</global>`,
    ),
    api: ({ Dst }) => [
      mappedClass(Dst).add(global().includedAttributes('a', '[bc]').excludedAttributes('c')),
    ],
    input: values,
    output: { a: 'A', b: 'B' },
  },
  {
    name: "a global rule wins over a field's own, which counts where the field is excluded",
    source: abc,
    destination: { ...abc, ...xyz },
    decorate: ({ Src }) => [
      JGlobalMap({ excluded: ['c'] })(Src),
      on(Src, 'b', JMap('y')),
      on(Src, 'c', JMap('z')),
    ],
    xml: rules(
      'Src',
      `<global>${listXml('excluded', 'c')}</global>${renameXml('b', 'y')}${renameXml('c', 'z')}`,
    ),
    api: ({ Src }) => [
      mappedClass(Src)
        .add(global().excludedAttributes('c'))
        .add(attribute('b').value('y'))
        .add(attribute('c').value('z')),
    ],
    input: values,
    output: { a: 'A', b: 'B', z: 'C' },
  },
  {
    name: 'a global rule for other classes skips the fields that it covers',
    source: abc,
    destination: abc,
    decorate: ({ Src, Other }) => [
      JGlobalMap({ classes: [Other], excluded: ['c'] })(Src),
      on(Src, 'b', JMap()),
      on(Src, 'c', JMap()),
    ],
    xml: rules(
      'Src',
      `<global>${classesXml('Other')}${listXml('excluded', 'c')}</global><attribute name="b"/><attribute name="c"/>`,
    ),
    api: ({ Src, Other }) => [
      mappedClass(Src)
        .add(global().targetClasses(Other).excludedAttributes('c'))
        .add(attribute('b'))
        .add(attribute('c')),
    ],
    input: values,
    output: { c: 'C' },
  },
  {
    name: "a global value feeds many fields from one, beside a field's own rule",
    source: abc,
    destination: xyz,
    decorate: ({ Dst }) => [
      JGlobalMap({ value: 'a', excluded: ['z'] })(Dst),
      on(Dst, 'z', JMap('c')),
    ],
    xml: rules(
      'Dst',
      `<global><value name="a"/>${listXml('excluded', 'z')}</global>${renameXml('z', 'c')}`,
    ),
    api: ({ Dst }) => [
      mappedClass(Dst)
        .add(global().value(targetAttribute('a')).excludedAttributes('z'))
        .add(attribute('z').value('c')),
    ],
    input: values,
    output: { x: 'A', y: 'A', z: 'C' },
  },
  {
    name: 'many fields feed one object through a conversion, and a null wipes nothing',
    source: abc,
    destination: { bag: Object },
    decorate: ({ Src }) => [
      JGlobalMap('bag')(Src),
      convertOn(Src, { type: ConversionType.DYNAMIC }, ({ source }) => (bag, value) => ({
        ...bag,
        [source.name]: value,
      })),
    ],
    xml: rules(
      'Src',
      '<global><value name="bag"/></global><conversion name="put" type="dynamic">return { ...${destination}, ${source.name}: ${source} };</conversion>',
    ),
    api: ({ Src }) => [
      mappedClass(Src)
        .add(global().value('bag'))
        .add(
          conversion('put')
            .type(ConversionType.DYNAMIC)
            .body(({ source }) => (bag, value) => ({ ...bag, [source.name]: value })),
        ),
    ],
    input: { a: 'A', b: null, c: 'C' },
    output: { bag: { a: 'A', c: 'C' } },
  },
  {
    name: 'avoidSet leaves the writing to the conversion',
    source: { a: String, b: String },
    destination: { bag: Object },
    methods: {
      destination: {
        getBag(this: any) {
          return (this.bag ??= {});
        },
      },
    },
    decorate: ({ Src, Dst }) => [
      JGlobalMap('bag')(Src),
      on(Dst, 'bag', JMapAccessor({ get: 'getBag' })),
      convertOn(Src, { type: ConversionType.DYNAMIC, avoidSet: true }, () => NAME_INTO_BAG),
    ],
    xml: rules(
      'Src',
      `<global><value name="bag" get="getBag"/></global><conversion name="put" type="DYNAMIC" avoidSet="true">${NAME_INTO_BAG}</conversion>`,
    ),
    api: ({ Src }) => [
      mappedClass(Src)
        .add(global().value(targetAttribute('bag').customGet('getBag')))
        .add(conversion('put').type(ConversionType.DYNAMIC).avoidSet(true).body(NAME_INTO_BAG)),
    ],
    input: { a: 'A', b: null },
    output: { bag: { a: 'A' } },
  },
  {
    name: 'custom accessors stand in for fields on both sides',
    source: { a: String, b: String },
    destination: { x: String, b: String },
    methods: {
      source: {
        readA(this: any) {
          return `read(${this.a})`;
        },
      },
      destination: {
        writeX(this: any, x) {
          this.x = `write(${x})`;
        },
        writeB(this: any, b) {
          this.b = `${b}!`;
        },
      },
    },
    decorate: ({ Dst }) => [
      JGlobalMap({ attributes: ['b'] })(Dst),
      on(Dst, 'x', JMap('a')),
      on(Dst, 'x', JMapAccessor({ set: 'writeX' })),
      JMapAccessor({ name: 'a', get: 'readA' })(Dst),
      JMapAccessor({ name: 'b', set: 'writeB', classes: [Dst] })(Dst),
    ],
    xml: rules(
      'Dst',
      '<global><attributes><attribute name="b" set="writeB"/></attributes></global><attribute name="x" set="writeX" get=""><value name="a" get="readA"/></attribute>',
    ),
    api: ({ Dst }) => [
      mappedClass(Dst)
        .add(global().includedAttributes(localAttribute('b').customSet('writeB')))
        .add(attribute('x').customSet('writeX').value(targetAttribute('a', 'readA'))),
    ],
    input: { a: 'A', b: 'B' },
    output: { x: 'write(read(A))', b: 'B!' },
  },
  converted(
    'a static conversion serves each listed pair',
    { from: 'a, b,c', to: 'x,y' },
    (value) => `${value} converted`,
    'return ${source} + " converted";',
    { x: 'A converted', y: 'B converted', z: 'C' },
  ),
  converted(
    'a conversion is not called for null',
    {},
    (value) => value.toLowerCase(),
    'return ${source}.toLowerCase();',
    { x: 'a', y: null },
    { input: { a: 'A', b: null } },
  ),
  converted(
    'a conversion with no relation never runs',
    { from: 'a', to: 'y' },
    () => 'never',
    'return "never";',
    { x: 'A', y: 'B', z: 'C' },
  ),
  converted(
    'a conversion turns one type into another',
    { from: 'a', to: 'x' },
    (value) => value.toString(2),
    'return ${source}.toString(2);',
    { x: '101' },
    { source: { ...abc, a: Number }, input: { a: 5 } },
  ),
  converted(
    'a two-argument conversion gets the present value first',
    { to: 'x' },
    (present, value) => `${present} ${value} converted`,
    'return ${destination}+" "+${source}+" converted";',
    { x: 'undefined A converted' },
    { input: { a: 'A' } },
  ),
  converted(
    'a dynamic conversion is made for each pair',
    { from: 'a,b,c', to: 'x,y,z', type: ConversionType.DYNAMIC },
    () => NAMES,
    NAMES,
    { x: 'x a', y: 'y b', z: 'z c' },
  ),
  converted(
    "a dynamic conversion in Java's style runs unchanged",
    { type: ConversionType.DYNAMIC },
    () => JAVA_STYLE,
    JAVA_STYLE,
    { x: 'aundefined', y: 'yundefined' },
    { source: { a: Number, b: Number, c: Number }, input: { a: 2, b: 3 } },
  ),
  {
    name: 'a conversion on the other class matches a path by its last name, and the first match wins',
    source: { town: Town },
    destination: xyz,
    decorate: ({ Src, Dst }) => [
      on(Dst, 'x', JMap('${town.name}')),
      convertOn(Src.prototype, { from: ['name'] }, (it) => `first ${it}`),
      convertOn(Src.prototype, { from: ['name'], to: ['x'] }, () => 'second'),
    ],
    xml:
      rules('Dst', renameXml('x', '${town.name}')) +
      rules(
        'Src',
        '<conversion name="one" from="name">return `first ${source}`;</conversion><conversion name="two" from="name" to="x">return "second";</conversion>',
      ),
    api: ({ Src, Dst }) => [
      mappedClass(Dst).add(attribute('x').value('${town.name}')),
      mappedClass(Src)
        .add(
          conversion('one')
            .from('name')
            .body((it) => `first ${it}`),
        )
        .add(
          conversion('two')
            .from('name')
            .to('x')
            .body(() => 'second'),
        ),
    ],
    input: { town: { name: 'Oslo' } },
    output: { x: 'first Oslo' },
  },
];
