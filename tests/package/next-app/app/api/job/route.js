import * as core from 'adaptive-market';
import * as node from 'adaptive-market/node';
import * as queue from 'adaptive-market/queue';
import job from '../../../job.cjs';

/** So the build itself runs the job, and keeps its answer. */
export const dynamic = 'force-static';

export async function GET() {
  return Response.json(await job(core, node, queue));
}
