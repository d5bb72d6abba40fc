package dev.koopman.cli;

import dev.koopman.cli.console.Console;
import java.nio.file.Path;

/** Runs typical commands on a little data, so that the launcher learns which classes to archive for a quick start. */
final class Rehearsal {
    private Rehearsal() {}

    /** Takes a folder for its files. */
    public static void main(String[] arguments) {
        String data = Path.of(arguments[0], "rehearsal.csv").toString();
        String model = Path.of(arguments[0], "rehearsal.kpm").toString();
        Console console = Console.system();
        Main.run(console, "generate", "slow-manifold", "--steps", "30", "--noise", "0.1", "-o", data);
        Main.run(console, "fit", data, "--input", "x2", "--regressor", "hdmdc(delays=2,offset=true)", "--json");
        Main.run(
                console,
                "fit",
                data,
                "--observables",
                "standardize | polynomial(degree=2)",
                "--regressor",
                "dmd(rank=3)");
        Main.run(console, "fit", data, "--observables", "delay(count=3)", "-o", model);
        Main.run(console, "simulate", model, data);
        Main.run(console, "forecast", model, data, "--steps", "2");
        Main.run(console, "score", model, data, "--json");
        Main.run(console, "score", model, data);
        Main.run(console, "inspect", model, data);
        Main.run(console, "lift", data, "--observables", "polynomial(degree=2)");
        Main.run(console, "differentiate", data);
        Main.run(console, "--help");
    }
}
