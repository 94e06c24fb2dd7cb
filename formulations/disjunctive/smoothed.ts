import type { Model } from '../model/model.js';
import { statementGraph } from '../model/statement-graph.js';
import { mayHaveEdge, withDomainEdges } from './domains.js';
import { kinkSide, withoutKinks } from './kinks.js';

/** The model as a smooth solver needs it: with the edges of its domains, and without kinks. Its own variables stay first. */
export function smoothed(model: Model): Model {
  const { nodes } = statementGraph(model.constraints, model.objective);
  const bounded = nodes.some(mayHaveEdge) ? withDomainEdges(model) : model;
  return nodes.some(kinkSide) ? withoutKinks(bounded) : bounded;
}
