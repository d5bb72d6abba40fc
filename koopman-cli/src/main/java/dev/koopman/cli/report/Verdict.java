package dev.koopman.cli.report;

import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.api.model.Score;
import dev.koopman.cli.console.Figures;
import java.util.List;
import java.util.Optional;

/** The few plain sentences that open a report: how good the model is, whether it is stable, and what to try next. The score is that of the run. */
record Verdict(KoopmanModel model, Optional<Score> score, String run, Report.Origin origin, List<Warning> warnings) {
    private static final double EXACT = 1e-4;
    private static final double GOOD = 0.1;
    private static final double FAIR = 0.5;

    Element element() {
        String tone =
                warned("unstable") || warned("no-skill") || error() >= 1 ? "bad" : error() < GOOD ? "good" : "fair";
        return Element.of("div", "verdict " + tone)
                .add(sentence("Accuracy", accuracy()))
                .add(sentence("Stability", stability()))
                .add(sentence("Next", advice()));
    }

    private static Element sentence(String topic, String text) {
        return Element.of("p")
                .add(Element.of("b").text(topic))
                .add(Element.of("span").text(text));
    }

    private double error() {
        return score.map(known -> known.diverged() ? Double.POSITIVE_INFINITY : known.pooledNrmse())
                .orElse(Double.NaN);
    }

    private String accuracy() {
        if (score.isEmpty()) {
            return "No data was given, so this page does not say how well the model predicts.";
        }
        String data = switch (origin) {
            case TRAINING -> "the data that it was fitted to";
            case UNSEEN -> "data that it has not seen";
            case UNKNOWN -> "the given data";
        };
        if (score.orElseThrow().diverged()) {
            return "The model's simulation of " + data + " diverges.";
        }
        if (Double.isNaN(error())) {
            return "On " + data + ", the model's rmse is "
                    + Figures.rounded(score.orElseThrow().rmse()) + ". Nothing varies enough to set that against.";
        }
        String quality = error() < EXACT
                ? "almost exactly"
                : error() < GOOD
                        ? "well"
                        : error() < FAIR ? "roughly" : error() < 1 ? "poorly" : "no better than the mean would";
        return "On " + data + ", the model " + (model.forcing().isPresent() ? "reconstructs " : "predicts ") + quality
                + ": over " + Wording.count(score.orElseThrow().rows(), "row") + ", the error of " + run + " is "
                + Figures.percent(error()) + " of the standard deviation."
                + (origin == Report.Origin.TRAINING ? " Expect a larger one on new data." : "");
    }

    private String stability() {
        double radius = model.spectrum().spectralRadius();
        String largest = "the largest eigenvalue has modulus " + Figures.fixed(radius);
        String linear = warned("unstable")
                ? "It is unstable: " + largest + "."
                : Math.abs(radius - 1) < 5e-7
                        ? "No mode grows, and at least one never decays, as a constant or a steady oscillation does: "
                                + largest + "."
                        : radius < 1
                                ? "It is stable: every mode decays, and " + largest + "."
                                : "A mode grows slowly: " + largest
                                        + ", which matters in runs much longer than the data.";
        return linear
                + (model.rollout() != Rollout.LIFTED
                                || !model.dynamics().bilinear().isEmpty()
                        ? " The roll-out is nonlinear, so the eigenvalues alone do not settle it."
                        : "");
    }

    private String advice() {
        if (warned("no-skill")) {
            return "The search found nothing better than a naive guess. Record for longer, or add the inputs that drive the system.";
        }
        if (warned("unstable") || Double.isInfinite(error())) {
            return "Unless the system itself grows, try the regressor stable, a ridge or a lower rank, or let koopman search choose.";
        }
        if (score.isEmpty()) {
            return "Give koopman report a data file, best of all one that the model has not seen.";
        }
        if (error() >= GOOD) {
            return model.diagnostics().containsKey("search")
                    ? "Try a larger --budget or --max-history, or more data. A chaotic or noisy system can be predicted only so far: see the error against horizon."
                    : "Try delays, or a nonlinear dictionary with --rollout relift, or let koopman search choose. A chaotic or noisy system can be predicted only so far: see the error against horizon.";
        }
        if (origin == Report.Origin.TRAINING) {
            return "Try it on a record that it has not seen, with koopman score or koopman report.";
        }
        return (warnings.isEmpty() ? "Use it" : "Read the warnings below, and then use it") + " with koopman "
                + (model.schema().channels().inputs().isEmpty()
                        ? "forecast"
                        : model.rollout() == Rollout.RELIFT ? "simulate" : "simulate or koopman lqr")
                + (model.rollout() == Rollout.LATENT ? "." : ". To make it smaller, try koopman prune.");
    }

    private boolean warned(String code) {
        return warnings.stream().anyMatch(warning -> warning.code().equals(code));
    }
}
