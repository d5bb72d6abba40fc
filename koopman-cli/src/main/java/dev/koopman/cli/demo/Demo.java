package dev.koopman.cli.demo;

import dev.koopman.cli.console.Console;
import java.util.List;

/** A worked example on generated data. */
public interface Demo {
    /** Returns every demo. The first is the default. */
    static List<Demo> all() {
        return List.of(new SlowManifoldDemo());
    }

    /** Returns its name on the command line. */
    String name();

    /** Returns one line on what it shows. */
    String summary();

    /** Does the work, with the console for progress and warnings, and returns the text to show. */
    String run(Console console);
}
