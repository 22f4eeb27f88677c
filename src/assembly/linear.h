/* Dense linear algebra, by Eigen. Matrices are symmetric, n by n, and flat. */
#pragma once

#include "base/memory.h"

OBR_BEGIN_C

/* Replaces `vector` by the solution. The matrix must be positive definite, and is overwritten. */
void obr_solve_positive(size_t n, double* matrix, double* vector);

/* Replaces the matrix by its eigenvectors, one after another, with `values` rising. */
void obr_eigenvectors(size_t n, double* matrix, double* values);

OBR_END_C
