#include "assembly/linear.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

void obr_solve_positive(size_t n, double* matrix, double* vector) {
  const auto size = static_cast<Eigen::Index>(n);
  Eigen::Map<Eigen::MatrixXd> a(matrix, size, size);
  Eigen::Map<Eigen::VectorXd> b(vector, size);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(a);
  b = factors.solve(b).eval();
}

void obr_eigenvectors(size_t n, double* matrix, double* values) {
  if (!n) return;
  const auto size = static_cast<Eigen::Index>(n);
  Eigen::Map<Eigen::MatrixXd> a(matrix, size, size);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(a);
  a = solver.eigenvectors();
  Eigen::Map<Eigen::VectorXd>(values, size) = solver.eigenvalues();
}
