import { MappingError } from '../../errors/errors.js';
import { type Class, isSubclass, lineage, nameOf } from '../../runtime/class.js';
import type { Catalog } from '../catalog.js';
import type { Recipe } from '../recipe.js';
import type { Known, Question } from './question.js';

/** The class that an update maps into: the object that is there may be a subclass, or have no class. */
export function updatedClass(question: Question, { catalog }: Known): Class {
  const { existing, destination, place } = question;
  const source = question.type === Object ? (question.expected ?? Object) : question.type;
  const { type = Object, model } = existing ?? {};
  const targets =
    place !== 'top'
      ? lineage(type).filter((it) => isSubclass(it, destination))
      : type === Object
        ? targetsOf(question.expected ?? source, model, catalog)
        : lineage(type);
  const mappingInto = (target: Class): Recipe | undefined =>
    catalog.declaredFor(source, target) ??
    (question.expected && catalog.declaredFor(question.expected, target));
  const takesAny = (target: Class): boolean =>
    place === 'top' && source === Object && catalog.mappings.into(target).length > 0;

  const nearest = targets.find((target) => mappingInto(target) ?? takesAny(target));
  if (nearest) return withTags(nearest, targets, mappingInto);
  if (place !== 'top') return destination;
  const peer = catalog.book.nearestPeer(source, type);
  if (peer || isSubclass(source, type) || catalog.configuredFor(source, type)) return peer ?? type;
  const fromObject = (target: Class): Recipe | undefined => catalog.declaredFor(Object, target);
  const open = targets.find(fromObject);
  return open ? withTags(open, targets, fromObject) : type;
}

/** A subtype's own mapping would not see a tag that names another type, so its base is asked. */
function withTags(
  nearest: Class,
  targets: readonly Class[],
  mappingInto: (target: Class) => Recipe | undefined,
): Class {
  return targets.slice(targets.indexOf(nearest) + 1).reduce((subtype, base) => {
    const recipe = mappingInto(base);
    const subtypes = recipe?.kind === 'declared' ? recipe.rules.subtypes : [];
    return subtypes.some(({ tag, destination }) => tag && destination === subtype) ? base : subtype;
  }, nearest);
}

function targetsOf(source: Class, model: string | undefined, { mappings }: Catalog): Class[] {
  const sources = [source, ...lineage(source)];
  const all = mappings.all.filter((it) => sources.includes(it.source)).map((it) => it.destination);
  const ofModel = all.filter((target) => nameOf(target) === model);
  const targets = [...new Set(ofModel.length > 0 ? ofModel : all)];
  if (targets.length <= 1) return targets;
  throw new MappingError('AMBIGUOUS_MAPPING', {
    pair: `${nameOf(source)} into an object with no class`,
    reason: `it could be any of ${targets.map(nameOf).join(', ')}`,
    fix: 'Update an instance of the destination class, or map to a new one and assign it.',
  });
}
