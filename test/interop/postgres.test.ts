import { describeFindAs } from '../typeorm/find-as.js';
import { describeTypeOrm } from '../typeorm/library.js';
import { createDatabase, query } from './database.js';

const [library, shop] = [await createDatabase(), await createDatabase()];
// Off the search path, so that a table which is named without its schema is not found.
await query(shop, 'CREATE SCHEMA shop');
describeTypeOrm('PostgreSQL', () => ({ type: 'postgres', url: library }));
describeFindAs('PostgreSQL', () => ({ type: 'postgres', url: shop, schema: 'shop' }));
