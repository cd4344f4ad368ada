// The eigenvectors of a small matrix that may be singular.
import { EigenvalueDecomposition, Matrix, inverse } from "ml-matrix";
import { type Row, addTo, dotRows, multiply, transpose, unitRow, zeros } from "./rows.js";

/** M = right · reciprocal⁻¹ · left, outside its null space. `reciprocal` has a 2 × 2 block for each complex pair. */
export interface Decomposition {
  right: Row[];
  left: Row[];
  reciprocal: Row[];
}

/** Shares of a matrix's size that are rounding error: in a product of two columns, and in an entry. */
const ORTHOGONAL = 4e-16;
const NEGLIGIBLE = 1e-14;
const MAX_SWEEPS = 30;

function rotate(a: Row, b: Row, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const held = a[i];
    a[i] = cosine * held - sine * b[i];
    b[i] = sine * held + cosine * b[i];
  }
}

/** One sweep of Hestenes' method, which turns pairs of `vectors` until their `images` are orthogonal. */
function sweep(vectors: Row[], images: Row[]): boolean {
  let turned = false;
  for (let i = 0; i < images.length; i++) {
    for (let j = 0; j < i; j++) {
      const first = dotRows(images[i], images[i]);
      const second = dotRows(images[j], images[j]);
      const shared = dotRows(images[i], images[j]);
      if (!(Math.abs(shared) > ORTHOGONAL * (first + second))) continue;
      const cotangent = (second - first) / (2 * shared);
      const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
      const cosine = 1 / Math.sqrt(1 + tangent * tangent);
      rotate(images[i], images[j], cosine, cosine * tangent);
      rotate(vectors[i], vectors[j], cosine, cosine * tangent);
      turned = true;
    }
  }
  return turned;
}

/** The right singular vectors whose singular values exceed `least`, and M times each. */
function singularVectors(m: readonly Row[], least: number): { vectors: Row[]; images: Row[] } {
  const all: Row[] = [];
  for (let j = 0; j < m.length; j++) all.push(unitRow(m.length, j, 1));
  const columns = transpose(m, m.length);
  for (let pass = 0; pass < MAX_SWEEPS; pass++) if (!sweep(all, columns)) break;
  const vectors: Row[] = [];
  const images: Row[] = [];
  for (let j = 0; j < m.length; j++) {
    if (!(dotRows(columns[j], columns[j]) > least * least)) continue;
    vectors.push(all[j]);
    images.push(columns[j]);
  }
  return { vectors, images };
}

/** The inverse of a matrix that is diagonal but for rounding; otherwise nothing. */
function diagonalInverse(rows: readonly Row[]): Row[] | undefined {
  let whole = 0;
  let beside = 0;
  const reciprocal: Row[] = [];
  for (let i = 0; i < rows.length; i++) {
    whole += dotRows(rows[i], rows[i]);
    for (let j = 0; j < rows.length; j++) if (j !== i) beside += rows[i][j] * rows[i][j];
    reciprocal.push(unitRow(rows.length, i, 1 / rows[i][i]));
  }
  return beside <= NEGLIGIBLE * NEGLIGIBLE * whole ? reciprocal : undefined;
}

const rowsOf = (matrix: Matrix): Row[] => matrix.to2DArray().map((row) => addTo(zeros(row.length), row, 1));

function decomposeRegular(rows: Row[]): Decomposition {
  const matrix = new Matrix(rows);
  // Equal eigenvalues of a symmetric matrix then get orthogonal vectors.
  const symmetric = Matrix.sub(matrix, matrix.transpose()).norm() < NEGLIGIBLE * matrix.norm();
  const eigen = new EigenvalueDecomposition(matrix, { assumeSymmetric: symmetric });
  const reciprocal: Row[] = [];
  eigen.realEigenvalues.forEach((real, k) => {
    const imaginary = eigen.imaginaryEigenvalues[k];
    const squared = real * real + imaginary * imaginary;
    reciprocal.push(unitRow(rows.length, k, real / squared));
    if (imaginary !== 0) reciprocal[k][k + Math.sign(imaginary)] = -imaginary / squared;
  });
  return { right: rowsOf(eigen.eigenvectorMatrix), left: rowsOf(inverse(eigen.eigenvectorMatrix)), reciprocal };
}

/** Singular values of `least` and below count as 0. */
export function decompose(m: readonly Row[], least: number): Decomposition {
  const { vectors, images } = singularVectors(m, least);
  const rank = vectors.length;
  const image = transpose(images, m.length);
  const reduced = multiply(vectors, image, rank);
  // Without capacitors M is symmetric, and its singular vectors are its eigenvectors already.
  const diagonal = diagonalInverse(reduced);
  if (diagonal) return { right: multiply(image, diagonal, rank), left: vectors, reciprocal: diagonal };
  const { right, left, reciprocal } = decomposeRegular(reduced);
  return {
    right: multiply(multiply(image, right, rank), reciprocal, rank),
    left: multiply(left, vectors, m.length),
    reciprocal,
  };
}
