// Usage: ipopt FILE.nl
// Solves the file with Ipopt's default options, several times, and prints one line of JSON.
// The times leave out reading: coldMs and coldWallMs are the first solve's, and warmMs is the best one's.
#include <cmath>

#include "IpIpoptApplication.hpp"
#include "IpSolveStatistics.hpp"
#include "callbacks.hpp"

const int MOST_SOLVES = 5;
const double ENOUGH_MILLISECONDS = 500;

struct Nlp : Callbacks<Ipopt::TNLP> {
  using Callbacks::Callbacks;
  double objective = 0;

  void finalize_solution(Ipopt::SolverReturn, int, const double *, const double *, const double *, int, const double *,
                         const double *, double value, const Ipopt::IpoptData *,
                         Ipopt::IpoptCalculatedQuantities *) override {
    objective = std::isfinite(value) ? problem.sense * value : 0;
  }
};

int main(int, char **arguments) {
  AmplProblem problem(arguments[1]);
  Ipopt::SmartPtr<Nlp> nlp = new Nlp(problem);
  std::vector<double> times;
  double total = 0, coldWall = 0;
  bool solved = false;
  int iterations = 0;
  while (times.size() < 2 || (times.size() < MOST_SOLVES && total < ENOUGH_MILLISECONDS)) {
    Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = IpoptApplicationFactory();
    ipopt->Options()->SetIntegerValue("print_level", 0);
    ipopt->Initialize();
    double start = cpuMilliseconds(), wallStart = wallMilliseconds();
    auto status = ipopt->OptimizeTNLP(GetRawPtr(nlp));
    if (times.empty()) coldWall = wallMilliseconds() - wallStart;
    times.push_back(cpuMilliseconds() - start);
    total += times.back();
    solved = status == Ipopt::Solve_Succeeded || status == Ipopt::Solved_To_Acceptable_Level;
    if (IsValid(ipopt->Statistics())) iterations = ipopt->Statistics()->IterationCount();
  }
  printRun(solved, nlp->objective, iterations, times.front(), coldWall, *std::min_element(times.begin(), times.end()));
}
