package dev.koopman.spark;

import dev.koopman.api.Koopman;
import dev.koopman.api.error.DataException;
import dev.koopman.api.error.SpecException;
import dev.koopman.api.fit.DataPasses;
import dev.koopman.api.fit.SummaryRegressor;
import dev.koopman.api.model.KoopmanModel;
import java.util.concurrent.CancellationException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Fits an ordinary model to a table on a cluster. Executors lift and summarise their rows, the summaries merge in a
 * tree of fixed order, and the driver solves.
 *
 * <pre>{@code
 * Dataset<Row> table = spark.read().parquet("runs.parquet");
 * KoopmanModel model = SparkFit.fit(
 *         Koopman.parse("polynomial(degree=2)", "edmd"), table, TableOptions.defaults().withInputs(List.of("pump")));
 * }</pre>
 */
public final class SparkFit {
    private SparkFit() {}

    /**
     * Fits a model. The rows may come in any order, and must be the same each time that Spark reads them.
     *
     * @throws SpecException before any job starts, if the regressor does not work from summaries
     * @throws DataException if a column is absent, the table is empty, a time is repeated or a value is infinite
     * @throws CancellationException if the thread is interrupted
     */
    public static KoopmanModel fit(Koopman recipe, Dataset<Row> table, TableOptions options) {
        requireSummaries(recipe);
        Roles roles = new Roles(table, options);
        try (DataPasses passes =
                new ClusterPasses(roles.next.isEmpty() ? Series.of(roles, options) : new Pairs(roles, options))) {
            return recipe.fit(passes);
        }
    }

    static void requireSummaries(Koopman recipe) {
        if (!(recipe.regressor() instanceof SummaryRegressor)) {
            throw new SpecException("the regressor " + recipe.regressor().spec() + " needs the rows themselves, so it"
                    + " cannot run on Spark. Take one that works from summaries, such as edmd, dmd or hdmd, or fit a"
                    + " part of the table on one machine");
        }
    }
}
