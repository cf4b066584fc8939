import { runScenario } from './scenario.js';

void runScenario().then((results) => console.log(JSON.stringify(results)));
