// Input is mapped in two steps: into the DTO, which keeps only its own fields and gives them their
// types, and then on. So a profile's functions never see what the DTO does not declare.
import * as common from '@nestjs/common';
import { checkClass, warnOfOptions } from '../../config/arguments.js';
import { Diagnostics } from '../../errors/diagnostics.js';
import type { Warn } from '../../errors/warnings.js';
import { atStartUp, type Engine } from '../../mapper/engine.js';
import { warnOfUnusedMappings } from '../../plan/checks/other-mappings.js';
import { checkCreatable } from '../../plan/construction.js';
import type { PairPlan } from '../../plan/plan.js';
import { pairName } from '../../rules/pair.js';
import { isObject } from '../../runtime/class.js';
import { invalid } from '../../runtime/failures.js';
import { asObject } from '../../runtime/objects.js';
import { chain } from '../../runtime/promises.js';
import type { RequestSpec } from '../routes.js';

export type MapRequest = (input: unknown, context: unknown) => unknown;

const OPTIONS = ['partial', 'schema', 'at', 'separator'];

export const SUPPORTS_SCHEMAS = 'StandardSchemaValidationPipe' in common;

export function checkRequest(spec: RequestSpec, engine: Engine, warn: Warn): void {
  if (!spec.part) warnOfOptions(spec.options, ['partial'], 'MapPipe', warn);
  else warnOfOptions(spec.options, OPTIONS, '@MapBody, @MapQuery, @MapParams or @MapChanges', warn);
  const { intake, mapping } = planRequest(spec, engine);
  warnOfUnusedMappings(intake, mapping, engine.planner.catalog, warn);
  engine.planner.requests.warnOfOpenNames(spec.dto, mapping, warn);
}

function planRequest(spec: RequestSpec, engine: Engine): { intake: PairPlan; mapping: PairPlan } {
  const diagnostics = new Diagnostics();
  const { report } = diagnostics;
  checkClass(spec.dto, 'The request DTO', report);
  checkClass(spec.target, 'The class that the request maps to', report);
  if (spec.dto === Object) {
    report(
      'INVALID_CONFIGURATION',
      'With Object as the request DTO, a client would choose which fields to write. Declare a DTO class.',
    );
  }
  if (spec.hasSchema && !SUPPORTS_SCHEMAS) {
    report(
      'INVALID_CONFIGURATION',
      'The schema option needs Nest 12. Validate with a pipe instead.',
    );
  }
  for (const option of ['at', 'separator'] as const) {
    const value: unknown = spec[option];
    if (value !== undefined && (typeof value !== 'string' || value === ''))
      report('INVALID_CONFIGURATION', `The ${option} option must be text that is not empty.`);
  }
  if (spec.isChanges && spec.isArray)
    report('INVALID_CONFIGURATION', '@MapChanges takes one DTO, and no array.');
  diagnostics.throwIfAny();
  const mapping = atStartUp(() => engine.create.plan(spec.dto, spec.target));
  const intake = engine.planner.planRequest(spec.dto, mapping);
  for (const plan of spec.partial ? [intake] : [intake, mapping]) checkCreatable(plan, report);
  const { construction } = mapping.body;
  if (spec.partial && construction.kind === 'factory' && construction.isWhole)
    report(
      'READ_ONLY_FIELD',
      `${pairName(mapping)} is made by build(), which cannot apply a part. Take the DTO, and call the entity's own methods.`,
    );
  diagnostics.throwIfAny();
  return { mapping, intake };
}

/** Maps one object of a request. For `@MapChanges` it ends at the DTO. */
export function compileRequest(spec: RequestSpec, engine: Engine): MapRequest {
  const plans = planRequest(spec, engine);
  const variant = {
    operation: spec.partial ? 'patch' : 'create',
    async: true,
    sealed: true,
    request: true,
  } as const;
  const isLast = spec.dto === spec.target && !engine.planner.catalog.mappings.get(plans.mapping);
  const read = engine.compiler.compile(plans.intake, {
    ...variant,
    keepsClass: spec.partial && (!isLast || spec.isChanges),
  });
  const map =
    isLast || spec.isChanges ? undefined : engine.compiler.compile(plans.mapping, variant);
  return (input, context) => {
    const fields = isObject(input) && asObject(input);
    if (!fields) throw invalid('an object', input);
    const dto = read(fields, context);
    return map ? chain(dto, (settled) => map(settled, context)) : dto;
  };
}
