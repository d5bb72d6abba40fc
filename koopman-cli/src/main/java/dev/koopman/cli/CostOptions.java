package dev.koopman.cli;

import dev.koopman.control.Cost;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The cost and the set point, which the commands that design a controller share. */
final class CostOptions {
    @Option(
            names = "--state-weight",
            split = ",",
            paramLabel = "Q,...",
            hideParamSyntax = true,
            description = "The weight of each state channel's squared error, or one for all. Default: 1.")
    private double[] stateWeights = {1};

    @Option(
            names = "--input-weight",
            split = ",",
            paramLabel = "R,...",
            hideParamSyntax = true,
            description = "The weight of each squared input, or one for all. Default: 1.")
    private double[] inputWeights = {1};

    @Option(
            names = "--set-point",
            split = ",",
            paramLabel = "X,...",
            hideParamSyntax = true,
            description = "The state to hold, with a value for each channel. Default: the origin.")
    private double @Nullable [] setPoint;

    @Option(
            names = "--discount",
            paramLabel = "F",
            description = "Multiply the cost by this for each step ahead, to ignore slow modes. Default: 1.")
    private double discount = 1;

    Cost cost() {
        Cost cost = Cost.diagonal(stateWeights, inputWeights).withDiscount(discount);
        return setPoint == null ? cost : cost.withSetPoint(setPoint);
    }

    Optional<double[]> setPoint() {
        return Optional.ofNullable(setPoint).map(double[]::clone);
    }

    double largestStateWeight() {
        return Arrays.stream(stateWeights).max().orElse(0);
    }
}
