import { afterAll, beforeAll, describe } from 'vitest';

/** The tests, once at UTC, once west of it and once as far east as time zones go. */
export function inEachZone(name: string, tests: (zone: string) => void) {
  describe.each(['UTC', 'America/Los_Angeles', 'Pacific/Kiritimati'])(`${name}, in %s`, (zone) => {
    const before = process.env.TZ;
    beforeAll(() => {
      process.env.TZ = zone;
      const actual = Intl.DateTimeFormat().resolvedOptions().timeZone;
      if (actual !== zone) throw new Error(`The time zone is still ${actual}`);
    });
    afterAll(() => void (before === undefined ? delete process.env.TZ : (process.env.TZ = before)));
    tests(zone);
  });
}
