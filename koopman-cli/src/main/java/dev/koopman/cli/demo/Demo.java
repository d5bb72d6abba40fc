package dev.koopman.cli.demo;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.cli.console.Console;
import dev.koopman.cli.report.Loop;
import java.util.List;
import java.util.Optional;

/** A worked example on generated data. */
public interface Demo {
    /** Returns every demo. The first is the default. */
    static List<Demo> all() {
        return List.of(
                new SlowManifoldDemo(),
                new OscillatorDemo(),
                new HavokDemo(),
                new BurgersDemo(),
                new WakeDemo(),
                new MpcDemo(),
                new ReactorDemo());
    }

    /** Returns its name on the command line. */
    String name();

    /** Returns one line on what it shows. */
    String summary();

    /** Does the work, with the console for progress and warnings. */
    Result run(Console console);

    /** What a demo has to show: its text, and for the report its model and some data, which it may have been fitted to, and any closed loop. */
    record Result(String text, KoopmanModel model, DataSource data, boolean fittedToData, Optional<Loop> loop) {
        Result(String text, KoopmanModel model, DataSource data, boolean fittedToData) {
            this(text, model, data, fittedToData, Optional.empty());
        }
    }
}
