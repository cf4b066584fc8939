import { type Code, joined, js } from './code.js';
import type { Frame } from './frame.js';

/**
 * A function that maps a list by the expression `mapItem` over `item`. Each list has a loop of its
 * own, so that the engine sees one kind of item in it. An async one starts all items before it waits.
 */
export function emitLoop(
  hint: string,
  mapItem: Code,
  { unit, variant }: Frame,
  { dropsAbsent }: { readonly dropsAbsent: boolean },
): Code {
  const withoutGaps = unit.call('withoutAbsent', js`result`, js`items`);
  const whenReady = js`Promise.all(result)${dropsAbsent && js`.then((result) => ${withoutGaps})`}`;
  const flags = [dropsAbsent && js`hasGaps = false`, variant.async && js`pending`];
  return unit.helper(
    hint,
    (name) => js`function ${name}(value, context, trail) {
      const items = Array.isArray(value) ? value : ${unit.call('toItems', js`value`)};
      if (items == null) return items;
      const result = new Array(items.length);
      let ${joined([js`index = 0`, ...flags])};
      try {
        for (; index < result.length; index++) {
          let item = items[index];
          item = ${mapItem};
          ${dropsAbsent && js`if (item === undefined) hasGaps = true;`}
          ${variant.async && js`if (${unit.call('isThenable', js`item`)}) pending = item = ${unit.call('pendingAt', js`item`, js`index`)};`}
          result[index] = item;
        }
      } catch (error) {
        throw ${unit.call('failAt', js`error`, js`index`, js`items`)};
      }
      ${variant.async && js`if (pending) return ${whenReady};`}
      return ${dropsAbsent ? js`hasGaps ? ${withoutGaps} : result` : js`result`};
    }`,
  );
}
