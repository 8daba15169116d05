import * as core from 'adaptive-market';
import * as node from 'adaptive-market/node';
import * as queue from 'adaptive-market/queue';
import job from './job.cjs';

console.log(JSON.stringify(await job(core, node, queue)));
