// Usage: bonmin FILE.nl B-BB|B-OA
// Solves the file with one of Bonmin's algorithms and prints one line of JSON. The time leaves out reading.
#include <string>

#include "BonBonminSetup.hpp"
#include "BonCbc.hpp"
#include "BonTMINLP.hpp"
#include "callbacks.hpp"

struct Minlp : Callbacks<Bonmin::TMINLP> {
  using Callbacks::Callbacks;

  bool get_variables_types(int n, VariableType *types) override {
    for (int j = 0; j < n; j++) types[j] = problem.isBinary(j) ? BINARY : problem.isInteger(j) ? INTEGER : CONTINUOUS;
    return true;
  }

  bool get_variables_linearity(int n, Ipopt::TNLP::LinearityType *types) override {
    for (int j = 0; j < n; j++) types[j] = problem.isNonlinearVariable(j) ? Ipopt::TNLP::NON_LINEAR : Ipopt::TNLP::LINEAR;
    return true;
  }

  bool get_constraints_linearity(int m, Ipopt::TNLP::LinearityType *types) override {
    for (int i = 0; i < m; i++) types[i] = problem.isNonlinearRow(i) ? Ipopt::TNLP::NON_LINEAR : Ipopt::TNLP::LINEAR;
    return true;
  }

  void finalize_solution(SolverReturn, int, const double *, double) override {}
  const SosInfo *sosConstraints() const override { return nullptr; }
  const BranchingInfo *branchingInfo() const override { return nullptr; }
};

int main(int, char **arguments) {
  AmplProblem problem(arguments[1]);
  Ipopt::SmartPtr<Bonmin::TMINLP> minlp = new Minlp(problem);
  Bonmin::BonminSetup setup;
  setup.initializeOptionsAndJournalist();
  setup.readOptionsString(std::string("bonmin.time_limit 60\nbonmin.algorithm ") + arguments[2] + "\n");

  double start = cpuMilliseconds(), wallStart = wallMilliseconds();
  setup.initialize(minlp);
  Bonmin::Bab search;
  search(setup);
  double elapsed = cpuMilliseconds() - start;
  bool solved = search.mipStatus() == Bonmin::Bab::FeasibleOptimal;
  double wall = wallMilliseconds() - wallStart;
  printRun(solved, problem.sense * search.bestObj(), search.iterationCount(), elapsed, wall, elapsed);
}
