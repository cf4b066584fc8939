import { describeFindAs } from '../typeorm/find-as.js';
import { describeTypeOrm } from '../typeorm/library.js';
import { createDatabase } from './database.js';

const [library, shop] = [await createDatabase(), await createDatabase()];
describeTypeOrm('PostgreSQL', () => ({ type: 'postgres', url: library }));
describeFindAs('PostgreSQL', () => ({ type: 'postgres', url: shop }));
