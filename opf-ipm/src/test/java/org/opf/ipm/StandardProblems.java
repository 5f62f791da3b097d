package org.opf.ipm;

import java.util.stream.IntStream;
import org.opf.model.nlp.Expr;
import org.opf.model.nlp.PatternModel;
import org.opf.model.nlp.Variables;

/** Problems of Hock and Schittkowski (1981), with their published starts and optima, written as patterns. */
final class StandardProblems {
    private static final double INF = Double.POSITIVE_INFINITY;

    final PatternModel model = new PatternModel();
    final int number;
    double optimum;

    private Variables variables;
    private Expr x1;
    private Expr x2;
    private Expr x3;
    private Expr x4;
    private Expr x5;
    private int rows;

    StandardProblems(int number) {
        this.number = number;
        if (number < 20) defineUpTo19();
        else if (number < 40) defineUpTo39();
        else defineFrom40();
    }

    static IntStream numbers() {
        return IntStream.of(
                1, 5, 6, 7, 10, 11, 12, 13, 14, 15, 21, 22, 23, 26, 27, 29, 30, 32, 35, 39, 40, 43, 46, 61, 65, 71, 76,
                78);
    }

    private void defineUpTo19() {
        switch (number) {
            case 1 -> start(-2, 1).lower(-INF, -1.5).minimize(rosenbrock(), 0);
            case 5 ->
                start(0, 0)
                        .box(new double[] {-1.5, -3}, 4, 3)
                        .minimize(
                                x1.plus(x2)
                                        .sin()
                                        .plus(x1.minus(x2).square())
                                        .minus(x1.times(1.5))
                                        .plus(x2.times(2.5))
                                        .plus(1),
                                -Math.sqrt(3) / 2 - Math.PI / 3);
            case 6 ->
                start(-1.2, 1)
                        .zero(x2.minus(x1.square()).times(10))
                        .minimize(x1.minus(1).square(), 0);
            case 7 ->
                start(2, 2)
                        .zero(x1.square().plus(1).square().plus(x2.square()).minus(4))
                        .minimize(x1.square().plus(1).log().minus(x2), -Math.sqrt(3));
            case 10 ->
                start(-10, 10)
                        .positive(x1.square()
                                .times(-3)
                                .plus(x1.times(x2).times(2))
                                .minus(x2.square())
                                .plus(1))
                        .minimize(x1.minus(x2), -1);
            case 11 ->
                start(4.9, 0.1)
                        .positive(x2.minus(x1.square()))
                        .minimize(x1.minus(5).square().plus(x2.square()).minus(25), -8.498464223);
            case 12 ->
                start(0, 0)
                        .positive(squares(-4, -1).plus(25))
                        .minimize(squares(0.5, 1).minus(x1.times(x2)).plus(linear(-7, -7)), -30);
            case 13 ->
                start(-2, -2)
                        .lower(0, 0)
                        .positive(x1.negate().plus(1).pow(3).minus(x2))
                        .minimize(x1.minus(2).square().plus(x2.square()), 1);
            case 14 ->
                start(2, 2)
                        .positive(squares(-0.25, -1).plus(1))
                        .zero(linear(1, -2).plus(1))
                        .minimize(x1.minus(2).square().plus(x2.minus(1).square()), 9 - 2.875 * Math.sqrt(7));
            default ->
                start(-2, 1)
                        .box(new double[] {-INF, -INF}, 0.5, INF)
                        .positive(x1.times(x2).minus(1))
                        .positive(x1.plus(x2.square()))
                        .minimize(rosenbrock(), 306.5);
        }
    }

    private void defineUpTo39() {
        switch (number) {
            case 21 ->
                start(-1, -1)
                        .box(new double[] {2, -50}, 50, 50)
                        .positive(linear(10, -1).minus(10))
                        .minimize(squares(0.01, 1).minus(100), -99.96);
            case 22 ->
                start(2, 2)
                        .positive(linear(-1, -1).plus(2))
                        .positive(x2.minus(x1.square()))
                        .minimize(x1.minus(2).square().plus(x2.minus(1).square()), 1);
            case 23 ->
                start(3, 1)
                        .box(new double[] {-50, -50}, 50, 50)
                        .positive(linear(1, 1).minus(1))
                        .positive(squares(1, 1).minus(1))
                        .positive(squares(9, 1).minus(9))
                        .positive(x1.square().minus(x2))
                        .positive(x2.square().minus(x1))
                        .minimize(squares(1, 1), 2);
            case 26 ->
                start(-2.6, 2, 2)
                        .zero(x2.square().plus(1).times(x1).plus(x3.pow(4)).minus(3))
                        .minimize(x1.minus(x2).square().plus(x2.minus(x3).pow(4)), 0);
            case 27 ->
                start(2, 2, 2)
                        .zero(x1.plus(x3.square()).plus(1))
                        .minimize(
                                x1.minus(1)
                                        .square()
                                        .times(0.01)
                                        .plus(x2.minus(x1.square()).square()),
                                0.04);
            case 29 ->
                start(1, 1, 1)
                        .positive(squares(-1, -2, -4).plus(48))
                        .minimize(x1.times(x2).times(x3).negate(), -16 * Math.sqrt(2));

            case 30 ->
                start(1, 1, 1)
                        .box(new double[] {1, -10, -10}, 10, 10, 10)
                        .positive(squares(1, 1).minus(1))
                        .minimize(squares(1, 1, 1), 1);
            case 32 ->
                start(0.1, 0.7, 0.2)
                        .lower(0, 0, 0)
                        .positive(linear(0, 6, 4).minus(x1.pow(3)).minus(3))
                        .zero(linear(1, 1, 1).minus(1))
                        .minimize(
                                linear(1, 3, 1)
                                        .square()
                                        .plus(x1.minus(x2).square().times(4)),
                                1);
            case 35 ->
                start(0.5, 0.5, 0.5)
                        .lower(0, 0, 0)
                        .positive(linear(-1, -1, -2).plus(3))
                        .minimize(
                                linear(-8, -6, -4)
                                        .plus(squares(2, 2, 1))
                                        .plus(x1.times(linear(0, 2, 2)))
                                        .plus(9),
                                1.0 / 9);
            default ->
                start(2, 2, 2, 2)
                        .zero(x2.minus(x1.pow(3)).minus(x3.square()))
                        .zero(squares(1, 0, 0, -1).minus(x2))
                        .minimize(x1.negate(), -1);
        }
    }

    private void defineFrom40() {
        switch (number) {
            case 40 ->
                start(0.8, 0.8, 0.8, 0.8)
                        .zero(x1.pow(3).plus(x2.square()).minus(1))
                        .zero(x1.square().times(x4).minus(x3))
                        .zero(x4.square().minus(x2))
                        .minimize(x1.times(x2).times(x3).times(x4).negate(), -0.25);
            case 43 ->
                start(0, 0, 0, 0)
                        .positive(squares(-1, -1, -1, -1)
                                .plus(linear(-1, 1, -1, 1))
                                .plus(8))
                        .positive(
                                squares(-1, -2, -1, -2).plus(linear(1, 0, 0, 1)).plus(10))
                        .positive(squares(-2, -1, -1).plus(linear(-2, 1, 0, 1)).plus(5))
                        .minimize(squares(1, 1, 2, 1).plus(linear(-5, -5, -21, 7)), -44);
            case 46 ->
                start(Math.sqrt(0.5), 1.75, 0.5, 2, 2)
                        .zero(x1.square().times(x4).plus(x4.minus(x5).sin()).minus(1))
                        .zero(x2.plus(x3.pow(4).times(x4.square())).minus(2))
                        .minimize(
                                x1.minus(x2)
                                        .square()
                                        .plus(x3.minus(1).square())
                                        .plus(x4.minus(1).pow(4))
                                        .plus(x5.minus(1).pow(6)),
                                0);
            case 61 ->
                start(0, 0, 0)
                        .zero(x1.times(3).minus(x2.square().times(2)).minus(7))
                        .zero(x1.times(4).minus(x3.square()).minus(11))
                        .minimize(squares(4, 2, 2).plus(linear(-33, 16, -24)), -143.6461422);
            case 65 ->
                start(-5, 5, 0)
                        .box(new double[] {-4.5, -4.5, -5}, 4.5, 4.5, 5)
                        .positive(squares(-1, -1, -1).plus(48))
                        .minimize(
                                x1.minus(x2)
                                        .square()
                                        .plus(x1.plus(x2).minus(10).square().dividedBy(9))
                                        .plus(x3.minus(5).square()),
                                0.9535288567);
            case 71 ->
                start(1, 5, 5, 1)
                        .box(new double[] {1, 1, 1, 1}, 5, 5, 5, 5)
                        .positive(x1.times(x2).times(x3).times(x4).minus(25))
                        .zero(squares(1, 1, 1, 1).minus(40))
                        .minimize(x1.times(x4).times(linear(1, 1, 1)).plus(x3), 17.0140173);
            case 76 ->
                start(0.5, 0.5, 0.5, 0.5)
                        .lower(0, 0, 0, 0)
                        .positive(linear(-1, -2, -1, -1).plus(5))
                        .positive(linear(-3, -1, -2, 1).plus(4))
                        .positive(linear(0, 1, 4).minus(1.5))
                        .minimize(
                                squares(1, 0.5, 1, 0.5)
                                        .plus(x3.times(x4.minus(x1)))
                                        .plus(linear(-1, -3, 1, -1)),
                                -4.681818181);
            default ->
                start(-2, 1.5, 2, -1, -1)
                        .zero(squares(1, 1, 1, 1, 1).minus(10))
                        .zero(x2.times(x3).minus(x4.times(x5).times(5)))
                        .zero(x1.pow(3).plus(x2.pow(3)).plus(1))
                        .minimize(x1.times(x2).times(x3).times(x4).times(x5), -2.91970041);
        }
    }

    private StandardProblems start(double... values) {
        variables = model.variables("x", values.length).startAt(i -> values[i]);
        x1 = variables.at(0);
        x2 = variables.at(1);
        x3 = variables.at(2);
        x4 = variables.at(3);
        x5 = variables.at(4);
        return this;
    }

    private StandardProblems lower(double... least) {
        variables.between(i -> least[i], i -> INF);
        return this;
    }

    private StandardProblems box(double[] least, double... greatest) {
        variables.between(i -> least[i], i -> greatest[i]);
        return this;
    }

    StandardProblems zero(Expr expr) {
        model.constraints("c" + rows++, 1).equalTo(0).add(expr);
        return this;
    }

    StandardProblems positive(Expr expr) {
        model.constraints("c" + rows++, 1).atLeast(0).add(expr);
        return this;
    }

    private void minimize(Expr objective, double published) {
        model.minimize("f", 1, objective);
        optimum = published;
    }

    private Expr rosenbrock() {
        return x2.minus(x1.square()).square().times(100).plus(x1.minus(1).square());
    }

    Expr linear(double... weights) {
        return IntStream.range(0, weights.length)
                .mapToObj(i -> variables.at(i).times(weights[i]))
                .reduce(Expr::plus)
                .orElseThrow();
    }

    Expr squares(double... weights) {
        return IntStream.range(0, weights.length)
                .mapToObj(i -> variables.at(i).square().times(weights[i]))
                .reduce(Expr::plus)
                .orElseThrow();
    }
}
