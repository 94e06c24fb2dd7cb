import { orderGraph } from '../../ad/traverse.js';
import type { Model } from '../model/model.js';
import { mayHaveEdge, withDomainEdges } from './domains.js';
import { expressionsOf, kinkSide, withoutKinks } from './kinks.js';

/** The model as a smooth solver needs it: with the edges of its domains, and without kinks. Its own variables stay first. */
export function smoothed(model: Model): Model {
  const { nodes } = orderGraph(expressionsOf(model));
  const bounded = nodes.some(mayHaveEdge) ? withDomainEdges(model) : model;
  return nodes.some(kinkSide) ? withoutKinks(bounded) : bounded;
}
