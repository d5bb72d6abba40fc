package dev.koopman.io;

import dev.koopman.api.data.Block;
import dev.koopman.api.data.Progress;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Warning;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.table.DateUnit;
import dev.koopman.api.table.Dates;
import dev.koopman.api.table.Demand;
import dev.koopman.api.table.Roles;
import dev.koopman.api.table.Timeline;
import dev.koopman.io.disk.Failures;
import dev.koopman.io.text.TextTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** The way from files to data, which is the same for every format: roles, one pass, order, spacing, missing samples. */
final class Loader {
    private final TableOptions options;
    private final FileOptions fileOptions;
    private final Scratch scratch;
    private final List<Warning> warnings = new ArrayList<>();
    private Clock clock = new Clock();
    private boolean dated;
    private long rowsRead;

    Loader(TableOptions options, FileOptions fileOptions, Scratch scratch) {
        this.options = options;
        this.fileOptions = fileOptions;
        this.scratch = scratch;
    }

    FileData load(List<Path> files) {
        List<Path> paths = new ArrayList<>(files);
        fileOptions.next().ifPresent(paths::add);
        boolean pairs = fileOptions.next().isPresent() || !options.nextState().isEmpty();
        if (pairs) {
            requirePairable(files);
        }
        if (paths.stream().filter(path -> path.toString().equals("-")).count() > 1) {
            throw new SpecException("standard input (-) can be given only once");
        }
        List<Source> sources = paths.stream()
                .map(path -> Source.open(path, options, fileOptions, scratch))
                .toList();
        fileOptions
                .variable()
                .ifPresent(name ->
                        requireKind(sources, Source.Kind.NAMED_ARRAYS, "--variable is for a file of named arrays"));
        fileOptions
                .text()
                .anyGiven()
                .ifPresent(flag -> requireKind(sources, Source.Kind.TEXT, flag + " is for a text table"));
        while (true) {
            try {
                List<Sheet> sheets = sheets(sources);
                List<Intake> intakes = read(sheets);
                return pairs
                        ? pairs(sheets.get(0).roles(), intakes)
                        : series(sheets.get(0).roles(), intakes);
            } catch (TextTable.BecameComplex again) {
                // This happens once at most for each file.
                warnings.clear();
                clock = new Clock();
                rowsRead = 0;
            }
        }
    }

    private void requirePairable(List<Path> files) {
        Demand.refuseForPairs(options);
        if (fileOptions.next().isPresent()) {
            Demand.refuse(options, "and --next both give the next state: choose one", Demand.PAIRS);
        }
        if (files.size() > 1) {
            throw new SpecException((fileOptions.next().isPresent() ? "--next" : "--next-state")
                    + " pairs the rows of one data file, not of " + files.size());
        }
    }

    private static void requireKind(List<Source> sources, Source.Kind kind, String use) {
        if (sources.stream().noneMatch(source -> source.kind() == kind)) {
            throw new SpecException(use + ", which " + sources.get(0).name() + " is not");
        }
    }

    private List<Sheet> sheets(List<Source> sources) {
        Source source = sources.get(0);
        Sheet first = new Sheet(source, Failures.naming(source.name(), () -> Roles.of(source, options)));
        if (!options.nextState().isEmpty()) {
            return List.of(first, new Sheet(source, first.roles().ofNextState()));
        }
        boolean series = fileOptions.next().isEmpty();
        Schema whole = first.roles().schema(false);
        Schema state = Schema.of(whole.channels().withInputs(List.of()));
        Schema wanted = series ? whole : whole.timeName().map(state::withTimes).orElse(state);
        List<Sheet> all = new ArrayList<>(List.of(first));
        for (Source further : sources.subList(1, sources.size())) {
            Sheet other = new Sheet(
                    further,
                    Failures.naming(further.name(), () -> Roles.like(further, options, wanted, first.name(), series)));
            if (series && other.hasTimes() != first.hasTimes()) {
                throw new DataException((other.hasTimes() ? other : first).name() + " has a column of times, but "
                        + (other.hasTimes() ? first : other).name() + " has none. To go without, say --time none");
            }
            all.add(other);
        }
        return all;
    }

    private List<Intake> read(List<Sheet> files) {
        boolean complex = files.stream().anyMatch(file -> file.roles().isComplex());
        long expected =
                files.stream().allMatch(file -> file.table().expectedRows().isPresent())
                        ? files.stream()
                                .mapToLong(file -> file.table().expectedRows().orElse(0))
                                .sum()
                        : -1;
        clock.settleOrder(files, fileOptions.dateOrder());
        Progress progress = fileOptions.progress();
        Sheet first = files.get(0);
        List<Intake> intakes = new ArrayList<>();
        for (Sheet file : files) {
            boolean dates = file.hasTimes() && Failures.naming(file.name(), () -> clock.holdsDates(file));
            dated = intakes.isEmpty() ? dates : dated;
            if (file.hasTimes()
                    && first.hasTimes()
                    && (dates != dated
                            || unitsDiffer(
                                    first.roles().timeUnit(), file.roles().timeUnit()))) {
                throw new DataException(
                        "the times of " + file.name() + " are not of the kind and unit of those of " + first.name());
            }
            Intake intake = new Intake(file, complex, dates ? clock : null, scratch);
            intakes.add(Failures.naming(file.name(), () -> {
                intake.run(rows -> {
                    rowsRead += rows;
                    progress.update("reading", rowsRead, expected < 0 ? -1 : Math.max(expected, rowsRead + 1));
                });
                return intake;
            }));
            warnings.addAll(file.source().warnings(file.roles()));
        }
        progress.update("reading", rowsRead, rowsRead);
        return intakes;
    }

    private FileData pairs(Roles roles, List<Intake> intakes) {
        Schema schema = roles.pairSchema(intakes.get(0).schema().channels().complex());
        Pairs pairs = new Pairs(schema, intakes.get(0), intakes.get(1));
        OptionalDouble step = options.timeStep().isPresent() ? options.timeStep() : pairs.step(clock.tellsTimeOfDay());
        if (options.timeStep().isPresent()) {
            schema = schema.withTimeStep(step.orElseThrow());
        } else if (step.isPresent() && dated) {
            DateUnit unit = clock.dates().unit(step.getAsDouble(), options);
            schema = schema.withTimeStep(clock.dates().convert(step.getAsDouble(), unit))
                    .withTimeUnit(unit.label());
        } else if (step.isPresent()) {
            schema = schema.withTimeStep(step.getAsDouble()).withTimeUnit(roles.timeUnit());
        }
        long rows = pairs.prepare(options, warnings);
        return result(schema, pairs::read, rows, TimeStyle.numbers());
    }

    private FileData series(Roles roles, List<Intake> intakes) {
        Schema schema = intakes.get(0).schema();
        List<Episode> episodes = new ArrayList<>();
        for (Intake intake : intakes) {
            intake.similarLabels().ifPresent(warnings::add);
            boolean filled = intake.isIncomplete() && options.missing() == TableOptions.Missing.INTERPOLATE;
            episodes.addAll(inOrder(intake.episodes(intakes.size() > 1, filled), schema.timeColumn()));
            if (schema.episodeName().isEmpty()) {
                schema = intake.schema()
                        .episodeName()
                        .map(schema::withEpisodeName)
                        .orElse(schema);
            }
        }
        Timeline timeline;
        TimeStyle style = TimeStyle.numbers();
        String unitName = "";
        if (schema.timeColumn() < 0) {
            timeline = Timeline.withoutTimes(options);
        } else {
            EpisodeTimes times = new EpisodeTimes(
                    episodes, schema.timeColumn(), schema.timeName().orElseThrow());
            DateUnit unit = dated ? countDates(times) : DateUnit.SECONDS;
            timeline = Timeline.of(times, times.name(), unit == DateUnit.SECONDS, options, warnings);
            style = new TimeStyle(clock.calendar(unit), 1 / timeline.scale());
            unitName = dated ? unit.label() : roles.timeUnit();
        }
        Series series =
                new Series(episodes, schema, timeline, options, intakes.stream().noneMatch(Intake::isIncomplete));
        long rows = series.prepare(warnings);
        return result(timeline.describe(schema, unitName, options), series::read, rows, style);
    }

    private FileData result(Schema schema, Consumer<Consumer<Block>> blocks, long rows, TimeStyle style) {
        List<Warning> once = warnings.stream().distinct().toList(); // A file of pairs is read twice.
        return new FileData(schema, blocks, rows, style, once, scratch);
    }

    private List<Episode> inOrder(List<Episode> episodes, int timeColumn) {
        if (clock.tellsTimeOfDay()) {
            Midnights.pass(episodes, timeColumn).ifPresent(warnings::add);
        }
        List<Episode> ordered = episodes.stream()
                .map(episode ->
                        timeColumn >= 0 && EpisodeTimes.fall(episode, timeColumn) ? episode.backwards() : episode)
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
    private DateUnit countDates(EpisodeTimes times) {
        Dates dates = clock.dates();
        DateUnit unit = dates.unit(times.usualStep(), options);
        for (Episode episode : times.episodes()) {
            if (unit != DateUnit.SECONDS && episode.rows() instanceof Spool spool) {
                for (long row = episode.first(); row < episode.first() + episode.count(); row++) {
                    spool.set(times.column(), row, dates.convert(spool.get(times.column(), row), unit));
                }
            }
        }
        return unit;
    }

    private static boolean unitsDiffer(String first, String second) {
        return !first.isEmpty() && !second.isEmpty() && !first.equalsIgnoreCase(second);
    }
}
