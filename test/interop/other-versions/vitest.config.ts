import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import interop from '../vitest.config.js';

const HERE = join(import.meta.dirname, 'package.json');
const MIKRO_ORM = join(import.meta.dirname, 'mikro-orm.ts');
const SWAPPED = /^(?:typeorm|mongoose|@nestjs\/mongoose|@mikro-orm\/postgresql)$/;

export default defineConfig({
  root: join(import.meta.dirname, '..'),
  resolve: interop.resolve,
  plugins: [
    {
      name: 'other-versions',
      enforce: 'pre',
      resolveId(id, importer) {
        if (id === '@mikro-orm/core' && importer !== MIKRO_ORM) return MIKRO_ORM;
        return SWAPPED.test(id) ? this.resolve(id, HERE) : null;
      },
    },
  ],
  test: {
    ...interop.test,
    include: [
      'other-versions/*.test.ts',
      'round-trips/{typeorm,mikro-orm}.test.ts',
      '{postgres,mongoose,mongoose-*,mikro-orm-*}.test.ts',
    ],
  },
});
