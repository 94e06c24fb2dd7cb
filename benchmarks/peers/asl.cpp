// Usage: asl FILE.nl < POINT
// Times ASL's values, gradient, Jacobian and Hessian together, at the point on standard input with all multipliers 1.
// Prints one line of JSON, with the sums of the entries so that the caller can compare its own.
#include <cstdio>
#include <iostream>
#include <numeric>

#include "ampl-problem.hpp"

const int ROUNDS = 5;
const int CALLS_PER_READING = 10;
const double MILLISECONDS_PER_ROUND = 40;

using Vector = std::vector<double>;

double sum(const Vector &entries) { return std::accumulate(entries.begin(), entries.end(), 0.0); }

int main(int, char **arguments) {
  AmplProblem problem(arguments[1]);
  // ASL keeps its results for the latest point, so two neighbours take turns.
  Vector points[2] = {Vector(problem.variableCount), Vector(problem.variableCount)};
  for (int j = 0; j < problem.variableCount; j++) {
    std::cin >> points[1][j];
    points[0][j] = points[1][j] * (1 + 1e-12) + 1e-14;
  }
  double objective;
  Vector rows(problem.rowCount), multipliers(problem.rowCount, 1.0), gradient(problem.variableCount);
  Vector jacobian(problem.jacobianCount), hessian(problem.hessianCount);

  double best = 1e300;
  for (int round = 0; round < ROUNDS; round++) {
    double start = cpuMilliseconds(), elapsed = 0;
    int calls = 0;
    for (; elapsed < MILLISECONDS_PER_ROUND; elapsed = cpuMilliseconds() - start) {
      for (int k = 0; k < CALLS_PER_READING; k++, calls++) {
        const double *x = points[calls % 2].data();
        bool defined = problem.objective(x, objective) && problem.rows(x, rows.data()) &&
                       problem.gradient(x, gradient.data()) && problem.jacobian(x, jacobian.data());
        if (!defined) return 1;
        problem.hessianAtLastPoint(1, multipliers.data(), hessian.data());
      }
    }
    best = std::min(best, elapsed / calls);
  }
  printf("{\"milliseconds\":%.6g,\"sums\":[%.17g,%.17g,%.17g]}\n", best, objective + sum(rows),
         sum(gradient) + sum(jacobian), sum(hessian));
}
