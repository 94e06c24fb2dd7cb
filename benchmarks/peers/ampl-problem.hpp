// A .nl file evaluated by the AMPL Solver Library (ASL), always as a minimization.
// Include this header last: ASL defines macros with common names.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstring>
#include <ctime>
#include <vector>

#include "asl_pfgh.h"
#undef filename

inline double cpuMilliseconds() { return 1e3 * std::clock() / CLOCKS_PER_SEC; }

inline double wallMilliseconds() {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The methods that evaluate return false on a domain error.
class AmplProblem {
  ASL *asl;  // ASL's macros, such as n_var, refer to this name.
  std::vector<double> rowScratch;

 public:
  int variableCount, rowCount, jacobianCount, hessianCount;
  // 1, or -1 when the file maximizes.
  double sense;

  explicit AmplProblem(char *path) : asl(ASL_alloc(ASL_read_pfgh)) {
    FILE *file = jac0dim(path, std::strlen(path));
    variableCount = n_var;
    rowCount = n_con;
    jacobianCount = nzc;
    // With these arrays given, ASL keeps lower and upper bounds apart and fills in the start.
    X0 = static_cast<double *>(M1zapalloc(sizeof(double) * variableCount));
    Uvx = static_cast<double *>(M1alloc(sizeof(double) * variableCount));
    Urhsx = static_cast<double *>(M1alloc(sizeof(double) * (rowCount + 1)));
    pfgh_read(file, ASL_findgroups);
    sense = n_obj > 0 && objtype[0] ? -1 : 1;
    hessianCount = sphsetup(-1, n_obj > 0, rowCount > 0, 1);
    rowScratch.resize(rowCount);
  }

  void copyStart(double *x) const { std::copy_n(X0, variableCount, x); }

  void copyBounds(double *lower, double *upper, double *rowLower, double *rowUpper) const {
    std::copy_n(LUv, variableCount, lower);
    std::copy_n(Uvx, variableCount, upper);
    std::copy_n(LUrhs, rowCount, rowLower);
    std::copy_n(Urhsx, rowCount, rowUpper);
  }

  // Integer variables come last in each group of the file's ordering.
  bool isInteger(int j) const {
    auto amongLast = [j](int count, int end) { return end - count <= j && j < end; };
    return amongLast(nlvbi, nlvb) || amongLast(nlvci, nlvc) || amongLast(nlvoi, nlvo) || amongLast(nbv + niv, n_var);
  }
  bool isBinary(int j) const { return isInteger(j) && LUv[j] == 0 && Uvx[j] == 1; }
  bool isNonlinearVariable(int j) const { return j < std::max(nlvc, nlvo); }
  bool isNonlinearRow(int i) const { return i < nlc; }

  bool objective(const double *x, double &value) {
    fint error = 0;
    value = n_obj > 0 ? sense * objval(0, const_cast<double *>(x), &error) : 0;
    return !error;
  }

  bool gradient(const double *x, double *entries) {
    fint error = 0;
    if (n_obj > 0) objgrd(0, const_cast<double *>(x), entries, &error);
    else std::fill_n(entries, variableCount, 0.0);
    if (sense < 0) std::transform(entries, entries + variableCount, entries, [](double entry) { return -entry; });
    return !error;
  }

  bool rows(const double *x, double *values) {
    fint error = 0;
    if (rowCount > 0) conval(const_cast<double *>(x), values, &error);
    return !error;
  }

  bool jacobian(const double *x, double *entries) {
    fint error = 0;
    if (rowCount > 0) jacval(const_cast<double *>(x), entries, &error);
    return !error;
  }

  // The Hessian of the Lagrangian at the point where the objective and the rows were last evaluated.
  void hessianAtLastPoint(double objectiveWeight, const double *multipliers, double *entries) {
    std::vector<double> weights(n_obj, 0.0);
    if (n_obj > 0) weights[0] = sense * objectiveWeight;
    sphes(entries, -1, n_obj > 0 ? weights.data() : nullptr, rowCount > 0 ? const_cast<double *>(multipliers) : nullptr);
  }

  bool hessian(const double *x, double objectiveWeight, const double *multipliers, double *entries) {
    double value;
    if (!objective(x, value) || !rows(x, rowScratch.data())) return false;
    hessianAtLastPoint(objectiveWeight, multipliers, entries);
    return true;
  }

  void jacobianPattern(int *rowOf, int *columnOf) const {
    for (int i = 0; i < rowCount; i++) {
      for (cgrad *entry = Cgrad[i]; entry; entry = entry->next) {
        rowOf[entry->goff] = i;
        columnOf[entry->goff] = entry->varno;
      }
    }
  }

  void hessianPattern(int *rowOf, int *columnOf) const {
    for (int j = 0; j < variableCount; j++) {
      for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
        rowOf[k] = j;
        columnOf[k] = sputinfo->hrownos[k];
      }
    }
  }
};
