package dev.koopman.cli;

import picocli.CommandLine.Option;

/** The choice, shared by the commands that fit, of whether an input acts on its own row. */
final class FeedthroughOption {
    @Option(
            names = "--feedthrough",
            description = "The input of a row also acts on that row. Not for data from a feedback loop.")
    private boolean given;

    boolean isGiven() {
        return given;
    }
}
