package org.example;

import dev.koopman.api.Koopman;
import dev.koopman.api.format.TableOptions;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.spark.SparkFit;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Fits a Spark table of a damped oscillation, here on two local threads, and gets an ordinary model. */
public final class Spark {
    private Spark() {}

    public static void main(String[] args) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.ui.enabled", false)
                .getOrCreate();
        try {
            Dataset<Row> table = spark.range(1000) // Or spark.read().parquet(…).
                    .selectExpr("id / 100 AS t")
                    .selectExpr("t", "exp(-0.1 * t) * cos(pi() * t) AS x", "exp(-0.1 * t) * sin(pi() * t) AS y");

            KoopmanModel model = SparkFit.of(Koopman.parse("identity", "edmd")).fit(table, TableOptions.defaults());

            System.out.printf(Locale.ROOT, "frequency: %.6f%n", model.spectrum().frequencies()[0]);
            System.out.printf(
                    Locale.ROOT, "growth rate: %.6f%n", model.spectrum().growthRates()[0]);
        } finally {
            spark.stop();
        }
    }
}
