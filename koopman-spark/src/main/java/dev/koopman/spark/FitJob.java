package dev.koopman.spark;

import dev.koopman.api.Koopman;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.KoopmanException;
import dev.koopman.api.error.ModelFileException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.error.Wording;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.model.Rollout;
import dev.koopman.io.ModelFile;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The job for {@code spark-submit}: it fits a model to a table, and writes a {@code .kpm} file on the driver. */
public final class FitJob {
    private FitJob() {}

    /** Runs the job. {@code --help} lists the arguments. Bad arguments or data end the JVM with status 2. */
    public static void main(String[] arguments) {
        int status = commandLine().execute(arguments);
        SparkSession.getDefaultSession().foreach(session -> {
            session.stop();
            return session;
        });
        if (status != 0) {
            System.exit(status);
        }
    }

    static CommandLine commandLine() {
        Arguments arguments = new Arguments();
        CommandLine line = new CommandLine(arguments);
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionStrategy(parsed ->
                        CommandLine.printHelpIfRequested(parsed) ? 0 : run(arguments, line.getOut(), line.getErr()));
    }

    private static int run(Arguments arguments, PrintWriter out, PrintWriter err) {
        try {
            Koopman recipe = Koopman.parse(arguments.observables, arguments.regressor)
                    .withRollout(arguments.rollout)
                    .withFeedthrough(arguments.feedthrough);
            SparkFit fit = SparkFit.of(recipe);
            fit = arguments.partitions == null ? fit : fit.withPartitions(arguments.partitions);
            TableOptions options = arguments.options();
            Path output = arguments.output();
            SparkSession spark = SparkSession.builder().getOrCreate();
            long start = System.nanoTime();
            KoopmanModel model = fit.fit(arguments.read(spark), options);
            ModelFile.write(model, output);
            model.warnings().forEach(warning -> err.println("koopman: warning: " + warning.message()));
            out.printf(
                    Locale.ROOT,
                    "Fitted %s to %s in %.1f s, and wrote %s%n",
                    recipe,
                    Wording.count(model.provenance().pairs(), "pair"),
                    (double) (System.nanoTime() - start) / 1e9,
                    output);
            return 0;
        } catch (KoopmanException failure) {
            err.println("koopman: " + failure.getMessage());
            return 2;
        } finally {
            out.flush();
            err.flush();
        }
    }

    @Command(name = "spark-submit koopman-spark-job.jar", sortOptions = false, description = "Fits a model to a table.")
    private static final class Arguments {
        @Parameters(paramLabel = "TABLE", description = "a file or folder, or with --format table a catalogue's table")
        String table = "";

        @Option(
                names = {"-o", "--output"},
                required = true,
                paramLabel = "FILE",
                description = "the model, on the driver")
        String output = "";

        @Option(names = "--observables", paramLabel = "SPEC", description = "default: identity")
        String observables = "identity";

        @Option(names = "--regressor", paramLabel = "SPEC", description = "default: edmd")
        String regressor = "edmd";

        @Option(names = "--rollout", paramLabel = "HOW", description = "lifted (the default) or relift")
        Rollout rollout = Rollout.LIFTED;

        @Option(names = "--feedthrough", description = "the input of a row also acts on that row")
        boolean feedthrough;

        @Option(names = "--state", split = ",", paramLabel = "COLUMN", description = "default: all other numbers")
        String[] state = {};

        @Option(names = "--input", split = ",", paramLabel = "COLUMN", description = "the inputs")
        String[] inputs = {};

        @Option(names = "--next-state", split = ",", paramLabel = "COLUMN", description = "for pairs, the next state")
        String[] nextState = {};

        @Option(names = "--time", paramLabel = "COLUMN", description = "default: one with a usual name, such as t")
        @Nullable
        String time;

        @Option(names = "--episode", paramLabel = "COLUMN", description = "or none; default: episode")
        @Nullable
        String episode;

        @Option(names = "--weight", paramLabel = "COLUMN", description = "the rows' weights")
        @Nullable
        String weight;

        @Option(names = "--dt", paramLabel = "STEP", description = "the time step, whatever the times say")
        @Nullable
        Double step;

        @Option(names = "--missing", paramLabel = "HOW", description = "split (the default) or fail")
        TableOptions.Missing missing = TableOptions.Missing.SPLIT;

        @Option(names = "--partitions", paramLabel = "N", description = "default: by the cores and the table's size")
        @Nullable
        Integer partitions;

        @Option(
                names = "--format",
                paramLabel = "NAME",
                description = "Spark's name; default: csv for .csv, else parquet")
        @Nullable
        String format;

        @Option(names = "--read-option", paramLabel = "KEY=VALUE", description = "an option of Spark's reader")
        Map<String, String> readOptions = new LinkedHashMap<>();

        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                description = "shows this help")
        @SuppressWarnings("UnusedVariable") // picocli reads it.
        boolean help;

        TableOptions options() {
            TableOptions options = TableOptions.defaults()
                    .withState(state)
                    .withInputs(inputs)
                    .withNextState(nextState)
                    .withMissing(missing);
            options = time == null ? options : options.withTime(time);
            options = episode == null ? options : options.withEpisode(episode);
            options = weight == null ? options : options.withWeight(weight);
            return step == null ? options : options.withTimeStep(step);
        }

        /** Checks the place before the fit, which may take hours. */
        Path output() {
            Path file = Path.of(output).toAbsolutePath();
            Path folder = file.getParent();
            if (folder == null || Files.isDirectory(file) || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
                throw new ModelFileException("cannot write " + output + ": give a file in a folder on the driver");
            }
            if (file.normalize().equals(Path.of(table).toAbsolutePath().normalize())) {
                throw new SpecException("-o " + output + " is the table itself: give another name");
            }
            return file;
        }

        Dataset<Row> read(SparkSession spark) {
            String chosen = format != null ? format : table.matches("(?i).*\\.csv(\\.\\w+)?/?") ? "csv" : "parquet";
            DataFrameReader reader = spark.read();
            if (chosen.equalsIgnoreCase("csv")) {
                // Times without a zone would else be read in the cluster's, where some are skipped or repeated.
                SparkSession own = spark.newSession();
                own.conf().set("spark.sql.timestampType", "TIMESTAMP_NTZ");
                // Left to itself, Spark turns a malformed line into nulls, and matches several files by position.
                reader = own.read()
                        .options(Map.of(
                                "header", "true", "inferSchema", "true", "mode", "FAILFAST", "enforceSchema", "false"));
            }
            try {
                reader = reader.options(readOptions);
                return chosen.equalsIgnoreCase("table")
                        ? reader.table(table)
                        : reader.format(chosen).load(table);
            } catch (Exception failure) { // Scala throws checked exceptions without declaring them.
                String reason =
                        failure instanceof AnalysisException known ? known.getSimpleMessage() : failure.getMessage();
                throw new DataException("cannot read " + table + " as " + chosen + ": " + reason, failure);
            }
        }
    }
}
