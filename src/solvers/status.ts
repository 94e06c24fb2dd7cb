/** What a result claims. Each word claims no more than was proved; docs/command-line.md defines them. */
export type Status =
  | 'certified'
  | 'optimal'
  | 'local'
  | 'solved'
  | 'infeasible'
  | 'unbounded'
  | 'locally-infeasible'
  | 'limit'
  | 'failed'
  | 'not-applicable';

/** Whether the status says that the returned point solves the model. */
export function claimsSolution(status: Status): boolean {
  return status === 'certified' || status === 'optimal' || status === 'local' || status === 'solved';
}

/** Whether the status says that no point is feasible, anywhere or nearby. */
export function deniesPoint(status: Status): boolean {
  return status === 'infeasible' || status === 'locally-infeasible';
}
