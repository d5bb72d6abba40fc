/** Fits models to tables on Apache Spark. Start at {@link dev.koopman.spark.SparkFit}. */
@NullMarked
package dev.koopman.spark;

import org.jspecify.annotations.NullMarked;
