// The engine of a JMapper or a RelationalJMapper, which take no options.
import { classesIn, type ClassList, type ClassName, type ClassRef } from '../config/class-rules.js';
import { JMapperAPI } from '../config/fluent/jmapper-api.js';
import type { Config } from '../config/model.js';
import type { XmlSource } from '../config/xml/load.js';
import { simpleName } from '../rules/class-rules/class-names.js';
import { type Class, isClass } from '../runtime/class.js';
import { Engine, type EngineHooks } from './engine.js';
import { Mapper } from './mapper.js';

export function createEngine(
  configuration: JMapperAPI | XmlSource | undefined,
  hooks: EngineHooks,
  classes?: ClassList,
): Engine {
  const given =
    configuration instanceof JMapperAPI ? { profiles: [configuration] } : { xml: configuration };
  const mapper = new (class extends Mapper {
    get engine(): Engine {
      return engine;
    }
  })();
  const engine = new Engine(
    { ...given, classes },
    { ...hooks, findsConverters: true, mapper: () => mapper },
  );
  return engine;
}

/** Where both classes have one name, the XML's rules are the chosen one's, and a target of that name is the other. */
export function withChosenClass(config: Config, chosen: Class, other: Class): Config {
  if (!isClass(chosen) || !isClass(other) || chosen === other || chosen.name !== other.name)
    return config;
  const isNamesake = (ref: ClassRef): ref is ClassName =>
    !isClass(ref) && simpleName(ref.name) === simpleName(chosen.name);
  const owners = config.classRules.map((rules) => rules.owner).filter(isNamesake);
  // With rules under two full names, or classes listed for them, the choice does not tell which is which.
  if (
    new Set(owners.map(({ name }) => name)).size > 1 ||
    config.classLists.some((list) => classesIn(list).length > 0)
  )
    return config;
  const retarget = <Rule extends { classes: readonly ClassRef[] }>(rule: Rule): Rule => ({
    ...rule,
    classes: rule.classes.map((ref) => (isNamesake(ref) ? other : ref)),
  });
  const classRules = config.classRules.map((rules) =>
    isNamesake(rules.owner)
      ? {
          ...rules,
          owner: chosen,
          global: rules.global && retarget(rules.global),
          attributes: rules.attributes.map(retarget),
        }
      : rules,
  );
  return { ...config, classRules };
}
