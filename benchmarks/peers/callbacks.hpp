// What the drivers of Ipopt and Bonmin have in common: their output, and the callbacks of TNLP and TMINLP.
#pragma once

#include <cstdio>

#include "IpTNLP.hpp"
#include "ampl-problem.hpp"

// The fields of `Run` in drivers.ts.
inline void printRun(bool solved, double objective, int iterations, double coldMs, double coldWallMs, double warmMs) {
  printf("\n{\"solved\":%s,\"objective\":%.17g,\"iterations\":%d,\"coldMs\":%g,\"coldWallMs\":%g,\"warmMs\":%g}\n",
         solved ? "true" : "false", objective, iterations, coldMs, coldWallMs, warmMs);
}

template <class Interface>
class Callbacks : public Interface {
 protected:
  AmplProblem &problem;

 public:
  explicit Callbacks(AmplProblem &problem) : problem(problem) {}

  bool get_nlp_info(int &n, int &m, int &jacobianCount, int &hessianCount, Ipopt::TNLP::IndexStyleEnum &style) override {
    n = problem.variableCount;
    m = problem.rowCount;
    jacobianCount = problem.jacobianCount;
    hessianCount = problem.hessianCount;
    style = Ipopt::TNLP::C_STYLE;
    return true;
  }

  bool get_bounds_info(int, double *lower, double *upper, int, double *rowLower, double *rowUpper) override {
    problem.copyBounds(lower, upper, rowLower, rowUpper);
    return true;
  }

  bool get_starting_point(int, bool, double *x, bool, double *, double *, int, bool, double *) override {
    problem.copyStart(x);
    return true;
  }

  bool eval_f(int, const double *x, bool, double &value) override { return problem.objective(x, value); }
  bool eval_grad_f(int, const double *x, bool, double *entries) override { return problem.gradient(x, entries); }
  bool eval_g(int, const double *x, bool, int, double *values) override { return problem.rows(x, values); }

  // The next two are called once without `entries`, to ask for the pattern.
  bool eval_jac_g(int, const double *x, bool, int, int, int *rowOf, int *columnOf, double *entries) override {
    if (entries) return problem.jacobian(x, entries);
    problem.jacobianPattern(rowOf, columnOf);
    return true;
  }

  bool eval_h(int, const double *x, bool, double objectiveWeight, int, const double *multipliers, bool, int, int *rowOf,
              int *columnOf, double *entries) override {
    if (entries) return problem.hessian(x, objectiveWeight, multipliers, entries);
    problem.hessianPattern(rowOf, columnOf);
    return true;
  }
};
