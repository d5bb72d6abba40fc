package dev.koopman.cli;

import dev.koopman.cli.console.Console;
import picocli.CommandLine.Mixin;

/**
 * A command. A subclass declares its arguments with picocli's annotations, gives {@code header} one line on what it
 * does and {@code footer} its examples, and is listed in {@link Main}. It prints through the console alone, and fails by
 * throwing.
 */
abstract class Action {
    @Mixin
    GlobalOptions global = new GlobalOptions();

    abstract void run(Console console);
}
