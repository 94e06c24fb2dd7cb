// A user's program: it imports the package by name, and runs in the page.
import * as symopt from 'symopt';

const { certify, Model, parseMixture, parseModel, rel, expr, solve, verifyCertificate } = symopt;

globalThis.app = {
  async nonlinear() {
    const model = new Model('disc');
    const [x, y] = [model.variable('x'), model.variable('y')];
    model.minimize(expr`${x} + ${y}`);
    model.constraint('inside', rel`${x}^2 + ${y}^2 <= 2`);
    const { status, objective } = await solve(model);
    return { status, objective };
  },
  async solve(text, options) {
    const { status, objective, variables, violation } = await solve(parseModel(text), options);
    return { status, objective, variables, violation };
  },
  async certify(text) {
    const { status, objective, certificate } = await certify(parseMixture(text));
    return { status, objective, valid: verifyCertificate(certificate).valid };
  },
  async simplified() {
    const x = symopt.symbol('x');
    return symopt.toText(await symopt.expand(expr`(${x} + 1)^2 - ${x}^2`));
  },
};
