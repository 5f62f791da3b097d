package org.opf.ipm.internal.kkt;

import java.util.Arrays;
import org.opf.model.internal.Grid;

/** The Jacobian part G of a {@link EntryMatrix}, by rows, with entries at the same place merged. */
final class RowMatrix {
    final int[] start;
    final int[] column;
    final double[] values;

    private final int[] source;
    private final int[] target;

    /** {@code number} gives each unknown's place among the rows or among the variables. */
    RowMatrix(EntryMatrix matrix, int[] number, int rows) {
        int[] entries = Grid.select(
                matrix.rows().length, k -> matrix.isRow(matrix.rows()[k]) != matrix.isRow(matrix.columns()[k]));
        long[] keys = new long[entries.length];
        for (int k = 0; k < keys.length; k++) {
            int a = matrix.rows()[entries[k]];
            int b = matrix.columns()[entries[k]];
            keys[k] = matrix.isRow(a) ? (long) number[a] << 32 | number[b] : (long) number[b] << 32 | number[a];
        }
        long[] places = keys.clone();
        Arrays.sort(places);
        int distinct = 0;
        for (long place : places) {
            if (distinct == 0 || places[distinct - 1] != place) places[distinct++] = place;
        }
        start = new int[rows + 1];
        column = new int[distinct];
        values = new double[distinct];
        for (int k = 0; k < distinct; k++) {
            start[(int) (places[k] >> 32) + 1]++;
            column[k] = (int) places[k];
        }
        for (int i = 0; i < rows; i++) start[i + 1] += start[i];
        source = entries;
        target = new int[entries.length];
        for (int k = 0; k < keys.length; k++) {
            int row = (int) (keys[k] >> 32);
            target[k] = Arrays.binarySearch(column, start[row], start[row + 1], (int) keys[k]);
        }
    }

    void load(EntryMatrix matrix) {
        Arrays.fill(values, 0);
        for (int k = 0; k < source.length; k++) values[target[k]] += matrix.values()[source[k]];
    }

    double squaredNorm(int row) {
        double sum = 0;
        for (int k = start[row]; k < start[row + 1]; k++) sum += values[k] * values[k];
        return sum;
    }

    double times(int row, double[] x) {
        double sum = 0;
        for (int k = start[row]; k < start[row + 1]; k++) sum += values[k] * x[column[k]];
        return sum;
    }

    void addRowTo(int row, double factor, double[] x) {
        for (int k = start[row]; k < start[row + 1]; k++) x[column[k]] += factor * values[k];
    }
}
