import type { ClassRules } from '../../config/class-rules.js';
import type { Config } from '../../config/model.js';
import { type Report, reportAt } from '../../errors/diagnostics.js';
import { warnAt, type Warning } from '../../errors/warnings.js';
import { relate } from '../../rules/class-rules/relations.js';
import { openField } from '../../rules/paths.js';
import { byName } from '../../rules/recipe.js';
import { type Class, nameOf } from '../../runtime/class.js';
import type { Planning } from '../context.js';
import { createContext } from '../plan-pair.js';
import { warnOfBody } from './bodies.js';

/**
 * Class rules name no pair, so start-up checks what holds for any: that bodies compile, and that
 * the fields of every known class, and of a listed class's peers, exist. The rest is checked when a pair is first planned.
 */
export function checkClassRules(config: Config, planning: Planning, report: Report): Warning[] {
  const { book, listed } = planning.catalog;
  const warnings: Warning[] = [];
  for (const rules of config.classRules) checkBodies(rules, planning, report);

  const owners = config.classRules.map((rules) => book.names.resolve(rules.owner, rules.where));
  for (const owner of new Set([...owners, ...listed])) {
    for (const rule of owner ? book.of(owner).external.flatMap((it) => it.conversions) : [])
      if (owner && rule.body.kind === 'text')
        warnOfBody(rule.body.text, rule, warnAt(warnings, nameOf(owner)));
    const rules = owner && book.fieldRules(owner);
    if (!rules) continue;
    const peers = (listed.has(owner) ? book.peersOf(owner) : []).flatMap(
      (peer) => book.names.resolve(peer) ?? [],
    );
    for (const peer of new Set<Class>(peers.length > 0 ? peers : [Object])) {
      const { context } = createContext(
        byName(owner, peer),
        { require: 'none', naming: {} },
        planning,
        report,
      );
      // Either direction will do here, so no field is passed over for having no setter.
      const peerFields = [...context.fields.destination].map(
        ([name, field]) => [name, { ...field, writable: true }] as const,
      );
      const fields = { ...context.fields, destination: new Map(peerFields) };
      const warn = warnAt(warnings, nameOf(owner));
      relate(rules, 'source', { ...context, fields, report, warn }, book, () => peer !== Object);
    }
  }
  return warnings;
}

function checkBodies({ conversions }: ClassRules, planning: Planning, report: Report): void {
  const fields = { source: openField('from'), destination: openField('to') };
  for (const { name, body, where } of conversions) {
    const reportHere = reportAt(reportAt(report, where), `conversion '${name}'`);
    if (body.kind === 'text') planning.compileBody(body.text, fields, reportHere);
    if (body.kind === 'converter')
      planning.namedConverters.find(body, fields.destination.type, reportAt(report, where));
  }
}
