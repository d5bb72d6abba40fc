package dev.koopman.io;

import static dev.koopman.io.ColumnNames.NONE;

import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.io.TimeStyle.Unit;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.Cells;
import dev.koopman.io.text.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** The way from files to data, which is the same for every format: roles, one pass, order, spacing, missing samples. */
final class Loader {
    private final Settings settings;
    private final Scratch scratch;
    private final List<Warning> warnings = new ArrayList<>();
    private Clock clock = new Clock();
    private boolean dated;
    private long rowsRead;

    Loader(TableOptions options, FileOptions fileOptions, Scratch scratch) {
        settings = new Settings(options, fileOptions);
        this.scratch = scratch;
    }

    FileData load(List<Path> files) {
        List<Path> paths = new ArrayList<>(files);
        if (settings.next != null) {
            if (files.size() > 1 || settings.resampling != null) {
                throw new SpecException("--next pairs the rows of one data file, and does not go with --resample");
            }
            paths.add(settings.next);
        }
        if (paths.stream().filter(path -> path.toString().equals("-")).count() > 1) {
            throw new SpecException("standard input (-) can be given only once");
        }
        List<Source> sources =
                paths.stream().map(path -> Source.open(path, settings, scratch)).toList();
        while (true) {
            try {
                List<Roles> roles = roles(sources);
                List<Intake> intakes = read(roles);
                return settings.next == null ? series(roles, intakes) : pairs(roles, intakes);
            } catch (TextTable.BecameComplex again) {
                // This happens once at most for each file.
                warnings.clear();
                clock = new Clock();
                rowsRead = 0;
            }
        }
    }

    private List<Roles> roles(List<Source> sources) {
        Roles first = Roles.ofFirst(sources.get(0), settings);
        Schema wanted = first.schema(false);
        if (settings.next != null) {
            Schema state = Schema.of(wanted.channels().withInputs(List.of()));
            wanted = wanted.timeName().map(state::withTimes).orElse(state);
        }
        List<Roles> all = new ArrayList<>(List.of(first));
        for (Source source : sources.subList(1, sources.size())) {
            Roles other = Roles.ofOther(source, settings, wanted, first.source.name());
            if ((other.time == NONE) != (first.time == NONE) && settings.next == null) {
                throw new DataException((other.time == NONE ? first : other).source.name()
                        + " has a column of times, but " + (other.time == NONE ? other : first).source.name()
                        + " has none. To go without, say --time none");
            }
            all.add(other);
        }
        return all;
    }

    private List<Intake> read(List<Roles> files) {
        boolean complex = files.stream().anyMatch(Roles::isComplex)
                || (settings.model != null && settings.model.channels().complex());
        long expected = files.stream()
                        .allMatch(file -> file.source.table().expectedRows().isPresent())
                ? files.stream()
                        .mapToLong(file -> file.source.table().expectedRows().orElse(0))
                        .sum()
                : -1;
        clock.settleOrder(files, settings.dateOrder);
        List<Intake> intakes = new ArrayList<>();
        for (Roles file : files) {
            String name = file.source.name();
            boolean dates = file.time != NONE && Failures.naming(name, () -> clock.holdsDates(file));
            dated = intakes.isEmpty() ? dates : dated;
            Roles first = files.get(0);
            if (file.time != NONE
                    && first.time != NONE
                    && (dates != dated || unitsDiffer(first.timeUnit(), file.timeUnit()))) {
                throw new DataException(
                        "the times of " + name + " are not of the kind and unit of those of " + first.source.name());
            }
            Intake intake = new Intake(file, complex, dates ? clock : null, scratch);
            intakes.add(Failures.naming(name, () -> {
                intake.run(rows -> {
                    rowsRead += rows;
                    settings.progress.update("reading", rowsRead, expected < 0 ? -1 : Math.max(expected, rowsRead + 1));
                });
                return intake;
            }));
            warnings.addAll(file.source.warnings());
            warnings.addAll(file.warnings());
        }
        settings.progress.update("reading", rowsRead, rowsRead);
        return intakes;
    }

    private FileData pairs(List<Roles> files, List<Intake> intakes) {
        Pairs pairs = new Pairs(intakes.get(0), intakes.get(1));
        Schema schema = pairs.schema();
        OptionalDouble measured = settings.timeStep == null ? pairs.step() : OptionalDouble.empty();
        if (settings.timeStep != null) {
            schema = schema.withTimeStep(settings.timeStep);
        } else if (measured.isPresent()) {
            Unit unit = clock.unit(measured.getAsDouble(), "");
            schema = schema.withTimeStep(dated ? clock.convert(measured.getAsDouble(), unit) : measured.getAsDouble())
                    .withTimeUnit(dated ? unit.label : files.get(0).timeUnit());
        }
        long rows = pairs.prepare(settings.missing, warnings);
        return new FileData(schema, pairs::read, rows, TimeStyle.numbers(), settings.spelling.of(warnings), scratch);
    }

    private FileData series(List<Roles> files, List<Intake> intakes) {
        Schema schema = intakes.get(0).schema();
        List<Episode> episodes = new ArrayList<>();
        for (Intake intake : intakes) {
            boolean filled = intake.isIncomplete() && settings.missing == TableOptions.Missing.INTERPOLATE;
            episodes.addAll(inOrder(intake.episodes(intakes.size() > 1, filled), schema.timeColumn()));
            if (schema.episodeName().isEmpty()) {
                schema = intake.schema()
                        .episodeName()
                        .map(schema::withEpisodeName)
                        .orElse(schema);
            }
        }
        Timeline timeline = Timeline.stated(settings.timeStep);
        TimeStyle style = TimeStyle.numbers();
        if (schema.timeColumn() >= 0) {
            Times times = new Times(episodes, schema.timeColumn());
            String name = Cells.quoted(schema.timeName().orElseThrow());
            Unit unit = dated ? countDates(times, name, intakes) : Unit.SECONDS;
            timeline = Timeline.of(times, name, unit == Unit.SECONDS, settings, warnings);
            style = new TimeStyle(clock.calendar(unit), 1 / timeline.scale());
            if (Math.abs(timeline.scale() - 1) <= 0.01) {
                schema = schema.withTimeUnit(dated ? unit.label : files.get(0).timeUnit());
            }
        }
        Series series = new Series(
                episodes, schema, timeline, settings, intakes.stream().noneMatch(Intake::isIncomplete));
        long rows = series.prepare(warnings);
        return new FileData(
                spaced(schema, timeline), series::read, rows, style, settings.spelling.of(warnings), scratch);
    }

    private Schema spaced(Schema schema, Timeline timeline) {
        Double stated = settings.resampling != null ? settings.resampling : settings.timeStep;
        if (stated != null) {
            return schema.withTimeStep(stated);
        }
        return switch (timeline.sampling()) {
            case UNSTATED -> schema;
            case EVEN -> schema.withTimeStep(timeline.step());
            case UNEVEN -> schema.withUnevenTimes(timeline.step());
        };
    }

    private List<Episode> inOrder(List<Episode> episodes, int timeColumn) {
        List<Episode> ordered = episodes.stream()
                .map(episode -> timeColumn >= 0 && Times.fall(episode, timeColumn) ? episode.backwards() : episode)
                .toList();
        long reversed = ordered.stream().filter(Episode::reversed).count();
        if (reversed > 0) {
            warnings.add(new Warning(
                    "newest-first",
                    episodes.get(0).source().name() + ": the rows"
                            + (episodes.size() > 1 ? " of " + Wording.count(reversed, "episode") : "")
                            + " come newest first, and were put in time order"));
        }
        return ordered;
    }

    /** Chooses the unit of the dates, and rewrites their seconds in it. */
    private Unit countDates(Times times, String name, List<Intake> intakes) {
        Unit unit = clock.unit(Times.usual(times.steps(name)), settings.model == null ? "" : settings.model.timeUnit());
        for (Intake intake : intakes) {
            Episode whole = intake.whole();
            for (long row = 0;
                    unit != Unit.SECONDS && whole.rows() instanceof Spool spool && row < whole.count();
                    row++) {
                spool.set(times.column(), row, clock.convert(spool.get(times.column(), row), unit));
            }
        }
        return unit;
    }

    private static boolean unitsDiffer(String first, String second) {
        return !first.isEmpty() && !second.isEmpty() && !first.equalsIgnoreCase(second);
    }
}
