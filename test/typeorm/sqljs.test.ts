import { describeFindAs } from './find-as.js';
import { describeTypeOrm } from './library.js';

describeTypeOrm('sql.js', () => ({ type: 'sqljs' }));
describeFindAs('sql.js', () => ({ type: 'sqljs' }));
