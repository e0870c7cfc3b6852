package lowcrest.amplifier.learn;

import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** The products of complex matrices that the learner needs, as values. */
final class Matrices {
    private Matrices() {}

    static ZMatrixRMaj times(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj product = new ZMatrixRMaj(a.numRows, b.numCols);
        CommonOps_ZDRM.mult(a, b, product);
        return product;
    }

    /** Returns aᴴb for two columns. */
    static Complex_F64 inner(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj product = new ZMatrixRMaj(1, 1);
        CommonOps_ZDRM.multTransA(a, b, product);
        return new Complex_F64(product.data[0], product.data[1]);
    }

    /** Returns xᴴAx for a Hermitian A. */
    static double quadratic(ZMatrixRMaj a, ZMatrixRMaj x) {
        return inner(x, times(a, x)).real;
    }

    /** Returns the real part of the trace of AB. */
    static double traceOfProduct(ZMatrixRMaj a, ZMatrixRMaj b) {
        double sum = 0;
        for (int i = 0; i < a.numRows; i++) {
            for (int j = 0; j < a.numCols; j++) {
                sum += a.getReal(i, j) * b.getReal(j, i) - a.getImag(i, j) * b.getImag(j, i);
            }
        }
        return sum;
    }

    /** Returns A + cI. */
    static ZMatrixRMaj plusDiagonal(ZMatrixRMaj a, double c) {
        ZMatrixRMaj sum = a.copy();
        for (int k = 0; k < sum.numRows; k++) {
            sum.setReal(k, k, sum.getReal(k, k) + c);
        }
        return sum;
    }
}
